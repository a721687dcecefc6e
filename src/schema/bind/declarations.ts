import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import type { Particle, SchemaElement, SchemaModel, SchemaType } from '../model/components.js';
import { allowsNamespace } from '../model/wildcards.js';

/** What a schema declares anywhere, for the calls that have a name but no place. */
export interface Declared {
  /** The global and the local elements, by local name. */
  readonly elements: ReadonlyMap<string, readonly SchemaElement[]>;
  /** The local names of the elements that some type has as children. */
  readonly childNames: ReadonlySet<string>;
  /** The local names of all attributes, or `undefined` if a wildcard lets in others that have no namespace. */
  readonly attributeNames: ReadonlySet<string> | undefined;
  /** Whether some element or attribute can hold a qualified name, `xsi:type` aside. */
  readonly hasQNames: boolean;
  /** Whether a document can have elements that are not declared. */
  readonly hasWildcard: boolean;
}

const known = new WeakMap<SchemaModel, Declared>();

/** Looks through all of a schema, once. */
export function declaredIn(model: SchemaModel): Declared {
  const declared = known.get(model) ?? search(model);
  known.set(model, declared);
  return declared;
}

function search(model: SchemaModel): Declared {
  const elements = new Map<string, SchemaElement[]>();
  const parts = new Set<SchemaType | Particle['term']>(model.elements.values);
  for (const type of model.types.values) if (type.namespaceURI !== XSD_NAMESPACE) parts.add(type);
  for (const { namespaceURI, type } of model.attributes.values) if (namespaceURI !== XSI_NAMESPACE) parts.add(type);
  const childNames = new Set<string>();
  const attributeNames = new Set(model.attributes.values.map(({ localName }) => localName));
  let hasQNames = false;
  let takesAnyAttribute = false;
  for (const part of parts) {
    if (part.kind === 'element') {
      if (!elements.get(part.localName)?.push(part)) elements.set(part.localName, [part]);
      parts.add(part.type);
    } else if (part.kind === 'simple') hasQNames ||= part.hasQNames;
    else if (part.kind === 'complex') {
      for (const { attribute } of part.attributes.values) {
        parts.add(attribute.type);
        attributeNames.add(attribute.localName);
      }
      takesAnyAttribute ||= part.attributeWildcard !== undefined && allowsNamespace(part.attributeWildcard, '');
      const content = part.simpleType ?? part.particle?.term;
      if (content) parts.add(content);
    } else if (part.kind !== 'wildcard') {
      for (const { term } of part.particles) {
        parts.add(term);
        if (term.kind === 'element') for (const { localName } of [term, ...term.substitutes]) childNames.add(localName);
      }
    }
  }
  const hasWildcard = [...parts].some(({ kind }) => kind === 'wildcard');
  return {
    elements,
    childNames,
    attributeNames: takesAnyAttribute ? undefined : attributeNames,
    hasQNames,
    hasWildcard,
  };
}
