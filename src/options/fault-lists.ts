// What the calls share that list the faults of a document in place of throwing them.
import { XMLError, type XMLErrorCode } from '../errors/errors.js';
import type { OptionRule } from './option-set.js';

/** The rule of the option `maxErrors`. */
export const MAX_ERRORS_RULE: OptionRule = [
  100,
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
  'a whole number from 1, or Infinity',
];

/** These say that the call is wrong, and not the document. */
const MISUSES: readonly XMLErrorCode[] = ['invalid-option', 'invalid-state', 'invalid-value'];

/** Whether what ended a reading is a fault of the document, and so is listed. One without a line is the source's. */
export function isDocumentFault(error: unknown): error is XMLError {
  return error instanceof XMLError && !MISUSES.includes(error.code) && error.line !== undefined;
}
