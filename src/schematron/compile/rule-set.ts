import { quote } from '../../errors/errors.js';
import type { Value } from '../../xpath/values/items.js';
import type { Budget } from '../limits.js';
import { concretePatterns } from '../source/abstract-patterns.js';
import { byId, type ElementsById, indexById, type SourceElement } from '../source/source-element.js';
import type { Documents } from '../xslt/documents.js';
import { Library } from '../xslt/library.js';
import { Globals } from './globals.js';
import { compileRule, type Referents, RULE_PARTS, type Rule } from './rules.js';
import type { QueryBinding, Scope } from './scope.js';

/** One compiled `schema`. */
export interface RuleSet {
  readonly source: SourceElement;
  readonly namespaces: ReadonlyMap<string, string>;
  /** The ids of all its phases, and of the one that runs. */
  readonly phases: readonly string[];
  readonly phase: string | undefined;
  /** The names of its top-level variables. */
  readonly parameters: readonly string[];
  /** The patterns that run, and all of their rules, in order. */
  readonly patterns: readonly SourceElement[];
  readonly rules: readonly Rule[];
}

/** What the rule sets of one call share. */
export interface Compilation {
  readonly phase: string | undefined;
  /** Gives the caller's value for a top-level variable, if there is one. */
  readonly parameter: (name: string, version: QueryBinding['version']) => Value | undefined;
  readonly documents: Documents;
  readonly budget: Budget;
}

/** What counts for the whole rule set, also where it stands in a pattern, which is all that an include can bring. */
const DECLARATIONS = ['xsl:function', 'xsl:key'];
// `properties` and `xsl:output` only add to a report, and change no finding.
const SCHEMA_PARTS = [
  ...'ns let phase pattern diagnostics properties xsl:variable xsl:param xsl:output'.split(' '),
  ...DECLARATIONS,
];
const PATTERN_PARTS = ['let', 'xsl:variable', 'rule', ...DECLARATIONS];

/** Compiles a `schema` whose includes are in place. */
export function compileRuleSet(source: SourceElement, compilation: Compilation): RuleSet {
  const parts = source.parts(SCHEMA_PARTS);
  const patterns = concretePatterns(named('pattern', parts), compilation.budget);
  const phases = indexById(named('phase', parts));
  const phase = choosePhase(source, phases, compilation.phase);
  const phaseParts = phase?.parts(['let', 'active']) ?? [];
  const active = phase ? activePatterns(phaseParts, patterns) : patterns;
  const inPatterns = patterns.flatMap((pattern) => pattern.parts(PATTERN_PARTS));

  const binding: QueryBinding = {
    version: versionOf(source),
    namespaces: new Map(named('ns', parts).map((ns) => [ns.required('prefix'), ns.required('uri')])),
    budget: compilation.budget,
    functionFor: (...call) => library.find(...call),
    inspect: (...expression) => library.inspect(...expression),
  };
  const globals = new Globals(binding);
  const library = new Library(globals.scope, compilation.documents);
  globals.declare(phaseParts);
  const ofSchema = globals.declare(parts);
  const scopes = new Map<SourceElement, Scope>();
  for (const pattern of active) scopes.set(pattern, globals.declareInPattern(pattern.parts(PATTERN_PARTS), true));
  for (const pattern of patterns)
    if (!scopes.has(pattern)) globals.declareInPattern(pattern.parts(PATTERN_PARTS), false);
  defineLibrary(library, [...parts, ...inPatterns]);

  const abstractRules = abstractRulesIn(inPatterns);
  const diagnostics = indexById(named('diagnostics', parts).flatMap((each) => each.parts(['diagnostic'])));
  const rules = [...scopes].flatMap(([pattern, scope]) =>
    compilePattern(pattern, scope, { abstractRules, diagnostics }),
  );
  globals.defineNeeded();
  const parameters = ofSchema.map((variable) => {
    const name = variable.source.required('name');
    variable.define(compilation.parameter(name, binding.version));
    return name;
  });

  const { namespaces } = binding;
  return {
    source,
    namespaces,
    phases: [...phases.keys()],
    phase: phase?.token('id'),
    parameters,
    patterns: active,
    rules,
  };
}

function named(name: string, parts: readonly SourceElement[]): SourceElement[] {
  return parts.filter((part) => part.name === name);
}

function abstractRulesIn(parts: readonly SourceElement[]): ElementsById {
  return indexById(named('rule', parts).filter((rule) => rule.isAbstract));
}

function defineLibrary(library: Library, parts: readonly SourceElement[]): void {
  for (const each of named('xsl:function', parts)) library.declareFunction(each);
  for (const each of named('xsl:key', parts)) library.declareKey(each);
  for (const rule of named('rule', parts)) {
    for (const key of named('key', rule.parts(RULE_PARTS))) library.declareKey(key, rule);
  }
  library.defineAll();
}

/** An abstract rule of the pattern itself counts before one of the same id in another. */
function compilePattern(pattern: SourceElement, scope: Scope, outer: Referents): Rule[] {
  pattern.refuse('documents');
  const parts = pattern.parts(PATTERN_PARTS);
  const own = abstractRulesIn(parts);
  const referents = { ...outer, abstractRules: { get: (id: string) => own.get(id) ?? outer.abstractRules.get(id) } };
  const concrete = named('rule', parts).filter((rule) => !rule.isAbstract);
  return concrete.map((rule) => compileRule(rule, pattern, scope, referents));
}

function versionOf(schema: SourceElement): QueryBinding['version'] {
  const name = schema.token('queryBinding') ?? 'xslt';
  if (/^xslt1?$/i.test(name)) return '1.0';
  if (/^xslt[23]$/i.test(name)) return '2.0';
  throw schema.fault(`The queryBinding ${quote(name)} is not supported`, 'Use xslt, xslt2 or xslt3.');
}

/** The phase that runs, or `undefined` for all patterns. A rule set without the one that is `wanted` runs as usual. */
function choosePhase(
  schema: SourceElement,
  phases: ReadonlyMap<string, SourceElement>,
  wanted = '',
): SourceElement | undefined {
  const id = wanted === '#ALL' || phases.has(wanted) ? wanted : (schema.token('defaultPhase') ?? '#ALL');
  if (id === '#ALL') return undefined;
  const phase = byId(phases, id, 'phase', schema);
  phase.refuse('from', 'when');
  return phase;
}

function activePatterns(phaseParts: readonly SourceElement[], patterns: readonly SourceElement[]): SourceElement[] {
  const index = indexById(patterns);
  const actives = named('active', phaseParts);
  const ids = new Set(actives.map((each) => byId(index, each.required('pattern'), 'pattern', each).token('id')));
  return patterns.filter((pattern) => ids.has(pattern.token('id')));
}
