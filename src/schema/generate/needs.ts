// What the roots of a module lead to: the types to declare, and the definitions that its XSD texts must keep.

import { builtInType } from '../../datatypes/built-in-types.js';
import { type ChildMember, mappingOf, rootsOf } from '../bind/mapping.js';
import type { Particle, SchemaElement, SchemaModel, SchemaType, Wildcard } from '../model/components.js';
import { isAnyType } from '../model/derivation.js';
import type { ComponentName } from '../model/name-map.js';
import { allowsNamespace } from '../model/wildcards.js';
import { typesAllowedFor } from '../validate/instance-types.js';

/** How a type was first reached. */
export interface Origin {
  /** The element or attribute that has the type. */
  readonly owner: ComponentName | undefined;
  /** The type in which that stands. */
  readonly parent: SchemaType | undefined;
}

/** Whether XML Schema itself defines a type. */
function isBuiltIn(type: SchemaType): boolean {
  return type.kind === 'complex' ? isAnyType(type) : type === builtInType(type.builtIn);
}

/** The other complex types that the `xsi:type` of an element may name. */
export function derivedTypesOf(model: SchemaModel, element: SchemaElement): SchemaType[] {
  if (element.type.kind === 'simple' || isBuiltIn(element.type)) return [];
  return [...typesAllowedFor(model, element)].filter((type) => type !== element.type);
}

/** The types that values can have, those nearest to a root first, and then those that only `others` lead to. */
export function typesToDeclare(model: SchemaModel, others: readonly SchemaType[]): Map<SchemaType, Origin> {
  const origins = new Map<SchemaType, Origin>();
  const reach = (type: SchemaType | undefined, owner?: ComponentName, parent?: SchemaType): void => {
    if (type && !origins.has(type) && !isBuiltIn(type)) origins.set(type, { owner, parent });
  };
  const reachChild = ({ declarations }: ChildMember, parent?: SchemaType): void => {
    for (const element of declarations) {
      reach(element.type, element, parent);
      for (const type of derivedTypesOf(model, element)) reach(type);
    }
  };
  const visited = new Set<SchemaType>();
  const spread = (): void => {
    for (const type of origins.keys()) {
      if (visited.has(type)) continue;
      visited.add(type);
      const mapping = mappingOf(type);
      for (const member of mapping.children.values) reachChild(member, type);
      for (const { use } of mapping.attributes.values) reach(use.attribute.type, use.attribute, type);
      reach(type.kind === 'complex' ? type.simpleType : type.itemType);
    }
  };
  for (const root of rootsOf(model).children.values) reachChild(root);
  spread();
  for (const type of others) reach(type);
  spread();
  return origins;
}

/**
 * The global elements, attributes and types that documents with the schema's roots can use, each as `space name`. What
 * their definitions refer to is left to the text. A type that only the `xsi:type` of a built-in one could name is not
 * among them, or every simple type would be.
 */
export function definitionsToKeep(model: SchemaModel): Set<string> {
  const parts = new Set<SchemaType | Particle['term']>(model.roots);
  const kept = new Set<string>();
  const checkedBy = <Global extends ComponentName>(wildcard: Wildcard | undefined, all: readonly Global[]): Global[] =>
    all.filter(
      (each) => wildcard && wildcard.processContents !== 'skip' && allowsNamespace(wildcard, each.namespaceURI),
    );
  for (const part of parts) {
    if (part.kind === 'element') {
      if (part.isGlobal) kept.add(`element ${part.localName}`);
      const types = isBuiltIn(part.type) ? [] : typesAllowedFor(model, part);
      for (const next of [part.type, ...types, ...part.substitutes]) parts.add(next);
    } else if (part.kind === 'wildcard') {
      for (const element of checkedBy(part, model.elements.values)) parts.add(element);
      // An element that is not declared can have any type.
      if (part.processContents !== 'skip') for (const type of model.types.values) parts.add(type);
    } else if ('particles' in part) for (const { term } of part.particles) parts.add(term);
    else {
      if (part.localName !== undefined) kept.add(`type ${part.localName}`);
      if (part.kind === 'simple') continue;
      if (part.particle) parts.add(part.particle.term);
      for (const { localName } of checkedBy(part.attributeWildcard, model.attributes.values)) {
        kept.add(`attribute ${localName}`);
      }
    }
  }
  return kept;
}
