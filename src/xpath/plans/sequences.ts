// Making and combining sequences, loops and conditions (XPath 2.0 §3.3 and §3.7 to §3.9).
import type { NavigatorNode } from '../../navigator/node.js';
import { checkLength } from '../errors.js';
import type { Expression, SequenceType } from '../syntax/expression.js';
import { contentOf, EMPTY, firstOf, type Item, itemsOf, type Value } from '../values/items.js';
import { inDocumentOrder, sift } from '../values/nodes.js';
import { convert } from '../values/sequence-types.js';
import { givesSameItems, joinOn, joinTester } from './join.js';
import type { Evaluator } from './needs.js';
import { sortedNodes } from './paths.js';
import { booleanPlan, commonKind, constantPlan, type Pipe, Plan, type Sink, SORTED } from './plan.js';
import type { Local, Scope } from './scope.js';

const BOUND: SequenceType = { item: 'integer', min: 0, max: 1, text: 'xs:integer?' };

function inTurn<State>(sinks: readonly Sink<State>[]): Sink<State> {
  return (item, context, state) => {
    for (let index = 0; index < sinks.length; index++) if (sinks[index](item, context, state)) return true;
    return false;
  };
}

/** The comma. */
export function planSequence(expression: Expression<'sequence'>, scope: Scope): Plan {
  const operands = expression.operands.map((operand) => scope.plan(operand));
  if (operands.every(({ parts }) => parts.constant !== undefined)) {
    const items = operands.flatMap(({ parts }) => itemsOf(parts.constant as Value));
    return constantPlan(items.length > 0 ? items : EMPTY);
  }
  const pipe: Pipe = (next) => inTurn(operands.map((operand) => operand.pipedInSequence(next)));
  return new Plan({ type: commonKind(operands), count: 'many', needs: scope.combine(operands), pipe });
}

/** `to` */
export function planRange(expression: Expression<'range'>, scope: Scope): Plan {
  const operands = [scope.plan(expression.left), scope.plan(expression.right)];
  const { version } = scope;
  const bounds = (): Evaluator<readonly [first: bigint, length: bigint]> => {
    const evaluators = operands.map((operand) => operand.evaluator());
    return (item, context) => {
      const [first, last] = evaluators.map((evaluate) =>
        firstOf(convert(evaluate(item, context), BOUND, version, 'An operand of "to"')),
      );
      if (first === undefined || last === undefined) return [0n, 0n];
      const length = contentOf<bigint>(last as bigint) - contentOf<bigint>(first as bigint) + 1n;
      return [contentOf(first as bigint), length > 0n ? length : 0n];
    };
  };
  const member = (value: bigint): Item => (version === '1.0' ? Number(value) : value);
  const pipe: Pipe = (next) => {
    const evaluate = bounds();
    return (item, context, state) => {
      const [first, length] = evaluate(item, context);
      const count = Number(length);
      for (let index = 0, value = first; index < count; index++, value++) {
        checkLength(index + 1);
        if (next(member(value), context, state)) return true;
      }
      return false;
    };
  };
  const value = (): Evaluator => {
    const evaluate = bounds();
    return (item, context) => {
      const [first, length] = evaluate(item, context);
      checkLength(Number(length));
      const items: Item[] = [];
      for (let each = first, end = first + length; each < end; each++) items.push(member(each));
      return items;
    };
  };
  const type = version === '1.0' ? 'double' : 'integer';
  return new Plan({ type, count: 'many', needs: scope.combine(operands), pipe, value });
}

/** `|` */
export function planUnion(expression: Expression<'union'>, scope: Scope): Plan {
  const operands = expression.operands.map((operand) => scope.plan(operand));
  const parts = { type: 'node', count: 'many', needs: scope.combine(operands), isSorted: true } as const;
  if (operands.every(({ type }) => type === 'node')) {
    return new Plan({ ...parts, pipe: (next) => inTurn(operands.map((operand) => operand.piped(next))) });
  }
  const value = (): Evaluator => {
    const evaluators = operands.map((operand) => sortedNodes(operand, 'XPTY0004'));
    return (item, context) =>
      inDocumentOrder(evaluators.flatMap((evaluate) => evaluate(item, context) as NavigatorNode[]));
  };
  return new Plan({ ...parts, order: SORTED, value });
}

/** `intersect` and `except` */
export function planDifference({ kind, left, right }: Expression<'intersect' | 'except'>, scope: Scope): Plan {
  const operands = [scope.plan(left), scope.plan(right)];
  const value = (): Evaluator => {
    const [a, b] = operands.map((operand) => sortedNodes(operand, 'XPTY0004'));
    return (item, context) => sift(a(item, context), b(item, context), kind === 'except');
  };
  return new Plan({
    type: 'node',
    count: 'many',
    needs: scope.combine(operands),
    isSorted: true,
    order: SORTED,
    value,
  });
}

/** `if` */
export function planConditional(expression: Expression<'if'>, scope: Scope): Plan {
  const operands = [expression.condition, expression.whenTrue, expression.whenFalse].map((each) => scope.plan(each));
  const [condition, whenTrue, whenFalse] = operands;
  const choose = <Result>(a: Evaluator<Result>, b: Evaluator<Result>): Evaluator<Result> => {
    const test = condition.tester();
    return (item, context) => (test(item, context) ? a(item, context) : b(item, context));
  };
  return new Plan({
    type: commonKind([whenTrue, whenFalse]),
    count: whenTrue.count === whenFalse.count ? whenTrue.count : 'many',
    needs: scope.combine(operands),
    value: () => choose(whenTrue.evaluator(), whenFalse.evaluator()),
    test: () => choose(whenTrue.tester(), whenFalse.tester()),
  });
}

/** `for`, `some` and `every` */
export function planLoop(expression: Expression<'for' | 'some' | 'every'>, scope: Scope): Plan {
  const source = scope.plan(expression.source);
  const inner = scope.binding(expression.name, source.type);
  const local = inner.locals as Local;
  const body = inner.keep(inner.plan(expression.body));
  const variables = body.needs.variables.filter((variable) => variable !== local);
  const needs = scope.combine([source], { ...body.needs, variables });
  if (expression.kind === 'for') {
    return new Plan({
      type: body.type,
      count: 'many',
      needs,
      pipe: (next) => loop(source, local, body.pipedInSequence(next)),
    });
  }
  const decider = expression.kind === 'some';
  const join = decider && givesSameItems(source) ? joinOn(local, body) : undefined;
  if (join) return booleanPlan(needs, () => joinTester(source, local, body, join, scope));
  return booleanPlan(needs, () => {
    const test = body.tester();
    const search = loop<undefined>(source, local, (item, context) => test(item, context) === decider);
    return (item, context) => search(item as Item, context, undefined) === decider;
  });
}

/** Runs `body` on the context item once for each item of `source`, with the variable bound to that. */
function loop<State>(source: Plan, { slot }: Local, body: Sink<State>): Sink<State> {
  const run = source.pipedInSequence<readonly [Item, State]>((value, context, outer) => {
    const { locals } = context;
    // The loop that gives the items, the one that takes the results, or a function's caller may use the same slot.
    const saved = locals[slot];
    locals[slot] = value;
    try {
      return body(outer[0], context, outer[1]);
    } finally {
      locals[slot] = saved;
    }
  });
  return (item, context, state) => run(item, context, [item, state]);
}
