import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import { invalidOption, OptionSet } from '../options/option-set.js';
import {
  answerByResolver,
  type Callers,
  givenSources,
  type LocatedContent,
  locatedContent,
  RESOLVE_RULE,
  type Requests,
  type SchemaSource,
} from '../sources/sources.js';
import { fromUser } from '../xpath/user-values.js';
import { type Compilation, compileRuleSet, type RuleSet } from './compile/rule-set.js';
import { Budget } from './limits.js';
import { CompiledRules, type Schematron } from './schematron.js';
import { RuleFiles } from './source/includes.js';
import { Documents, type LateResolver } from './xslt/documents.js';

type Parameter = string | number | bigint | boolean | Date;

/** The options that `compileSchematron` and `loadSchematron` share. */
export interface SchematronOptions {
  /** The id of the phase to run, or `'#ALL'`. By default, a rule set's `defaultPhase`, or else all of its patterns. */
  phase?: string | undefined;
  /** Values in place of those of top-level variables, by name. They are data, and never expressions. */
  parameters?: Readonly<Record<string, Parameter | readonly Parameter[] | undefined>> | undefined;
}

/** The options of `compileSchematron`. */
export interface CompileSchematronOptions extends SchematronOptions {
  /** Gives what a rule set includes or a rule opens, or `undefined`. `location` is joined to that of the rule file. */
  resolve?: ((location: string) => SchemaSource | null | undefined) | undefined;
}

/** The rules of `SchematronOptions`. */
export const SCHEMATRON_OPTIONS = new OptionSet<SchematronOptions>({
  phase: [undefined, (value) => typeof value === 'string', 'the id of a phase'],
  parameters: [undefined, isRecord, 'an object from name to value'],
});

/** The functions that messages name. */
export const SCHEMATRON_CALLERS: Callers = { compile: 'compileSchematron', load: 'loadSchematron' };

const COMPILE_OPTIONS = SCHEMATRON_OPTIONS.with<Pick<CompileSchematronOptions, 'resolve'>>({ resolve: RESOLVE_RULE });

/**
 * Compiles ISO Schematron rule sets. It opens nothing: what they refer to comes from the other sources, or from the
 * option `resolve`. A rule that cannot be run is `invalid-schema`.
 */
export function compileSchematron(
  sources: SchemaSource | readonly SchemaSource[],
  options?: CompileSchematronOptions,
): Schematron {
  const resolved = COMPILE_OPTIONS.resolve(options);
  const { resolve } = resolved;
  const resolveLate: LateResolver = ({ location }) => {
    const found = resolve?.(location) ?? undefined;
    return found === undefined ? found : locatedContent(found, location, 'resolve returned', SCHEMATRON_CALLERS);
  };
  const work = compileRules(givenSources(sources, SCHEMATRON_CALLERS), resolved, resolveLate);
  return answerByResolver(work, resolve, SCHEMATRON_CALLERS).rules;
}

/** Compiled rules, and the files that they were made of. */
export interface RulesWithFiles {
  readonly rules: Schematron;
  readonly given: readonly LocatedContent[];
  readonly references: RuleFiles['references'];
}

/** Does the work of `compileSchematron` and `loadSchematron`. */
export function* compileRules(
  given: readonly LocatedContent[],
  options: SchematronOptions,
  resolveLate?: LateResolver,
): Requests<RulesWithFiles> {
  const budget = new Budget();
  const files = new RuleFiles(given, budget);
  const documents = new Documents(resolveLate);
  const parameters = new Map(Object.entries(options.parameters ?? {}));
  const parameter: Compilation['parameter'] = (name, version) => {
    try {
      return parameters.get(name) === undefined
        ? undefined
        : fromUser(parameters.get(name), version, `The parameter ${name}`);
    } catch (error) {
      throw error instanceof XMLError ? invalidOption(error.problem, error.advice) : error;
    }
  };
  const schemas = yield* files.readSchemas();
  const ruleSets = schemas.map((each) => compileRuleSet(each, { phase: options.phase, parameter, documents, budget }));
  yield* documents.readNamed(files);
  files.checkAllUsed();
  if (options.phase !== undefined && !/^#(?:ALL|DEFAULT)$/.test(options.phase))
    requireKnown(ruleSets, 'phases', options.phase);
  for (const name of parameters.keys()) requireKnown(ruleSets, 'parameters', name);
  return { rules: new CompiledRules(ruleSets), given, references: files.references };
}

function requireKnown(ruleSets: readonly RuleSet[], kind: 'phases' | 'parameters', name: string): void {
  const known = [...new Set(ruleSets.flatMap((each) => each[kind]))];
  if (known.includes(name)) return;
  const advice = known.length > 0 ? `Use one of ${known.join(', ')}.` : 'They have none.';
  throw invalidOption(`The rules have no ${kind === 'phases' ? 'phase' : 'top-level variable'} ${quote(name)}`, advice);
}
