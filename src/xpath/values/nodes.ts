// Sequences of nodes, and the ways up from a node.
import type { NavigatorNode } from '../../navigator/node.js';
import { compareOrder, isSameNode } from '../../navigator/order.js';

/** Beyond this many levels the way to the document is remembered, so that a deep one takes linear time. */
const LONGEST_CLIMB = 64;
const roots = new WeakMap<NavigatorNode, NavigatorNode>();

/** `nodes` in document order, each once. The array may be changed. */
export function inDocumentOrder(nodes: NavigatorNode[]): NavigatorNode[] {
  // Most are in order already, and the XPath row "a sibling" gains 3% by seeing that.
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
  let top = node;
  for (let levels = 0; levels < LONGEST_CLIMB; levels++) {
    const { parent } = top;
    if (parent === undefined) return top;
    top = parent;
  }
  const way: NavigatorNode[] = [];
  for (; top.parent; top = roots.get(top) ?? top.parent) way.push(top);
  for (const passed of way) roots.set(passed, top);
  return top;
}

/** Whether a node can have children. */
export function isParent({ kind }: NavigatorNode): boolean {
  return kind === 'element' || kind === 'document';
}

/** Whether a node has a parent without being its child. */
export function isAttached({ kind }: NavigatorNode): boolean {
  return kind === 'attribute' || kind === 'namespace';
}
