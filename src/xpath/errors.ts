// XPath's errors, and its limits.
import { quote, XMLError } from '../errors/errors.js';

/** How deep an expression may nest. Each step of a path and each operator of a chain such as `a + b + c` counts. */
export const DEEPEST_NESTING = 500;
/** How many items a range, a `for` or a list may give. */
export const LONGEST_SEQUENCE = 10_000_000;
/** How many digits an integer or a decimal may have. */
export const MOST_DIGITS = 100_000;

/** The error for the expression `text`, whose fault is at the index `at`. `problem` goes on from the expression. */
export function staticError(xpathCode: string, text: string, at: number, problem: string, advice = ''): XMLError {
  const lines = text.slice(0, at).split(/\r\n?|\n/);
  const place = { line: lines.length > 1 ? lines.length : undefined, column: lines[lines.length - 1].length + 1 };
  return new XMLError('invalid-path', `The XPath ${quote(text)} ${problem}`, advice, { xpathCode, ...place });
}

/** The error for an expression that fails on its input. */
export function dynamicError(xpathCode: string, problem: string, advice = ''): XMLError {
  return new XMLError('invalid-value', problem, advice, { xpathCode });
}

/** The error for passing a limit. The default code is the one that XPath 3.0 added for this. */
export function limitError(problem: string, advice: string, xpathCode = 'XPDY0130'): XMLError {
  return new XMLError('limit-exceeded', problem, advice, { xpathCode });
}

/** Throws if an expression is nested too deep. */
export function checkNesting(depth: number): void {
  if (depth <= DEEPEST_NESTING) return;
  throw limitError(
    `An XPath is nested more than ${DEEPEST_NESTING} deep`,
    'Split it, and give its parts as variables.',
  );
}

/** Throws if a sequence is too long. */
export function checkLength(length: number): void {
  if (length <= LONGEST_SEQUENCE) return;
  throw limitError(`A sequence would have more than ${LONGEST_SEQUENCE} items`, 'Ask for a part of it at a time.');
}

/** The error for an integer or a decimal that is too long. */
export function tooManyDigits(xpathCode: string): XMLError {
  return limitError(`A number would have more than ${MOST_DIGITS} digits`, 'Round it, or use xs:double.', xpathCode);
}
