import { XMLError } from '../../src/index.js';

/** A scan of a few objects is faster than a set, which has to give each of them a hash. */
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
