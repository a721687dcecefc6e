// Arithmetic on numbers, dates and durations (Functions §6.2, §10.6 and §10.8).
import type { DateValue } from '../../datatypes/date-value.js';
import type { DateFields } from '../../datatypes/dates.js';
import { Decimal } from '../../datatypes/decimal.js';
import { Duration } from '../../datatypes/duration-value.js';
import type { XMLError } from '../../errors/errors.js';
import { plainDecimal } from '../../writer/values.js';
import { dynamicError } from '../errors.js';
import type { ArithmeticOperator } from '../syntax/expression.js';
import { float, toDecimal } from './cast.js';
import { promotedFamily, untypedToDouble } from './compare.js';
import {
  Atom,
  type Atomic,
  contentOf,
  decimal,
  describe,
  familyOf,
  type Item,
  isNode,
  isUntypedNode,
} from './items.js';
import { checkedDecimal, checkedInteger, dateAtom, durationAtom } from './ranges.js';
import { doubleOf } from './text.js';
import { DATE_FIELDS, type Family, isNumericFamily } from './types.js';

/** An item as an operand under 2.0: what is untyped is a double. */
export function operandOf(item: Item): Atomic {
  if (isNode(item)) return isUntypedNode(item) ? untypedToDouble(item.text) : item.text;
  return familyOf(item) === 'untypedAtomic' ? untypedToDouble(contentOf(item)) : item;
}

/** `a operator b`, of which neither is untyped. */
export function calculate(operator: ArithmeticOperator, a: Atomic, b: Atomic): Atomic {
  const family = familyOf(a);
  const other = familyOf(b);
  if (isNumericFamily(family) && isNumericFamily(other)) {
    return calculateNumbers(operator, a, b, promotedFamily(family, other));
  }
  const isSwapped =
    isSpan(other) && !isSpan(family) ? operator === '*' : isSpan(family) && !isSpan(other) && operator === '+';
  const result = isSwapped ? calculateTimes(operator, b, a) : calculateTimes(operator, a, b);
  if (result !== undefined) return result;
  const advice =
    family === 'string' || other === 'string' ? 'Convert the string, as with number() or xs:decimal().' : '';
  throw dynamicError('XPTY0004', `Cannot apply "${operator}" to ${describe(a)} and ${describe(b)}`, advice);
}

/** `-value`, or with `isNegative` false `+value`. */
export function signed(value: Atomic, isNegative: boolean): Atomic {
  const family = familyOf(value);
  if (!isNumericFamily(family)) throw dynamicError('XPTY0004', `Cannot put a sign before ${describe(value)}`);
  const content = contentOf<number | bigint | Decimal>(value);
  if (typeof content === 'object') return isNegative ? decimal(content.negated()) : value;
  const result = isNegative ? -content : content;
  return family === 'float' ? new Atom(family, result) : result;
}

/** `a operator b` for doubles. The result of `idiv` is a whole number. */
export function calculateDoubles(operator: ArithmeticOperator, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case 'div':
      return a / b;
    case 'mod':
      return a % b;
  }
  if (b === 0) throw divisionByZero();
  if (!Number.isFinite(a / b)) throw dynamicError('FOAR0002', `The quotient ${a / b} is no whole number`);
  return Math.trunc(a / b) + 0;
}

function divisionByZero(): XMLError {
  return dynamicError('FOAR0001', 'Cannot divide by zero');
}

function calculateNumbers(operator: ArithmeticOperator, a: Atomic, b: Atomic, family: Family): Atomic {
  if (family === 'integer' && operator !== 'div') return calculateIntegers(operator, contentOf(a), contentOf(b));
  if (family === 'integer' || family === 'decimal') return calculateDecimals(operator, toDecimal(a), toDecimal(b));
  if (family === 'double') {
    const result = calculateDoubles(operator, doubleOf(a), doubleOf(b));
    return operator === 'idiv' ? BigInt(result) : result;
  }
  const [first, second] = [Math.fround(doubleOf(a)), Math.fround(doubleOf(b))];
  if (operator !== 'idiv') return float(calculateDoubles(operator, first, second));
  if (second === 0) throw divisionByZero();
  return BigInt(calculateDoubles(operator, Math.fround(first / second), 1));
}

function calculateIntegers(operator: ArithmeticOperator, a: bigint, b: bigint): bigint {
  if (operator === '+') return checkedInteger(a + b);
  if (operator === '-') return checkedInteger(a - b);
  if (operator === '*') return checkedInteger(a * b);
  if (b === 0n) throw divisionByZero();
  return operator === 'mod' ? a % b : a / b;
}

function calculateDecimals(operator: ArithmeticOperator, a: Decimal, b: Decimal): Atomic {
  if (operator === '+') return decimal(checkedDecimal(a.plus(b)));
  if (operator === '-') return decimal(checkedDecimal(a.minus(b)));
  if (operator === '*') return decimal(checkedDecimal(a.times(b)));
  if (b.sign === 0) throw divisionByZero();
  if (operator === 'idiv') return checkedInteger(a.quotient(b, 0, 'truncate').units);
  return decimal(checkedDecimal(operator === 'mod' ? a.remainder(b) : a.dividedBy(b)));
}

/** Whether a family is one of the two kinds of duration that have arithmetic. */
export function isSpan(family: Family): boolean {
  return family === 'dayTimeDuration' || family === 'yearMonthDuration';
}

/** The months or the seconds of a duration of one of the two kinds. */
function lengthOf(span: Atomic): Decimal {
  const { months, seconds } = contentOf<Duration>(span);
  return months === 0n ? seconds : new Decimal(months);
}

function spanOf(family: Family, length: Decimal): Atom {
  const value = family === 'dayTimeDuration' ? new Duration(0n, length) : new Duration(length.round(0, 'halfUp').units);
  return durationAtom(family, value);
}

/** Arithmetic with a date or a duration on the left, or `undefined` if there is none for these types. */
function calculateTimes(operator: ArithmeticOperator, a: Atomic, b: Atomic): Atomic | undefined {
  const family = familyOf(a);
  const other = familyOf(b);
  const isSum = operator === '+' || operator === '-';
  if (isSpan(family)) {
    if (isNumericFamily(other)) return operator === '*' || operator === 'div' ? scale(a, operator, b) : undefined;
    if (family !== other || !(isSum || operator === 'div')) return undefined;
    const result = calculateDecimals(operator, lengthOf(a), lengthOf(b));
    return isSum ? spanOf(family, contentOf(result)) : result;
  }
  if (!isSum || (family !== 'dateTime' && family !== 'date' && family !== 'time')) return undefined;
  const date = contentOf<DateValue>(a);
  if (family === other && operator === '-') {
    return spanOf('dayTimeDuration', date.universal.minus(contentOf<DateValue>(b).universal));
  }
  if (!isSpan(other) || (family === 'time' && other === 'yearMonthDuration')) return undefined;
  const duration = contentOf<Duration>(b);
  const moved = date.plus(operator === '+' ? duration : duration.negated());
  return dateAtom(family, moved.only(DATE_FIELDS[family] as DateFields));
}

function scale(span: Atomic, operator: '*' | 'div', number: Atomic): Atom {
  const content = contentOf(number);
  if (Number.isNaN(content)) throw dynamicError('FOCA0005', `Cannot apply "${operator}" to a duration and NaN`);
  const isInfinite = typeof content === 'number' && !Number.isFinite(content);
  if (isInfinite && operator === 'div') return spanOf(familyOf(span), new Decimal(0n));
  // A double counts as it is printed, so that an hour times 0.1e0 is six minutes.
  const factor = isInfinite
    ? undefined
    : typeof content === 'number'
      ? Decimal.parse(plainDecimal(content))
      : toDecimal(number);
  if (!factor || (operator === 'div' && factor.sign === 0))
    throw dynamicError('FODT0002', 'A duration cannot be infinite');
  return spanOf(familyOf(span), contentOf(calculateDecimals(operator, lengthOf(span), factor)));
}
