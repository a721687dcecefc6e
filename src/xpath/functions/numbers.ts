// The functions on numbers, and the aggregates (Functions §6.4 and §15.4).
import type { Decimal, Rounding } from '../../datatypes/decimal.js';
import type { XMLError } from '../../errors/errors.js';
import type { NavigatorNode } from '../../navigator/node.js';
import { dynamicError, MOST_DIGITS } from '../errors.js';
import type { Evaluator } from '../plans/needs.js';
import { Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import type { Version } from '../syntax/dialect.js';
import { calculate, isSpan, operandOf } from '../values/arithmetic.js';
import { cast, float, toDecimal } from '../values/cast.js';
import { isNotANumber, orderOf, promotedFamily } from '../values/compare.js';
import {
  type Atomic,
  contentOf,
  decimal,
  describe,
  familyOf,
  type Item,
  isNode,
  isNumeric,
  type Value,
} from '../values/items.js';
import { numberOf, readNumber } from '../values/text.js';
import type { Family } from '../values/types.js';
import { type Library, plannerOf } from './signatures.js';

/** The result of a function on numbers, in the family of `value`. */
function mapNumber(value: Atomic, ofDouble: (value: number) => number, ofDecimal: (value: Decimal) => Decimal): Atomic {
  if (typeof value === 'number') return ofDouble(value);
  const family = familyOf(value);
  if (family === 'float') return float(ofDouble(contentOf(value)));
  const result = ofDecimal(toDecimal(value));
  return family === 'integer' ? result.units : decimal(result);
}

function rounding(ofDouble: (value: number) => number, way: Rounding): (value: Atomic) => Atomic {
  const ofDecimal = (exact: Decimal): Decimal => exact.round(0, way);
  return (value) => mapNumber(value, ofDouble, ofDecimal);
}

function roundHalfToEven(value: Atomic, precision = 0): Atomic {
  const ofDecimal = (exact: Decimal): Decimal => exact.round(Math.max(precision, -MOST_DIGITS - 1), 'halfEven');
  const ofDouble = (number: number): number =>
    Number.isFinite(number) ? Math.sign(number) * ofDecimal(toDecimal(Math.abs(number))).toNumber() : number;
  return mapNumber(value, ofDouble, ofDecimal);
}

/** An item as an aggregate takes it: what is untyped is a double. */
function memberOf(item: Item, version: Version): Atomic {
  if (version === '2.0') return operandOf(item);
  return isNode(item) || familyOf(item) === 'untypedAtomic' ? numberOf(item, version) : item;
}

function unfit(name: string, ...values: Atomic[]): XMLError {
  return dynamicError('FORG0006', `${name}() cannot take ${values.map(describe).join(' with ')}`);
}

function total(name: string, items: readonly Item[], version: Version): Atomic {
  let sum = memberOf(items[0], version);
  if (!isNumeric(sum) && !isSpan(familyOf(sum))) throw unfit(name, sum);
  for (let index = 1; index < items.length; index++) {
    const value = memberOf(items[index], version);
    if (typeof sum === 'number' && typeof value === 'number') sum += value;
    else if (isNumeric(sum) ? isNumeric(value) : familyOf(sum) === familyOf(value)) sum = calculate('+', sum, value);
    else throw unfit(name, sum, value);
  }
  return sum;
}

function sum(items: readonly Item[], zero: readonly Atomic[] | undefined, version: Version): Value {
  if (zero && zero.length > 1)
    throw dynamicError('XPTY0004', `Argument 2 of sum() must be one value, but is ${describe(zero)}`);
  return items.length > 0 ? total('sum', items, version) : (zero ?? (version === '1.0' ? 0 : 0n));
}

const SUM = plannerOf('sum', ['item* [anyAtomicType*] @version -> item*', sum]);

/** Under 1.0 nodes are added up as they come. The XPath row "a sum" gains 17%. */
function planSum(operands: Plan[], scope: Scope): Plan {
  const [nodes] = operands;
  if (scope.version !== '1.0' || operands.length > 1 || nodes.type !== 'node') return SUM.plan(operands, scope);
  const number = (): Evaluator<number> => {
    const add = nodes.pipedInSequence<{ sum: number }>((node, _context, tally) => {
      tally.sum += readNumber((node as NavigatorNode).text, '1.0');
      return false;
    });
    return (item, context) => {
      const tally = { sum: 0 };
      add(item as Item, context, tally);
      return tally.sum;
    };
  };
  return new Plan({ type: 'double', count: 'one', needs: nodes.needs, number });
}

function average(items: readonly Item[], version: Version): Atomic | undefined {
  if (items.length === 0) return undefined;
  return calculate('div', total('avg', items, version), version === '1.0' ? items.length : BigInt(items.length));
}

function extreme(name: string, sign: number): (items: readonly Item[], version: Version) => Atomic | undefined {
  return (items, version) => {
    if (items.length === 0) return undefined;
    let best = memberOf(items[0], version);
    // The result has the type to which all the values can be promoted.
    let family: Family = familyOf(best);
    for (const item of items) {
      const value = memberOf(item, version);
      const order = orderOf(value, best, false);
      if (order === undefined) throw unfit(name, ...new Set([best, value]));
      if (order * sign > 0 || isNotANumber(value)) best = value;
      if (familyOf(value) !== family) family = isNumeric(value) ? promotedFamily(family, familyOf(value)) : 'string';
    }
    return family === familyOf(best) || family === 'decimal' ? best : cast(best, family);
  };
}

/** The functions of this file. */
export const NUMBER_FUNCTIONS: Library = {
  abs: [
    'numeric! -> numeric?',
    (value: Atomic) => mapNumber(value, Math.abs, (exact) => (exact.sign < 0 ? exact.negated() : exact)),
  ],
  ceiling: ['numeric! -> numeric?', rounding(Math.ceil, 'ceiling')],
  floor: ['numeric! -> numeric?', rounding(Math.floor, 'floor')],
  round: ['numeric! -> numeric?', rounding(Math.round, 'halfUp')],
  'round-half-to-even': ['numeric! [integer] -> numeric?', roundHalfToEven],
  sum: { least: 1, most: 2, plan: planSum },
  avg: ['item* @version -> item?', average],
  max: ['item* @version [collation] -> item?', extreme('max', 1)],
  min: ['item* @version [collation] -> item?', extreme('min', -1)],
};
