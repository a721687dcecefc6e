// XSLT's match patterns (XSLT 2.0 §5.5.3), for a rule's context and a key's match. A node is tested from itself
// upwards, so that no rule searches the document.
import type { NavigatorNode } from '../../navigator/node.js';
import type { Compiled } from '../../xpath/compile.js';
import { DEEPEST_NESTING, dynamicError } from '../../xpath/errors.js';
import { ANY_DEPTH, ANY_NODE, type Expression, type NodeTest } from '../../xpath/syntax/expression.js';
import { isNode, itemsOf } from '../../xpath/values/items.js';
import { rootOf } from '../../xpath/values/nodes.js';
import { nodeMatcher } from '../../xpath/values/sequence-types.js';
import type { Evaluation } from '../run/evaluation.js';
import { NodeMap } from '../run/node-map.js';
import type { SourceElement } from '../source/source-element.js';
import type { Scope } from './scope.js';

type Test = (node: NavigatorNode, evaluation: Evaluation) => boolean;

/** Which nodes could match, by kind and local name alone. `undefined` stands for any. */
export type Candidate = Pick<NodeTest, 'kind' | 'localName'>;

/** A compiled pattern. `current()` must be the node when `matches` is called. */
export interface MatchPattern {
  readonly matches: Test;
  readonly candidates: readonly Candidate[];
}

/** The kinds of expression that can give nodes. */
const GIVES_NODES =
  /^(?:path|step|root|filter|union|intersect|except|sequence|call|variable|contextItem|if|for|treat)$/;

/** Compiles the pattern in an attribute of `source`. */
export function compileMatchPattern(source: SourceElement, attribute: string, scope: Scope): MatchPattern {
  const pattern = scope.parse(source, attribute);
  // A short pattern cannot nest deeply. For a long one, XPath's compiler says whether it does.
  if (source.required(attribute).length > DEEPEST_NESTING * 2) scope.compile(source, attribute, pattern);
  const candidates = candidatesOf(pattern);
  if (!GIVES_NODES.test(pattern.kind) || candidates.some(({ kind }) => kind === 'namespace')) {
    const problem = `The ${attribute} of ${source.name} is no pattern, since it gives no nodes that can be matched`;
    throw source.fault(problem, 'Give a path to elements, attributes or other content.');
  }
  const usesCurrent = /\bcurrent\s*\(/.test(source.required(attribute));
  const compiler = new PatternCompiler((part) => scope.compile(source, attribute, part), usesCurrent);
  return { matches: compiler.whole(pattern), candidates };
}

class PatternCompiler {
  /** With `current()` in a pattern, what holds of an ancestor depends on the node below, and cannot be kept. */
  constructor(
    private readonly compile: (part: Expression) => Compiled,
    private readonly usesCurrent: boolean,
  ) {}

  /** As in Saxon, `a except b` matches what `a` matches and `b` does not. */
  whole(pattern: Expression): Test {
    if (pattern.kind !== 'except' && pattern.kind !== 'intersect') {
      return isDownward(pattern, true) ? this.test(pattern, undefined) : this.bySearch(pattern);
    }
    const [left, right] = [this.whole(pattern.left), this.whole(pattern.right)];
    return (node, evaluation) => left(node, evaluation) && right(node, evaluation) === (pattern.kind === 'intersect');
  }

  /** Whether `part` leads to a node from one that passes `from`, or from any. */
  private test(part: Expression, from: Test | undefined): Test {
    switch (part.kind) {
      case 'root':
        return (node) => node.kind === 'document';
      case 'path':
        return part.steps.reduce<Test | undefined>((before, step, index) => {
          // Every node is at some depth below the root.
          if (step === ANY_DEPTH)
            return before && part.steps[index - 1]?.kind !== 'root' ? this.atOrAbove(before) : undefined;
          return this.test(
            step,
            before && (index > 0 && isQuick(part.steps[index - 1]) ? before : this.remembered(before)),
          );
        }, from) as Test;
      case 'union': {
        const tests = part.operands.map((operand) => this.test(operand, from));
        return (node, evaluation) => {
          for (const test of tests) if (test(node, evaluation)) return true;
          return false;
        };
      }
      case 'filter': {
        const predicates = part.predicates.map(this.compile);
        if (!predicates.some(({ isPositional }) => isPositional))
          return withPredicates(this.test(part.base, from), predicates);
        return this.fromAnyAncestor(part, from);
      }
      default:
        return this.step(part as Expression<'step'>, from);
    }
  }

  /** For what is no plain way down, such as `key(…)`: the pattern means `root(.)//(…)`, which is worked out once. */
  private bySearch(pattern: Expression): Test {
    const steps = isRooted(pattern) ? [pattern] : [ANY_DEPTH, pattern];
    const selects = this.selection({ kind: 'path', steps: [{ kind: 'root' }, ...steps] });
    return (node, evaluation) => selects(rootOf(node), node, evaluation);
  }

  private step(step: Expression<'step'>, from: Test | undefined): Test {
    const hasName = nodeMatcher(step.test);
    const isAttribute = step.axis === 'attribute';
    const isOnAxis = ({ kind }: NavigatorNode): boolean =>
      isAttribute ? kind === 'attribute' : kind !== 'attribute' && (kind !== 'document' || step.test.kind === kind);
    const above = from && step.axis === 'descendant' ? this.atOrAbove(from) : from;
    // The way comes before the predicates, which may fail on a node that was never meant.
    const isOnWay: Test = (node, evaluation) =>
      hasName(node) && isOnAxis(node) && (above === undefined || (!!node.parent && above(node.parent, evaluation)));
    const predicates = step.predicates.map(this.compile);
    if (!predicates.some(({ isPositional }) => isPositional)) return withPredicates(isOnWay, predicates);
    if (step.axis === 'descendant') return this.fromAnyAncestor(step, from);
    const selects = this.selection(step);
    return (node, evaluation) => isOnWay(node, evaluation) && !!node.parent && selects(node.parent, node, evaluation);
  }

  /** For positions that count in more than one element's children, as in `(a|b/c)[1]`. */
  private fromAnyAncestor(part: Expression, from: Test | undefined): Test {
    const selects = this.selection(part);
    return (node, evaluation) => {
      for (let start = node.parent; start; start = start.parent) {
        if ((from?.(start, evaluation) ?? true) && selects(start, node, evaluation)) return true;
      }
      return false;
    };
  }

  /** Whether `part` selects a node from a start. Each start is evaluated once, and a failure is told once. */
  private selection(part: Expression): (start: NavigatorNode, node: NavigatorNode, evaluation: Evaluation) => boolean {
    const compiled = this.compile(part);
    const select = (start: NavigatorNode, selected: NodeMap<true>, evaluation: Evaluation): NodeMap<true> => {
      for (const item of itemsOf(compiled.evaluate(start, evaluation))) {
        if (!isNode(item)) throw dynamicError('XPTY0004', 'A pattern gives a value that is no node');
        selected.set(item, true);
      }
      return selected;
    };
    return (start, node, evaluation) => {
      if (this.usesCurrent) return select(start, new NodeMap(), evaluation).get(node) === true;
      const byStart = evaluation.kept(compiled, () => new NodeMap<NodeMap<true>>());
      const selected = byStart.get(start) ?? select(start, byStart.set(start, new NodeMap()), evaluation);
      return selected.get(node) === true;
    };
  }

  /** `test` for a parent, which its children ask in turn: `order[total > 0]/line` must not cost a search for each line. */
  private remembered(test: Test): Test {
    if (this.usesCurrent) return test;
    return (node, evaluation) => {
      const results = evaluation.kept(test, () => new NodeMap<boolean>());
      return results.get(node) ?? results.set(node, test(node, evaluation));
    };
  }

  /** Whether a node or any of its ancestors passes `test`. */
  private atOrAbove(test: Test): Test {
    const owner = {};
    return (node, evaluation) => {
      const results = this.usesCurrent ? new NodeMap<boolean>() : evaluation.kept(owner, () => new NodeMap<boolean>());
      const unknown: NavigatorNode[] = [];
      let known: NavigatorNode | undefined = node;
      for (; known && results.get(known) === undefined; known = known.parent) unknown.push(known);
      let holds = known !== undefined && results.get(known) === true;
      for (const each of unknown.reverse()) holds = results.set(each, holds || test(each, evaluation));
      return holds;
    };
  }
}

function withPredicates(test: Test, predicates: readonly Compiled[]): Test {
  if (predicates.length === 0) return test;
  return (node, evaluation) => {
    if (!test(node, evaluation)) return false;
    for (const predicate of predicates) if (!predicate.test(node, evaluation)) return false;
    return true;
  };
}

/** Whether a node is tested against `part` in less time than it takes to look up the result. */
function isQuick(part: Expression): boolean {
  return part.kind === 'root' || (part.kind === 'step' && part.predicates.length === 0);
}

/** Whether `part` is made of steps down alone. Only at the start can it have the root. */
function isDownward(part: Expression, isAtStart: boolean): boolean {
  switch (part.kind) {
    case 'root':
      return isAtStart;
    case 'step':
      return part.axis === 'child' || part.axis === 'attribute' || part.axis === 'descendant';
    case 'path':
      return part.steps.every((step, index) => step === ANY_DEPTH || isDownward(step, isAtStart && index === 0));
    case 'union':
      return part.operands.every((operand) => isDownward(operand, isAtStart));
    case 'filter':
      return isDownward(part.base, isAtStart);
    default:
      return false;
  }
}

/** Whether `part` gives the same from any node of a document. XSLT allows only literals and variables in such a call. */
function isRooted(part: Expression): boolean {
  if (part.kind === 'path') return isRooted(part.steps[0]);
  if (part.kind === 'filter') return isRooted(part.base);
  if (part.kind === 'call') return part.operands.length > 0 && part.operands.every(isRooted);
  return part.kind === 'root' || part.kind === 'variable' || part.kind === 'literal';
}

function candidatesOf(part: Expression): Candidate[] {
  switch (part.kind) {
    case 'root':
      return [{ kind: 'document', localName: undefined }];
    case 'step':
      return [
        {
          kind: part.axis === 'attribute' || part.axis === 'namespace' ? part.axis : part.test.kind,
          localName: part.test.localName,
        },
      ];
    case 'path':
      return candidatesOf(part.steps[part.steps.length - 1]);
    case 'union':
      return part.operands.flatMap(candidatesOf);
    case 'filter':
      return candidatesOf(part.base);
    case 'except':
    case 'intersect':
      return candidatesOf(part.left);
    default:
      return [ANY_NODE];
  }
}
