import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { XSI_NAMESPACE } from '../../namespaces/bindings.js';
import type { Particle, SchemaElement, SchemaModel, SchemaType } from '../model/components.js';

/** What a schema declares anywhere, for the calls that have a name but no place. */
export interface Declared {
  /** The global and the local elements, by local name. */
  readonly elements: ReadonlyMap<string, readonly SchemaElement[]>;
  /** The local names of the elements that some type has as children. */
  readonly childNames: ReadonlySet<string>;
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
  let hasQNames = false;
  for (const part of parts) {
    if (part.kind === 'element') {
      if (!elements.get(part.localName)?.push(part)) elements.set(part.localName, [part]);
      parts.add(part.type);
    } else if (part.kind === 'simple') hasQNames ||= part.hasQNames;
    else if (part.kind === 'complex') {
      for (const { attribute } of part.attributes.values) parts.add(attribute.type);
      const content = part.simpleType ?? part.particle?.term;
      if (content) parts.add(content);
    } else if (part.kind !== 'wildcard') {
      for (const { term } of part.particles) {
        parts.add(term);
        if (term.kind === 'element') for (const { localName } of [term, ...term.substitutes]) childNames.add(localName);
      }
    }
  }
  return { elements, childNames, hasQNames, hasWildcard: [...parts].some(({ kind }) => kind === 'wildcard') };
}
