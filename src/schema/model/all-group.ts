// The content model of an `xs:all`, whose state is the set of the members that have come.
import type { ContentModel, ContentState, Particle, SchemaElement } from './components.js';
import { NameMap } from './name-map.js';
import { concreteTerms, namesOf } from './substitution.js';

interface Member {
  readonly element: SchemaElement;
  readonly particle: Particle;
  readonly bit: bigint;
}

/** Takes each of `particles`, which are elements, at most once and in any order. */
export class AllGroup implements ContentModel {
  readonly start: ContentState;
  readonly members = new NameMap<Member>();

  /** If `isOptional`, no child at all is allowed too. */
  constructor(particles: readonly Particle[], isOptional: boolean) {
    particles.forEach((particle, index) => {
      const bit = 1n << BigInt(index);
      for (const element of namesOf(particle.term as SchemaElement)) {
        this.members.add(element, { element, particle, bit });
      }
    });
    const required = particles.filter(({ min }) => min > 0).length;
    this.start = new AllState(this, undefined, 0n, required, isOptional || required === 0);
  }

  find(namespaceURI: string, localName: string): SchemaElement | undefined {
    return this.members.get(namespaceURI, localName)?.element;
  }
}

class AllState implements ContentState {
  readonly term: SchemaElement | undefined;
  readonly particle: Particle | undefined;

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
    if (member === undefined || (this.seen & member.bit) !== 0n) return undefined;
    const missing = this.missing - member.particle.min;
    return new AllState(this.group, member, this.seen | member.bit, missing, missing === 0);
  }

  expected(): SchemaElement[] {
    const open = this.group.members.values.filter(({ bit }) => (this.seen & bit) === 0n);
    return concreteTerms(open.map(({ particle }) => particle.term as SchemaElement));
  }
}
