// A content model with its groups written out, so that each element or wildcard has one position (Glushkov's
// construction). Repeats are not written out: they are counted.
import type { Particle, SchemaElement, Wildcard } from './components.js';

/** How often something occurs. */
export type Range = Pick<Particle, 'min' | 'max'>;

/** One use of a particle. It covers the positions from `from` to before `to`. */
export interface ContentNode {
  readonly particle: Particle;
  readonly parent: ContentNode | undefined;
  readonly depth: number;
  readonly children: ContentNode[];
  /** The particle's `min`, or 0 where its term can be empty. A group's only member may repeat in place of the group. */
  readonly min: number;
  readonly max: number;
  /** Whether its repeats must be counted, as those of `?`, `*` and `+` need not. */
  readonly isCounted: boolean;
  /** How many of this node and its ancestors are counted. */
  readonly counters: number;
  readonly from: number;
  to: number;
  /** In a sequence, where the later siblings that can follow at once end. */
  followersEnd: number;
  /** Whether a pass through the parent can end with this node. */
  isLast: boolean;
}

/** An element or a wildcard at one place. */
export interface ModelPosition {
  readonly node: ContentNode;
  readonly term: SchemaElement | Wildcard;
  /** The depth of the outermost node that can begin with it. */
  readonly beginsUpTo: number;
}

/** A way onward: to each position from `from` to before `to` with which a node at `depth` can begin. */
export interface Hop {
  readonly from: number;
  readonly to: number;
  readonly depth: number;
  /** How many counters, from the outermost, go on. The others must have reached their minimum. */
  readonly kept: number;
  /** The node that starts another pass, if the hop goes back. */
  readonly repeats: ContentNode | undefined;
}

const emptiableTerms = new WeakMap<Particle['term'], boolean>();

/** Whether a particle matches nothing at all, too (XML Schema Part 1 §3.9.6, "Particle Emptiable"). */
export function isEmptiable(particle: Particle | undefined): boolean {
  return particle === undefined || particle.min === 0 || isTermEmptiable(particle.term);
}

function isTermEmptiable(term: Particle['term']): boolean {
  if (term.kind === 'element' || term.kind === 'wildcard') return false;
  let known = emptiableTerms.get(term);
  if (known === undefined) {
    known = term.kind === 'choice' ? term.particles.some(isEmptiable) : term.particles.every(isEmptiable);
    emptiableTerms.set(term, known);
  }
  return known;
}

/** The positions of a particle, and the ways between them. The compiler bounds its size and depth. */
export class ContentTree {
  /** In the schema's order. */
  readonly positions: ModelPosition[] = [];
  readonly root: ContentNode;

  constructor(particle: Particle) {
    this.root = this.add(particle, undefined, 0);
  }

  /** The ways on from a position, or from the start, the innermost first. */
  hopsFrom(position: ModelPosition | undefined): Hop[] {
    if (position === undefined) return [{ from: 0, to: this.root.to, depth: 0, kept: 0, repeats: undefined }];
    const hops: Hop[] = [];
    for (let node: ContentNode | undefined = position.node; node; node = node.isLast ? node.parent : undefined) {
      const { from, to, depth, counters, followersEnd } = node;
      if (node.max > 1) hops.push({ from, to, depth, kept: counters, repeats: node });
      if (followersEnd > to) {
        hops.push({ from: to, to: followersEnd, depth, kept: node.parent?.counters ?? 0, repeats: undefined });
      }
    }
    return hops;
  }

  /** Whether the content can end after a position, or at the start, once the counters allow it. */
  canEndAfter(position: ModelPosition | undefined): boolean {
    if (position === undefined) return this.root.min === 0;
    let { node } = position;
    while (node.parent && node.isLast) node = node.parent;
    return node === this.root;
  }

  private add(
    particle: Particle,
    parent: ContentNode | undefined,
    beginsUpTo: number,
    range = rangeOf(particle),
  ): ContentNode {
    const { term } = particle;
    const handedDown = rangeOfOnlyMember(term, range);
    const { min, max } = handedDown ? { min: Math.min(handedDown.min, 1), max: 1 } : range;
    const isCounted = min > 1 || (max > 1 && max !== Infinity);
    const node: ContentNode = {
      particle,
      parent,
      depth: parent ? parent.depth + 1 : 0,
      children: [],
      min,
      max,
      isCounted,
      counters: (parent?.counters ?? 0) + (isCounted ? 1 : 0),
      from: this.positions.length,
      to: 0,
      followersEnd: 0,
      isLast: true,
    };
    if (term.kind === 'element' || term.kind === 'wildcard') this.positions.push({ node, term, beginsUpTo });
    else {
      let childBeginsUpTo = beginsUpTo;
      for (const member of term.particles) {
        const child = this.add(member, node, childBeginsUpTo, handedDown);
        node.children.push(child);
        if (term.kind === 'sequence' && child.min > 0) childBeginsUpTo = child.depth;
      }
      if (term.kind === 'sequence') linkSequence(node.children);
    }
    node.to = this.positions.length;
    return node;
  }
}

function rangeOf({ term, min, max }: Particle): Range {
  return { min: isTermEmptiable(term) ? 0 : min, max };
}

/**
 * The repeats of a group and of its only member as one, so that they take one counter: (a{2,3}){2,3} is a{4,9}. There
 * is none where the counts have a gap, as (a{3}){1,2} has.
 */
function rangeOfOnlyMember(term: Particle['term'], outer: Range): Range | undefined {
  if (term.kind === 'element' || term.kind === 'wildcard' || term.particles.length !== 1) return undefined;
  const inner = rangeOf(term.particles[0]);
  const hasGap = outer.min < outer.max && times(outer.min + 1, inner.min) > times(outer.min, inner.max) + 1;
  return hasGap ? undefined : { min: times(outer.min, inner.min), max: outer.max * inner.max };
}

/** The product of two counts, of which one may be unbounded. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

function linkSequence(members: readonly ContentNode[]): void {
  for (let at = members.length - 2; at >= 0; at--) {
    const next = members[at + 1];
    members[at].isLast = next.min === 0 && next.isLast;
    members[at].followersEnd = next.min === 0 ? Math.max(next.to, next.followersEnd) : next.to;
  }
}

/** The same for two lists of hops that lead to the same positions, as those from the members of a choice do. */
export function keyOfHops(hops: readonly Hop[]): string {
  return hops.map(({ from, to, depth }) => `${from} ${to} ${depth}`).join();
}

/** Those of `candidates`, which are in the schema's order, to which `hop` leads; the first `most`. */
export function reachedBy<Candidate extends ModelPosition>(
  hop: Hop,
  candidates: readonly Candidate[],
  most = Infinity,
): Candidate[] {
  let at = 0;
  for (let end = candidates.length; at < end; ) {
    const middle = (at + end) >> 1;
    if (candidates[middle].node.from < hop.from) at = middle + 1;
    else end = middle;
  }
  const reached: Candidate[] = [];
  for (; at < candidates.length && candidates[at].node.from < hop.to && reached.length < most; at++) {
    if (candidates[at].beginsUpTo <= hop.depth) reached.push(candidates[at]);
  }
  return reached;
}
