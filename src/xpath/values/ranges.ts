// Makes the values that could grow without end, each within its limit.
import type { DateValue } from '../../datatypes/date-value.js';
import type { Decimal } from '../../datatypes/decimal.js';
import type { Duration } from '../../datatypes/duration-value.js';
import { limitError, MOST_DIGITS, tooManyDigits } from '../errors.js';
import { Atom } from './items.js';
import type { Family } from './types.js';

/** The most months in a duration, and the most seconds in a duration or from a date to the year 1. */
const LARGEST_COUNT = 0x7fff_ffff_ffff_ffffn;
/** Below this, a number is within the limit without a closer look. */
const SURELY_SHORT = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn;
let firstTooLong: bigint | undefined;

function isWithin(count: bigint, largest: bigint): boolean {
  return (count < 0n ? -count : count) <= largest;
}

/** `value`, which arithmetic has made, unless it has too many digits. */
export function checkedInteger(value: bigint): bigint {
  if (isWithin(value, SURELY_SHORT)) return value;
  firstTooLong ??= 10n ** BigInt(MOST_DIGITS);
  if (value >= firstTooLong || -value >= firstTooLong) throw tooManyDigits('FOAR0002');
  return value;
}

/** `value`, which arithmetic has made, unless it has too many digits. */
export function checkedDecimal(value: Decimal): Decimal {
  checkedInteger(value.units);
  if (value.scale > MOST_DIGITS) throw tooManyDigits('FOAR0002');
  return value;
}

function areSecondsWithin(seconds: Decimal): boolean {
  return isWithin(checkedDecimal(seconds).round(0, 'truncate').units, LARGEST_COUNT);
}

/** A date or a time. */
export function dateAtom(family: Family, value: DateValue): Atom {
  if (areSecondsWithin(value.local)) return new Atom(family, value);
  throw limitError('A date would be more than 292 billion years away', '', 'FODT0001');
}

/** A duration. */
export function durationAtom(family: Family, value: Duration): Atom {
  if (isWithin(value.months, LARGEST_COUNT) && areSecondsWithin(value.seconds)) return new Atom(family, value);
  throw limitError(`A duration would have more than ${LARGEST_COUNT} months or seconds`, '', 'FODT0002');
}
