// The functions that make their own plans: they read the focus, stop early, or are called too often for less.
import { checkLength, LONGEST_SEQUENCE } from '../errors.js';
import { onlyItem } from '../plans/comparisons.js';
import { type Evaluator, ITEM, type Needs, NOTHING } from '../plans/needs.js';
import { planContextItem, requireItem } from '../plans/paths.js';
import { booleanPlan, constantPlan, DISTINCT, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { countOf, type Item } from '../values/items.js';
import { numberOf } from '../values/text.js';
import { type Library, type Planned, plannerOf, planString, textEvaluator } from './signatures.js';

/** From this length on, what a constant text was found to contain is looked up. The rows of `rules` gain 3%. */
const SHORTEST_WORD_LIST = 64;

function taking(least: number, most: number, plan: Planned['plan']): Planned {
  return { least, most, plan };
}

function integerPlan(needs: Needs, { version }: Scope, number: () => Evaluator<number>, isCheap = false): Plan {
  return new Plan({ type: version === '1.0' ? 'double' : 'integer', count: 'one', needs, isCheap, number });
}

function negated(test: Evaluator<boolean>): Evaluator<boolean> {
  return (item, context) => !test(item, context);
}

/** Gives the item that a function with one optional item takes: under 1.0 the first, and else the only one. */
function soleItem(operand: Plan, name: string, { version }: Scope): Evaluator<Item | undefined> {
  return version === '1.0' ? operand.firstEvaluator() : onlyItem(operand, `${name}()`);
}

/** `position()` or `last()`. At the top of an expression, they need a context item like any other part of the focus. */
function planFocus(member: 'position' | 'size', scope: Scope): Plan {
  const read: Evaluator<number> = member === 'size' ? (_item, { size }) => size : (_item, { position }) => position;
  if (scope.hasFocus) return integerPlan({ ...NOTHING, [member]: true }, scope, () => read, true);
  const checked: Evaluator<number> = (item, context) => read(requireItem(item), context);
  return integerPlan({ ...ITEM, [member]: true }, scope, () => checked, true);
}

function planCount([operand]: Plan[], scope: Scope): Plan {
  return integerPlan(operand.needs, scope, () => {
    if (!operand.isPiped || (operand.isSorted && operand.order < DISTINCT)) {
      const evaluate = operand.evaluator();
      return (item, context) => countOf(evaluate(item, context));
    }
    const countEach = operand.piped<{ count: number }>((_item, _context, tally) => {
      if (++tally.count > LONGEST_SEQUENCE && !operand.isSorted) checkLength(tally.count);
      return false;
    });
    return (item, context) => {
      const tally = { count: 0 };
      countEach(item as Item, context, tally);
      return tally.count;
    };
  });
}

function planNumber([given]: Plan[], scope: Scope): Plan {
  const operand = given ?? planContextItem(scope);
  const number = (): Evaluator<number> => {
    const evaluate = soleItem(operand, 'number', scope);
    return (item, context) => numberOf(evaluate(item, context), scope.version);
  };
  return new Plan({ type: 'double', count: 'one', needs: operand.needs, number });
}

function planConcat(operands: Plan[], scope: Scope): Plan {
  const value = (): Evaluator => {
    const parts = operands.map((operand) =>
      planString(operand, scope, () => soleItem(operand, 'concat', scope)).evaluator(),
    );
    return (item, context) => {
      let text = '';
      for (let index = 0; index < parts.length; index++) text += parts[index](item, context);
      return text;
    };
  };
  return new Plan({ type: 'string', count: 'one', needs: scope.combine(operands), value });
}

/** Rule sets test codes as `contains(' EUR USD … ', concat(' ', code, ' '))`, with thousands of codes. */
function planContains(operands: Plan[], scope: Scope): Plan {
  const [{ parts }, sought] = operands;
  const list = parts.constant;
  if (typeof list !== 'string' || list.length < SHORTEST_WORD_LIST || operands.length > 2)
    return CONTAINS.plan(operands, scope);
  return booleanPlan(sought.needs, () => {
    const evaluate = textEvaluator(sought, 'Argument 2 of contains()', scope);
    const found = new Set<string>();
    return (item, context) => {
      const text = evaluate(item, context);
      if (found.has(text)) return true;
      const at = list.indexOf(text);
      // The key is cut from the list, so that it keeps no document alive.
      if (at >= 0 && found.size < list.length) found.add(list.slice(at, at + text.length));
      return at >= 0;
    };
  });
}

const CONTAINS = plannerOf('contains', [
  'text text [collation] -> boolean',
  (text: string, part: string) => text.includes(part),
]);

/** The functions of this file. */
export const CORE_FUNCTIONS: Library = {
  true: taking(0, 0, () => constantPlan(true)),
  false: taking(0, 0, () => constantPlan(false)),
  boolean: taking(1, 1, ([operand]) => booleanPlan(operand.needs, () => operand.tester())),
  not: taking(1, 1, ([operand]) => booleanPlan(operand.needs, () => negated(operand.tester()))),
  exists: taking(1, 1, ([operand]) => booleanPlan(operand.needs, () => operand.existenceTester())),
  empty: taking(1, 1, ([operand]) => booleanPlan(operand.needs, () => negated(operand.existenceTester()))),
  count: taking(1, 1, planCount),
  position: taking(0, 0, (_operands, scope) => planFocus('position', scope)),
  last: taking(0, 0, (_operands, scope) => planFocus('size', scope)),
  string: taking(0, 1, ([given], scope) => {
    const operand = given ?? planContextItem(scope);
    return planString(operand, scope, () => soleItem(operand, 'string', scope));
  }),
  number: taking(0, 1, planNumber),
  concat: taking(2, Infinity, planConcat),
  contains: taking(2, 3, planContains),
  unordered: taking(1, 1, ([operand]) => operand),
};
