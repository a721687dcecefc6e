import { ANY_ELEMENT, type NavigatorNode, type NodeKind } from '../../navigator/node.js';
import type { MatchPattern } from './match-pattern.js';

/** What has a pattern: a rule, or a key. */
interface Matched {
  readonly pattern: MatchPattern;
}

/** For one kind of node: what could match each local name that some pattern has, and what could match any other. */
interface KindIndex<Entry> {
  readonly byName: Map<string, Entry[]>;
  readonly forAnyName: Entry[];
}

const KINDS: readonly NodeKind[] = ['document', 'element', 'attribute', 'text', 'comment', 'processingInstruction'];

/** Finds, by a node's kind and name, the few patterns that could match it. */
export class CandidateIndex<Entry extends Matched> {
  private readonly kinds: Partial<Record<NodeKind, KindIndex<Entry>>> = {};

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) {
      for (const { kind, localName } of entry.pattern.candidates) {
        for (const each of KINDS) if ((kind ?? each) === each) this.add(entry, each, localName);
      }
    }
  }

  /**
   * Gives `visit` each node of a document that has candidates, in document order, with those in their given order.
   * It stops when `visit` returns true.
   */
  walk(document: NavigatorNode, visit: (node: NavigatorNode, candidates: readonly Entry[]) => boolean): void {
    const { attribute, text, comment, processingInstruction } = this.kinds;
    const offer = (node: NavigatorNode): boolean => {
      const index = this.kinds[node.kind];
      const candidates = index && (index.byName.get(node.localName) ?? index.forAnyName);
      if (candidates !== undefined && candidates.length > 0 && visit(node, candidates)) return true;
      return attribute !== undefined && node.kind === 'element' && node.attributes().some(offer);
    };
    if (offer(document)) return;
    if (!text && !comment && !processingInstruction) {
      document.someDescendant(ANY_ELEMENT, offer);
      return;
    }
    for (let node = document.firstChild(); node && !offer(node); ) {
      let next = node.firstChild();
      for (let outer: NavigatorNode | undefined = node; outer && !next; outer = outer.parent)
        next = outer.nextSibling();
      node = next;
    }
  }

  private add(entry: Entry, kind: NodeKind, localName: string | undefined): void {
    this.kinds[kind] ??= { byName: new Map(), forAnyName: [] };
    const { byName, forAnyName } = this.kinds[kind];
    if (localName !== undefined && !byName.has(localName)) byName.set(localName, [...forAnyName]);
    const lists = localName === undefined ? [forAnyName, ...byName.values()] : [byName.get(localName) as Entry[]];
    for (const list of lists) if (list.at(-1) !== entry) list.push(entry);
  }
}
