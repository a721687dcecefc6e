// From any item to a string and to a double, where the two versions differ.
import type { DateValue } from '../../datatypes/date-value.js';
import type { Decimal } from '../../datatypes/decimal.js';
import type { Duration } from '../../datatypes/duration-value.js';
import { isDecimal, isFloat, toDouble } from '../../datatypes/numbers.js';
import { codeAt, lengthOf } from '../../engine/strings.js';
import { trimSpace } from '../../syntax/characters.js';
import { base64, plainDecimal } from '../../writer/values.js';
import type { Version } from '../syntax/dialect.js';
import { Atom, type Atomic, contentOf, type Item, isNode, type QName } from './items.js';
import { DATE_FIELDS, isNumericFamily, isTextFamily } from './types.js';

/** The string value of an item (Functions §17.1.2). */
export function stringOf(item: Item, version: Version): string {
  if (typeof item === 'string') return item;
  if (typeof item === 'number') return spellDouble(item, version);
  if (typeof item !== 'object') return `${item}`;
  if (!(item instanceof Atom)) return item.text;
  const { family, value } = item;
  if (family === 'base64Binary') {
    return base64(Uint8Array.from((value as string).match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)));
  }
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return spellDouble(shortestFloat(value), version);
  if (family === 'QName') return spellName(value as QName);
  if (family === 'yearMonthDuration' && (value as Duration).months === 0n) return 'P0M';
  const fields = DATE_FIELDS[family];
  return fields ? (value as DateValue).spell(fields) : `${value}`;
}

/** A name as it is written. */
export function spellName({ prefix, localName }: QName): string {
  return prefix === '' ? localName : `${prefix}:${localName}`;
}

function spellDouble(value: number, version: Version): string {
  if (version === '1.0') return Number.isFinite(value) ? plainDecimal(value) : `${value}`;
  if (!Number.isFinite(value)) return `${value}`.replace('Infinity', 'INF');
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e6) return `${value}`;
  const shortest = value.toExponential();
  return (shortest.includes('.') ? shortest : value.toExponential(1)).replace(/e\+?/, 'E');
}

/** The double with the fewest digits that rounds to this float. A mantissa has two in any case. */
function shortestFloat(value: number): number {
  for (let digits = 2; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** The nearest double to a number of any type. */
export function doubleOf(numeric: Atomic): number {
  const content = contentOf<number | bigint | Decimal>(numeric);
  return typeof content === 'object' ? content.toNumber() : Number(content);
}

/**
 * The value of up to 15 digits with at most one point inside them, or else -1. Both operands of the division are exact,
 * so it rounds as `Number` does, which is a call out of JavaScript. The XPath row "a sibling" gains 1.3×.
 */
function shortDecimal(text: string): number {
  const length = lengthOf(text);
  if (length === 0 || length > 15) return -1;
  let units = 0;
  let divisor = 0;
  for (let index = 0; index < length; index++) {
    const digit = codeAt(text, index) - 0x30;
    if (digit >>> 0 <= 9) {
      units = units * 10 + digit;
      divisor *= 10;
    } else if (digit === 0x2e - 0x30 && divisor === 0 && index > 0) divisor = 1;
    else return -1;
  }
  return divisor === 0 ? units : units / divisor;
}

/** The number that a text spells, or `NaN`. Under 1.0 it has no exponent, no `+` and no `INF` (XPath 1.0 §4.4). */
export function readNumber(text: string, version: Version): number {
  const short = shortDecimal(text);
  if (short >= 0) return short;
  const trimmed = trimSpace(text);
  if (isDecimal(trimmed)) return version === '1.0' && trimmed[0] === '+' ? Number.NaN : Number(trimmed);
  return version === '2.0' && isFloat(trimmed) ? toDouble(trimmed) : Number.NaN;
}

/** The function `number`. */
export function numberOf(item: Item | undefined, version: Version): number {
  if (typeof item === 'string') return readNumber(item, version);
  if (typeof item !== 'object') return Number(item);
  if (isNode(item)) return readNumber(item.text, version);
  if (isNumericFamily(item.family)) return doubleOf(item);
  return isTextFamily(item.family) && item.family !== 'anyURI' ? readNumber(item.value as string, version) : Number.NaN;
}
