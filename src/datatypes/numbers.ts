// Decimals stay text, so they are exact at any length (Part 2 §3.2.3). Floats are JavaScript's (§3.2.4 and §3.2.5).

/** How one value stands to another: below 0, 0, above 0, or `NaN` where the order is partial and has no answer. */
export type Order = number;

const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const FLOAT = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;

/** The index after the digits that start at `start`. */
export function skipDigits(text: string, start: number): number {
  let index = start;
  while (index < text.length && (text.charCodeAt(index) - ZERO) >>> 0 <= 9) index++;
  return index;
}

function skipSign(text: string): number {
  const code = text.length > 0 ? text.charCodeAt(0) : 0;
  return code === PLUS || code === MINUS ? 1 : 0;
}

/** Whether `text` spells an `integer`. */
export function isInteger(text: string): boolean {
  const start = skipSign(text);
  return start < text.length && skipDigits(text, start) === text.length;
}

/** Whether `text` spells a `decimal`. */
export function isDecimal(text: string): boolean {
  const start = skipSign(text);
  const point = skipDigits(text, start);
  if (point === text.length) return point > start;
  return text.charCodeAt(point) === POINT && skipDigits(text, point + 1) === text.length && text.length - start > 1;
}

/** The index of the first digit before the point that is not a leading zero. */
function firstSignificant(decimal: string): number {
  let index = skipSign(decimal);
  while (index < decimal.length && decimal.charCodeAt(index) === ZERO) index++;
  return index;
}

/** The number of digits before the point, without leading zeros. */
export function countWholeDigits(decimal: string): number {
  const start = firstSignificant(decimal);
  return skipDigits(decimal, start) - start;
}

/** The number of digits after the point, without trailing zeros. */
export function countFractionDigits(decimal: string): number {
  const point = skipDigits(decimal, skipSign(decimal));
  let last = decimal.length - 1;
  while (last > point && decimal.charCodeAt(last) === ZERO) last--;
  return last > point ? last - point : 0;
}

/** The digits after the point, without trailing zeros. Two such strings compare as their values do. */
export function fractionOf(decimal: string): string {
  const start = decimal.indexOf('.') + 1;
  return decimal.slice(start, start + countFractionDigits(decimal));
}

/** One spelling for each value: no `+`, no spare zeros, and no point in a whole number. */
export function canonicalDecimal(decimal: string): string {
  const start = firstSignificant(decimal);
  const whole = decimal.slice(start, skipDigits(decimal, start));
  const fraction = fractionOf(decimal);
  if (whole === '' && fraction === '') return '0';
  return `${decimal.charCodeAt(0) === MINUS ? '-' : ''}${whole || '0'}${fraction && `.${fraction}`}`;
}

/** The order of two numbers, two bigints or two strings. */
export function compare<T extends number | bigint | string>(a: T, b: T): Order {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** The exact order of two decimals. */
export function compareDecimals(a: string, b: string): Order {
  const first = canonicalDecimal(a);
  const second = canonicalDecimal(b);
  const isNegative = first.startsWith('-');
  if (isNegative !== second.startsWith('-')) return isNegative ? -1 : 1;
  const order = countWholeDigits(first) - countWholeDigits(second) || compare(first, second);
  return isNegative ? -order : order;
}

/** Whether `text` spells a `float` or a `double`. */
export function isFloat(text: string): boolean {
  return FLOAT.test(text);
}

/** The value of a `double`. */
export function toDouble(text: string): number {
  if (text === 'INF') return Number.POSITIVE_INFINITY;
  return text === '-INF' ? Number.NEGATIVE_INFINITY : Number(text);
}

/** The order of two floats. `NaN` equals itself, and has no order with any other value. */
export function compareFloats(a: number, b: number): Order {
  if (Number.isNaN(a) || Number.isNaN(b)) return Object.is(a, b) ? 0 : Number.NaN;
  return compare(a, b);
}
