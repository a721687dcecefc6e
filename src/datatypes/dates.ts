// The eight types of dates and times (Part 2 §3.2.7 to §3.2.14). Years and fractions of a second have any length.
import { compare, fractionOf, type Order, skipDigits } from './numbers.js';

/** The fields that a type has. */
export interface DateFields {
  readonly year: boolean;
  readonly month: boolean;
  readonly day: boolean;
  readonly time: boolean;
}

/** A point on the time line: in UTC if it has a time zone. */
export interface Instant {
  readonly seconds: bigint;
  /** The digits after the point, without trailing zeros. */
  readonly fraction: string;
  readonly hasZone: boolean;
  /** How far its time zone is ahead of UTC, or 0 without one. */
  readonly zoneMinutes: number;
}

const HYPHEN = 0x2d;
const COLON = 0x3a;
/** It stands in for a missing year. It is a leap year, so that `--02-29` is a day. */
const ANY_YEAR = 1972;
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const WIDEST_ZONE_MINUTES = 14 * 60;
const NO_ZONE = 0x7fff;

/** Reads the fields of one text after another. It is reused, so that checking a date makes no object. */
class DateScanner {
  private text = '';
  private index = 0;
  private yearEnd = 0;
  private month = 1;
  private day = 1;
  private secondOfDay = 0;
  private fraction = '';
  private zoneMinutes = NO_ZONE;

  scan(text: string, fields: DateFields): boolean {
    this.text = text;
    this.index = this.yearEnd = this.secondOfDay = 0;
    this.month = this.day = 1;
    this.fraction = '';
    const hasDate = fields.year || fields.month || fields.day;
    if (hasDate && !this.scanDate(fields)) return false;
    if (fields.time && !((!hasDate || this.skip(0x54)) && this.scanTime())) return false;
    return this.scanZone() && this.index === text.length;
  }

  /** The value of the text that was last scanned. */
  instant(): Instant {
    const { yearEnd, zoneMinutes } = this;
    const year = BigInt(yearEnd > 0 ? this.text.slice(0, yearEnd) : ANY_YEAR);
    // There is no year 0, which would be a leap year.
    const days = daysToMonth(year, this.month) + BigInt(this.day - 1 + (year < 0n ? 366 : 0));
    const hasZone = zoneMinutes !== NO_ZONE;
    const seconds = days * 86400n + BigInt(this.secondOfDay - (hasZone ? zoneMinutes * 60 : 0));
    return { seconds, fraction: this.fraction, hasZone, zoneMinutes: hasZone ? zoneMinutes : 0 };
  }

  private scanDate(fields: DateFields): boolean {
    const year = fields.year ? this.scanYear() : this.skip(HYPHEN) ? ANY_YEAR : -1;
    if (year < 0) return false;
    if (!fields.month && !fields.day) return true;
    if (!this.skip(HYPHEN)) return false;
    if (fields.month) this.month = this.twoDigits(12);
    if (this.month < 1) return false;
    if (!fields.day) return true;
    const isLeapDayKnown = this.month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    this.day = this.skip(HYPHEN) ? this.twoDigits(isLeapDayKnown ? 29 : DAYS_IN_MONTH[this.month]) : -1;
    return this.day >= 1;
  }

  /** The last four digits of the year, which tell whether it is a leap year, or -1. */
  private scanYear(): number {
    this.skip(HYPHEN);
    const start = this.index;
    const end = skipDigits(this.text, start);
    if (end - start < 4 || (end - start > 4 && this.text.charCodeAt(start) === 0x30)) return -1;
    this.yearEnd = end;
    this.index = end - 4;
    const year = this.twoDigits(99) * 100 + this.twoDigits(99);
    return year === 0 && end - start === 4 ? -1 : year;
  }

  private scanTime(): boolean {
    const hour = this.twoDigits(24);
    const minute = this.skip(COLON) ? this.twoDigits(59) : -1;
    const second = this.skip(COLON) ? this.twoDigits(59) : -1;
    if ((hour | minute | second) < 0) return false;
    this.secondOfDay = hour * 3600 + minute * 60 + second;
    if (this.skip(0x2e)) {
      const start = this.index;
      this.index = skipDigits(this.text, start);
      if (this.index === start) return false;
      this.fraction = fractionOf(this.text.slice(start - 1, this.index));
    }
    return hour < 24 || (this.secondOfDay === 86400 && this.fraction === '');
  }

  private scanZone(): boolean {
    this.zoneMinutes = this.skip(0x5a) ? 0 : NO_ZONE;
    if (this.zoneMinutes === 0 || this.index === this.text.length) return true;
    const isWest = this.skip(HYPHEN);
    const hours = isWest || this.skip(0x2b) ? this.twoDigits(14) : -1;
    const minutes = this.skip(COLON) ? this.twoDigits(59) : -1;
    const offset = hours * 60 + minutes;
    this.zoneMinutes = isWest ? 0 - offset : offset;
    return (hours | minutes) >= 0 && offset <= WIDEST_ZONE_MINUTES;
  }

  private skip(code: number): boolean {
    if (this.index >= this.text.length || this.text.charCodeAt(this.index) !== code) return false;
    this.index++;
    return true;
  }

  /** The number in the next two characters, or -1 if there is none up to `most`. */
  private twoDigits(most: number): number {
    const { text, index } = this;
    if (index + 2 > text.length) return -1;
    const tens = text.charCodeAt(index) - 0x30;
    const ones = text.charCodeAt(index + 1) - 0x30;
    this.index = index + 2;
    return tens >>> 0 <= 9 && ones >>> 0 <= 9 && tens * 10 + ones <= most ? tens * 10 + ones : -1;
  }
}

const scanner = new DateScanner();

/** Whether `text` spells a date or time with these fields that exists. */
export function isDate(text: string, fields: DateFields): boolean {
  return scanner.scan(text, fields);
}

/** The point in time at which `text`, which spells a date with these fields, starts. */
export function instantOf(text: string, fields: DateFields): Instant {
  scanner.scan(text, fields);
  return scanner.instant();
}

/** `instantOf`, where the time `24:00:00` without a date is the same midnight as `00:00:00`. */
export function canonicalInstantOf(text: string, fields: DateFields): Instant {
  return instantOf(fields.day ? text : text.replace(/^24:/, '00:'), fields);
}

/** One spelling for each value. */
export function dateKey(text: string, fields: DateFields): string {
  const { seconds, fraction, hasZone } = canonicalInstantOf(text, fields);
  return `${seconds}.${fraction}${hasZone ? 'Z' : ''}`;
}

/**
 * The order of two dates. One without a time zone could be in any, and has an order only if all agree (§3.2.7.4). As
 * in Xerces and libxml2, the time `24:00:00` comes after all others, since a bound means the end of the day by it.
 */
export function compareDates(a: string, b: string, fields: DateFields): Order {
  const first = instantOf(a, fields);
  const second = instantOf(b, fields);
  const orderAt = (shift: number): Order =>
    compare(first.seconds + BigInt(shift), second.seconds) || compare(first.fraction, second.fraction);
  if (first.hasZone === second.hasZone) return orderAt(0);
  const order = orderAt(WIDEST_ZONE_MINUTES * 60);
  return order === orderAt(-WIDEST_ZONE_MINUTES * 60) ? order : Number.NaN;
}

/** The days from a fixed day to the first of a month, in the Gregorian calendar. `month` may be outside 1 to 12. */
export function daysToMonth(year: bigint, month: number | bigint): bigint {
  // In years that start in March, the leap day is the last, and the lengths of the months follow a formula.
  const months = year * 12n + BigInt(month) - 3n;
  const years = floorDivide(months, 12n);
  const leapDays = floorDivide(years, 4n) - floorDivide(years, 100n) + floorDivide(years, 400n);
  return years * 365n + leapDays + (153n * (months - years * 12n) + 2n) / 5n;
}

/** The quotient, rounded down, for a positive divisor. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return (dividend < 0n ? dividend - divisor + 1n : dividend) / divisor;
}
