import { quote } from '../../errors/errors.js';
import type { Value } from '../../xpath/values/items.js';
import type { Budget } from '../limits.js';
import { concretePatterns } from '../source/abstract-patterns.js';
import { byId, indexById, type SourceElement } from '../source/source-element.js';
import type { Documents } from '../xslt/documents.js';
import { Library } from '../xslt/library.js';
import { declareGlobals, type GlobalVariable } from './globals.js';
import { compileRule, isVariable, RULE_PARTS, type Rule } from './rules.js';
import { type QueryBinding, Scope } from './scope.js';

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

// `properties` and `xsl:output` only add to a report, and change no finding.
const SCHEMA_PARTS = `ns let phase pattern diagnostics properties xsl:function xsl:key xsl:variable xsl:param xsl:output`;
const PATTERN_PARTS = ['let', 'xsl:variable', 'rule'];

/** Compiles a `schema` whose includes are in place. */
export function compileRuleSet(source: SourceElement, compilation: Compilation): RuleSet {
  const parts = source.parts(SCHEMA_PARTS.split(' '));
  const named = (name: string): SourceElement[] => parts.filter((part) => part.name === name);
  const patterns = concretePatterns(named('pattern'), compilation.budget);
  const phases = indexById(named('phase'));
  const phase = choosePhase(source, phases, compilation.phase);
  const phaseParts = phase?.parts(['let', 'active']) ?? [];
  const active = phase ? activePatterns(phaseParts, patterns) : patterns;
  const rulesOf = (pattern: SourceElement): SourceElement[] =>
    pattern.parts(PATTERN_PARTS).filter(({ name }) => name === 'rule');

  const binding: QueryBinding = {
    version: versionOf(source),
    namespaces: new Map(named('ns').map((ns) => [ns.required('prefix'), ns.required('uri')])),
    budget: compilation.budget,
    functionFor: (...call) => library.find(...call),
    inspect: (...expression) => library.inspect(...expression),
  };
  // A pattern sees its own variables first, then the phase's, the schema's, and at last those of the other patterns.
  const globals = new Map<string, GlobalVariable>();
  const needed = new Set<GlobalVariable>();
  const scopeWith = (own: ReadonlyMap<string, GlobalVariable>): Scope =>
    new Scope(binding, (key) => {
      const found = own.get(key) ?? globals.get(key);
      if (found) needed.add(found);
      return found;
    });
  const top = scopeWith(globals);
  const library = new Library(top, compilation.documents);
  const declare = (variables: ReadonlyMap<string, GlobalVariable>, isActive: boolean): void => {
    for (const [key, variable] of variables) {
      if (!globals.has(key)) globals.set(key, variable);
      if (isActive) needed.add(variable);
    }
  };
  const ofSchema = declareGlobals(parts.filter(isVariable), top);
  declare(declareGlobals(phaseParts.filter(isVariable), top), true);
  declare(ofSchema, true);
  const scopes = new Map<SourceElement, Scope>();
  for (const [group, isActive] of [
    [active, true],
    [patterns, false],
  ] as const) {
    for (const pattern of group.filter((each) => !scopes.has(each))) {
      const own = new Map<string, GlobalVariable>();
      const scope = scopeWith(own);
      for (const entry of declareGlobals(pattern.parts(PATTERN_PARTS).filter(isVariable), scope)) own.set(...entry);
      declare(own, isActive);
      scopes.set(pattern, scope);
    }
  }

  const allRules = patterns.flatMap(rulesOf);
  for (const each of named('xsl:function')) library.declareFunction(each);
  for (const each of named('xsl:key')) library.declareKey(each);
  for (const rule of allRules) {
    for (const part of rule.parts(RULE_PARTS)) if (part.name === 'key') library.declareKey(part, rule);
  }
  library.defineAll();

  const abstractRules = indexById(allRules.filter((rule) => rule.isAbstract));
  const diagnostics = indexById(named('diagnostics').flatMap((each) => each.parts(['diagnostic'])));
  const rules = active.flatMap((pattern) => {
    pattern.refuse('documents');
    const own = indexById(rulesOf(pattern).filter((rule) => rule.isAbstract));
    const referents = {
      abstractRules: own.size > 0 ? new Map([...abstractRules, ...own]) : abstractRules,
      diagnostics,
    };
    const concrete = rulesOf(pattern).filter((rule) => !rule.isAbstract);
    return concrete.map((rule) => compileRule(rule, pattern, scopes.get(pattern) as Scope, referents));
  });
  // A set also yields what is added while it is read: the variables that these need in turn.
  for (const variable of needed) variable.define();
  const parameters = [...ofSchema.values()].map((variable) => {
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
  const actives = phaseParts.filter(({ name }) => name === 'active');
  const ids = new Set(actives.map((each) => byId(index, each.required('pattern'), 'pattern', each).token('id')));
  return patterns.filter((pattern) => ids.has(pattern.token('id')));
}
