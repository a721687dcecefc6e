// Comparisons of two atomic values (XPath 2.0 §3.5.1 and §3.5.2).
import type { DateValue } from '../../datatypes/date-value.js';
import type { Duration } from '../../datatypes/duration-value.js';
import { compare, type Order } from '../../datatypes/numbers.js';
import { dynamicError } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import type { ComparisonOperator } from '../syntax/expression.js';
import { cast, castText, toDecimal } from './cast.js';
import { type Atomic, contentOf, describe, effectiveBoolean, familyOf, isNumeric, type QName } from './items.js';
import { doubleOf, numberOf, readNumber, stringOf } from './text.js';
import { DATE_FIELDS, type Family, isDurationFamily, isNumericFamily, isTextFamily } from './types.js';

/** Whether an operator holds between two doubles. It holds for an `Order` if it does between that and 0. */
export function holds(operator: ComparisonOperator, a: number, b: number): boolean {
  switch (operator) {
    case 'eq':
      return a === b;
    case 'ne':
      return a !== b;
    case 'lt':
      return a < b;
    case 'le':
      return a <= b;
    case 'gt':
      return a > b;
    default:
      return a >= b;
  }
}

/** Whether an operator asks only whether two values are equal. */
export function isEquality(operator: ComparisonOperator): boolean {
  return operator === 'eq' || operator === 'ne';
}

/** The order of two strings by code points. JavaScript's own puts surrogates before U+E000. */
export function compareStrings(a: string, b: string): Order {
  if (a === b) return 0;
  let index = 0;
  while (a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return compare(a.codePointAt(index) ?? -1, b.codePointAt(index) ?? -1);
}

/** The type to which two numbers are promoted (§B.1). */
export function promotedFamily(a: Family, b: Family): Family {
  if (a === b) return a;
  if (a === 'double' || b === 'double') return 'double';
  return a === 'float' || b === 'float' ? 'float' : 'decimal';
}

function compareNumbers(a: Atomic, b: Atomic, family: Family): Order {
  if (family === 'integer') return compare(contentOf<bigint>(a), contentOf<bigint>(b));
  if (family === 'decimal') return toDecimal(a).compare(toDecimal(b));
  const first = family === 'float' ? Math.fround(doubleOf(a)) : doubleOf(a);
  const second = family === 'float' ? Math.fround(doubleOf(b)) : doubleOf(b);
  return first === second ? 0 : first - second;
}

/**
 * The order of two values, where untyped ones are strings, or `undefined` if they cannot be compared. Types that have
 * no order can be compared only `forEquality`.
 */
export function orderOf(a: Atomic, b: Atomic, forEquality: boolean): Order | undefined {
  const family = familyOf(a);
  const other = familyOf(b);
  if (isTextFamily(family)) {
    if (!isTextFamily(other)) return undefined;
    return forEquality ? Number(contentOf(a) !== contentOf(b)) : compareStrings(contentOf(a), contentOf(b));
  }
  if (isNumericFamily(family)) {
    return isNumericFamily(other) ? compareNumbers(a, b, promotedFamily(family, other)) : undefined;
  }
  if (isDurationFamily(family)) {
    if (forEquality ? !isDurationFamily(other) : family !== other || family === 'duration') return undefined;
    const [first, second] = [contentOf<Duration>(a), contentOf<Duration>(b)];
    return compare(first.months, second.months) || first.seconds.compare(second.seconds);
  }
  if (family !== other) return undefined;
  if (family === 'boolean') return Number(a) - Number(b);
  if (family === 'dateTime' || family === 'date' || family === 'time') {
    return contentOf<DateValue>(a).compare(contentOf(b));
  }
  return forEquality ? Number(keyOf(a) !== keyOf(b)) : undefined;
}

/** A value comparison. */
export function compareValues(operator: ComparisonOperator, a: Atomic, b: Atomic): boolean {
  const order = orderOf(a, b, isEquality(operator));
  if (order !== undefined) return holds(operator, order, 0);
  const problem = `Cannot ${isEquality(operator) ? 'compare' : 'order'} ${describe(a)} and ${describe(b)}`;
  throw dynamicError('XPTY0004', problem, 'Convert one of them, as with number() or string().');
}

/** The double that untyped text stands for under 2.0, where one that spells none is an error. */
export function untypedToDouble(text: string): number {
  const value = readNumber(text, '2.0');
  return Number.isNaN(value) ? (castText(text, 'double') as number) : value;
}

/** What an untyped value is taken as beside `other` in a general comparison. */
function typedLike(value: Atomic, other: Family): Atomic {
  if (familyOf(value) !== 'untypedAtomic' || other === 'string' || other === 'untypedAtomic') return value;
  return isNumericFamily(other) ? untypedToDouble(contentOf(value)) : cast(value, other);
}

function isTemporal(family: Family): boolean {
  return DATE_FIELDS[family] !== undefined || isDurationFamily(family);
}

/**
 * A general comparison of one pair of values. Under 1.0 the standard would order dates and durations as numbers, which
 * is always false, so these compare as under 2.0.
 */
export function comparePair(operator: ComparisonOperator, a: Atomic, b: Atomic, version: Version): boolean {
  const family = familyOf(a);
  const other = familyOf(b);
  if (version === '1.0') {
    const asNumbers = isEquality(operator) ? isNumeric(a) || isNumeric(b) : !isTemporal(family) && !isTemporal(other);
    if (asNumbers) return holds(operator, numberOf(a, version), numberOf(b, version));
    if (isEquality(operator) && (family === 'string' || other === 'string')) {
      return (stringOf(a, version) === stringOf(b, version)) === (operator === 'eq');
    }
  }
  return compareValues(operator, typedLike(a, other), typedLike(b, family));
}

/** A general comparison under 1.0 in which one side is a boolean. Each side is an atomic value. */
export function compareWithBoolean(operator: ComparisonOperator, a: Atomic, b: Atomic): boolean {
  if (isEquality(operator)) return (effectiveBoolean(a) === effectiveBoolean(b)) === (operator === 'eq');
  return holds(operator, numberOf(a, '1.0'), numberOf(b, '1.0'));
}

/** Whether a value is `NaN`. */
export function isNotANumber(value: Atomic): boolean {
  return Number.isNaN(contentOf(value));
}

/** Equality as `distinct-values` and `deep-equal` have it: `NaN` equals itself, and no pair is an error. */
export function isSameValue(a: Atomic, b: Atomic): boolean {
  return orderOf(a, b, true) === 0 || (isNotANumber(a) && isNotANumber(b));
}

/** For a value that is no number, a key that is the same exactly for equal values. */
function keyOf(value: Atomic): unknown {
  const family = familyOf(value);
  if (isTextFamily(family) || family === 'boolean') return contentOf(value);
  // XML has no U+0000, so no text is taken for one of these.
  if (isDurationFamily(family)) return `\0${contentOf(value)}`;
  if (family === 'QName') return `\0{${contentOf<QName>(value).namespaceURI}}${contentOf<QName>(value).localName}`;
  return `\0${family} ${DATE_FIELDS[family] ? contentOf<DateValue>(value).universal : contentOf(value)}`;
}

/** A map whose keys are compared by `isSameValue`. */
export class AtomicMap<Entry> {
  private buckets = new Map<unknown, [Atomic, Entry][]>();
  /** A decimal equals the double or float that it rounds to, so numbers are filed in the coarsest type seen. */
  private precision: Family = 'decimal';

  get(key: Atomic): Entry | undefined {
    const name = this.bucketOf(key);
    return this.buckets.get(name)?.find(([each]) => isSameValue(each, key))?.[1];
  }

  set(key: Atomic, entry: Entry): void {
    const name = this.bucketOf(key);
    const bucket = this.buckets.get(name);
    const found = bucket?.find(([each]) => isSameValue(each, key));
    if (found) found[1] = entry;
    else if (bucket) bucket.push([key, entry]);
    else this.buckets.set(name, [[key, entry]]);
  }

  private bucketOf(value: Atomic): unknown {
    if (!isNumeric(value)) return keyOf(value);
    const precision = promotedFamily(familyOf(value), 'decimal');
    if (precision !== this.precision && precision !== 'decimal' && this.precision !== 'float') {
      const entries = [...this.buckets.values()].flat();
      this.buckets = new Map();
      this.precision = precision;
      for (const [key, entry] of entries) this.set(key, entry);
    }
    if (this.precision === 'decimal') return `\0${contentOf(value)}`;
    return this.precision === 'float' ? Math.fround(doubleOf(value)) : doubleOf(value);
  }
}
