import { XMLError } from '../errors/errors.js';

/** V8 hashes a longer string by its length alone, so a table of many takes quadratic time. */
export const LONGEST_HASHED = 16_383;
const MOST_LONG_NAMES = 100;

/** The names and URIs of one input that are too long to hash. With few of them, every table of names stays fast. */
export class LongNames {
  private readonly names = new Set<string>();

  /** Adds a name that is longer than `LONGEST_HASHED`, and returns the error if that makes too many. */
  add(name: string): XMLError | undefined {
    if (this.names.add(name).size <= MOST_LONG_NAMES) return undefined;
    const problem = `More than ${MOST_LONG_NAMES} different names and namespaces have over ${LONGEST_HASHED} characters`;
    return new XMLError('limit-exceeded', problem, 'Use shorter ones.');
  }
}
