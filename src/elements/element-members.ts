// What the elements of a tree and those of an edited document do alike.
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { ElementTarget } from './xml-element.js';

/** The setter beside a getter: a program that keeps something of its own under that name gets it back. */
export function shadow(element: object, key: string, value: unknown): void {
  Object.defineProperty(element, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Runs the `calls` of a `writeTo`, so that a writer which refuses one of them has written nothing. */
export function writeAtomically(target: ElementTarget, calls: () => void): void {
  const writer = target as Partial<XMLStreamWriter>;
  if (typeof writer.atomically === 'function') writer.atomically(calls);
  else calls();
}
