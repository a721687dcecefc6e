import type { NavigatorNode } from './node.js';

/** XPath leaves the order of two documents open, but it must not change. */
const documentNumbers = new WeakMap<object, number>();
let documentCount = 0;

/** Whether two objects are one node. */
export function isSameNode(a: NavigatorNode, b: NavigatorNode): boolean {
  if (a.identity !== b.identity || a.kind !== b.kind) return false;
  return a.kind === 'element' || a.kind === 'document' || a.rank === b.rank;
}

/** Negative if `a` comes first in document order, positive if `b` does, and 0 for one node. */
export function compareOrder(a: NavigatorNode, b: NavigatorNode): number {
  let left = a;
  let right = b;
  while (left.depth > right.depth) left = left.parent as NavigatorNode;
  while (right.depth > left.depth) right = right.parent as NavigatorNode;
  if (isSameNode(left, right)) return a.depth - b.depth;
  while (left.parent && right.parent) {
    if (left.parent.identity === right.parent.identity) return groupOf(left) - groupOf(right) || left.rank - right.rank;
    left = left.parent;
    right = right.parent;
  }
  return documentNumber(left) - documentNumber(right);
}

/** An element's namespace nodes come before its attributes, and those before its children. */
function groupOf({ kind }: NavigatorNode): number {
  return kind === 'namespace' ? 0 : kind === 'attribute' ? 1 : 2;
}

/** A number for a document, which stays the same as long as it lives. Its `identity` must be an object. */
export function documentNumber(document: NavigatorNode): number {
  const key = document.identity as object;
  if (!documentNumbers.has(key)) documentNumbers.set(key, ++documentCount);
  return documentNumbers.get(key) as number;
}
