// `xsi:type`: which types may stand for the declared one (Part 1 §3.3.4, clause 4).

import { builtInType } from '../../datatypes/built-in-types.js';
import { resolveQName } from '../../datatypes/primitives.js';
import type { SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import { listAlternatives } from '../../datatypes/wording.js';
import { quote } from '../../errors/errors.js';
import type { SchemaElement, SchemaModel, SchemaType } from '../model/components.js';
import { isDerivedFrom } from '../model/derivation.js';
import { describeType, type Fault } from './faults.js';

const allowedTypes = new WeakMap<SchemaElement, ReadonlySet<SchemaType>>();

/** Whether no element can have `type` itself. */
export function isAbstract(type: SchemaType): boolean {
  return type.kind === 'complex' && type.isAbstract;
}

/** The types that the `xsi:type` of an element may name. */
export function typesAllowedFor(model: SchemaModel, element: SchemaElement): ReadonlySet<SchemaType> {
  let types = allowedTypes.get(element);
  if (types === undefined) {
    const declared = element.type;
    const blocked = new Set([...element.block, ...(declared.kind === 'complex' ? declared.block : [])]);
    types = new Set(model.types.values.filter((type) => !isAbstract(type) && isDerivedFrom(type, declared, blocked)));
    allowedTypes.set(element, types);
  }
  return types;
}

/** The type that the `xsi:type` of an element names, or what is wrong with it. */
export function resolveInstanceType(
  model: SchemaModel,
  element: SchemaElement | undefined,
  value: string,
  context: ValueContext,
): SchemaType | Fault {
  const text = (builtInType('QName') as SimpleType).check(value, context);
  if (typeof text !== 'string') return [`The xsi:type ${quote(value)} ${text.reason}`, adviseType(model, element)];
  const { namespaceURI = '', localName = '' } = resolveQName(text, context) ?? {};
  const type = model.types.get(namespaceURI, localName);
  if (type === undefined) {
    const namespace = namespaceURI === '' ? 'no namespace' : `the namespace ${namespaceURI}`;
    return [`The schema has no type ${localName} in ${namespace}`, adviseType(model, element)];
  }
  if (isAbstract(type)) return abstractType(model, element, type);
  return !element || typesAllowedFor(model, element).has(type) ? type : wrongInstanceType(model, element, text);
}

/** An `xsi:type` that names no type which `element` can have. */
export function wrongInstanceType(model: SchemaModel, element: SchemaElement, text: string): Fault {
  return [`The xsi:type ${quote(text)} cannot stand for ${describeType(element.type)}`, adviseType(model, element)];
}

/** An element whose type only stands for others. */
export function abstractType(model: SchemaModel, element: SchemaElement | undefined, type: SchemaType): Fault {
  return [
    `An element cannot have ${describeType(type)}, which only stands for other types`,
    adviseType(model, element),
  ];
}

function adviseType(model: SchemaModel, element: SchemaElement | undefined): string {
  if (!element) return 'In xsi:type, name a type of the schema.';
  const names = [...typesAllowedFor(model, element)].map(({ localName }) => localName ?? '');
  return names.length > 0
    ? `In xsi:type, name ${listAlternatives(names)}.`
    : 'The schema has no type for xsi:type here.';
}
