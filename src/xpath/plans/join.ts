// A predicate such as `[key = $value]`, or `some $x in … satisfies $x/key = value`, that meets the same items again
// and again finds them by an index.
import type { DynamicContext } from '../context.js';
import type { Version } from '../syntax/dialect.js';
import { type Item, isNumeric, itemsOf } from '../values/items.js';
import { KeyIndex } from '../values/key-index.js';
import { countsItems, type Evaluator, isDynamicError, type Needs, NOWHERE } from './needs.js';
import type { Equality, Plan } from './plan.js';
import type { Local, Scope } from './scope.js';

/** With fewer items, testing each is as quick as an index. */
export const FEWEST_INDEXED = 8;

/** The items that a predicate last met, and their index once they have come twice. `null` is for keys that allow none. */
interface Indexed {
  items: readonly Item[] | undefined;
  index: KeyIndex | null | undefined;
}

/** What an index has found: the very items for which the predicate holds, or candidates. */
interface Found {
  /** For each item of the probe, the positions of those with that key. */
  readonly lists: readonly (readonly number[])[];
  readonly isExact: boolean;
}

const createIndexed = (): Indexed => ({ items: undefined, index: undefined });

/** Whether `plan` is likely to give the very same array many times. */
export function givesSameItems(plan: Plan): boolean {
  return plan.isKept || (plan.parts.isCheap === true && !plan.isPiped && plan.count === 'many');
}

/** The equality in a predicate whose left side is a key of the item, and whose right side changes with a variable. */
export function joinIn(predicate: Plan): Equality | undefined {
  return equalityIn(
    predicate,
    ({ variables, reach }) => variables.length === 0 && reach < NOWHERE,
    ({ variables, reach }) => variables.length > 0 && reach === NOWHERE,
  );
}

/** The equality in the test of a `some` whose left side is a key of its variable, which the right side does not use. */
export function joinOn(local: Local, test: Plan): Equality | undefined {
  return equalityIn(
    test,
    ({ variables, reach }) => variables.length === 1 && variables[0] === local && reach === NOWHERE,
    ({ variables }) => !variables.includes(local),
  );
}

function equalityIn(
  test: Plan,
  isKey: (needs: Needs) => boolean,
  isProbe: (needs: Needs) => boolean,
): Equality | undefined {
  if (countsItems(test.needs)) return undefined;
  for (const equality of test.parts.equalities ?? []) {
    const { left, right } = equality;
    if (isKey(left.needs) && isProbe(right.needs)) return equality;
    if (isKey(right.needs) && isProbe(left.needs)) return { ...equality, left: right, right: left };
  }
  return undefined;
}

/** Gives the items of `base` for which `predicate` holds. */
export function joinEvaluator(base: Plan, predicate: Plan, join: Equality, { version }: Scope): Evaluator {
  const evaluateBase = base.evaluator();
  const test = predicate.tester();
  const search = searcher(join, join.left.evaluator(), version);
  return (item, context) => {
    const items = itemsOf(evaluateBase(item, context));
    const found = search(items, undefined, context);
    if (!found) return items.filter((each) => test(each, context));
    const { lists, isExact } = found;
    const positions = lists.length === 1 ? lists[0] : [...new Set(lists.flat())].sort((a, b) => a - b);
    const candidates = positions.map((position) => items[position]);
    return isExact ? candidates : candidates.filter((each) => test(each, context));
  };
}

/** Tells whether `body` holds with `local` bound to some item of `source`. */
export function joinTester(source: Plan, local: Local, body: Plan, join: Equality, scope: Scope): Evaluator<boolean> {
  const evaluateSource = source.evaluator();
  const test = body.tester();
  const evaluateKey = join.left.evaluator();
  const keyOf: Evaluator = (value, context) => withBound(local, value as Item, evaluateKey, undefined, context);
  const search = searcher(join, keyOf, scope.version);
  return (item, context) => {
    const items = itemsOf(evaluateSource(item, context));
    const holds = (value: Item): boolean => withBound(local, value, test, item, context);
    return search(items, item, context)?.lists.some((list) => list.some((at) => holds(items[at]))) ?? items.some(holds);
  };
}

function withBound<Result>(
  { slot }: Local,
  value: Item,
  evaluate: Evaluator<Result>,
  item: Item | undefined,
  context: DynamicContext,
): Result {
  const { locals } = context;
  const saved = locals[slot];
  locals[slot] = value;
  try {
    return evaluate(item, context);
  } finally {
    locals[slot] = saved;
  }
}

/** Looks among `items` for the probe's value on `item`. It gives `undefined` where each item must be tested. */
type Search = (items: readonly Item[], item: Item | undefined, context: DynamicContext) => Found | undefined;

function searcher(join: Equality, evaluateKey: Evaluator, version: Version): Search {
  const evaluateProbe = join.right.evaluator();

  function createIndex(items: readonly Item[], context: DynamicContext): KeyIndex | null {
    const keys: Item[] = [];
    const owners: number[] = [];
    for (let position = 0; position < items.length; position++) {
      for (const key of itemsOf(evaluateKey(items[position], context))) {
        // Under 1.0, false equals a probe that has no items.
        if (typeof key === 'boolean') return null;
        keys.push(key);
        owners.push(position);
      }
    }
    return new KeyIndex(keys, version, owners);
  }

  function find(index: KeyIndex, item: Item | undefined, context: DynamicContext): Found | undefined {
    const lists: (readonly number[])[] = [];
    let isExact = join.isWhole && join.isGeneral;
    for (const probe of itemsOf(evaluateProbe(item, context))) {
      const byText = index.withText(probe);
      const isNumber = join.isGeneral || (index.areAllNumeric && isNumeric(probe));
      const positions = byText ?? (isNumber ? index.withNumber(probe) : undefined);
      if (!positions) return undefined;
      lists.push(positions);
      isExact &&= byText !== undefined;
    }
    return { lists, isExact };
  }

  return (items, item, context) => {
    if (items.length < FEWEST_INDEXED) return undefined;
    const indexed = context.kept(join, createIndexed);
    if (indexed.items !== items) {
      indexed.items = items;
      indexed.index = undefined;
      return undefined;
    }
    try {
      if (indexed.index === undefined) {
        indexed.index = null;
        const index = createIndex(items, context);
        // A key can call a function that comes back here with other items.
        indexed.items = items;
        indexed.index = index;
      }
      return indexed.index ? find(indexed.index, item, context) : undefined;
    } catch (error) {
      // Another part of the predicate may guard against this.
      if (isDynamicError(error)) return undefined;
      throw error;
    }
  };
}
