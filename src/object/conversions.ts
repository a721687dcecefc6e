import type { TagAttributes } from '../contracts/internal-cursor.js';
import { quote, XMLError } from '../errors/errors.js';
import { XSI_NAMESPACE } from '../namespaces/bindings.js';
import { trimSpace } from '../syntax/characters.js';
import { scalarText } from '../writer/values.js';

/** What the option `types` can make of a text: one of the built-in types, or what a function returns. */
export type ValueType = 'number' | 'bigint' | 'boolean' | 'date' | 'base64' | ((text: string) => unknown);

/** A built-in type. `parse` gets a text without blanks around it, and returns `undefined` if that does not fit. */
interface BuiltInType {
  readonly parse: (text: string) => unknown;
  readonly noun: string;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INTEGER = /^[+-]?\d+$/;
const WHOLE_DECIMAL = /^([+-]?\d+)(?:\.0*)?$/;
const DATE = /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?)?(?:Z|([+-]\d\d):?(\d\d))?$/;
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

/** The most digits that `toPrecision` gives. */
const MOST_PRECISION = 100;

const BUILT_IN_TYPES: Readonly<Record<Extract<ValueType, string>, BuiltInType>> = {
  number: { parse: parseNumber, noun: 'a number' },
  bigint: { parse: (text) => (INTEGER.test(text) ? BigInt(text) : undefined), noun: 'an integer' },
  boolean: { parse: parseBoolean, noun: 'true, false, 1 or 0' },
  date: { parse: parseDate, noun: 'a date such as 2026-01-31 or 2026-01-31T12:00:00Z' },
  base64: { parse: parseBase64, noun: 'base64' },
};

/** The names of the built-in types. */
export const TYPE_NAMES = Object.keys(BUILT_IN_TYPES);

/** Whether `value` is a `ValueType`. */
export function isValueType(value: unknown): value is ValueType {
  return typeof value === 'function' || (typeof value === 'string' && Object.hasOwn(BUILT_IN_TYPES, value));
}

/** `text` as a value of `type`. The `invalid-value` that it throws names `owner` and `option`, and has no place yet. */
export function convert(text: string, type: ValueType, owner: string, option = 'types'): unknown {
  if (typeof type === 'function') {
    try {
      return type(text);
    } catch (cause) {
      const reason = (cause as Error | undefined)?.message ?? quote(cause);
      const problem = `The function in the option ${option} refused ${quote(text)} in ${quote(owner)}: ${reason}`;
      throw new XMLError('invalid-value', problem.replace(/\.$/, ''), '', { cause });
    }
  }
  const trimmed = trimSpace(text);
  const value = BUILT_IN_TYPES[type].parse(trimmed);
  if (value !== undefined) return value;
  if (type === 'number' && DECIMAL.test(trimmed) && (WHOLE_DECIMAL.test(trimmed) || Number.isFinite(Number(trimmed)))) {
    const problem = `A number would round the integer ${quote(trimmed)} in ${quote(owner)}`;
    throw new XMLError('invalid-value', problem, "Give it the type 'bigint', or leave it a string.");
  }
  const problem = `${quote(text)} in ${quote(owner)} is not ${BUILT_IN_TYPES[type].noun}`;
  throw new XMLError('invalid-value', problem, 'To take other texts too, give a function as its type.');
}

/** The number that an integer stands for, or `undefined` if the number would not be, or not print as, that integer. */
export function exactNumber(integer: string): number | undefined {
  const number = Number(integer);
  if (Number.isSafeInteger(number)) return number;
  if (!Number.isFinite(number)) return undefined;
  const exact = BigInt(integer);
  return exact === BigInt(number) && `${exact}` === scalarText(number) ? number : undefined;
}

/** The value of an `xs:boolean` without blanks around it, or `undefined`. */
export function parseBoolean(text: string): boolean | undefined {
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0' ? false : undefined;
}

/** Whether the attribute at `index` is `xsi:nil="true"`. */
export function saysNil(tag: TagAttributes, index: number): boolean {
  const isNil = tag.names[index].localName === 'nil' && tag.uriAt(index) === XSI_NAMESPACE;
  return isNil && parseBoolean(trimSpace(tag.values[index])) === true;
}

/** The bytes of base64 with its padding and any blanks, or `undefined`. */
export function parseBase64(text: string): Uint8Array | undefined {
  const digits = text.replace(/[ \t\r\n]+/g, '');
  if (digits.length % 4 !== 0 || !BASE64.test(digits)) return undefined;
  const binary = atob(digits);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function parseNumber(text: string): number | undefined {
  if (!DECIMAL.test(text)) return undefined;
  const number = Number(text);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  const integer = WHOLE_DECIMAL.exec(text)?.[1];
  if (integer !== undefined) return exactNumber(integer);
  return Number.isFinite(number) && keepsDigits(number, text) ? number : undefined;
}

/** Whether a large number has every digit that `text` gives before its decimal point. `6.022e23` gives four. */
function keepsDigits(number: number, text: string): boolean {
  const digits = significantDigits(text);
  if (digits === significantDigits(`${number}`)) return true;
  const whole = `${BigInt(Math.abs(number))}`;
  if (digits.length >= whole.length) return digits.startsWith(whole);
  // Programs print a double with more digits than its shortest form has, as by `%.17g`.
  return digits.length <= MOST_PRECISION && digits === significantDigits(number.toPrecision(digits.length));
}

function significantDigits(decimal: string): string {
  const digits = decimal.replace(/[eE].*|[-+.]/g, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(digits.search(/[1-9]/), end);
}

/** A date without a time zone is in UTC, so that it is the same on every machine. */
function parseDate(text: string): Date | undefined {
  const parts = DATE.exec(text);
  if (!parts) return undefined;
  const [, year, month, day, time = '00:00', seconds = ':00', zoneHours = '+00', zoneMinutes = '00'] = parts;
  // Engines take 30 February for a day in March.
  if (new Date(`${year}-${month}-${day}T00:00:00Z`).getUTCDate() !== Number(day)) return undefined;
  const date = new Date(`${year}-${month}-${day}T${time}${seconds}${zoneHours}:${zoneMinutes}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
