// Arithmetic, logic, and the operators on types (XPath 2.0 §3.4, §3.6 and §3.10).
import { dynamicError } from '../errors.js';
import { namespaceOf } from '../syntax/dialect.js';
import type { Expression } from '../syntax/expression.js';
import { calculate, calculateDoubles, operandOf, signed } from '../values/arithmetic.js';
import { cast, isCastable, resolveName } from '../values/cast.js';
import {
  type Atomic,
  atomize,
  countOf,
  EMPTY,
  familyOf,
  firstOf,
  type Item,
  isNode,
  isNumeric,
} from '../values/items.js';
import { matchesType, wrongType } from '../values/sequence-types.js';
import { numberOf } from '../values/text.js';
import { familyOfType, isNumericFamily, isTextFamily, type TypeName } from '../values/types.js';
import { onlyItem } from './comparisons.js';
import { type Evaluator, isDynamicError, NOTHING } from './needs.js';
import { booleanPlan, constantPlan, type ItemKind, Plan } from './plan.js';
import type { Scope } from './scope.js';

/** `and` and `or`, which stop at the first operand that decides. */
export function planLogic({ kind, operands: expressions }: Expression<'and' | 'or'>, scope: Scope): Plan {
  const operands = expressions.map((operand) => scope.plan(operand));
  const decider = kind === 'or';
  const test = (): Evaluator<boolean> => {
    const tests = operands.map((operand) => operand.tester());
    return (item, context) => {
      for (let index = 0; index < tests.length; index++) if (tests[index](item, context) === decider) return decider;
      return !decider;
    };
  };
  const equalities = decider ? EMPTY : operands.flatMap(({ parts }) => parts.equalities ?? EMPTY);
  const partial = equalities.map((equality) => ({ ...equality, isWhole: false }));
  return new Plan({ type: 'boolean', count: 'one', needs: scope.combine(operands), equalities: partial, test });
}

/** Gives the function `number` of the first item, which is how 1.0 takes an operand. */
export function firstNumber(plan: Plan): Evaluator<number> {
  if (plan.isNumber) return plan.numberEvaluator();
  const first = plan.firstEvaluator();
  return (item, context) => numberOf(first(item, context), '1.0');
}

/** Whether under 1.0 an operand is surely a number, and no date or duration. */
function isPlain({ type }: Plan): boolean {
  return type !== 'other' && type !== 'item';
}

function isNumericPlan({ type }: Plan): boolean {
  return type === 'node' || type === 'double' || type === 'integer' || type === 'numeric';
}

/** Gives an operand of arithmetic, or `undefined` for an empty one under 2.0. */
function operandEvaluator(plan: Plan, operator: string, { version }: Scope): Evaluator<Atomic | undefined> {
  const evaluate = version === '1.0' ? plan.firstEvaluator() : onlyItem(plan, operator);
  return (item, context) => {
    const value = evaluate(item, context);
    if (version === '2.0') return value === undefined ? value : operandOf(value);
    return value === undefined || isNode(value) || isNumberIn1(value) ? numberOf(value, version) : value;
  };
}

function isNumberIn1(value: Atomic): boolean {
  return typeof value === 'boolean' || isNumeric(value) || isTextFamily(familyOf(value));
}

/** `+`, `-`, `*`, `div`, `idiv` and `mod`. */
export function planArithmetic(expression: Expression<'arithmetic'>, scope: Scope): Plan {
  const { operator } = expression;
  const operands = [scope.plan(expression.left), scope.plan(expression.right)];
  const needs = scope.combine(operands);
  const isVersion1 = scope.version === '1.0';
  if (isVersion1 && operands.every(isPlain)) {
    const number = (): Evaluator<number> => {
      const [a, b] = operands.map(firstNumber);
      return (item, context) => calculateDoubles(operator, a(item, context), b(item, context));
    };
    return new Plan({ type: 'double', count: 'one', needs, number });
  }
  const value = (): Evaluator => {
    const [evaluateLeft, evaluateRight] = operands.map((operand) => operandEvaluator(operand, operator, scope));
    return (item, context) => {
      const a = evaluateLeft(item, context);
      const b = a === undefined ? a : evaluateRight(item, context);
      if (a === undefined || b === undefined) return EMPTY;
      const result = calculate(operator, a, b);
      return isVersion1 && isNumeric(result) ? numberOf(result, '1.0') : result;
    };
  };
  return new Plan({ type: operands.every(isNumericPlan) ? 'numeric' : 'item', count: 'optional', needs, value });
}

/** A sign before an operand. */
export function planUnary({ isNegative, operand: expression }: Expression<'unary'>, scope: Scope): Plan {
  const operand = scope.plan(expression);
  const { constant } = operand.parts;
  if (constant !== undefined && operand.count === 'one' && isNumericPlan(operand)) {
    return constantPlan(signed(constant as Atomic, isNegative));
  }
  const value = (): Evaluator => {
    const evaluate = operandEvaluator(operand, isNegative ? '-' : '+', scope);
    return (item, context) => {
      const number = evaluate(item, context);
      return number === undefined ? EMPTY : signed(number, isNegative);
    };
  };
  const { needs } = operand;
  return new Plan(
    scope.version === '1.0'
      ? { type: 'double', count: 'one', needs, value }
      : { type: 'numeric', count: 'optional', needs, value },
  );
}

/** `instance of` and `treat as`. */
export function planTypeTest(
  { kind, operand: expression, type }: Expression<'instanceOf' | 'treat'>,
  scope: Scope,
): Plan {
  const operand = scope.plan(expression);
  if (kind === 'instanceOf') {
    return booleanPlan(operand.needs, () => {
      const evaluate = operand.evaluator();
      return (item, context) => matchesType(evaluate(item, context), type);
    });
  }
  const value = (): Evaluator => {
    const evaluate = operand.evaluator();
    return (item, context) => {
      const result = evaluate(item, context);
      if (matchesType(result, type)) return result;
      throw wrongType(result, type, 'The operand of "treat as"', 'XPDY0050');
    };
  };
  return new Plan({ type: operand.type, count: operand.count, needs: operand.needs, value });
}

function kindOfType(type: TypeName): ItemKind {
  if (type === 'string' || type === 'boolean' || type === 'double' || type === 'integer') return type;
  return isNumericFamily(familyOfType(type)) ? 'numeric' : 'other';
}

/** `cast as`, `castable as`, and the functions that construct a type. */
export function planCast(expression: Expression<'cast' | 'castable'>, scope: Scope): Plan {
  const { type, isOptional, operand: source } = expression;
  const { version } = scope;
  if (type === 'QName' && source.kind === 'literal' && typeof source.value === 'string') {
    return planNameCast(source.value, expression.kind, scope);
  }
  const operand = scope.plan(source);
  if (expression.kind === 'castable') {
    return booleanPlan(operand.needs, () => {
      const evaluate = operand.evaluator();
      return (item, context) => {
        const value = evaluate(item, context);
        const count = countOf(value);
        return count === 1 ? isCastable(atomize(firstOf(value) as Item), type, version) : count === 0 && isOptional;
      };
    });
  }
  if (type === 'decimal' && version === '1.0') {
    const advice = "For exact decimals, set the option version to '2.0'. Or use number().";
    scope.fail('XPST0051', expression.at, 'has xs:decimal, which would be rounded under version 1.0', advice);
  }
  const value = (): Evaluator => {
    const evaluate = version === '1.0' ? operand.firstEvaluator() : onlyItem(operand, `xs:${type}`);
    return (item, context) => {
      const found = evaluate(item, context);
      if (found !== undefined) return cast(atomize(found), type, version);
      if (isOptional) return EMPTY;
      throw dynamicError('XPTY0004', `Cannot cast an empty sequence to xs:${type}`, `To allow it, write xs:${type}?.`);
    };
  };
  const count = isOptional && operand.count !== 'one' ? 'optional' : 'one';
  return new Plan({ type: kindOfType(type), count, needs: operand.needs, value });
}

/** Only a literal can be cast to a name, since its prefix is one of the expression's own. */
function planNameCast(text: string, kind: 'cast' | 'castable', { settings }: Scope): Plan {
  try {
    const name = resolveName(text, (prefix) => namespaceOf(prefix, settings), 'FORG0001');
    return constantPlan(kind === 'cast' ? name : true);
  } catch (error) {
    if (!isDynamicError(error)) throw error;
    if (kind === 'castable') return constantPlan(false);
    const value = (): Evaluator => () => {
      throw error;
    };
    return new Plan({ type: 'other', count: 'one', needs: NOTHING, value });
  }
}
