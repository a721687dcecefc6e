// The two rules that let a validator tell a child's declaration from its name alone (XML Schema Part 1 §3.8.6):
// "Element Declarations Consistent" and "Unique Particle Attribution".
import { quote, XMLError } from '../../../errors/errors.js';
import type { Particle, SchemaElement, Wildcard } from '../../model/components.js';
import {
  type ContentNode,
  ContentTree,
  type Hop,
  keyOfHops,
  type ModelPosition,
  reachedBy,
} from '../../model/content-tree.js';
import { NameMap } from '../../model/name-map.js';
import { namesOf } from '../../model/substitution.js';
import { allowsNamespace, overlaps } from '../../model/wildcards.js';
import type { Compilation } from '../compilation.js';
import type { SchemaNode } from '../documents/schema-node.js';

/** A position, and an element that it matches. */
interface Claim {
  readonly position: ModelPosition;
  readonly element: SchemaElement;
}

/** The positions that can take the next child, by what they take. */
class Claims {
  readonly elements = new NameMap<ModelPosition>();
  /** One claim in each namespace, which is enough to show a clash with a wildcard. */
  readonly namespaces = new Map<string, Claim>();
  readonly wildcards = new Map<ModelPosition, Wildcard>();

  add(position: ModelPosition): void {
    const { term } = position;
    if (term.kind === 'wildcard') this.wildcards.set(position, term);
    for (const element of term.kind === 'element' ? namesOf(term) : []) {
      this.elements.obtain(element, () => position);
      if (!this.namespaces.has(element.namespaceURI)) this.namespaces.set(element.namespaceURI, { position, element });
    }
  }
}

/** Reports the first two parts of `particle` that give one name two types, or can take the same child. */
export function checkUnambiguous(compilation: Compilation, particle: Particle, owner: SchemaNode): void {
  try {
    new AmbiguityCheck(compilation, new ContentTree(particle), owner).check();
  } catch (error) {
    if (!(error instanceof XMLError) || error.code !== 'invalid-schema') throw error;
    compilation.warnings.tolerate(error);
  }
}

class AmbiguityCheck {
  private readonly flexible = new Map<ContentNode, boolean>();

  constructor(
    private readonly compilation: Compilation,
    private readonly tree: ContentTree,
    /** The type, or its derivation, that has the content. */
    private readonly owner: SchemaNode,
  ) {}

  check(): void {
    const { tree } = this;
    const contested = this.contestedPositions();
    if (contested.length < 2) return;
    const seen = new Set<string>();
    for (const position of [undefined, ...tree.positions]) {
      if (position && this.addsNoWay(position)) continue;
      const hops = tree.hopsFrom(position);
      this.spend(hops.length);
      const key = keyOfHops(hops);
      if (!seen.has(key)) this.checkHops(hops, contested);
      seen.add(key);
    }
  }

  /** Whether it is optional after an element or wildcard in a sequence, which then has all of its ways on. */
  private addsNoWay({ node: { min, parent, from } }: ModelPosition): boolean {
    return (
      min === 0 && parent?.particle.term.kind === 'sequence' && this.tree.positions[from - 1]?.node.parent === parent
    );
  }

  /** The positions that can take a name which another can take too. Most content models have none. */
  private contestedPositions(): ModelPosition[] {
    const { positions } = this.tree;
    const claims = new NameMap<Claim>();
    const contested = new Set<ModelPosition>();
    let hasWildcard = false;
    for (const position of positions) {
      if (position.term.kind === 'wildcard') {
        hasWildcard = true;
        continue;
      }
      this.spend(position.term.substitutes.length);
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

  /** Checks the ways on from one position. Each competes with the outer ones, unless a count decides between them. */
  private checkHops(hops: readonly Hop[], contested: readonly ModelPosition[]): void {
    const claims = new Claims();
    for (const hop of hops) {
      // Passing over a position costs much less than a unit of the budget.
      this.spend(Math.min(hop.to - hop.from, contested.length) / 16);
      const isDecided = hop.repeats !== undefined && !this.isFlexible(hop.repeats);
      for (const position of reachedBy(hop, contested)) {
        this.checkAgainst(claims, position);
        if (!isDecided) claims.add(position);
      }
    }
  }

  private checkAgainst({ elements, namespaces, wildcards }: Claims, position: ModelPosition): void {
    const { term } = position;
    if (term.kind === 'wildcard') {
      this.spend(1 + namespaces.size);
      for (const [uri, claim] of namespaces) {
        if (allowsNamespace(term, uri)) throw this.ambiguous(claim.position, position, claim.element);
      }
      for (const [other, wildcard] of wildcards) {
        this.spend(1 + term.namespaces.size + wildcard.namespaces.size);
        if (other !== position && overlaps(term, wildcard)) throw this.ambiguous(other, position);
      }
      return;
    }
    for (const element of namesOf(term)) {
      this.spend(1 + wildcards.size);
      const rival = elements.get(element.namespaceURI, element.localName) ?? position;
      if (rival !== position) throw this.ambiguous(rival, position, element);
      for (const [other, wildcard] of wildcards) {
        if (allowsNamespace(wildcard, element.namespaceURI)) throw this.ambiguous(other, position, element);
      }
    }
  }

  private isFlexible(node: ContentNode): boolean {
    if (!this.flexible.has(node)) this.flexible.set(node, isFlexible(node));
    return this.flexible.get(node) as boolean;
  }

  private ambiguous(one: ModelPosition, other: ModelPosition, element?: SchemaElement): Error {
    const [first, second] = one.node.from < other.node.from ? [one, other] : [other, one];
    const child = element ? `An element ${quote(element.localName)}` : 'An element';
    const rival = `the xs:${this.nodeOf(first).name} at ${this.placeOf(first)}`;
    const problem = `${child} could match both this xs:${this.nodeOf(second).name} and ${rival}`;
    const advice = 'Rewrite the content so that only one of them can come at any point (unique particle attribution).';
    return this.nodeOf(second).fault(problem, advice);
  }

  private spend(work: number): void {
    this.compilation.budget.spend(work, this.owner);
  }

  private placeOf(position: ModelPosition): string {
    return this.nodeOf(position).describePlace();
  }

  /** The wildcard of `anyType` is written nowhere, so what extends it stands in. */
  private nodeOf({ node }: ModelPosition): SchemaNode {
    return this.compilation.particleNodes.get(node.particle) ?? this.owner;
  }
}

/**
 * Whether the same children can leave a repeat both free to go on and free to end. That is so if its count is not
 * exact, and also if its passes differ so much in length that they can be miscounted (Kilpeläinen and Tuhkanen's
 * "flexible iterations").
 */
function isFlexible(node: ContentNode): boolean {
  if (node.min < node.max) return true;
  const stretch = stretchOfTerm(node);
  if (stretch === 1) return false;
  let passes = node.max;
  for (let inner = node; inner.parent && isWholePass(inner, inner.parent); inner = inner.parent) {
    passes *= inner.parent.max;
  }
  return stretch >= 1 + 1 / (passes - 1);
}

/** Whether a pass through `parent` can be `child` alone. */
function isWholePass(child: ContentNode, parent: ContentNode): boolean {
  return parent.particle.term.kind === 'choice' || parent.children.every((other) => other === child || other.min === 0);
}

/** The greatest ratio between two numbers of passes through the term of `node` that can match the same children. */
function stretchOfTerm({ particle, children }: ContentNode): number {
  const required = children.filter(({ min }) => min > 0);
  const candidates = particle.term.kind === 'choice' ? children : required.length === 1 ? required : [];
  return candidates.reduce((most, child) => Math.max(most, (stretchOfTerm(child) * child.max) / child.min), 1);
}
