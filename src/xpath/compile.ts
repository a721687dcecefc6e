// From a text or a syntax tree to closures. This is the way in for the public entry and for Schematron.
import type { DynamicContext, StaticContext } from './context.js';
import { planCall, planVariable } from './functions/calls.js';
import { planComparison, planNodeComparison } from './plans/comparisons.js';
import { planArithmetic, planCast, planLogic, planTypeTest, planUnary } from './plans/operators.js';
import { planContextItem, planPath, planRoot } from './plans/paths.js';
import { constantPlan, type Plan } from './plans/plan.js';
import { isPositional, planFilter } from './plans/predicates.js';
import { Scope } from './plans/scope.js';
import { planConditional, planDifference, planLoop, planRange, planSequence, planUnion } from './plans/sequences.js';
import type { Expression } from './syntax/expression.js';
import { parseExpression } from './syntax/parser.js';
import type { Item, Value } from './values/items.js';

/** An expression that is ready to run. Its closures are made when they are first used. */
export class Compiled {
  constructor(readonly plan: Plan) {}

  evaluate(item: Item | undefined, context: DynamicContext): Value {
    return this.plan.evaluator()(item, context);
  }

  /** The effective boolean value. */
  test(item: Item | undefined, context: DynamicContext): boolean {
    return this.plan.tester()(item, context);
  }

  /** Whether as a predicate it may be a number, or uses `position()` or `last()`. */
  get isPositional(): boolean {
    return isPositional(this.plan);
  }
}

/** Throws `invalid-path` for a static error. `text` is that of a syntax tree, for messages. */
export function compile(source: string | Expression, settings: StaticContext, text = ''): Compiled {
  if (typeof source === 'string') return compile(parseExpression(source, settings), settings, source);
  const scope = new Scope({ settings, text, planner, depth: 0 });
  return new Compiled(scope.keep(scope.plan(source)));
}

function planner(expression: Expression, scope: Scope): Plan {
  switch (expression.kind) {
    case 'literal':
      return constantPlan(expression.value);
    case 'variable':
      return planVariable(expression, scope);
    case 'call':
      return planCall(expression, scope);
    case 'contextItem':
      return planContextItem(scope);
    case 'root':
      return planRoot();
    case 'path':
      return planPath(expression.steps, scope);
    case 'step':
      return planPath([expression], scope);
    case 'filter': {
      const levels = expression.predicates.length;
      const base = scope.plan(expression.base, levels);
      const inner = scope.focusedOn(base.type);
      return expression.predicates.reduce(
        (plan, each) => planFilter(plan, inner.keep(inner.plan(each, levels)), scope),
        base,
      );
    }
    case 'sequence':
      return planSequence(expression, scope);
    case 'or':
    case 'and':
      return planLogic(expression, scope);
    case 'union':
      return planUnion(expression, scope);
    case 'intersect':
    case 'except':
      return planDifference(expression, scope);
    case 'range':
      return planRange(expression, scope);
    case 'arithmetic':
      return planArithmetic(expression, scope);
    case 'unary':
      return planUnary(expression, scope);
    case 'generalComparison':
    case 'valueComparison':
      return planComparison(expression, scope);
    case 'nodeComparison':
      return planNodeComparison(expression, scope);
    case 'if':
      return planConditional(expression, scope);
    case 'for':
    case 'some':
    case 'every':
      return planLoop(expression, scope);
    case 'instanceOf':
    case 'treat':
      return planTypeTest(expression, scope);
    case 'cast':
    case 'castable':
      return planCast(expression, scope);
  }
}
