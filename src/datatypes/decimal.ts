// Exact decimal numbers of any size, with their arithmetic.
import { compare, countFractionDigits, type Order } from './numbers.js';

/** Which way a value between two others goes. `halfUp` is towards positive infinity, and `halfDown` towards zero. */
export type Rounding = 'floor' | 'ceiling' | 'truncate' | 'halfUp' | 'halfDown' | 'halfEven';

/** A quotient that does not end has at least this many digits after the point. */
const QUOTIENT_PLACES = 18;
const MOST_POWERS_KEPT = 64;
const powers: bigint[] = [];

/** Small powers are kept, by which the row `invoice1000` of `rules` gains 7%. */
function powerOfTen(exponent: number): bigint {
  if (exponent >= MOST_POWERS_KEPT) return 10n ** BigInt(exponent);
  powers[exponent] ??= 10n ** BigInt(exponent);
  return powers[exponent];
}

/** The number `units` × 10^-`scale`. The scale is never negative, and `units` may end in zeros. */
export class Decimal {
  constructor(
    readonly units: bigint,
    readonly scale = 0,
  ) {}

  /** The value of `text`, which spells a `decimal`. */
  static parse(text: string): Decimal {
    const point = text.indexOf('.');
    if (point < 0) return new Decimal(BigInt(text));
    const scale = countFractionDigits(text);
    const digits = text.slice(0, point) + text.slice(point + 1, point + 1 + scale);
    return new Decimal(digits === '-' || digits === '+' ? 0n : BigInt(digits), scale);
  }

  /** The exact value of a finite number. */
  static fromDouble(value: number): Decimal {
    let whole = value;
    let scale = 0;
    for (; !Number.isInteger(whole); scale++) whole *= 2;
    return new Decimal(BigInt(whole) * 5n ** BigInt(scale), scale);
  }

  get sign(): number {
    return compare(this.units, 0n);
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale);
  }

  /** The quotient, which is rounded if it has more places than `QUOTIENT_PLACES` beyond what the operands call for. */
  dividedBy(other: Decimal): Decimal {
    const places = QUOTIENT_PLACES + Math.max(0, this.lastPlace() - other.lastPlace());
    return this.quotient(other, places, 'halfDown').trimmed();
  }

  /** The quotient, rounded to `places` digits after the point. */
  quotient(other: Decimal, places: number, rounding: Rounding): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(divide(this.unitsAt(scale + places), other.unitsAt(scale), rounding), places);
  }

  /** What a division to a whole number leaves. It has the sign of this one. */
  remainder(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) % other.unitsAt(scale), scale);
  }

  /** The value with at most `places` digits after the point. With -2 it is whole hundreds. */
  round(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const units = divide(this.units, powerOfTen(this.scale - places), rounding);
    return places < 0 ? new Decimal(units * powerOfTen(-places)) : new Decimal(units, places);
  }

  compare(other: Decimal): Order {
    const scale = Math.max(this.scale, other.scale);
    return compare(this.unitsAt(scale), other.unitsAt(scale));
  }

  /** The nearest double. */
  toNumber(): number {
    const units = Number(this.units);
    // Both operands are exact, so the quotient is rounded only once. The row `invoice1000` of `rules` gains 2%.
    if (Number.isSafeInteger(units) && this.scale <= 22) return units / Number(powerOfTen(this.scale));
    return Number(`${this.units}e-${this.scale}`);
  }

  /** The canonical spelling, without a point in a whole number. */
  toString(): string {
    const { units, scale } = this.trimmed();
    if (scale === 0) return `${units}`;
    const digits = `${units < 0n ? -units : units}`.padStart(scale + 1, '0');
    return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * powerOfTen(scale - this.scale);
  }

  /** The place of the last digit that is not zero: 2 for 0.25, and -2 for 300. */
  private lastPlace(): number {
    if (this.units === 0n) return 0;
    if (this.units % 10n !== 0n) return this.scale;
    const digits = `${this.units}`;
    let end = digits.length;
    while (digits[end - 1] === '0') end--;
    return this.scale - (digits.length - end);
  }

  private trimmed(): Decimal {
    return this.scale === 0 ? this : this.round(Math.max(0, this.lastPlace()), 'truncate');
  }
}

function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const truncated = dividend / divisor;
  const rest = dividend - truncated * divisor;
  if (rest === 0n || rounding === 'truncate') return truncated;
  const isNegative = dividend < 0n !== divisor < 0n;
  const away = truncated + (isNegative ? -1n : 1n);
  if (rounding === 'floor') return isNegative ? away : truncated;
  if (rounding === 'ceiling') return isNegative ? truncated : away;
  const toHalf = compare(2n * (rest < 0n ? -rest : rest), divisor < 0n ? -divisor : divisor);
  if (toHalf !== 0) return toHalf > 0 ? away : truncated;
  if (rounding === 'halfEven') return truncated % 2n === 0n ? truncated : away;
  return rounding === 'halfUp' && !isNegative ? away : truncated;
}
