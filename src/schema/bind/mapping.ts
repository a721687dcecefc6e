// The one description of what an element of a type is as an object. Reading, writing and the generator all follow it.

import { intern } from '../../engine/strings.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { expandedKey } from '../../object/keys.js';
import { ATTRIBUTE_PREFIX } from '../../object/options.js';
import { anyType } from '../model/any-type.js';
import type { AttributeUse, Particle, SchemaElement, SchemaModel, SchemaType } from '../model/components.js';
import { isAnyType } from '../model/derivation.js';
import { type ComponentName, NameMap } from '../model/name-map.js';
import { concreteTerms } from '../model/substitution.js';
import { countOccurrences, groupByOrder, type Leaf } from './child-order.js';
import { formOf, type ValueForm } from './value-forms.js';

/** The key of the elements under a wildcard. */
export const ANY_KEY = '#any';
/** The key of `xsi:type`. */
export const TYPE_KEY = '@xsi:type';
/** The key of `xsi:nil`. */
export const NIL_KEY = '@xsi:nil';

/** The name of an element or an attribute. */
export class BoundName implements ComponentName {
  readonly namespaceURI: string;
  readonly localName: string;
  private lastPrefix = '';
  private lastName: string;

  constructor({ namespaceURI, localName }: ComponentName) {
    this.namespaceURI = namespaceURI;
    this.localName = this.lastName = localName;
  }

  /** The name under a prefix. The same string each time gains 10% on the row `schema.stringify`, given a prefix. */
  withPrefix(prefix: string): string {
    if (prefix !== this.lastPrefix) this.lastName = intern(prefix ? `${prefix}:${this.localName}` : this.localName);
    this.lastPrefix = prefix;
    return this.lastName;
  }
}

/** An attribute of a type. */
export class AttributeMember {
  readonly name: BoundName;
  readonly form: ValueForm;

  constructor(
    readonly key: string,
    readonly use: AttributeUse,
  ) {
    this.name = new BoundName(use.attribute);
    this.form = formOf(use.attribute.type);
  }

  /** Whether it is required and can have only one value, which writing then supplies. */
  get isFixed(): boolean {
    return this.use.isRequired && this.use.valueConstraint?.kind === 'fixed';
  }
}

/** The children of one name in a type, or all those under its wildcards. */
export class ChildMember {
  key = ANY_KEY;
  /** The declarations of the name, which all have one type (Part 1 §3.8.6). A wildcard has none. */
  readonly declarations: SchemaElement[] = [];
  /** The documentation of the first reference to it that has any. */
  documentation = '';
  isArray = false;
  /** Whether every object has its key. */
  isRequired = false;
  /** Whether it has its key, is in `#content`, or has its key until a document interleaves it with a wildcard. */
  place: 'key' | 'content' | 'either' = 'key';
  /** Children are written by rank, and those of one rank as they are given. */
  rank = 0;
  /** Where the name also has earlier places with a fixed count, the rank of each and how many go there or before. */
  earlier: { readonly end: number; readonly rank: number }[] | undefined = undefined;
  /** The member that came after it the last time. As a guess, it gains some 10% on the row `schema.parse`. */
  follower: ChildMember | undefined = undefined;
  private declaredMapping: Mapping | undefined = undefined;

  /** `name` is `undefined` for the wildcards. */
  constructor(readonly name: BoundName | undefined) {}

  /** The mapping of the declared type. It is made when first used, since a document needs few of a schema's types. */
  get mapping(): Mapping {
    this.declaredMapping ??= mappingOf(this.declarations[0]?.type ?? anyType());
    return this.declaredMapping;
  }

  /** Whether an empty element stands for a value of the schema's. */
  get hasDefault(): boolean {
    return this.declarations.some(({ valueConstraint }) => valueConstraint !== undefined);
  }

  /** Whether it can be `null`. */
  get isNillable(): boolean {
    return this.declarations.some(({ isNillable }) => isNillable);
  }

  /** The rank of the child at `index` among those of its name. */
  rankAt(index: number): number {
    const { earlier = [] } = this;
    let [low, high] = [0, earlier.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (index < earlier[middle].end) high = middle;
      else low = middle + 1;
    }
    return earlier[low]?.rank ?? this.rank;
  }

  /** Gives the next `count` children of this name a rank of their own. */
  addEarlier(count: number, rank: number): void {
    this.earlier ??= [];
    this.earlier.push({ end: count + (this.earlier.at(-1)?.end ?? 0), rank });
  }
}

/** The keys of an object, and what each stands for. */
export class Mapping {
  /** `tree` is an `XMLElement`, `text` has no children, and `mixed` has text among them. */
  readonly content: 'tree' | 'text' | 'elements' | 'mixed';
  /** The form of the text. Mixed content without children has none, and is a string. */
  readonly form: ValueForm | undefined;
  readonly attributes = new NameMap<AttributeMember>();
  readonly takesAnyAttribute: boolean;
  /** In the schema's order. */
  readonly children = new NameMap<ChildMember>();
  readonly wildcard: ChildMember | undefined = undefined;
  /** Whether some child is in `#content`, always or at times. */
  readonly hasContent: boolean;
  /** The required attributes that can have only one value, and so need no key. */
  readonly fixedAttributes: readonly AttributeMember[];
  readonly byKey = new Map<string, AttributeMember | ChildMember>();
  /** The child that came first the last time. */
  private leader: ChildMember | undefined = undefined;
  private readonly anyChild = new ChildMember(undefined);

  constructor(readonly type: SchemaType) {
    const complex = type.kind === 'complex' ? type : undefined;
    const simpleType = type.kind === 'complex' ? type.simpleType : type;
    this.form = simpleType && formOf(simpleType);
    this.takesAnyAttribute = complex?.attributeWildcard !== undefined;
    this.addAttributes(complex?.attributes.values ?? []);
    const members = complex?.particle ? this.addChildren(complex.particle) : [];
    if (members.includes(this.anyChild)) this.wildcard = this.anyChild;
    const isMixed = complex?.content === 'mixed';
    if (isAnyType(type)) this.content = 'tree';
    else this.content = simpleType || (isMixed && members.length === 0) ? 'text' : isMixed ? 'mixed' : 'elements';
    if (isMixed) for (const member of members) member.place = 'content';
    for (const member of members) member.isRequired &&= member.place === 'key';
    this.fixedAttributes = this.attributes.values.filter(({ isFixed }) => isFixed);
    this.hasContent = members.some(({ place }) => place !== 'key');
  }

  /** Whether the value is the text alone, unless a document has an attribute that the type does not declare. */
  get isBare(): boolean {
    return this.content === 'text' && this.attributes.values.length === 0;
  }

  /** The child with this key, which comes after `previous`. */
  childByKey(key: string, previous: ChildMember | undefined): ChildMember | undefined {
    const guess = previous === undefined ? this.leader : previous.follower;
    if (guess !== undefined && guess.key === key) return guess;
    const member = this.byKey.get(key);
    return member instanceof ChildMember ? this.remember(previous, member) : undefined;
  }

  /** The declared child with this name, which comes after `previous`. */
  childByName({ namespaceURI, localName }: ComponentName, previous: ChildMember | undefined): ChildMember {
    const guess = previous === undefined ? this.leader : previous.follower;
    if (guess !== undefined && guess.key === localName && namespaceURI === guess.name?.namespaceURI) return guess;
    return this.remember(previous, this.children.get(namespaceURI, localName) as ChildMember);
  }

  private remember(previous: ChildMember | undefined, member: ChildMember): ChildMember {
    if (previous === undefined) this.leader = member;
    else previous.follower = member;
    return member;
  }

  /** The members that a particle can match: several for a substitution group. */
  readonly membersOf = ({ term, documentation }: Leaf): ChildMember[] => {
    if (term.kind === 'wildcard') return [this.anyChild];
    return concreteTerms([term]).map((element) => {
      const member = this.children.obtain(element, () => new ChildMember(new BoundName(element)));
      if (!member.declarations.includes(element)) member.declarations.push(element);
      if (element === term) member.documentation ||= documentation;
      return member;
    });
  };

  private addAttributes(all: readonly AttributeUse[]): void {
    const uses = all.filter(({ attribute }) => attribute.namespaceURI !== XSI_NAMESPACE);
    const keys = keysOf(uses.map(({ attribute }) => attribute));
    uses.forEach((use, index) => {
      const member = new AttributeMember(intern(ATTRIBUTE_PREFIX + keys[index]), use);
      this.attributes.add(use.attribute, member);
      this.byKey.set(member.key, member);
    });
  }

  private addChildren(particle: Particle): ChildMember[] {
    const counts = countOccurrences(particle, this.membersOf);
    const keys = keysOf(this.children.values.map(({ name }) => name as BoundName));
    this.children.values.forEach((member, index) => {
      member.key = keys[index];
    });
    for (const [member, { min, max }] of counts) {
      member.isRequired = min > 0;
      member.isArray = max > 1 || member === this.anyChild;
      this.byKey.set(member.key, member);
    }
    // The children of an `xs:all` share one rank, and so keep the order of their keys.
    if (particle.term.kind !== 'all' && counts.size > 1) this.rankChildren(particle, [...counts.keys()]);
    return [...counts.keys()];
  }

  private rankChildren(particle: Particle, members: readonly ChildMember[]): void {
    let groups = this.groupPlaces(particle, true, true);
    const isTangled = (group: readonly Place[]): boolean =>
      group.length > 1 && group.some(({ member, count }) => count !== undefined || isSplit.has(member));
    const isSplit = new Set(groups.flat().flatMap(({ member, count }) => (count === undefined ? [] : member)));
    const splits = !groups.some(isTangled);
    if (!splits) groups = this.groupPlaces(particle, false, true);
    let rank = 0;
    for (const group of groups) {
      const isOpen = group.length > 1 && group.some(({ member }) => member === this.anyChild);
      for (const part of isOpen ? this.untangleWildcard(particle, splits, group, members) : [group]) {
        for (const { member, count } of part) {
          if (count === undefined) member.rank = rank;
          else member.addEarlier(count, rank);
          member.place = part.length > 1 ? 'content' : isOpen ? 'either' : 'key';
        }
        rank++;
      }
    }
  }

  /** The order in which to write a group that has a wildcard, where a document does not interleave that. */
  private untangleWildcard(
    particle: Particle,
    splits: boolean,
    group: readonly Place[],
    members: readonly ChildMember[],
  ): (readonly Place[])[] {
    const inGroup = new Set(group.map(({ member }) => member));
    const named = this.groupPlaces(particle, splits, false).filter(([{ member }]) => inGroup.has(member));
    if (named.every((part) => part.length > 1)) return [group];
    const wildcard = [{ member: this.anyChild, count: undefined }];
    return members.find((member) => inGroup.has(member)) === this.anyChild
      ? [wildcard, ...named]
      : [...named, wildcard];
  }

  /** If `splits`, a name that every document has a fixed number of times and then again has a place for each. */
  private groupPlaces(particle: Particle, splits: boolean, withWildcard: boolean): Place[][] {
    const last = new Map<ChildMember, Place>();
    const latest = new Map<ChildMember, Place>();
    const groups = groupByOrder(particle, (leaf, isCertain) => {
      const members = leaf.term.kind === 'wildcard' && !withWildcard ? [] : this.membersOf(leaf);
      const isFixed = splits && isCertain && leaf.min === leaf.max && members.length === 1;
      return members.map((member) => {
        const count = isFixed && member.name ? leaf.max : undefined;
        const place = last.get(member) ?? { member, count };
        if (count === undefined) last.set(member, place);
        latest.set(member, place);
        return place;
      });
    });
    for (const place of latest.values()) place.count = undefined;
    return groups;
  }
}

/** Where children of a member stand: `count` of them, or all that are left. */
interface Place {
  readonly member: ChildMember;
  count: number | undefined;
}

const mappings = new WeakMap<SchemaType, Mapping>();
const rootTables = new WeakMap<SchemaModel, Roots>();

/** The mapping of the elements of a type. */
export function mappingOf(type: SchemaType): Mapping {
  let mapping = mappings.get(type);
  if (mapping === undefined) {
    mapping = new Mapping(type);
    mappings.set(type, mapping);
  }
  return mapping;
}

/** The elements that may be a root. */
export type Roots = Pick<Mapping, 'children' | 'byKey'>;

/** The roots of a schema, as the members of the object that holds a document. */
export function rootsOf(model: SchemaModel): Roots {
  let roots = rootTables.get(model);
  if (roots !== undefined) return roots;
  roots = { children: new NameMap(), byKey: new Map() };
  const elements = model.elements.values.filter(
    (element) => !element.isAbstract && (model.roots?.has(element) ?? true),
  );
  for (const [index, key] of keysOf(elements).entries()) {
    const member = memberOf(elements[index], key);
    roots.children.add(elements[index], member);
    roots.byKey.set(key, member);
  }
  rootTables.set(model, roots);
  return roots;
}

/** An element on its own, outside any type. A root with an `xsi:type` needs no declaration. */
export function memberOf(element: SchemaElement | ComponentName, key: string): ChildMember {
  const member = new ChildMember(new BoundName(element));
  member.key = key;
  if ('kind' in element) member.declarations.push(element);
  return member;
}

/** The key of a name that must show its namespace. A name in no namespace has none to show. */
export function fullKey({ namespaceURI, localName }: ComponentName): string {
  return namespaceURI === '' ? localName : expandedKey(namespaceURI, localName);
}

/** The key of each of some different names: its local name, unless another has that too. */
function keysOf(names: readonly ComponentName[]): string[] {
  const counts = new Map<string, number>();
  for (const { localName } of names) counts.set(localName, (counts.get(localName) ?? 0) + 1);
  return names.map((name) => (counts.get(name.localName) === 1 ? name.localName : intern(fullKey(name))));
}
