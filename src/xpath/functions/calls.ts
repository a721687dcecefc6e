// What the names in an expression stand for: variables, built-in functions, constructors and the host's functions.
import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { countOf, nearestName } from '../../datatypes/wording.js';
import { intern } from '../../engine/strings.js';
import type { ExtraFunction, Variable } from '../context.js';
import { DOCUMENT, type Evaluator, ITEM, NOTHING, reaching } from '../plans/needs.js';
import { planCast } from '../plans/operators.js';
import { type Count, type ItemKind, Plan } from '../plans/plan.js';
import type { Scope } from '../plans/scope.js';
import { FUNCTIONS_NAMESPACE } from '../syntax/dialect.js';
import type { Expression } from '../syntax/expression.js';
import { convert } from '../values/sequence-types.js';
import { spellName } from '../values/text.js';
import { isAbstractType, isAtomicType } from '../values/types.js';
import { CORE_FUNCTIONS } from './core.js';
import { dateFunctions } from './dates.js';
import { NODE_FUNCTIONS } from './nodes.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { PATTERN_FUNCTIONS } from './patterns.js';
import { SEQUENCE_FUNCTIONS } from './sequences.js';
import { type Definition, type Planned, plannerOf } from './signatures.js';
import { STRING_FUNCTIONS } from './strings.js';
import { URI_FUNCTIONS } from './uris.js';

let library: Map<string, Definition | Planned> | undefined;

function builtInFunctions(): Map<string, Definition | Planned> {
  library ??= new Map(
    [
      CORE_FUNCTIONS,
      STRING_FUNCTIONS,
      PATTERN_FUNCTIONS,
      URI_FUNCTIONS,
      NUMBER_FUNCTIONS,
      dateFunctions(),
      NODE_FUNCTIONS,
      SEQUENCE_FUNCTIONS,
    ].flatMap(Object.entries),
  );
  return library;
}

/** A signature is read when its function is first called for. */
function builtInFunction(name: string): Planned | undefined {
  const functions = builtInFunctions();
  const found = functions.get(name);
  if (found === undefined || 'plan' in found) return found;
  const planned = plannerOf(name, found);
  functions.set(name, planned);
  return planned;
}

function readingPlan(variable: Variable, type: ItemKind = 'item', count: Count = 'many'): Plan {
  const needs = variable.isFixed ? NOTHING : { ...NOTHING, variables: [variable] };
  return new Plan({ type, count, needs, isCheap: true, value: () => (_item, context) => variable.read(context) });
}

/** `$name` */
export function planVariable({ name, at }: Expression<'variable'>, scope: Scope): Plan {
  for (let local = scope.locals; local; local = local.outer) {
    const isIt = local.name.localName === name.localName && local.name.namespaceURI === name.namespaceURI;
    if (isIt) return readingPlan(local, local.type, 'one');
  }
  const variable = scope.settings.variable(name, at ?? 0);
  return variable ? readingPlan(variable) : scope.fail('XPST0008', at, `has the unknown variable $${spellName(name)}`);
}

/** `name(…)` */
export function planCall({ name, operands, at }: Expression<'call'>, scope: Scope): Plan {
  const { namespaceURI, localName } = name;
  const arity = operands.length;
  const planOperands = (): Plan[] => operands.map((operand) => scope.plan(operand));
  const extra = scope.settings.function?.(name, arity);
  if (extra) return 'call' in extra ? planExtraCall(spellName(name), extra, planOperands(), scope) : readingPlan(extra);
  const builtIn = namespaceURI === FUNCTIONS_NAMESPACE ? builtInFunction(localName) : undefined;
  if (builtIn && arity >= builtIn.least && arity <= builtIn.most) return builtIn.plan(planOperands(), scope);
  const isConstructor = namespaceURI === XSD_NAMESPACE && isAtomicType(localName) && !isAbstractType(localName);
  if (isConstructor && arity === 1) {
    return planCast(
      { kind: 'cast', operand: operands[0], type: intern(localName), isOptional: true, at: at ?? 0 },
      scope,
    );
  }
  const { least, most } = builtIn ?? { least: 1, most: 1 };
  if (builtIn || isConstructor) {
    const counts = least === most ? least : most === Infinity ? `${least} or more` : `${least} to ${most}`;
    scope.fail('XPST0017', at, `calls ${spellName(name)}() with ${countOf(arity, 'argument')}`, `Give it ${counts}.`);
  }
  const meant = namespaceURI === FUNCTIONS_NAMESPACE && nearestName(localName, [...builtInFunctions().keys()]);
  return scope.fail(
    'XPST0017',
    at,
    `has the unknown function ${spellName(name)}()`,
    meant ? `Did you mean ${meant}()?` : '',
  );
}

function planExtraCall(name: string, extra: ExtraFunction, operands: Plan[], scope: Scope): Plan {
  const own = extra.reads === 'item' ? ITEM : extra.reads === 'document' ? reaching(DOCUMENT) : NOTHING;
  const value = (): Evaluator => {
    const evaluators = operands.map((operand, index): Evaluator => {
      const evaluate = operand.evaluator();
      const type = extra.parameters?.[index];
      const role = `Argument ${index + 1} of ${name}()`;
      return type ? (item, context) => convert(evaluate(item, context), type, scope.version, role) : evaluate;
    });
    return (item, context) =>
      extra.call(
        evaluators.map((evaluate) => evaluate(item, context)),
        context,
        item,
      );
  };
  return new Plan({ type: 'item', count: 'many', needs: scope.combine(operands, own), value });
}
