import { collapse } from '../../datatypes/white-space.js';
import { quote, XMLError } from '../../errors/errors.js';
import type { NavigatorNode } from '../../navigator/node.js';
import { isSameNode } from '../../navigator/order.js';
import { EMPTY, firstOf, isNode } from '../../xpath/values/items.js';
import { rootOf } from '../../xpath/values/nodes.js';
import type { CandidateIndex } from '../compile/candidate-index.js';
import type { Assertion, Message, Rule, Severity } from '../compile/rules.js';
import { joinedText } from '../xslt/new-nodes.js';
import { Evaluation } from './evaluation.js';

/** A failed assertion, a successful report, or an expression that failed on the document. */
export interface Finding {
  readonly rule: Rule;
  /** `undefined` where the rule's context failed. */
  readonly assertion: Assertion | undefined;
  readonly node: NavigatorNode;
  readonly severity: Severity;
  /** The message, with its whitespace collapsed. */
  readonly text: string;
  /** The text of each of the assertion's diagnostics. */
  readonly diagnostics: readonly string[];
  /** What the expression threw, if it did. */
  readonly failure: XMLError | undefined;
}

/** Is told what the rules do, in document order. */
export interface Listener {
  /** Whether it has heard enough. */
  readonly isDone: boolean;
  /** Whether a finding of this severity is worth putting into words. */
  takes(severity: Severity): boolean;
  fired(rule: Rule): void;
  found(finding: Finding): void;
}

/** Goes through a document once, and at each node fires the first rule of each pattern that matches it. */
export function fireRules(rules: CandidateIndex<Rule>, document: NavigatorNode, listener: Listener): void {
  const evaluation = new Evaluation(document);
  rules.walk(document, (node, candidates) => {
    evaluation.current = node;
    let taken: Rule['owner'] | undefined;
    for (const rule of candidates) {
      if (rule.owner === taken) continue;
      try {
        if (!rule.pattern.matches(node, evaluation)) continue;
      } catch (error) {
        listener.found(failed(rule, undefined, node, error));
        continue;
      }
      taken = rule.owner;
      fire(rule, node, evaluation, listener);
    }
    return listener.isDone;
  });
}

function fire(rule: Rule, node: NavigatorNode, evaluation: Evaluation, listener: Listener): void {
  listener.fired(rule);
  for (const bind of rule.bindings) bind(node, evaluation);
  for (const assertion of rule.assertions) {
    try {
      if (assertion.test.test(node, evaluation) !== assertion.isReport || !listener.takes(assertion.severity)) continue;
      listener.found(findingOf(rule, assertion, node, evaluation));
    } catch (error) {
      listener.found(failed(rule, assertion, node, error));
    }
  }
}

function findingOf(rule: Rule, assertion: Assertion, node: NavigatorNode, evaluation: Evaluation): Finding {
  const textOf = ({ content }: Message): string => {
    const value = evaluation.within(content, node, evaluation.variables.slice());
    return collapse(joinedText(value, ' ', assertion.version));
  };
  const subject = firstOf(assertion.subject?.evaluate(node, evaluation) ?? EMPTY);
  const isInDocument = subject !== undefined && isNode(subject) && isSameNode(rootOf(subject), evaluation.root);
  const { severity, diagnostics } = assertion;
  return {
    rule,
    assertion,
    node: isInDocument ? subject : node,
    severity,
    text: textOf(assertion),
    diagnostics: diagnostics.map(textOf),
    failure: undefined,
  };
}

/** Whatever its flag, a rule that could not be evaluated is an error: nobody knows what it would have found. */
function failed(rule: Rule, assertion: Assertion | undefined, node: NavigatorNode, error: unknown): Finding {
  // Calls within their limit, each with a deep expression, can still use up the engine's stack.
  const failure = error instanceof RangeError ? tooDeep(error) : error;
  if (!(failure instanceof XMLError)) throw error;
  const text = `The ${assertion ? 'rule' : 'context'} ${nameOf(rule, assertion)} cannot be evaluated: ${failure.problem}`;
  return { rule, assertion, node, severity: 'error', text, diagnostics: [], failure };
}

/** What a message calls an assertion, or else a rule: its id, or its expression. */
export function nameOf(rule: Rule, assertion: Assertion | undefined): string {
  const { source } = assertion ?? rule;
  return source.token('id') ?? quote(source.required(assertion ? 'test' : 'context'));
}

function tooDeep(cause: RangeError): XMLError {
  const problem = 'Its calls or values are more than this JavaScript engine can handle';
  return new XMLError('limit-exceeded', problem, '', { xpathCode: 'XPDY0130', cause });
}
