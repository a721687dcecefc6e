// A date or time as a value to compute with (Part 2 §E). The year before 1 is -1.
import { canonicalInstantOf, type DateFields, daysToMonth, floorDivide } from './dates.js';
import { Decimal } from './decimal.js';
import type { Duration } from './duration-value.js';
import type { Order } from './numbers.js';

/** What a calendar and a clock show. */
export interface DateParts {
  readonly year: bigint;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
}

const SECONDS_IN_DAY = 86400n;
const DAYS_IN_400_YEARS = 146097n;
/** The length of the year 0, which the count of days leaves out. */
const MISSING_DAYS = 366n;
/** It stands in for a missing year, as it does where dates are read. */
const ANY_YEAR = 1972n;

/** A reading of a calendar and a clock, with or without a time zone. */
export class DateValue {
  constructor(
    /** The seconds from a fixed day, by the local clock. */
    readonly local: Decimal,
    /** The minutes by which its time zone is ahead of UTC. */
    readonly zone: number | undefined,
  ) {}

  /** The value of `text`, which spells a date with these fields. */
  static parse(text: string, fields: DateFields): DateValue {
    const { seconds, fraction, hasZone, zoneMinutes } = canonicalInstantOf(text, fields);
    const whole = new Decimal(seconds + BigInt(zoneMinutes * 60));
    return new DateValue(
      fraction ? whole.plus(new Decimal(BigInt(fraction), fraction.length)) : whole,
      hasZone ? zoneMinutes : undefined,
    );
  }

  static of({ year, month, day, hour, minute, second }: DateParts, zone: number | undefined): DateValue {
    const days = daysToMonth(year, month) + BigInt(day - 1) + (year < 0n ? MISSING_DAYS : 0n);
    return new DateValue(new Decimal(days * SECONDS_IN_DAY + BigInt(hour * 3600 + minute * 60)).plus(second), zone);
  }

  /** The seconds from the fixed day in UTC, which is also taken for a missing time zone. */
  get universal(): Decimal {
    return this.zone ? this.local.minus(new Decimal(BigInt(this.zone * 60))) : this.local;
  }

  compare(other: DateValue): Order {
    return this.universal.compare(other.universal);
  }

  parts(): DateParts {
    const whole = this.local.round(0, 'floor').units;
    const counted = floorDivide(whole, SECONDS_IN_DAY);
    const seconds = Number(whole - counted * SECONDS_IN_DAY);
    const days = counted < daysToMonth(1n, 1) ? counted - MISSING_DAYS : counted;
    // The count starts in March. By the mean length of a month, this guess is at most two months late.
    let months = floorDivide(days * 4800n, DAYS_IN_400_YEARS) + 3n;
    while (daysToMonth(0n, months + 1n) > days) months--;
    const year = floorDivide(months, 12n);
    return {
      year,
      month: Number(months - year * 12n) + 1,
      day: Number(days - daysToMonth(0n, months + 1n)) + 1,
      hour: Math.floor(seconds / 3600),
      minute: Math.floor(seconds / 60) % 60,
      second: this.local.minus(new Decimal(whole - BigInt(seconds % 60))),
    };
  }

  /** The value with only these fields. The others are as for a text that lacks them. */
  only(fields: DateFields): DateValue {
    const { year, month, day, ...time } = this.parts();
    const date = { year: fields.year ? year : ANY_YEAR, month: fields.month ? month : 1, day: fields.day ? day : 1 };
    const midnight = { hour: 0, minute: 0, second: new Decimal(0n) };
    return DateValue.of({ ...date, ...(fields.time ? time : midnight) }, this.zone);
  }

  /** A day that the new month lacks becomes its last. */
  plus({ months, seconds }: Duration): DateValue {
    if (months === 0n) return new DateValue(this.local.plus(seconds), this.zone);
    const parts = this.parts();
    const count = (parts.year < 0n ? parts.year + 1n : parts.year) * 12n + BigInt(parts.month - 1) + months;
    const years = floorDivide(count, 12n);
    const year = years > 0n ? years : years - 1n;
    const month = Number(count - years * 12n) + 1;
    const day = Math.min(parts.day, Number(daysToMonth(year, month + 1) - daysToMonth(year, month)));
    return new DateValue(DateValue.of({ ...parts, year, month, day }, this.zone).local.plus(seconds), this.zone);
  }

  /** The same instant in another time zone. Where either zone is missing, the clock stays as it is. */
  inZone(zone: number | undefined): DateValue {
    if (zone === undefined || this.zone === undefined) return new DateValue(this.local, zone);
    return new DateValue(this.local.plus(new Decimal(BigInt((zone - this.zone) * 60))), zone);
  }

  /** The canonical spelling with these fields, in its own time zone. */
  spell(fields: DateFields): string {
    const { year, month, day, hour, minute, second } = this.parts();
    let text = '';
    if (fields.year) text = (year < 0n ? '-' : '') + `${year < 0n ? -year : year}`.padStart(4, '0');
    else if (fields.month || fields.day) text = '-';
    if (fields.month || fields.day) text += fields.month ? `-${twoDigits(month)}` : '-';
    if (fields.day) text += `-${twoDigits(day)}`;
    if (fields.time) {
      const seconds = `${second}`.replace(/^\d\b/, '0$&');
      text += `${text && 'T'}${twoDigits(hour)}:${twoDigits(minute)}:${seconds}`;
    }
    return text + spellZone(this.zone);
  }
}

function twoDigits(count: number): string {
  return `${count}`.padStart(2, '0');
}

function spellZone(zone: number | undefined): string {
  if (zone === undefined) return '';
  const minutes = Math.abs(zone);
  return zone === 0 ? 'Z' : `${zone < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}
