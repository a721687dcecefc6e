// Whether one particle is a restriction of another, by the rules of XML Schema Part 1 §3.9.6. They compare the groups
// of the two, so they refuse some particles that do allow less.
import { quote } from '../../../errors/errors.js';
import type { Derivation, ModelGroup, Particle, SchemaElement, Wildcard } from '../../model/components.js';
import { isEmptiable, type Range, times } from '../../model/content-tree.js';
import { isDerivedFrom } from '../../model/derivation.js';
import { namesOf } from '../../model/substitution.js';
import { allowsNamespace, isSubset } from '../../model/wildcards.js';
import { textTypeOf } from '../components/complex-types.js';
import { isSubstitutable } from '../components/elements.js';
import { keepsFixedValue } from '../components/value-constraints.js';

/** Why a particle is no restriction, in words. It is a function, since most mismatches are only tried and dropped. */
type Mismatch = (() => string) | undefined;

/** Is told of the work that a comparison does, and throws when that is too much. */
export type Spend = (work: number) => void;

const NOT_BY_RESTRICTION: ReadonlySet<Derivation> = new Set(['extension', 'list', 'union'] as const);
const STRENGTH = { skip: 0, lax: 1, strict: 2 } as const;

/** Why `particle` does not restrict `base`, or `undefined` if it does. */
export function whyNoRestriction(
  particle: Particle | undefined,
  base: Particle | undefined,
  spend: Spend,
): string | undefined {
  if (isEmptiable(particle) && !isEmptiable(base)) return 'the base needs children';
  const own = particle && withoutPointlessGroups(particle);
  const inherited = base && withoutPointlessGroups(base);
  if (own === undefined || isVoid(own)) return undefined;
  if (inherited === undefined) return 'the base has no children';
  return new ParticleComparison(spend).compare(own, inherited)?.();
}

/** Why one wildcard does not restrict another, or `undefined` if it does. */
export function whyNoWildcardRestriction(wildcard: Wildcard, base: Wildcard): string | undefined {
  if (!isSubset(wildcard, base)) return "a wildcard allows namespaces that the base's does not";
  if (STRENGTH[wildcard.processContents] >= STRENGTH[base.processContents]) return undefined;
  return `a wildcard has processContents="${wildcard.processContents}", where the base has "${base.processContents}"`;
}

function isGroup(term: Particle['term']): term is ModelGroup {
  return term.kind !== 'element' && term.kind !== 'wildcard';
}

/** Whether it is a group that holds nothing and asks for nothing. */
function isVoid({ term, min }: Particle): boolean {
  return isGroup(term) && term.particles.length === 0 && (term.kind !== 'choice' || min === 0);
}

/** Drops empty groups, and groups that occur once and either have one member or stand in one of their kind. */
function withoutPointlessGroups(particle: Particle): Particle {
  const { term, min, max } = particle;
  if (!isGroup(term)) return particle;
  const particles = term.particles.map(withoutPointlessGroups).flatMap((member) => {
    if (isVoid(member)) return [];
    const isMerged = member.term.kind === term.kind && member.min === 1 && member.max === 1;
    return isMerged ? (member.term as ModelGroup).particles : [member];
  });
  if (particles.length === 1 && min === 1 && max === 1) return particles[0];
  return { ...particle, term: { kind: term.kind, particles } };
}

class ParticleComparison {
  constructor(private readonly spend: Spend) {}

  compare(own: Particle, base: Particle): Mismatch {
    const { term } = own;
    const baseTerm = base.term;
    this.spend(1 + (baseTerm.kind === 'element' ? baseTerm.substitutes.length / 16 : 0));
    if (baseTerm.kind === 'wildcard')
      return compareRanges(totalRange(own, this.spend), base, own) ?? this.fit(own, baseTerm);
    if (term.kind === 'wildcard') return () => `a wildcard stands where the base has ${describe(base)}`;
    if (baseTerm.kind === 'element') {
      if (term.kind === 'element') return compareElements(term, baseTerm) ?? compareRanges(own, base, own);
      if (baseTerm.substitutes.length === 0)
        return () => `${describe(own)} stands where the base has ${describe(base)}`;
      return this.compareWithSubstitutes(own, term, base);
    }
    if (term.kind === 'element') return this.compareElementWithGroup(own, term, base, baseTerm);
    if (term.kind === baseTerm.kind) return compareRanges(own, base, own) ?? this.mapInOrder(term.particles, baseTerm);
    if (term.kind === 'sequence' && baseTerm.kind === 'all') {
      return compareRanges(own, base, own) ?? this.mapInAnyOrder(term.particles, baseTerm);
    }
    if (term.kind === 'sequence') return this.mapAndSum(own, term, base, baseTerm.particles);
    return () => `${describe(own)} cannot restrict ${describe(base)}`;
  }

  /** "RecurseAsIfGroup". The head of a substitution group counts as a choice of its members. */
  private compareElementWithGroup(own: Particle, element: SchemaElement, base: Particle, group: ModelGroup): Mismatch {
    const asGroup = compareRanges({ min: 1, max: 1 }, base, own) ?? this.mapInOrder([own], group);
    if (asGroup === undefined || group.kind !== 'choice' || element.substitutes.length === 0) return asGroup;
    return compareRanges(own, base, own) ?? this.mapEach(namesOf(element).map(once), group.particles);
  }

  /** A substitution group is a choice, whose members have no order. */
  private compareWithSubstitutes(own: Particle, group: ModelGroup, base: Particle): Mismatch {
    const members = [once(base.term)];
    if (group.kind === 'sequence') return this.mapAndSum(own, group, base, members);
    if (group.kind === 'choice') return compareRanges(own, base, own) ?? this.mapEach(group.particles, members);
    return () => `${describe(own)} cannot restrict ${describe(base)}`;
  }

  /** "Recurse" and "RecurseLax": members map in order, and only a choice may skip one that the base requires. */
  private mapInOrder(members: readonly Particle[], base: ModelGroup): Mismatch {
    const canSkip = (skipped: Particle): boolean => base.kind === 'choice' || isEmptiable(skipped);
    let at = 0;
    for (const member of members) {
      let nearest: Mismatch;
      for (; ; at++) {
        const candidate = base.particles[at];
        if (candidate === undefined) return nearest ?? noCounterpart(member);
        const mismatch = this.compare(member, candidate);
        if (mismatch === undefined) break;
        if (describesSame(member, candidate)) nearest ??= mismatch;
        if (!canSkip(candidate)) return nearest ?? mismatch;
      }
      at++;
    }
    return leftOut(base.particles.slice(at).find((rest) => !canSkip(rest)));
  }

  /** "RecurseUnordered". */
  private mapInAnyOrder(members: readonly Particle[], base: ModelGroup): Mismatch {
    const rest = [...base.particles];
    for (const member of members) {
      const at = rest.findIndex((candidate) => this.compare(member, candidate) === undefined);
      if (at < 0) return this.mapEach([member], rest);
      rest.splice(at, 1);
    }
    return leftOut(rest.find((particle) => !isEmptiable(particle)));
  }

  /** "MapAndSum": each member of a sequence is one pass through a choice. */
  private mapAndSum(own: Particle, { particles }: ModelGroup, base: Particle, choices: readonly Particle[]): Mismatch {
    const range = { min: times(own.min, particles.length), max: times(own.max, particles.length) };
    return compareRanges(range, base, own) ?? this.mapEach(particles, choices);
  }

  private mapEach(members: readonly Particle[], candidates: readonly Particle[]): Mismatch {
    const lost = members.find((member) => candidates.every((candidate) => this.compare(member, candidate)));
    if (lost === undefined) return undefined;
    const nearest = candidates.find((candidate) => describesSame(lost, candidate));
    return nearest ? this.compare(lost, nearest) : noCounterpart(lost);
  }

  /** Whether a wildcard allows all that is in `particle`. */
  private fit(particle: Particle, wildcard: Wildcard): Mismatch {
    const { term } = particle;
    if (term.kind === 'wildcard') {
      this.spend(term.namespaces.size + wildcard.namespaces.size);
      const reason = whyNoWildcardRestriction(term, wildcard);
      return reason === undefined ? undefined : () => reason;
    }
    if (term.kind === 'element') {
      this.spend(term.substitutes.length);
      const stray = namesOf(term).find(({ namespaceURI }) => !allowsNamespace(wildcard, namespaceURI));
      return stray && (() => `the base's wildcard does not allow the namespace of ${quote(stray.localName)}`);
    }
    for (const member of term.particles) {
      const mismatch = this.fit(member, wildcard);
      if (mismatch !== undefined) return mismatch;
    }
    return undefined;
  }
}

/**
 * "NameAndTypeOK", against `head` or the member of its substitution group that has the name. Its clause against a new
 * identity constraint is left out, as in Xerces and libxml2: one only narrows, and a local one cannot be repeated.
 */
function compareElements(element: SchemaElement, head: SchemaElement): Mismatch {
  if (element === head) return undefined;
  for (let outer = element.head; outer; outer = outer.head) {
    if (outer === head && isSubstitutable(element, head)) return undefined;
  }
  const base = namesOf(head).find((member) => hasSameName(member, element));
  const what = (): string => `the element ${quote(element.localName)}`;
  if (base === undefined) return () => `${what()} stands where the base has ${quote(head.localName)}`;
  const { valueConstraint } = base;
  if (element.isNillable && !base.isNillable) return () => `${what()} is nillable, and is not in the base`;
  if (!keepsFixedValue(element.valueConstraint, valueConstraint, textTypeOf(element.type))) {
    return () => `${what()} is not fixed to ${quote(valueConstraint?.text)}, as it is in the base`;
  }
  if (![...base.block].every((blocked) => element.block.has(blocked) || blocked === 'list' || blocked === 'union')) {
    return () => `${what()} blocks less than it does in the base`;
  }
  if (isDerivedFrom(element.type, base.type, NOT_BY_RESTRICTION)) return undefined;
  return () => `the type of ${what()} is no restriction of its type in the base`;
}

function compareRanges(range: Range, base: Range, particle: Particle): Mismatch {
  if (range.min >= base.min && range.max <= base.max) return undefined;
  return () => `${describe(particle)} can occur ${describeRange(range)}, where the base allows ${describeRange(base)}`;
}

/** How many elements a particle matches, at least and at most ("Effective Total Range", §3.8.6). */
function totalRange(particle: Particle, spend: Spend): Range {
  spend(1);
  const { term } = particle;
  if (!isGroup(term)) return particle;
  const ranges = term.particles.map((member) => totalRange(member, spend));
  const add = (a: Range, b: Range): Range => ({ min: a.min + b.min, max: a.max + b.max });
  const either = (a: Range, b: Range): Range => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) });
  const { min, max } = ranges.length === 0 ? { min: 0, max: 0 } : ranges.reduce(term.kind === 'choice' ? either : add);
  return { min: times(particle.min, min), max: times(particle.max, max) };
}

function once(term: Particle['term']): Particle {
  return { min: 1, max: 1, term, documentation: '' };
}

function hasSameName(a: SchemaElement, b: SchemaElement): boolean {
  return a.localName === b.localName && a.namespaceURI === b.namespaceURI;
}

/** Whether the author probably meant one for the other, so that their mismatch is the one to report. */
function describesSame({ term: a }: Particle, { term: b }: Particle): boolean {
  return a.kind === 'element' && b.kind === 'element' ? hasSameName(a, b) : a.kind === b.kind;
}

function noCounterpart(member: Particle): Mismatch {
  return () => `the base has nothing at that place for ${describe(member)}`;
}

function leftOut(required: Particle | undefined): Mismatch {
  return required && (() => `it leaves out ${describe(required)}, which the base requires`);
}

function describe({ term }: Particle): string {
  if (term.kind === 'element') return `the element ${quote(term.localName)}`;
  return term.kind === 'wildcard' ? 'a wildcard' : `an xs:${term.kind}`;
}

function describeRange({ min, max }: Range): string {
  if (min === max) return min === 1 ? 'once' : `${min} times`;
  return max === Infinity ? `${min} or more times` : `${min} to ${max} times`;
}
