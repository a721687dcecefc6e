import { XMLError } from '../../src/index.js';

/** An object whose properties are attributes and content. */
export type Properties = Readonly<Record<string, unknown>>;

/** Whether `value` is made of properties. The writer judges all else: dates, bytes, and what it refuses, such as a map. */
export function hasProperties(value: unknown): value is Properties {
  if (typeof value !== 'object' || value === null) return false;
  const { constructor: type, writeTo } = value as Properties;
  // The properties of a template, or of an element from a reader, are not the XML that it stands for.
  if (typeof writeTo === 'function') return false;
  return type === Object || Object.prototype.toString.call(value) === '[object Object]';
}

/** For `for…in`, where V8 makes this test free. With `Object.hasOwn`, the row `writeFastXML` takes 6% longer. */
export function isOwn(object: object, property: string): boolean {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: see above
  return Object.prototype.hasOwnProperty.call(object, property);
}

/** What `value` stands for. As in JSON, a URL or a decimal says so with `toJSON`; the writer knows dates and bytes. */
export function jsonValue(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || ArrayBuffer.isView(value)) return value;
  return Object.prototype.toString.call(value) === '[object Date]' ? value : toJSON.call(value);
}

/** So many ancestors are scanned. A set has to give each a hash, and makes the row `writeFastXML` take 18% longer. */
const SCANNED = 24;

/** The elements that a walk is in: for finding cycles, and for saying where a fault is. */
export class Ancestors {
  readonly names: string[] = [];
  private readonly values: object[] = [];
  private readonly deep = new Set<object>();

  /** `value` is the object or array that holds the content of the element. */
  push(name: string, value: object): void {
    const { values } = this;
    const scanned = Math.min(values.length, SCANNED);
    let isCycle = values.length > SCANNED && this.deep.has(value);
    for (let index = 0; index < scanned; index++) isCycle ||= values[index] === value;
    if (isCycle)
      throw this.fault(name, 'The value contains itself', 'Remove the cycle, or write an identifier in its place.');
    if (values.length >= SCANNED) this.deep.add(value);
    values.push(value);
    this.names.push(name);
  }

  pop(): void {
    const value = this.values.pop() as object;
    if (this.values.length >= SCANNED) this.deep.delete(value);
    this.names.pop();
  }

  /** An error about the value of `key` in the innermost element. */
  fault(key: string, problem: string, advice: string): XMLError {
    return new XMLError('invalid-value', problem, advice, { path: `/${[...this.names, key].join('/')}` });
  }
}
