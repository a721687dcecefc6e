// `xsl:key` and the function `key` (XSLT 2.0 §16.3).
import type { NavigatorNode } from '../../navigator/node.js';
import { isSameNode } from '../../navigator/order.js';
import { dynamicError } from '../../xpath/errors.js';
import { AtomicMap } from '../../xpath/values/compare.js';
import { type Atomic, atomize, itemsOf, type Value } from '../../xpath/values/items.js';
import { inDocumentOrder, rootOf } from '../../xpath/values/nodes.js';
import { stringOf } from '../../xpath/values/text.js';
import { CandidateIndex } from '../compile/candidate-index.js';
import { compileMatchPattern, type MatchPattern } from '../compile/match-pattern.js';
import type { Scope } from '../compile/scope.js';
import type { Evaluate, Evaluation } from '../run/evaluation.js';
import { NodeMap } from '../run/node-map.js';
import type { SourceElement } from '../source/source-element.js';
import { compileSelectOrContent, UNSUPPORTED_ATTRIBUTES } from './instructions.js';

interface Definition {
  readonly pattern: MatchPattern;
  readonly use: Evaluate;
}

type Index = AtomicMap<NavigatorNode[]>;

/** The definitions that share one name. A document is indexed by them when it is first asked. */
export class Key {
  private readonly definitions: Definition[] = [];

  constructor(
    private readonly name: string,
    private readonly scope: Scope,
  ) {}

  /** Adds an `xsl:key`, or the `key` of Schematron 1.5, which matches what its `rule` does. */
  define(source: SourceElement, rule?: SourceElement): void {
    source.refuse('composite', ...UNSUPPORTED_ATTRIBUTES);
    const hasMatch = rule === undefined || source.attributes.match !== undefined;
    this.definitions.push({
      pattern: compileMatchPattern(hasMatch ? source : rule, hasMatch ? 'match' : 'context', this.scope),
      use: compileSelectOrContent(source, source.name === 'key' ? 'path' : 'use', this.scope),
    });
  }

  /** The nodes at or under `top` that have one of `values`, in document order. */
  find(values: Value, top: NavigatorNode, evaluation: Evaluation): readonly NavigatorNode[] {
    const index = this.indexOf(rootOf(top), evaluation);
    const lists = this.atomicsOf(values).map((value) => index.get(value) ?? []);
    const nodes = lists.length === 1 ? lists[0] : inDocumentOrder(lists.flat());
    return top.kind === 'document' ? nodes : nodes.filter((node) => isAtOrUnder(node, top));
  }

  private indexOf(document: NavigatorNode, evaluation: Evaluation): Index {
    const indexes = evaluation.kept(this, () => new NodeMap<Index | Error>());
    let index = indexes.get(document);
    if (index === undefined) {
      indexes.set(document, dynamicError('XTDE0640', `The key ${this.name} is defined by itself`));
      try {
        index = this.build(document, evaluation);
      } catch (error) {
        index = error as Error;
      }
      indexes.set(document, index);
    }
    if (index instanceof Error) throw index;
    return index;
  }

  private build(document: NavigatorNode, evaluation: Evaluation): Index {
    const index: Index = new AtomicMap();
    new CandidateIndex(this.definitions).walk(document, (node, candidates) => {
      for (const { pattern, use } of candidates) {
        const values = evaluation.within(
          () => (pattern.matches(node, evaluation) ? use(node, evaluation) : []),
          node,
          [],
        );
        for (const value of this.atomicsOf(values)) {
          const nodes = index.get(value);
          if (nodes === undefined) index.set(value, [node]);
          else if (nodes.at(-1) !== node) nodes.push(node);
        }
      }
      return false;
    });
    return index;
  }

  /** XSLT 1.0 compares keys as strings. */
  private atomicsOf(values: Value): Atomic[] {
    return itemsOf(values).map((item) =>
      this.scope.binding.version === '1.0' ? stringOf(item, '1.0') : atomize(item),
    );
  }
}

function isAtOrUnder(node: NavigatorNode, top: NavigatorNode): boolean {
  let ancestor = node;
  while (ancestor.depth > top.depth) ancestor = ancestor.parent as NavigatorNode;
  return isSameNode(ancestor, top);
}
