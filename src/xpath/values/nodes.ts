// Sequences of nodes, and the ways up from a node.
import type { NavigatorNode } from '../../navigator/node.js';
import { compareOrder, isSameNode } from '../../navigator/order.js';

/** `nodes` in document order, each once. The array may be changed. */
export function inDocumentOrder(nodes: NavigatorNode[]): NavigatorNode[] {
  let sorted = 1;
  while (sorted < nodes.length && compareOrder(nodes[sorted - 1], nodes[sorted]) < 0) sorted++;
  if (sorted >= nodes.length) return nodes;
  return nodes.sort(compareOrder).filter((node, index) => index === 0 || compareOrder(nodes[index - 1], node) !== 0);
}

/** The nodes of `a` that are in `b`, or with `isExcept` those that are not. Both are in document order. */
export function sift(a: readonly NavigatorNode[], b: readonly NavigatorNode[], isExcept: boolean): NavigatorNode[] {
  let index = 0;
  return a.filter((node) => {
    while (index < b.length && compareOrder(b[index], node) < 0) index++;
    return (index < b.length && isSameNode(b[index], node)) !== isExcept;
  });
}

/** The ancestor that is `levels` above a node. */
export function ancestorOf(node: NavigatorNode, levels: number): NavigatorNode | undefined {
  let ancestor: NavigatorNode | undefined = node;
  for (let left = levels; left > 0; left--) ancestor = ancestor?.parent;
  return ancestor;
}

/** The document of a node. */
export function rootOf(node: NavigatorNode): NavigatorNode {
  let root = node;
  for (let parent = node.parent; parent !== undefined; parent = parent.parent) root = parent;
  return root;
}

/** Whether a node can have children. */
export function isParent({ kind }: NavigatorNode): boolean {
  return kind === 'element' || kind === 'document';
}

/** Whether a node has a parent without being its child. */
export function isAttached({ kind }: NavigatorNode): boolean {
  return kind === 'attribute' || kind === 'namespace';
}
