// The content model of an `xs:all`, whose state is the set of the members that have come.
import type { ContentModel, ContentState, Gap, Particle, SchemaElement } from './components.js';
import { NameMap } from './name-map.js';
import { concreteTerms, namesOf } from './substitution.js';

interface Member {
  readonly element: SchemaElement;
  readonly particle: Particle;
  /** The number of its bit in a state. */
  readonly index: bigint;
}

/** Takes each of `particles`, which are elements, at most once and in any order. */
export class AllGroup implements ContentModel {
  readonly start: ContentState;
  readonly members = new NameMap<Member>();

  /** If `isOptional`, no child at all is allowed too. */
  constructor(particles: readonly Particle[], isOptional: boolean) {
    particles.forEach((particle, index) => {
      for (const element of namesOf(particle.term as SchemaElement)) {
        this.members.obtain(element, () => ({ element, particle, index: BigInt(index) }));
      }
    });
    // In a lenient schema, a particle may have lost all of its names to earlier ones.
    const required = new Set(this.members.values.flatMap(({ particle }) => (particle.min > 0 ? particle : []))).size;
    this.start = new AllState(this, undefined, 0n, required, isOptional || required === 0);
  }

  find(namespaceURI: string, localName: string): SchemaElement | undefined {
    return this.members.get(namespaceURI, localName)?.element;
  }

  findNamesake(localName: string): SchemaElement | undefined {
    return this.members.getNamesake(localName)?.element;
  }
}

class AllState implements ContentState {
  readonly term: SchemaElement | undefined;
  readonly particle: Particle | undefined;
  private open: readonly SchemaElement[] | undefined = undefined;

  constructor(
    private readonly group: AllGroup,
    last: Member | undefined,
    private readonly seen: bigint,
    private readonly missing: number,
    readonly canEnd: boolean,
  ) {
    this.term = last?.element;
    this.particle = last?.particle;
  }

  next(namespaceURI: string, localName: string): ContentState | undefined {
    const member = this.group.members.get(namespaceURI, localName);
    if (member === undefined) return undefined;
    const seen = this.seen | (1n << member.index);
    if (seen === this.seen) return undefined;
    const missing = this.missing - member.particle.min;
    return new AllState(this.group, member, seen, missing, missing === 0);
  }

  expected(): readonly SchemaElement[] {
    this.open ??= concreteTerms(this.unseen().map(({ term }) => term as SchemaElement));
    return this.open;
  }

  skipTo(): undefined {
    return undefined;
  }

  gapsToEnd(): Gap[] {
    const required = this.unseen().filter(({ min }) => min > 0);
    return required.map(({ term }) => ({ constraint: 'required', terms: [term as SchemaElement], min: 1 }));
  }

  private unseen(): Particle[] {
    const members = this.group.members.values.filter(({ index }) => ((this.seen >> index) & 1n) === 0n);
    return [...new Set(members.map(({ particle }) => particle))];
  }
}
