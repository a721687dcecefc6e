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
const allowedNames = new WeakMap<SchemaElement, readonly string[]>();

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
  if (typeof text !== 'string') return typeFault(model, element, `The xsi:type ${quote(value)} ${text.reason}`);
  const { namespaceURI = '', localName = '' } = resolveQName(text, context) ?? {};
  const type = model.types.get(namespaceURI, localName);
  if (type === undefined) {
    const namespace = namespaceURI === '' ? 'no namespace' : `the namespace ${namespaceURI}`;
    return typeFault(model, element, `The schema has no type ${localName} in ${namespace}`);
  }
  if (isAbstract(type)) return abstractType(model, element, type);
  return !element || typesAllowedFor(model, element).has(type) ? type : wrongInstanceType(model, element, text);
}

/** An `xsi:type` that names no type which `element` can have. */
export function wrongInstanceType(model: SchemaModel, element: SchemaElement, text: string): Fault {
  return typeFault(model, element, `The xsi:type ${quote(text)} cannot stand for ${describeType(element.type)}`);
}

/** An element whose type only stands for others. */
export function abstractType(model: SchemaModel, element: SchemaElement | undefined, type: SchemaType): Fault {
  return typeFault(model, element, `An element cannot have ${describeType(type)}, which only stands for other types`);
}

function typeFault(model: SchemaModel, element: SchemaElement | undefined, problem: string): Fault {
  if (!element) return [problem, 'In xsi:type, name a type of the schema.', 'type'];
  const names =
    allowedNames.get(element) ??
    Object.freeze([...typesAllowedFor(model, element)].map(({ localName }) => localName ?? ''));
  allowedNames.set(element, names);
  if (names.length === 0) return [problem, 'The schema has no type for xsi:type here.', 'type'];
  return [problem, `In xsi:type, name ${listAlternatives(names)}.`, 'type', names];
}
