/** The kinds of fault. Codes are stable; messages are not. */
export type XMLErrorCode =
  | 'invalid-name'
  | 'invalid-character'
  | 'invalid-value'
  | 'invalid-comment'
  | 'invalid-processing-instruction'
  | 'invalid-doctype'
  | 'invalid-content'
  | 'invalid-state'
  | 'invalid-option'
  | 'duplicate-attribute'
  | 'namespace-conflict'
  | 'unbound-namespace'
  | 'undeclared-entity'
  | 'unencodable'
  | 'unsupported-encoding'
  | 'encoding-mismatch'
  | 'incomplete-document'
  | 'limit-exceeded'
  | 'not-well-formed'
  | 'invalid-path'
  | 'not-found'
  | 'invalid-schema'
  | 'not-valid'
  | 'invalid-signature';

/** The kind of rule that a value or a structure breaks: a facet, or one of the others. The names are stable. */
export type XMLConstraint =
  | 'length'
  | 'minLength'
  | 'maxLength'
  | 'pattern'
  | 'enumeration'
  | 'minInclusive'
  | 'minExclusive'
  | 'maxInclusive'
  | 'maxExclusive'
  | 'totalDigits'
  | 'fractionDigits'
  | 'type'
  | 'required'
  | 'unknown'
  | 'count'
  | 'choice'
  | 'fixed'
  | 'unique'
  | 'reference'
  | 'character'
  | 'rule';

/** Where a fault is, and what led to it. */
export interface XMLErrorDetails {
  /** The place in the output, such as `/feed/entry/@id`. */
  path?: string | undefined;
  /** The place in the offending string, in UTF-16 code units from 0. */
  index?: number | undefined;
  /** The line in the input, from 1. */
  line?: number | undefined;
  /** The column in the input, from 1. */
  column?: number | undefined;
  /** The location of the schema document that `line` and `column` are in. */
  source?: string | undefined;
  /** For a fault of an object, the way to it: `['Invoice', 'InvoiceLine', 1, 'ID']`. */
  keys?: readonly (string | number)[] | undefined;
  /** The kind of rule that is broken. */
  constraint?: XMLConstraint | undefined;
  /** The facet's value, the allowed values, or the name of the type. */
  expected?: string | number | readonly string[] | undefined;
  /** For an XPath that fails, the standard's code, such as `XPTY0004`. */
  xpathCode?: string | undefined;
  /** The `id` of the Schematron assertion or report. */
  rule?: string | undefined;
  /** How much a Schematron finding weighs. */
  severity?: 'error' | 'warning' | 'info' | undefined;
  /** The `flag` of the Schematron assertion or report. */
  flag?: string | undefined;
  /** The `role` of the Schematron assertion or report. */
  role?: string | undefined;
  /** The texts of a Schematron finding's diagnostics. */
  diagnostics?: readonly string[] | undefined;
  /** The error that led to this one. */
  cause?: unknown;
}

/** An error has these only where they apply, so that logs stay short. */
const OPTIONAL_MEMBERS = [
  'source',
  'keys',
  'constraint',
  'expected',
  'xpathCode',
  'rule',
  'severity',
  'flag',
  'role',
  'diagnostics',
] as const;
const LONGEST_PATH = 200;
const LONGEST_QUOTE = 60;

/** The one error class of the package. Its message says what is wrong, where, and what to do. */
export class XMLError extends Error {
  /** The kind of fault. */
  readonly code: XMLErrorCode;
  /** What is wrong: the message without its place and advice. */
  readonly problem: string;
  /** What to do about it, as a sentence, or `''`. */
  readonly advice: string;
  /** When writing, the place in the output, such as `/feed/entry/@id`. */
  readonly path: string | undefined;
  /** When reading, the line, from 1. */
  readonly line: number | undefined;
  /** When reading, the column, from 1. */
  readonly column: number | undefined;
  /** For a fault in a schema, the location of its document. */
  declare readonly source?: string;
  /** For a fault of an object, the way to it: `['Invoice', 'InvoiceLine', 1, 'ID']`. */
  declare readonly keys?: readonly (string | number)[];
  /** The kind of rule that is broken. */
  declare readonly constraint?: XMLConstraint;
  /** The facet's value, the allowed values, or the name of the type. */
  declare readonly expected?: string | number | readonly string[];
  /** For an XPath that fails, the standard's code, such as `XPTY0004`. */
  declare readonly xpathCode?: string;
  /** The `id` of the Schematron assertion or report. */
  declare readonly rule?: string;
  /** How much a Schematron finding weighs. */
  declare readonly severity?: 'error' | 'warning' | 'info';
  /** The `flag` of the Schematron assertion or report. */
  declare readonly flag?: string;
  /** The `role` of the Schematron assertion or report. */
  declare readonly role?: string;
  /** The texts of a Schematron finding's diagnostics. */
  declare readonly diagnostics?: readonly string[];
  readonly #details: XMLErrorDetails;

  /** `problem` has no full stop, since the place follows it. */
  constructor(code: XMLErrorCode, problem: string, advice = '', details: XMLErrorDetails = {}) {
    super(
      printable(`${problem}${describePlace(details)}. ${advice}`.trimEnd()),
      'cause' in details ? details : undefined,
    );
    this.code = code;
    this.problem = printable(problem);
    this.advice = printable(advice);
    this.path = details.path && printable(details.path);
    this.line = details.line;
    this.column = details.column;
    for (const name of OPTIONAL_MEMBERS)
      if (details[name] !== undefined) Object.assign(this, { [name]: details[name] });
    this.#details = details;
    // They repeat the message, so logs leave them out.
    Object.defineProperties(this, { problem: { enumerable: false }, advice: { enumerable: false } });
  }

  override get name(): string {
    return 'XMLError';
  }

  /** A copy of this error that also has `details`, for the layer that knows the place. */
  at(details: XMLErrorDetails): XMLError {
    return new XMLError(this.code, this.problem, this.advice, { ...this.#details, ...details });
  }
}

/** The `RangeError`s that a user's own functions threw. */
const usersRangeErrors = new WeakSet<RangeError>();

/** Calls a user's function from a place where a `RangeError` would be taken for the engine's. */
export function callUser<Given, Result>(call: (given: Given) => Result, given: Given): Result {
  try {
    return call(given);
  } catch (error) {
    if (error instanceof RangeError) usersRangeErrors.add(error);
    throw error;
  }
}

/** Whether the engine threw `error`. Engines bound the length of a string and the work space of a pattern. */
export function isEngineLimit(error: unknown): error is RangeError {
  return error instanceof RangeError && !usersRangeErrors.has(error);
}

/** The error in place of `cause`, which the engine threw. */
export function engineLimit(cause: RangeError): XMLError {
  const problem = 'A name or value is longer than this JavaScript engine can handle';
  return new XMLError('limit-exceeded', problem, '', { cause });
}

function describePlace({ source, path, keys, index, line, column }: XMLErrorDetails): string {
  const parts: string[] = source === undefined ? [] : [source];
  if (path !== undefined) parts.push(endOf(path));
  // A path has no positions, so only the keys tell which item of an array it is.
  if (keys?.some((key) => typeof key === 'number')) parts.push(endOf(keys.map(describeKey).join('')));
  if (index !== undefined) parts.push(`index ${index}`);
  if (line !== undefined) parts.push(`line ${line}`);
  if (column !== undefined) parts.push(`column ${column}`);
  return parts.length > 0 ? ` (at ${parts.join(', ')})` : '';
}

/** Controls, line breaks, what turns the direction of writing, and halves of surrogate pairs. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;

/** `text` on one line, with an escape such as `\u009b` for each character that a terminal would act on. */
export function printable(text: string): string {
  return `${text}`.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function describeKey(key: string | number, index: number): string {
  if (typeof key === 'number') return `[${key}]`;
  return (index > 0 ? '.' : '') + quote(key).slice(1, -1);
}

function endOf(way: string): string {
  return way.length > LONGEST_PATH ? `…${way.slice(-LONGEST_PATH).replace(/^\p{Cs}/u, '')}` : way;
}

/** A user's value as a message shows it: short, on one line. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    const shown = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE).replace(/\p{Cs}$/u, '')}…` : value;
    return printable(JSON.stringify(shown));
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const kind: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return kind && kind !== 'Object' ? `an object of the class ${kind}` : 'an object';
}

/** A code point as a message shows it: `U+000B`. */
export function describeCodePoint(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}
