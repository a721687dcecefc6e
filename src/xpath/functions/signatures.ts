// How a built-in function declares what it takes and gives, and the plan of a call to it.
import { quote } from '../../errors/errors.js';
import { dynamicError } from '../errors.js';
import type { Evaluator } from '../plans/needs.js';
import { firstNumber } from '../plans/operators.js';
import { planContextItem } from '../plans/paths.js';
import { type Count, type ItemKind, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { FUNCTIONS_NAMESPACE } from '../syntax/dialect.js';
import { ANY_NODE, type SequenceType } from '../syntax/expression.js';
import {
  type Atomic,
  contentOf,
  countOf,
  EMPTY,
  firstOf,
  type Item,
  isNode,
  itemsOf,
  type Value,
} from '../values/items.js';
import { convert, NUMERIC } from '../values/sequence-types.js';
import { doubleOf, stringOf } from '../values/text.js';

/**
 * A function by its signature, such as `'text double [double] -> string'`, and its body.
 *
 * A parameter is the name of a type, and the body gets an item. With `?` it may get `undefined`, with `*` it gets an
 * array, and with `!` an empty argument makes the result empty. `string`, `double` and `integer` come as JavaScript's
 * strings and numbers, and `text` is `xs:string?` with `''` for none. Brackets make a parameter optional, and `=.`
 * makes the context item its default. `collation` is checked. A name after `@` takes no argument, and gives a setting.
 *
 * The result is an `ItemKind`, with `?` or `*`. The body gives an `integer` as a number, and `undefined` for none.
 */
export type Definition = readonly [signature: string, body: (...operands: never[]) => Value | undefined];

/** A function that makes its own plan. */
export interface Planned {
  readonly least: number;
  readonly most: number;
  plan(operands: Plan[], scope: Scope): Plan;
}

/** Functions by their local names. */
export type Library = Readonly<Record<string, Definition | Planned>>;

/** The one collation. */
export const CODEPOINT_COLLATION = `${FUNCTIONS_NAMESPACE}/collation/codepoint`;

interface Parameter {
  readonly name: string;
  readonly occurrence: string;
  readonly isOptional: boolean;
  readonly isContextDefault: boolean;
  readonly type: SequenceType;
}

function parseParameter(text: string): Parameter {
  const [, bracket, name, occurrence, fallback] = /^(\[?)(@?\w+)([?*!]?)(=\.)?/.exec(text) as string[];
  const typeName = name === 'text' || name === 'collation' ? 'string' : name;
  const isNodeType = name === 'node' || name === 'element';
  const sign = name === 'text' || occurrence === '!' ? '?' : occurrence;
  const written = isNodeType || name === 'item' ? `${name}()` : name === NUMERIC ? name : `xs:${typeName}`;
  const type: SequenceType = {
    item: isNodeType ? { ...ANY_NODE, kind: name === 'node' ? undefined : name } : typeName,
    min: sign === '' ? 1 : 0,
    max: sign === '*' ? Infinity : 1,
    text: written + sign,
  };
  return { name, occurrence, isOptional: Boolean(bracket || fallback), isContextDefault: Boolean(fallback), type };
}

/** The planner of a function that has a signature. */
export function plannerOf(name: string, [signature, body]: Definition): Planned {
  const words = signature.split(' ');
  const [, result, sign] = /(\w+)(.?)/.exec(words[words.length - 1]) as string[];
  const parameters = words.slice(0, -2).map(parseParameter);
  const written = parameters.filter((parameter) => parameter.name[0] !== '@');
  const count: Count = sign === '*' ? 'many' : sign === '?' ? 'optional' : 'one';
  const plan = (given: Plan[], scope: Scope): Plan => {
    const implied = written[given.length];
    const operands = implied?.isContextDefault ? [...given, contextOperand(implied, scope)] : given;
    const call = (): Evaluator<unknown> => {
      const evaluators = parameters.map((parameter) => {
        const index = written.indexOf(parameter);
        if (index < 0) return settingEvaluator(parameter.name, scope);
        return operands[index]
          ? argumentEvaluator(operands[index], parameter, `Argument ${index + 1} of ${name}()`, scope)
          : () => undefined;
      });
      return caller(body as (...operands: unknown[]) => unknown, evaluators, parameters);
    };
    const needs = scope.combine(operands);
    const isVersion1 = scope.version === '1.0';
    const type = result === 'integer' && isVersion1 ? 'double' : (result as ItemKind);
    if (result === 'integer' && count === 'one')
      return new Plan({ type, count, needs, number: call as () => Evaluator<number> });
    if (count === 'one') return new Plan({ type, count, needs, value: call as () => Evaluator });
    const value = (): Evaluator => {
      const evaluate = call() as Evaluator<Value | undefined>;
      if (type !== 'integer') return (item, context) => evaluate(item, context) ?? EMPTY;
      return (item, context) => (itemsOf(evaluate(item, context) ?? EMPTY) as number[]).map(BigInt);
    };
    return new Plan({ type, count, needs, value });
  };
  return { least: written.filter(({ isOptional }) => !isOptional).length, most: written.length, plan };
}

/** The function `string` of the first item of `operand`. */
export function planString(operand: Plan, { version }: Scope, first: () => Evaluator<Item | undefined>): Plan {
  if (operand.isOne('string')) return operand;
  const value = (): Evaluator => {
    const evaluate = first();
    return (item, context) => stringOf(evaluate(item, context) ?? '', version);
  };
  return new Plan({ type: 'string', count: 'one', needs: operand.needs, value });
}

function contextOperand({ name }: Parameter, scope: Scope): Plan {
  const item = planContextItem(scope);
  return name === 'text' ? planString(item, scope, () => item.firstEvaluator()) : item;
}

function settingEvaluator(name: string, { settings }: Scope): Evaluator<unknown> {
  if (name === '@context') return (_item, context) => context;
  const setting = name === '@version' ? settings.version : settings.baseURI;
  return () => setting;
}

function caller(
  body: (...operands: unknown[]) => unknown,
  evaluators: Evaluator<unknown>[],
  parameters: Parameter[],
): Evaluator<unknown> {
  const [a, b, c] = evaluators;
  // The usual calls make no array, by which the rows of `rules` gain 8%.
  if (!parameters.some(({ occurrence }) => occurrence === '!')) {
    if (evaluators.length === 1) return (item, context) => body(a(item, context));
    if (evaluators.length === 2) return (item, context) => body(a(item, context), b(item, context));
    if (evaluators.length === 3) return (item, context) => body(a(item, context), b(item, context), c(item, context));
  }
  return (item, context) => {
    const operands = evaluators.map((evaluate) => evaluate(item, context));
    const isEmpty = parameters.some(({ occurrence }, index) => occurrence === '!' && operands[index] === undefined);
    return isEmpty ? undefined : body(...operands);
  };
}

/** Gives an argument of the type `xs:string?` as a string. */
export function textEvaluator(plan: Plan, role: string, scope: Scope): Evaluator<string> {
  if (plan.isOne('string')) return plan.evaluator() as Evaluator<string>;
  if (scope.version === '1.0')
    return planString(plan, scope, () => plan.firstEvaluator()).evaluator() as Evaluator<string>;
  const evaluate = plan.evaluator();
  return (item, context) => {
    const value = evaluate(item, context);
    const first = firstOf(value);
    if (first === undefined) return '';
    // One string or node needs no conversion, by which the rows of `rules` gain 3% to 6%.
    if (countOf(value) === 1) {
      if (typeof first === 'string') return first;
      if (isNode(first)) return first.text;
    }
    return contentOf(firstOf(convert(value, OPTIONAL_STRING, '2.0', role)) as Atomic);
  };
}

const OPTIONAL_STRING: SequenceType = { item: 'string', min: 0, max: 1, text: 'xs:string?' };

function argumentEvaluator(plan: Plan, { name, type }: Parameter, role: string, scope: Scope): Evaluator<unknown> {
  const { version } = scope;
  if (name === 'text' || (name === 'string' && plan.isOne('string') && type.max === 1))
    return textEvaluator(plan, role, scope);
  if (name === 'double' && (plan.isNumber || version === '1.0')) return firstNumber(plan);
  // `name(//a)` takes the first node under 1.0, and so looks no further.
  if (name === 'node' && plan.type === 'node' && type.min === 0 && version === '1.0') return plan.firstEvaluator();
  const evaluate = plan.evaluator();
  if (type.max > 1) {
    const items: Evaluator<readonly Item[]> = (item, context) =>
      itemsOf(convert(evaluate(item, context), type, version, role));
    return name === 'string' ? (item, context) => (items(item, context) as Atomic[]).map(contentOf) : items;
  }
  return (item, context) => {
    const value = firstOf(convert(evaluate(item, context), type, version, role));
    if (value === undefined) return value;
    if (name === 'collation') return checkCollation(contentOf(value as Atomic));
    if (name === 'string') return contentOf(value as Atomic);
    return name === 'integer' ? doubleOf(value as Atomic) : value;
  };
}

function checkCollation(uri: string): string {
  if (uri === CODEPOINT_COLLATION) return uri;
  throw dynamicError(
    'FOCH0002',
    `There is no collation ${quote(uri)}`,
    'Leave it out. Strings compare by code points.',
  );
}
