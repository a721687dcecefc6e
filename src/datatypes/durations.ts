// The type `duration` (Part 2 §3.2.6).
import { daysToMonth } from './dates.js';
import { compare, fractionOf, type Order } from './numbers.js';

/** Seconds such as `.5` pass, as in XML Schema 1.1, Xerces and libxml2. */
const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(?!S)(\d*)(\.\d+)?S)?)?$/;

/** The years and months from which durations differ most in length (§3.2.6.2). */
const STARTS: readonly (readonly [bigint, bigint])[] = [
  [1696n, 9n],
  [1697n, 2n],
  [1903n, 3n],
  [1903n, 7n],
];

interface Duration {
  readonly sign: bigint;
  readonly months: bigint;
  readonly seconds: bigint;
  /** The digits after the point, without trailing zeros. */
  readonly fraction: string;
}

/** Whether `text` spells a duration. */
export function isDuration(text: string): boolean {
  return DURATION.test(text);
}

/** The parts of `text`, which spells a duration. */
export function parseDuration(text: string): Duration {
  const parts = DURATION.exec(text) as RegExpExecArray;
  const [years, months, days, hours, minutes, seconds] = parts.slice(2, 8).map((digits) => BigInt(digits ?? 0));
  return {
    sign: parts[1] ? -1n : 1n,
    months: years * 12n + months,
    seconds: ((days * 24n + hours) * 60n + minutes) * 60n + seconds,
    fraction: fractionOf(parts[8] ?? ''),
  };
}

/** One spelling for each value. */
export function durationKey(text: string): string {
  const { sign, months, seconds, fraction } = parseDuration(text);
  return `${sign * months} ${sign * seconds}${fraction && ` ${sign}.${fraction}`}`;
}

/** The order of two durations. Months differ in length, so `P1M` has no order with `P30D`. */
export function compareDurations(a: string, b: string): Order {
  const durations = [parseDuration(a), parseDuration(b)];
  const digits = Math.max(...durations.map(({ fraction }) => fraction.length));
  const scale = 10n ** BigInt(digits);
  const orders = STARTS.map(([year, month]) => {
    const [first, second] = durations.map(({ sign, months, seconds, fraction }) => {
      const wholeSeconds = daysToMonth(year, month + sign * months) * 86400n + sign * seconds;
      return wholeSeconds * scale + sign * BigInt(fraction.padEnd(digits, '0'));
    });
    return compare(first, second);
  });
  return orders.every((order) => order === orders[0]) ? orders[0] : Number.NaN;
}
