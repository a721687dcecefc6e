// The two rules that let a validator tell a child's declaration from its name alone (XML Schema Part 1 §3.8.6):
// "Element Declarations Consistent" and "Unique Particle Attribution".
import { quote } from '../../../syntax/errors.js';
import type { Particle, SchemaElement, Wildcard } from '../../model/components.js';
import { type ContentNode, ContentTree, type Hop, type Position, reachedBy } from '../../model/content-tree.js';
import { NameMap } from '../../model/name-map.js';
import { namesOf } from '../../model/substitution.js';
import { allowsNamespace, overlaps } from '../../model/wildcards.js';
import type { Compilation } from '../compilation.js';
import type { SchemaNode } from '../documents/schema-node.js';

/** A position, and an element that it matches. */
interface Claim {
  readonly position: Position;
  readonly element: SchemaElement;
}

/** Throws if two parts of `particle` give one name two types, or can take the same child. */
export function checkUnambiguous(compilation: Compilation, particle: Particle): void {
  new AmbiguityCheck(compilation, new ContentTree(particle)).run();
}

class AmbiguityCheck {
  constructor(
    private readonly compilation: Compilation,
    private readonly tree: ContentTree,
  ) {}

  run(): void {
    const { tree } = this;
    const contested = this.contestedPositions();
    if (contested.length < 2) return;
    const seen = new Set<string>();
    for (const position of [undefined, ...tree.positions]) {
      const hops = tree.hopsFrom(position);
      // All the members of a choice have the same ways on.
      const key = hops.map(({ from, to, depth }) => `${from} ${to} ${depth}`).join();
      if (!seen.has(key)) this.checkHops(hops, contested);
      seen.add(key);
    }
  }

  /** The positions that can take a name which another can take too. Most content models have none. */
  private contestedPositions(): Position[] {
    const { positions } = this.tree;
    const claims = new NameMap<Claim>();
    const contested = new Set<Position>();
    let hasWildcard = false;
    for (const position of positions) {
      if (position.term.kind === 'wildcard') {
        hasWildcard = true;
        continue;
      }
      this.spend(position.term.substitutes.length, position);
      for (const element of namesOf(position.term)) {
        const first = claims.get(element.namespaceURI, element.localName);
        if (first === undefined) claims.add(element, { position, element });
        else if (first.element.type === element.type) contested.add(position).add(first.position);
        else {
          const problem = `The element ${quote(element.localName)} has another type at ${this.placeOf(first.position)}`;
          throw this.nodeOf(position).fault(problem, 'Within one content model, give both the same named type.');
        }
      }
    }
    return hasWildcard ? positions : [...contested].sort((a, b) => a.node.from - b.node.from);
  }

  /** Checks the ways on from one position. Each competes with itself and the outer ones, unless a count decides. */
  private checkHops(hops: readonly Hop[], contested: readonly Position[]): void {
    const claims = new NameMap<Position>();
    const namespaces = new Map<string, Claim>();
    const wildcards = new Set<Position>();
    for (const hop of hops) {
      const isDecided = hop.repeats !== undefined && !isFlexible(hop.repeats);
      const reached = reachedBy(hop, contested);
      for (const position of reached) {
        const { term } = position;
        this.spend((wildcards.size + 1) * (term.kind === 'element' ? term.substitutes.length + 1 : 1), position);
        if (term.kind === 'wildcard') {
          this.spend(namespaces.size, position);
          for (const [uri, claim] of namespaces) {
            if (allowsNamespace(term, uri)) throw this.ambiguous(claim.position, position, claim.element);
          }
          for (const other of wildcards) {
            if (other !== position && overlaps(term, other.term as Wildcard)) throw this.ambiguous(other, position);
          }
          if (!isDecided) wildcards.add(position);
          continue;
        }
        for (const element of namesOf(term)) {
          const { namespaceURI, localName } = element;
          const other =
            claims.get(namespaceURI, localName) ??
            [...wildcards].find((wildcard) => allowsNamespace(wildcard.term as Wildcard, namespaceURI));
          if (other !== undefined && other !== position) throw this.ambiguous(other, position, element);
          if (isDecided || other !== undefined) continue;
          claims.add(element, position);
          namespaces.set(namespaceURI, { position, element });
        }
      }
    }
  }

  private ambiguous(one: Position, other: Position, element?: SchemaElement): Error {
    const [first, second] = one.node.from < other.node.from ? [one, other] : [other, one];
    const child = element ? `An element ${quote(element.localName)}` : 'An element';
    const rival = `the xs:${this.nodeOf(first).name} at ${this.placeOf(first)}`;
    const problem = `${child} could match both this xs:${this.nodeOf(second).name} and ${rival}`;
    const advice = 'Rewrite the content so that only one of them can come at any point (unique particle attribution).';
    return this.nodeOf(second).fault(problem, advice);
  }

  private spend(steps: number, position: Position): void {
    if (steps > 0) this.compilation.budget.spend(steps, this.nodeOf(position));
  }

  private placeOf(position: Position): string {
    return this.nodeOf(position).describePlace();
  }

  /** The wildcard of `anyType` is written nowhere, so what extends it stands in. */
  private nodeOf({ node }: Position): SchemaNode {
    const { particleNodes } = this.compilation;
    const last = this.tree.positions[this.tree.positions.length - 1];
    return (particleNodes.get(node.particle) ?? particleNodes.get(last.node.particle)) as SchemaNode;
  }
}

/**
 * Whether the same children can leave a repeat both free to go on and free to end. That is so if its count is not
 * exact, and also if its passes differ so much in length that they can be miscounted (Kilpeläinen and Tuhkanen's
 * "flexible iterations").
 */
function isFlexible(node: ContentNode): boolean {
  if (node.min < node.particle.max) return true;
  const stretch = stretchOfTerm(node);
  let passes = node.particle.max;
  for (let inner = node; inner.parent && isWholePass(inner, inner.parent); inner = inner.parent) {
    passes *= inner.parent.particle.max;
  }
  return stretch > 1 && stretch >= 1 + 1 / (passes - 1);
}

/** Whether a pass through `parent` can be `child` alone. */
function isWholePass(child: ContentNode, parent: ContentNode): boolean {
  return parent.particle.term.kind === 'choice' || parent.children.every((other) => other === child || other.min === 0);
}

/** The greatest ratio between two numbers of passes through the term of `node` that can match the same children. */
function stretchOfTerm({ particle, children }: ContentNode): number {
  const required = children.filter(({ min }) => min > 0);
  const candidates = particle.term.kind === 'choice' ? children : required.length === 1 ? required : [];
  return candidates.reduce((most, child) => Math.max(most, (stretchOfTerm(child) * child.particle.max) / child.min), 1);
}
