import { type OutputMethod, type WriterOptions, XMLError } from '../../src/index.js';

/** The name of a method of the writer, or a function that makes one. */
export type Method = NonNullable<WriterOptions['method']>;

const registered = new Map<string, OutputMethod>();

/** Gives a method a name that formats can use. It may replace a built-in one. */
export function registerMethod(name: string, method: OutputMethod): void {
  if (typeof name !== 'string' || typeof method !== 'function') {
    throw new XMLError('invalid-option', 'A method needs a name and a function', 'Pass (name, (output) => emitter).');
  }
  registered.set(name, method);
}

/** What a name stands for. The writer refuses a name that it does not know either. */
export function methodNamed(name: string): Method {
  return registered.get(name) ?? (name as Method);
}
