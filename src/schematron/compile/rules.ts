import { quote, type XMLError } from '../../errors/errors.js';
import type { Compiled } from '../../xpath/compile.js';
import { checkLimit } from '../limits.js';
import type { Evaluate } from '../run/evaluation.js';
import { byId, type ElementsById, type SourceElement } from '../source/source-element.js';
import { compileBinding, compileContent } from '../xslt/instructions.js';
import { refuseTwins } from './globals.js';
import { compileMatchPattern, type MatchPattern } from './match-pattern.js';
import type { Scope } from './scope.js';

/** How much a finding weighs. */
export type Severity = NonNullable<XMLError['severity']>;

/** The content of an assertion or a diagnostic. */
export interface Message {
  readonly source: SourceElement;
  readonly content: Evaluate;
}

/** An `assert` or a `report`. */
export interface Assertion extends Message {
  readonly test: Compiled;
  /** The result of `test` that is a finding: true for a report. */
  readonly isReport: boolean;
  readonly severity: Severity;
  /** What gives the node that a finding is about, if that is not the context. */
  readonly subject: Compiled | undefined;
  readonly diagnostics: readonly Message[];
  readonly version: Scope['binding']['version'];
}

/** A rule, with all that it extends. */
export interface Rule {
  readonly source: SourceElement;
  /** Its `pattern` element. Among the rules of one, only the first that matches a node fires. */
  readonly owner: SourceElement;
  readonly pattern: MatchPattern;
  /** Each binds one `let`. */
  readonly bindings: readonly Evaluate[];
  readonly assertions: readonly Assertion[];
}

/** What a rule can refer to by id, anywhere in its rule set. */
export interface Referents {
  readonly abstractRules: ElementsById;
  readonly diagnostics: ElementsById;
}

/** What a rule can hold. `key` is of Schematron 1.5. */
export const RULE_PARTS = ['let', 'xsl:variable', 'assert', 'report', 'extends', 'key'];

/** Compiles a `rule` of the pattern `owner`, whose variables `outer` has. */
export function compileRule(source: SourceElement, owner: SourceElement, outer: Scope, referents: Referents): Rule {
  const pattern = compileMatchPattern(source, 'context', outer);
  const bindings: Evaluate[] = [];
  const assertions: Assertion[] = [];
  let scope = outer;
  const add = (rule: SourceElement, extending: readonly SourceElement[]): void => {
    checkLimit('nesting', extending.length, rule);
    rule.refuse('visit-each');
    const parts = rule.parts(RULE_PARTS);
    refuseTwins(parts, scope);
    for (const part of parts) {
      if (extending.length > 0) scope.binding.budget.spend('elements', 1, source);
      if (part.isVariable) {
        bindings.push(compileBinding(part, scope));
        scope = scope.withLocal(part);
      } else if (part.name === 'extends') {
        const id = part.required('rule');
        const extended = byId(referents.abstractRules, id, 'abstract rule', part);
        if (extending.includes(extended)) throw part.fault(`The rule ${quote(id)} extends itself`, 'Break the circle.');
        add(extended, [...extending, extended]);
      } else if (part.name !== 'key') assertions.push(compileAssertion(part, source, scope, referents));
    }
  };
  add(source, []);
  return { source, owner, pattern, bindings, assertions };
}

function compileAssertion(source: SourceElement, rule: SourceElement, scope: Scope, referents: Referents): Assertion {
  const withSubject = source.attributes.subject === undefined ? rule : source;
  const ids = source.token('diagnostics');
  return {
    source,
    content: compileContent(source.content, scope, 'message'),
    test: scope.expression(source, 'test'),
    isReport: source.name === 'report',
    severity: severityOf(source.token('flag') || source.token('role')),
    subject: withSubject.attributes.subject === undefined ? undefined : scope.expression(withSubject, 'subject'),
    diagnostics: (ids ? ids.split(/\s+/) : []).map((id) => {
      const diagnostic = byId(referents.diagnostics, id, 'diagnostic', source);
      scope.binding.budget.spend('elements', diagnostic.content.length, source);
      return { source: diagnostic, content: compileContent(diagnostic.content, scope, 'message') };
    }),
    version: scope.binding.version,
  };
}

/** The standard gives these words no meaning, but rule sets agree on one. */
function severityOf(word = ''): Severity {
  return /^warn(?:ing)?$/i.test(word) ? 'warning' : /^info(?:rmation)?$/i.test(word) ? 'info' : 'error';
}
