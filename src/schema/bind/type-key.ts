import { quote, XMLError } from '../../errors/errors.js';
import { isNCName } from '../../syntax/names.js';
import type { SchemaElement, SchemaModel, SchemaType } from '../model/components.js';
import { typesAllowedFor } from '../validate/instance-types.js';
import { requireName } from './value-forms.js';

const byLocalName = new WeakMap<SchemaElement | SchemaModel, Map<string | undefined, SchemaType[]>>();

/** The type that `'@xsi:type'` names: by a qualified name, or by a local name that only one type of the element has. */
export function typeNamed(model: SchemaModel, element: SchemaElement | undefined, name: unknown): SchemaType {
  if (typeof name !== 'string' || !isNCName(name)) {
    const { namespaceURI, localName } = requireName(name);
    const type = model.types.get(namespaceURI, localName);
    if (type) return type;
    throw wrongType(
      model,
      element,
      `The schema has no type ${quote(localName)} in the namespace ${quote(namespaceURI)}`,
    );
  }
  const [type, other] = typesOf(model, element).get(name) ?? [];
  if (type === undefined) throw wrongType(model, element, `The schema has no type ${quote(name)} for this element`);
  if (other === undefined) return type;
  const advice = `Give { namespaceURI, localName }, with a namespace such as ${JSON.stringify(type.namespaceURI)}.`;
  throw new XMLError('not-valid', `The schema has several types ${quote(name)} for this element`, advice);
}

function typesOf(model: SchemaModel, element: SchemaElement | undefined): Map<string | undefined, SchemaType[]> {
  let types = byLocalName.get(element ?? model);
  if (types === undefined) {
    types = new Map();
    for (const type of element ? typesAllowedFor(model, element) : model.types.values) {
      if (!types.get(type.localName)?.push(type)) types.set(type.localName, [type]);
    }
    byLocalName.set(element ?? model, types);
  }
  return types;
}

function wrongType(model: SchemaModel, element: SchemaElement | undefined, problem: string): XMLError {
  const expected = element && ([...typesOf(model, element).keys()] as string[]);
  return new XMLError('not-valid', problem, 'Name the declared type, or one that is derived from it.', { expected });
}
