// A predicate such as `[key = $value]` that meets the same items again and again finds them by an index.
import type { DynamicContext } from '../context.js';
import { type Item, isNumeric, itemsOf } from '../values/items.js';
import { KeyIndex } from '../values/key-index.js';
import { countsItems, type Evaluator, isDynamicError, NOWHERE } from './needs.js';
import type { Equality, Plan } from './plan.js';
import type { Scope } from './scope.js';

/** With fewer items, testing each is as quick as an index. */
export const FEWEST_INDEXED = 8;

/** The items that a predicate last met, and their index once they have come twice. `null` is for keys that allow none. */
interface Indexed {
  items: readonly Item[] | undefined;
  index: KeyIndex | null | undefined;
}

/** What an index has found: the very items for which the predicate holds, or candidates. */
interface Found {
  readonly items: readonly Item[];
  readonly isExact: boolean;
}

const createIndexed = (): Indexed => ({ items: undefined, index: undefined });

/** The equality in a predicate whose left side is a key of the item, and whose right side changes with a variable. */
export function joinIn(predicate: Plan): Equality | undefined {
  const isKey = ({ needs }: Plan): boolean => needs.variables.length === 0 && needs.reach < NOWHERE;
  const isProbe = ({ needs }: Plan): boolean => needs.variables.length > 0 && needs.reach === NOWHERE;
  if (countsItems(predicate.needs)) return undefined;
  for (const equality of predicate.parts.equalities ?? []) {
    const { left, right } = equality;
    if (isKey(left) && isProbe(right)) return equality;
    if (isKey(right) && isProbe(left)) return { ...equality, left: right, right: left };
  }
  return undefined;
}

/** Gives the items of `base` for which `predicate` holds. */
export function joinEvaluator(base: Plan, predicate: Plan, join: Equality, { version }: Scope): Evaluator {
  const evaluateBase = base.evaluator();
  const test = predicate.tester();
  const evaluateKey = join.left.evaluator();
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

  function find(items: readonly Item[], index: KeyIndex, context: DynamicContext): Found | undefined {
    const lists: (readonly number[])[] = [];
    let isExact = join.isWhole && join.isGeneral;
    for (const probe of itemsOf(evaluateProbe(undefined, context))) {
      const byText = index.withText(probe);
      const isNumber = join.isGeneral || (index.areAllNumeric && isNumeric(probe));
      const positions = byText ?? (isNumber ? index.withNumber(probe) : undefined);
      if (!positions) return undefined;
      lists.push(positions);
      isExact &&= byText !== undefined;
    }
    const positions = lists.length === 1 ? lists[0] : [...new Set(lists.flat())].sort((a, b) => a - b);
    return { items: positions.map((position) => items[position]), isExact };
  }

  function search(items: readonly Item[], context: DynamicContext): Found | undefined {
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
      return indexed.index ? find(items, indexed.index, context) : undefined;
    } catch (error) {
      // Another part of the predicate may guard against this.
      if (isDynamicError(error)) return undefined;
      throw error;
    }
  }

  return (item, context) => {
    const items = itemsOf(evaluateBase(item, context));
    const found = items.length < FEWEST_INDEXED ? undefined : search(items, context);
    return found?.isExact ? found.items : (found?.items ?? items).filter((each) => test(each, context));
  };
}
