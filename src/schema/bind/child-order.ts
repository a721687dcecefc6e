// Which children of a content model can be told their place by their name alone. Two names whose order a document
// chooses cannot: they lie on a circle in the graph of "can come before".
import type { Particle, SchemaElement, Wildcard } from '../model/components.js';

/** A particle that is no group. */
export type Leaf = Particle & { readonly term: SchemaElement | Wildcard };

/** How often something occurs in a particle. */
export interface Occurrence {
  readonly min: number;
  readonly max: number;
}

/** Whether a particle is no group. */
export function isLeaf(particle: Particle): particle is Leaf {
  return !('particles' in particle.term);
}

/** The particles of a group, or none. */
export function partsOf({ term }: Particle): readonly Particle[] {
  return 'particles' in term ? term.particles : [];
}

/** How often each thing can occur in `root`, in the order of its first place. A leaf is one of its `alternatives`. */
export function countOccurrences<Item>(
  root: Particle,
  alternatives: (leaf: Leaf) => readonly Item[],
): Map<Item, Occurrence> {
  const isChoice = isLeaf(root) || root.term.kind === 'choice';
  const parts = isLeaf(root)
    ? alternatives(root).map((item) => new Map([[item, { min: 1, max: 1 }]]))
    : partsOf(root).map((part) => countOccurrences(part, alternatives));
  const found = new Map<Item, Occurrence[]>();
  for (const part of parts) {
    for (const [item, occurrence] of part) if (!found.get(item)?.push(occurrence)) found.set(item, [occurrence]);
  }
  const counts = new Map<Item, Occurrence>();
  for (const [item, occurrences] of found) {
    const { min, max } = occurrences.reduce((a, b) =>
      isChoice
        ? { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }
        : { min: a.min + b.min, max: a.max + b.max },
    );
    const isAvoidable = isChoice && occurrences.length < parts.length;
    counts.set(item, { min: isAvoidable ? 0 : min * root.min, max: max * root.max });
  }
  return counts;
}

/**
 * What the leaves of `root` stand for, in groups. No valid document has something of a later group before something of
 * an earlier one, and the order within a group is the document's. `alternatives` is called for each leaf in turn, and
 * is told whether every document passes it exactly once.
 */
export function groupByOrder<Item>(
  root: Particle,
  alternatives: (leaf: Leaf, isCertain: boolean) => readonly Item[],
): Item[][] {
  const vertices = new Map<Item, Vertex<Item>>();
  const vertexOf = (item: Item): Vertex<Item> => {
    if (!vertices.has(item)) vertices.set(item, new Vertex([item]));
    return vertices.get(item) as Vertex<Item>;
  };
  // The edges between two sets go through one vertex without an item, so that their number stays linear.
  const visit = (particle: Particle, isCertain: boolean): Set<Vertex<Item>> => {
    const inside = new Set(isLeaf(particle) ? alternatives(particle, isCertain).map(vertexOf) : []);
    const isSequence = particle.term.kind === 'sequence';
    let before: Vertex<Item> | undefined;
    for (const part of partsOf(particle)) {
      const after = new Vertex<Item>([]);
      before?.leadTo(after);
      for (const vertex of visit(part, isCertain && isSequence && particle.min === 1 && particle.max === 1)) {
        inside.add(vertex);
        if (!isSequence) continue;
        before?.leadTo(vertex);
        vertex.leadTo(after);
      }
      before = after;
    }
    if (particle.max === 1) return inside;
    const again = new Vertex<Item>([]);
    for (const vertex of inside) again.leadTo(vertex).leadTo(again);
    return inside;
  };
  return componentsOf([...visit(root, true)]).filter((group) => group.length > 0);
}

class Vertex<Item> {
  readonly successors: Vertex<Item>[] = [];
  readonly predecessors: Vertex<Item>[] = [];

  constructor(readonly items: readonly Item[]) {}

  leadTo(next: Vertex<Item>): Vertex<Item> {
    this.successors.push(next);
    next.predecessors.push(this);
    return next;
  }
}

/** The items of each strongly connected component, in topological order (Kosaraju's algorithm). */
function componentsOf<Item>(starts: readonly Vertex<Item>[]): Item[][] {
  const finished: Vertex<Item>[] = [];
  const unassigned = new Set<Vertex<Item>>();
  const path = [{ vertex: new Vertex<Item>([]), rest: [...starts] }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.rest.pop();
    if (next === undefined) {
      finished.push(top.vertex);
      path.pop();
    } else if (!unassigned.has(next)) {
      unassigned.add(next);
      path.push({ vertex: next, rest: [...next.successors] });
    }
  }
  return finished.reverse().map((first) => {
    const component = unassigned.delete(first) ? [first] : [];
    for (const { predecessors } of component) {
      for (const vertex of predecessors) if (unassigned.delete(vertex)) component.push(vertex);
    }
    return component.flatMap(({ items }) => items);
  });
}
