// The texts that one value can have. A pattern limits the spellings of a value and not the value (XML Schema Part 2
// §4.3.4), so writing tries these in turn. Each function takes the items of a list, and spells them all alike.
import type { PrimitiveName } from '../../datatypes/simple-type.js';
import { valueText } from '../../writer/values.js';
import { zonedText } from './time-zone.js';

/** For each type that takes a `Date`, its text from the parts of an ISO string. The fullest comes first. */
export const DATE_TEXTS: Readonly<Partial<Record<PrimitiveName, string>>> = {
  dateTime: '$1-$2-$3T$4',
  date: '$1-$2-$3',
  time: '$4',
  gYearMonth: '$1-$2',
  gYear: '$1',
  gMonthDay: '--$2-$3',
  gMonth: '--$2',
  gDay: '---$3',
};
const ISO_DATE = /^(?:\+0*)?(-?\d+)-(\d\d)-(\d\d)T(.*)$/;
const ZONE = /Z|[-+]\d\d:\d\d$/;
const FRACTION_AND_ZONE = /\.(\d{3}).*/;
/** Those that keep the milliseconds come first. */
const FRACTION_LENGTHS = [3, 4, 5, 6, 7, 8, 9, 2, 1, 0];
/** The most zeros that are added to a number. */
const MOST_ZEROS = 32;

/** The usual text of a `Date` in a type. */
export function dateText(date: Date, primitive: PrimitiveName, timeZone: string | undefined): string {
  return zonedText(date, timeZone).replace(ISO_DATE, DATE_TEXTS[primitive] as string);
}

/** Dates with their time zone in each form, and only then without it. */
export function* dateSpellings(
  dates: readonly Date[],
  primitive: PrimitiveName,
  timeZone: string | undefined,
): Generator<string[]> {
  const texts = dates.map((date) => dateText(date, primitive, timeZone));
  const zones = dates.map((date) => ZONE.exec(zonedText(date, timeZone))?.[0] ?? '');
  const offsets = zones.map((zone) => zone.replace('Z', '+00:00'));
  if (primitive !== 'dateTime' && primitive !== 'time') {
    yield texts;
    for (const ends of [zones, offsets]) yield texts.map((text, index) => text + ends[index]);
    return;
  }
  const inUTC = dates.map((date) => dateText(date, primitive, undefined));
  for (const [starts, ends] of [
    [texts, zones],
    [texts, offsets],
    [inUTC, dates.map(() => 'Z')],
    [texts, dates.map(() => '')],
  ]) {
    for (const length of FRACTION_LENGTHS) {
      const fraction = (_: string, digits: string): string => pointed(digits.padEnd(length, '0').slice(0, length));
      yield starts.map((text, index) => text.replace(FRACTION_AND_ZONE, fraction) + ends[index]);
    }
  }
}

/** Finite numbers with zeros before and after them, the fewest first, and with or without a plus. */
export function* paddedSpellings(numbers: readonly (number | bigint)[], isInteger: boolean): Generator<string[]> {
  const parts = numbers.map((number) => {
    const [whole, fraction = ''] = valueText(number).replace(/^-?0?/, '').split('.');
    return { isNegative: number < 0, whole, fraction };
  });
  const width = parts.reduce((most, { whole }) => Math.max(most, whole.length), 1);
  const places = parts.reduce((most, { fraction }) => Math.max(most, fraction.length), 0);
  function* signed(before: number, after: number): Generator<string[]> {
    for (const plus of ['', '+']) {
      yield parts.map(
        ({ isNegative, whole, fraction }) =>
          (isNegative ? '-' : plus) + whole.padStart(before, '0') + pointed(fraction.padEnd(after, '0')),
      );
    }
  }
  for (let zeros = 0; zeros <= MOST_ZEROS; zeros++) {
    for (let after = isInteger ? 0 : zeros; after >= 0; after--) yield* signed(width + zeros - after, places + after);
    if (!isInteger && places + zeros > 0) yield* signed(0, places + zeros);
  }
}

/** Finite numbers with an exponent: `1.5E3`, `1.50e+03`. */
export function* exponentSpellings(numbers: readonly number[]): Generator<string[]> {
  const parts = numbers.map((number) => /^(-?\d)\.?(\d*)e\+?(-?)(\d+)$/.exec(number.toExponential()) as string[]);
  for (let places = 0; places <= MOST_ZEROS; places++) {
    for (const width of [1, 2, 3]) {
      for (const [letter, plus = ''] of ['E', 'e', 'E+', 'e+']) {
        yield parts.map(
          ([, whole, fraction, minus, power]) =>
            whole + pointed(fraction.padEnd(places, '0')) + letter + (minus || plus) + power.padStart(width, '0'),
        );
      }
    }
  }
}

function pointed(fraction: string): string {
  return fraction && `.${fraction}`;
}
