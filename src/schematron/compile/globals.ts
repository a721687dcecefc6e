import { quote } from '../../errors/errors.js';
import type { Variable } from '../../xpath/context.js';
import { dynamicError } from '../../xpath/errors.js';
import type { Value } from '../../xpath/values/items.js';
import { convert } from '../../xpath/values/sequence-types.js';
import type { Evaluate, Evaluation } from '../run/evaluation.js';
import type { SourceElement } from '../source/source-element.js';
import { compileVariable } from '../xslt/instructions.js';
import { keyOf, type Scope } from './scope.js';

/** What a global variable has come to on one document. */
interface Outcome {
  value?: Value;
  error?: unknown;
  isStarted?: boolean;
}

/** A variable of a schema, a phase or a pattern. It is evaluated on the document, once, and only if it is used. */
export class GlobalVariable implements Variable {
  readonly isFixed = true;
  private evaluate: Evaluate | undefined = undefined;

  constructor(
    readonly source: SourceElement,
    private readonly scope: Scope,
  ) {}

  /** Compiles it. A `parameter` takes the place of its value. */
  define(parameter?: Value): void {
    const { source, scope } = this;
    this.evaluate ??= compileVariable(source, scope);
    if (parameter === undefined) return;
    const type = scope.typeOf(source);
    const role = `The parameter ${source.required('name')}`;
    this.evaluate = () => (type ? convert(parameter, type, scope.binding.version, role) : parameter);
  }

  read(evaluation: Evaluation): Value {
    const outcome = evaluation.kept<Outcome>(this, () => ({}));
    if (outcome.value !== undefined) return outcome.value;
    if (outcome.isStarted) {
      throw (
        outcome.error ?? dynamicError('XTDE0640', `The variable $${this.source.required('name')} is defined by itself`)
      );
    }
    outcome.isStarted = true;
    try {
      outcome.value = evaluation.within(this.evaluate as Evaluate, evaluation.root, []);
    } catch (error) {
      outcome.error = error;
      throw error;
    }
    return outcome.value;
  }
}

/** The variables that `sources` declare side by side, by their names. */
export function declareGlobals(sources: readonly SourceElement[], scope: Scope): Map<string, GlobalVariable> {
  refuseTwins(sources, scope);
  return new Map(sources.map((source) => [keyOf(scope.nameOf(source)), new GlobalVariable(source, scope)]));
}

/** Refuses two variables of one name side by side (ISO Schematron §5.4.5). */
export function refuseTwins(sources: readonly SourceElement[], scope: Scope): void {
  const names = new Set<string>();
  for (const source of sources) {
    if (names.size === names.add(keyOf(scope.nameOf(source))).size) {
      throw source.fault(`The variable ${quote(source.required('name'))} is defined twice`, 'Rename or remove one.');
    }
  }
}
