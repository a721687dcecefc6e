import type { NavigatorNode } from '../../navigator/node.js';

/** A map whose keys are nodes. The navigator makes many objects for one node, so they cannot be keys themselves. */
export class NodeMap<Entry> {
  private readonly ofElements = new Map<unknown, Entry>();
  /** By the element that holds the node, and then by its kind and rank. */
  private ofOthers: Map<unknown, Map<string, Entry>> | undefined = undefined;

  get(node: NavigatorNode): Entry | undefined {
    if (hasIdentity(node)) return this.ofElements.get(node.identity);
    return this.ofOthers?.get(node.identity)?.get(`${node.kind}${node.rank}`);
  }

  /** Returns `entry`. */
  set<Given extends Entry>(node: NavigatorNode, entry: Given): Given {
    if (hasIdentity(node)) this.ofElements.set(node.identity, entry);
    else {
      this.ofOthers ??= new Map();
      const inElement = this.ofOthers.get(node.identity) ?? new Map<string, Entry>();
      this.ofOthers.set(node.identity, inElement.set(`${node.kind}${node.rank}`, entry));
    }
    return entry;
  }
}

function hasIdentity({ kind }: NavigatorNode): boolean {
  return kind === 'element' || kind === 'document';
}
