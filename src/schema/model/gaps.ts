// The required particles that lie between two places in a content model, for content that leaves them out.
import type { Gap } from './components.js';
import { type ContentNode, type ContentTree, type Hop, reachedBy } from './content-tree.js';
import { allowsHop, type Counts } from './counts.js';

/** A way from one position to another that passes over `gaps`. */
export interface Leap {
  readonly gaps: readonly Gap[];
  /** What becomes of the counters. */
  readonly hop: Hop;
}

/**
 * The way from `from`, where the counters are `counts`, to `to`; `undefined` stands for the start and for the end.
 * There is none if `to` has been passed, or is another branch of a choice.
 */
export function leap(
  tree: ContentTree,
  from: ContentNode | undefined,
  counts: Counts,
  to: ContentNode | undefined,
): Leap | undefined {
  const gaps: Gap[] = [];
  const holdsTarget = (node: ContentNode): boolean => to !== undefined && node.from <= to.from && to.from < node.to;
  const firstTerms = (node: ContentNode): Gap['terms'] =>
    reachedBy(hopInto(node, 0), tree.positions).map(({ term }) => term);

  const passOver = (node: ContentNode): void => {
    if (node.min === 0) return;
    const isChoice = node.particle.term.kind === 'choice' && node.children.length !== 1;
    if (!isChoice && node.children.length > 0) node.children.forEach(passOver);
    else gaps.push({ constraint: isChoice ? 'choice' : 'required', terms: firstTerms(node), min: node.min });
  };
  const descend = (node: ContentNode): void => {
    for (const child of node.children) {
      if (holdsTarget(child)) {
        descend(child);
        return;
      }
      if (node.particle.term.kind === 'sequence') passOver(child);
    }
  };
  const enter = (node: ContentNode, hop: Hop): Leap => {
    descend(node);
    return { gaps, hop };
  };

  if (from === undefined && to !== undefined) return enter(tree.root, hopInto(tree.root, 0));
  if (from === undefined) passOver(tree.root);
  for (let node = from; node; node = node.parent) {
    const again = { ...hopInto(node, node.counters), repeats: node };
    if (node.max > 1 && holdsTarget(node) && allowsHop(counts.slice(0, 2 * node.counters), again))
      return enter(node, again);
    if (node.isCounted && counts[2 * node.counters - 2] > 0) {
      gaps.push({ constraint: 'count', terms: firstTerms(node), min: node.min });
    }
    const { parent } = node;
    if (parent?.particle.term.kind !== 'sequence') continue;
    for (let at = parent.children.indexOf(node) + 1; at < parent.children.length; at++) {
      const follower = parent.children[at];
      if (holdsTarget(follower)) return enter(follower, hopInto(follower, parent.counters));
      passOver(follower);
    }
  }
  return to === undefined ? { gaps, hop: hopInto(tree.root, 0) } : undefined;
}

function hopInto({ from, to, depth }: ContentNode, kept: number): Hop {
  return { from, to, depth, kept, repeats: undefined };
}
