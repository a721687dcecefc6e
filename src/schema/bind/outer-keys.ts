// The elements that the outermost keys of a call stand for, which have no type around them to say so.
import { quote } from '../../errors/errors.js';
import { parseExpandedKey } from '../../object/keys.js';
import { kindOf } from '../../object/value-kinds.js';
import { isNCName } from '../../syntax/names.js';
import type { SchemaElement, SchemaModel } from '../model/components.js';
import { NameMap } from '../model/name-map.js';
import type { Frame } from '../validate/frame.js';
import { declaredIn } from './declarations.js';
import { adviseKey, keysOf, unknownKey, unknownName } from './key-faults.js';
import { ChildMember, fullKey, mappingOf, memberOf, rootsOf, TYPE_KEY } from './mapping.js';

const modelsByRoot = new WeakMap<SchemaElement, SchemaModel>();

/** The root that `key` stands for, if the schema declares it. */
export function declaredRoot(model: SchemaModel, key: string): ChildMember | undefined {
  const { byKey, children } = rootsOf(model);
  const { namespaceURI, localName } = parseExpandedKey(key) ?? { namespaceURI: '', localName: key };
  return (byKey.get(key) as ChildMember | undefined) ?? children.get(namespaceURI, localName);
}

/** The root that `key` stands for. */
export function rootOf(model: SchemaModel, key: string, value: unknown): ChildMember {
  const declared = declaredRoot(model, key);
  if (declared) return declared;
  const name = parseExpandedKey(key) ?? { namespaceURI: '', localName: key };
  // A root that is not declared can still have an `xsi:type`.
  const hasType = value !== null && (kindOf(value) === 'markup' || Object.hasOwn(value as object, TYPE_KEY));
  if (hasType && model.roots === undefined && isNCName(name.localName)) {
    return memberOf(name, key);
  }
  throw unknownName(`The schema has no root ${quote(key)}`, adviseKey(key, keysOf(rootsOf(model).children.values)));
}

/** What `key` is in the open element. `undefined` if it can only be an element under a wildcard. */
export function childOf(model: SchemaModel, frame: Frame, key: string): ChildMember | undefined {
  if (frame.type === undefined) return undefined;
  const mapping = mappingOf(frame.type);
  const member = mapping.byKey.get(key);
  if (member instanceof ChildMember) return member;
  if (mapping.wildcard && elementsCalled(model, key).some(({ isGlobal }) => isGlobal)) return undefined;
  throw unknownKey(model, mapping, frame.localName, key, keysOf(mapping.children.values));
}

/** All elements, global or local, that `key` can stand for. */
export function elementsCalled(model: SchemaModel, key: string): readonly SchemaElement[] {
  const name = parseExpandedKey(key);
  const elements = declaredIn(model).elements.get(name?.localName ?? key) ?? [];
  return name ? elements.filter(({ namespaceURI }) => namespaceURI === name.namespaceURI) : elements;
}

/** The one element that `key` can mean where the schema says nothing of the place: a global one, or else a local one. */
export function elementAnywhere(model: SchemaModel, key: string, isUnderSchema: boolean): ChildMember {
  const all = elementsCalled(model, key);
  const globals = all.filter(({ isGlobal }) => isGlobal);
  const [first, ...others] = globals.length > 0 ? globals : all;
  if (first === undefined) {
    const advice = adviseKey(key, [...declaredIn(model).elements.keys()]);
    throw unknownName(`The schema has no element ${quote(key)}`, advice);
  }
  const isSameName = others.every(({ namespaceURI }) => namespaceURI === first.namespaceURI);
  if (isSameName && others.every(({ type }) => type === first.type)) return memberOf(first, key);
  const advice =
    isSameName && !isUnderSchema
      ? 'Give the writer this schema as its option schema, so that the place decides.'
      : `Give the key with its namespace, such as ${JSON.stringify(fullKey(first))}.`;
  throw unknownName(`The schema has several elements ${quote(key)}`, advice);
}

/** The model in which `element`, which may be local, can be the root. */
export function withRoot(model: SchemaModel, element: SchemaElement): SchemaModel {
  if (element.isGlobal) return model.roots ? { ...model, roots: undefined } : model;
  let known = modelsByRoot.get(element);
  if (known === undefined) {
    const elements = new NameMap<SchemaElement>();
    for (const each of [element, ...model.elements.values]) elements.obtain(each, () => each);
    known = { ...model, elements, roots: undefined };
    modelsByRoot.set(element, known);
  }
  return known;
}
