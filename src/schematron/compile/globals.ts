import { quote, XMLError } from '../../errors/errors.js';
import { invalidOption } from '../../options/option-set.js';
import type { Variable } from '../../xpath/context.js';
import { dynamicError } from '../../xpath/errors.js';
import type { SequenceType } from '../../xpath/syntax/expression.js';
import { itemsOf, untyped, type Value } from '../../xpath/values/items.js';
import { convert } from '../../xpath/values/sequence-types.js';
import type { Evaluate, Evaluation } from '../run/evaluation.js';
import type { SourceElement } from '../source/source-element.js';
import { compileVariable } from '../xslt/instructions.js';
import { keyOf, type QueryBinding, Scope } from './scope.js';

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
    const value = type ? this.converted(parameter, type) : parameter;
    this.evaluate = () => value;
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

  /** A string is read as the declared type, since JavaScript has no other way to give a decimal or a duration. */
  private converted(parameter: Value, type: SequenceType): Value {
    const isRead = typeof type.item === 'string' && type.item !== 'item' && type.item !== 'anyAtomicType';
    const items = itemsOf(parameter).map((item) => (isRead && typeof item === 'string' ? untyped(item) : item));
    const name = this.source.required('name');
    try {
      return convert(items, type, this.scope.binding.version, 'It');
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      throw invalidOption(`The parameter ${name} does not fit: ${error.problem}`, `Give a value of ${type.text}.`);
    }
  }
}

/** The global variables of a rule set. Of several with one name, a pattern sees its own, or else the first declared. */
export class Globals {
  /** That of the rule set's top level. */
  readonly scope: Scope;
  private readonly byName = new Map<string, GlobalVariable>();
  /** A variable of a pattern that does not run is compiled only if something uses it. */
  private readonly needed = new Set<GlobalVariable>();

  constructor(private readonly binding: QueryBinding) {
    this.scope = this.scopeWith(this.byName);
  }

  /** Declares the variables among the parts of a schema or a phase. */
  declare(parts: readonly SourceElement[]): GlobalVariable[] {
    const own = new Map<string, GlobalVariable>();
    this.add(parts, this.scope, own, true);
    return [...own.values()];
  }

  /** Declares the variables among the parts of a pattern, and gives its scope. */
  declareInPattern(parts: readonly SourceElement[], isActive: boolean): Scope {
    const own = new Map<string, GlobalVariable>();
    const scope = this.scopeWith(own);
    this.add(parts, scope, own, isActive);
    return scope;
  }

  /** Compiles the variables, once the rules are compiled. */
  defineNeeded(): void {
    // A set also yields what is added while it is read: the variables that these need in turn.
    for (const variable of this.needed) variable.define();
  }

  private add(
    parts: readonly SourceElement[],
    scope: Scope,
    own: Map<string, GlobalVariable>,
    isNeeded: boolean,
  ): void {
    refuseTwins(parts, scope);
    for (const source of parts.filter(({ isVariable }) => isVariable)) {
      const key = keyOf(scope.nameOf(source));
      const variable = new GlobalVariable(source, scope);
      own.set(key, variable);
      if (!this.byName.has(key)) this.byName.set(key, variable);
      if (isNeeded) this.needed.add(variable);
    }
  }

  private scopeWith(own: ReadonlyMap<string, GlobalVariable>): Scope {
    return new Scope(this.binding, (key) => {
      const found = own.get(key) ?? this.byName.get(key);
      if (found) this.needed.add(found);
      return found;
    });
  }
}

/** Refuses two variables of one name among the parts of one element (ISO Schematron §5.4.5). */
export function refuseTwins(parts: readonly SourceElement[], scope: Scope): void {
  const names = new Set<string>();
  for (const source of parts) {
    if (source.isVariable && names.size === names.add(keyOf(scope.nameOf(source))).size) {
      throw source.fault(`The variable ${quote(source.required('name'))} is defined twice`, 'Rename or remove one.');
    }
  }
}
