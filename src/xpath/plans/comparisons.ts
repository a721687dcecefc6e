// Comparisons (XPath 2.0 §3.5).
import { compareOrder } from '../../navigator/order.js';
import { dynamicError } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import type { ComparisonOperator, Expression } from '../syntax/expression.js';
import {
  comparePair,
  compareValues,
  compareWithBoolean,
  holds,
  isEquality,
  untypedToDouble,
} from '../values/compare.js';
import {
  type Atomic,
  atomize,
  countOf,
  describe,
  EMPTY,
  effectiveBoolean,
  firstOf,
  type Item,
  isArray,
  isNode,
  isUntypedNode,
  itemsOf,
  type Value,
} from '../values/items.js';
import { KeyIndex } from '../values/key-index.js';
import { readNumber } from '../values/text.js';
import { FEWEST_INDEXED } from './join.js';
import type { Evaluator } from './needs.js';
import { type Parts, Plan } from './plan.js';
import type { Scope } from './scope.js';

/** The operator that holds when the operands change places. */
const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  eq: 'eq',
  ne: 'ne',
  lt: 'gt',
  le: 'ge',
  gt: 'lt',
  ge: 'le',
};

/** Gives the one item of an operand, if it has any. */
export function onlyItem(plan: Plan, operator: string): Evaluator<Item | undefined> {
  const evaluate = plan.evaluator();
  if (plan.count === 'one') return evaluate as Evaluator<Item>;
  return (item, context) => {
    const value = evaluate(item, context);
    if (countOf(value) <= 1) return firstOf(value);
    const problem = `"${operator}" takes one item, but has ${describe(value)}`;
    throw dynamicError('XPTY0004', problem, 'Choose one of them, as with (…)[1].');
  };
}

/** A general or a value comparison. */
export function planComparison(expression: Expression<'generalComparison' | 'valueComparison'>, scope: Scope): Plan {
  const { operator } = expression;
  const left = scope.plan(expression.left);
  const right = scope.plan(expression.right);
  const isGeneral = expression.kind === 'generalComparison';
  const parts: Parts = {
    type: 'boolean',
    count: 'one',
    needs: scope.combine([left, right]),
    equalities: operator === 'eq' ? [{ left, right, isGeneral, isWhole: true }] : EMPTY,
    lastPosition: lastPositionOf(operator, left, right),
  };
  if (isGeneral) return new Plan({ ...parts, test: () => generalTester(operator, left, right, scope.version) });
  const value = (): Evaluator => {
    const evaluateLeft = onlyItem(left, operator);
    const evaluateRight = onlyItem(right, operator);
    return (item, context) => {
      const a = evaluateLeft(item, context);
      const b = a === undefined ? a : evaluateRight(item, context);
      return a === undefined || b === undefined ? EMPTY : compareValues(operator, atomize(a), atomize(b));
    };
  };
  return new Plan({ ...parts, count: 'optional', value });
}

/** For `position() < 3` and the like, the last position at which it holds. */
function lastPositionOf(operator: ComparisonOperator, left: Plan, right: Plan): number | undefined {
  const isBound = left.needs.position && left.parts.isCheap && right.isNumber && right.parts.constant !== undefined;
  return isBound && (operator === 'eq' || operator === 'lt' || operator === 'le')
    ? right.parts.lastPosition
    : undefined;
}

function generalTester(operator: ComparisonOperator, left: Plan, right: Plan, version: Version): Evaluator<boolean> {
  const isStreamed = (plan: Plan): boolean => plan.isPiped && (plan.type === 'node' || version === '2.0');
  // In `@k = preceding::a/@k` the right side is the long one, where it pays to stop at the first match.
  const isRightLonger = !isStreamed(left) || (left.parts.isInward && !right.parts.isInward);
  if (isStreamed(right) && isRightLonger) return generalTester(MIRRORED[operator], right, left, version);
  const forwards = new Comparer(operator, version);
  const evaluateRight = right.evaluator();
  if (isStreamed(left)) {
    const search = left.piped<Value>((item, _context, others) => forwards.holdsForAny(item, others));
    const mayBeBoolean = version === '1.0' && (right.type === 'boolean' || right.type === 'item');
    return (item, context) => {
      const others = evaluateRight(item, context);
      if (!mayBeBoolean || !isBoolean(others)) return search(item as Item, context, others);
      return compareWithBoolean(operator, left.tester()(item, context), firstOf(others) as boolean);
    };
  }
  const backwards = new Comparer(MIRRORED[operator], version);
  const evaluateLeft = left.evaluator();
  return (item, context) => {
    const a = evaluateLeft(item, context);
    const b = evaluateRight(item, context);
    if (version === '1.0' && (isBoolean(a) || isBoolean(b)))
      return compareWithBoolean(operator, besideBoolean(a), besideBoolean(b));
    if (!isArray(a)) return forwards.holdsForAny(a, b);
    if (a.length <= countOf(b)) return a.some((each) => forwards.holdsForAny(each, b));
    return itemsOf(b).some((each) => backwards.holdsForAny(each, a));
  };
}

function isBoolean(value: Value): boolean {
  return countOf(value) === 1 && typeof firstOf(value) === 'boolean';
}

/** Beside a boolean, a set of nodes counts as whether it has any (XPath 1.0 §3.4). */
function besideBoolean(value: Value): Atomic {
  const first = firstOf(value);
  return first === undefined || isNode(first) || countOf(value) > 1 ? effectiveBoolean(value) : first;
}

/** The index of each long sequence that has been compared with. It is `null` until that happens a second time. */
const indexes: Readonly<Record<Version, WeakMap<readonly Item[], KeyIndex | null>>> = {
  '1.0': new WeakMap(),
  '2.0': new WeakMap(),
};

/** One operator of general comparison. */
class Comparer {
  constructor(
    private readonly operator: ComparisonOperator,
    private readonly version: Version,
  ) {}

  holdsForAny(item: Item, others: Value): boolean {
    if (!isArray(others)) return this.holdsFor(item, others);
    const verdict = others.length < FEWEST_INDEXED || this.operator === 'ne' ? undefined : this.lookUp(item, others);
    if (verdict !== undefined) return verdict;
    for (let index = 0; index < others.length; index++) if (this.holdsFor(item, others[index])) return true;
    return false;
  }

  /** A node beside a string, a number or a node makes no atomic value. The XPath row "a sibling" gains 1.3×. */
  private holdsFor(item: Item, other: Item): boolean {
    const { operator, version } = this;
    if (isNode(item)) {
      if (typeof other === 'number' || typeof other === 'bigint') {
        if (version === '1.0') return holds(operator, readNumber(item.text, version), Number(other));
        if (isUntypedNode(item)) return holds(operator, untypedToDouble(item.text), Number(other));
      } else if (isEquality(operator)) {
        if (typeof other === 'string') return (item.text === other) === (operator === 'eq');
        if (isNode(other)) return (item.text === other.text) === (operator === 'eq');
      }
    }
    return comparePair(operator, atomize(item), atomize(other), version);
  }

  private lookUp(item: Item, others: readonly Item[]): boolean | undefined {
    const known = indexes[this.version];
    let index = known.get(others);
    if (!index) {
      index = index === null ? new KeyIndex(others, this.version) : null;
      known.set(others, index);
      if (!index) return undefined;
    }
    if (this.operator !== 'eq') return index.extremesFor(item)?.some((extreme) => this.holdsFor(item, extreme));
    const equal = index.withText(item);
    return equal ? equal.length > 0 : index.withNumber(item)?.some((position) => this.holdsFor(item, others[position]));
  }
}

/** `is`, `<<` and `>>`. */
export function planNodeComparison(expression: Expression<'nodeComparison'>, scope: Scope): Plan {
  const { operator } = expression;
  const operands = [scope.plan(expression.left), scope.plan(expression.right)];
  const value = (): Evaluator => {
    const [evaluateLeft, evaluateRight] = operands.map((operand) => onlyItem(operand, operator));
    const relation = operator === 'is' ? 'eq' : operator === '<<' ? 'lt' : 'gt';
    return (item, context) => {
      const a = evaluateLeft(item, context);
      const b = evaluateRight(item, context);
      if (a === undefined || b === undefined) return EMPTY;
      if (isNode(a) && isNode(b)) return holds(relation, compareOrder(a, b), 0);
      throw dynamicError('XPTY0004', `"${operator}" takes nodes, but has ${describe(isNode(a) ? b : a)}`);
    };
  };
  return new Plan({ type: 'boolean', count: 'optional', needs: scope.combine(operands), value });
}
