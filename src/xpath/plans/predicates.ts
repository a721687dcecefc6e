// Predicates (XPath 2.0 §3.2.2).
import type { DynamicContext } from '../context.js';
import { compareValues } from '../values/compare.js';
import {
  countOf,
  EMPTY,
  effectiveBoolean,
  firstOf,
  type Item,
  isNumeric,
  itemsOf,
  type Value,
} from '../values/items.js';
import { doubleOf } from '../values/text.js';
import { givesSameItems, joinEvaluator, joinIn } from './join.js';
import { both, countsItems, type Evaluator, NOWHERE, withoutFocus } from './needs.js';
import { APART, COLLECT, each, type Parts, type Pipe, Plan, type Sink, SORTED } from './plan.js';
import type { Scope } from './scope.js';

/** Whether a predicate may depend on the position of an item among the others. */
export function isPositional({ type, needs }: Plan): boolean {
  return countsItems(needs) || !(type === 'node' || type === 'boolean' || type === 'string' || type === 'other');
}

/** The items of `base` for which `predicate` holds. */
export function planFilter(base: Plan, predicate: Plan, scope: Scope): Plan {
  const needs = scope.combine([base], withoutFocus(predicate.needs));
  if (isPositional(predicate)) {
    const isStreamed = (): boolean => base.isPiped && base.isInSequence;
    return byPosition(base, predicate, { needs }, () => (isStreamed() ? gatherer(base, predicate) : base.evaluator()));
  }
  const join = givesSameItems(base) ? joinIn(predicate) : undefined;
  if (!join) return new Plan({ ...subsetOf(base), needs, pipe: testing(base, predicate) });
  const order = base.isSorted ? Math.max(base.order, SORTED) : base.order;
  return new Plan({ ...subsetOf(base), needs, order, value: () => joinEvaluator(base, predicate, join, scope) });
}

/** The nodes of an axis for which `predicate` holds. Positions count in the order of its pipe, which may be backwards. */
export function planAxisFilter(axis: Plan, predicate: Plan, scope: Scope): Plan {
  const needs = both(axis.needs, withoutFocus(predicate.needs));
  // In a loop over `item[$i]` or `item[@id = $id][1]`, the nodes are the same each time.
  const isReused = predicate.needs.variables.length > 0 && axis.needs.variables.length === 0 && axis.isInSequence;
  if (isPositional(predicate)) {
    axis.isKept = isReused;
    return byPosition(axis, predicate, { needs, isAxis: true }, () => gatherer(axis, predicate));
  }
  // On the other axes, a search that stops early can be far shorter than the list of all their nodes.
  const join =
    isReused && axis.count === 'many' && axis.parts.isInward && axis.order === APART ? joinIn(predicate) : undefined;
  if (!join) return new Plan({ ...subsetOf(axis), needs, pipe: testing(axis, predicate) });
  axis.isKept = true;
  return new Plan({ ...subsetOf(axis), needs, value: () => joinEvaluator(axis, predicate, join, scope) });
}

function subsetOf({ type, count, isSorted, order, parts }: Plan): Omit<Parts, 'needs'> {
  return {
    type,
    count: count === 'many' ? count : 'optional',
    isSorted,
    order,
    isInward: parts.isInward,
    areElements: parts.areElements,
  };
}

function testing(base: Plan, predicate: Plan): Pipe {
  return (next) => {
    const test = predicate.tester();
    return base.piped((item, context, state) => test(item, context) && next(item, context, state));
  };
}

/** Gives the items from the pipe of `base`, as far as `predicate` can hold. */
function gatherer(base: Plan, predicate: Plan): Evaluator {
  const most = predicate.parts.lastPosition;
  if (most === undefined && base.isInSequence) return base.evaluator();
  const collect = base.piped<Item[]>(
    most === undefined ? COLLECT : (item, _context, items) => items.push(item) >= most,
  );
  return (item, context) => {
    const items: Item[] = [];
    collect(item as Item, context, items);
    return items;
  };
}

function byPosition(
  base: Plan,
  predicate: Plan,
  { needs, isAxis }: Pick<Parts, 'needs'> & { isAxis?: boolean },
  gather: () => Evaluator,
): Plan {
  const subset = { ...subsetOf(base), needs };
  if (predicate.isNumber && predicate.parts.constant !== undefined && predicate.parts.lastPosition === 1) {
    const value = (): Evaluator => {
      const first = isAxis ? base.firstPiped() : base.firstEvaluator();
      return (item, context) => first(item, context) ?? EMPTY;
    };
    return new Plan({ ...subset, count: 'optional', value });
  }
  const isSameForAll = predicate.needs.reach === NOWHERE && !predicate.needs.position;
  const count = isSameForAll && predicate.isNumber ? 'optional' : subset.count;
  const value = (): Evaluator => {
    const evaluate = gather();
    const select = (isSameForAll ? selectAtOnce : selectEach)(predicate);
    return (item, context) => {
      const items = itemsOf(evaluate(item, context));
      if (items.length === 0) return EMPTY;
      const { position, size } = context;
      try {
        context.size = items.length;
        return select(items, context);
      } finally {
        context.position = position;
        context.size = size;
      }
    };
  };
  if (!isAxis || base.isInSequence) return new Plan({ ...subset, count, value });
  return new Plan({ ...subset, count, pipe: <State>(next: Sink<State>) => each(value(), next) });
}

type Selector = (items: readonly Item[], context: DynamicContext) => Value;

/** The position that the value of a predicate names, 0 for a number that is none, or else whether it holds. */
function verdictOf(value: Value): number | boolean {
  if (typeof value === 'boolean' || typeof value === 'number') return value;
  const first = firstOf(value);
  if (first === undefined || countOf(value) > 1 || !isNumeric(first)) return effectiveBoolean(value);
  const position = doubleOf(first);
  return Number.isInteger(position) && compareValues('eq', first, BigInt(position)) ? position : 0;
}

function selectAtOnce(predicate: Plan): Selector {
  const evaluate = predicate.isNumber ? predicate.numberEvaluator() : predicate.evaluator();
  return (items, context) => {
    const verdict = verdictOf(evaluate(undefined, context));
    if (typeof verdict === 'boolean') return verdict ? items : EMPTY;
    return Number.isInteger(verdict) && verdict >= 1 && verdict <= items.length ? items[verdict - 1] : EMPTY;
  };
}

function selectEach(predicate: Plan): Selector {
  const evaluate = predicate.type === 'node' ? predicate.tester() : predicate.evaluator();
  return (items, context) =>
    items.filter((item, index) => {
      context.position = index + 1;
      const verdict = verdictOf(evaluate(item, context));
      return verdict === true || verdict === index + 1;
    });
}
