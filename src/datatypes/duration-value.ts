// A duration as a value to compute with.
import { Decimal } from './decimal.js';
import { parseDuration } from './durations.js';

/** The parts of a duration in its canonical spelling. All have the sign of the whole. */
export interface DurationParts {
  readonly years: bigint;
  readonly months: bigint;
  readonly days: bigint;
  readonly hours: bigint;
  readonly minutes: bigint;
  readonly seconds: Decimal;
}

/** A number of months and one of seconds, which never differ in sign. */
export class Duration {
  constructor(
    readonly months: bigint,
    readonly seconds = new Decimal(0n),
  ) {}

  /** The value of `text`, which spells a `duration`. */
  static parse(text: string): Duration {
    const { sign, months, seconds, fraction } = parseDuration(text);
    return new Duration(sign * months, new Decimal(sign * BigInt(`${seconds}${fraction}`), fraction.length));
  }

  negated(): Duration {
    return new Duration(-this.months, this.seconds.negated());
  }

  parts(): DurationParts {
    const whole = this.seconds.round(0, 'truncate').units;
    return {
      years: this.months / 12n,
      months: this.months % 12n,
      days: whole / 86400n,
      hours: (whole / 3600n) % 24n,
      minutes: (whole / 60n) % 60n,
      seconds: this.seconds.remainder(new Decimal(60n)),
    };
  }

  /** The canonical spelling. */
  toString(): string {
    if (this.months < 0n || this.seconds.sign < 0) return `-${this.negated()}`;
    const { years, months, days, hours, minutes, seconds } = this.parts();
    const part = (count: bigint | Decimal, unit: string): string => (`${count}` === '0' ? '' : `${count}${unit}`);
    const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
    const time = part(hours, 'H') + part(minutes, 'M') + part(seconds, 'S');
    return date || time ? `P${date}${time && `T${time}`}` : 'PT0S';
  }
}
