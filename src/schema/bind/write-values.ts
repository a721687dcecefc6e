// `stringify` and `write`: find the elements that the keys stand for, record their values, and play that to a writer.
import { asInternalWriter, type InternalWriter } from '../../contracts/internal-writer.js';
import { CREATE_VALIDATOR } from '../../contracts/validator.js';
import type { StringWriter, XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../../errors/errors.js';
import { parseExpandedKey } from '../../object/keys.js';
import { kindOf, requireMembers } from '../../object/value-kinds.js';
import type { WriterOptions } from '../../options/writer-options.js';
import { WRITER_OPTIONS } from '../../options/writer-settings.js';
import { isNCName } from '../../syntax/names.js';
import { createStringWriter } from '../../writer/string-writer.js';
import type { SchemaElement, SchemaModel } from '../model/components.js';
import { NameMap } from '../model/name-map.js';
import { NO_SCHEMA_OPTION } from '../validate/all-faults.js';
import type { Frame } from '../validate/frame.js';
import { PlainProof } from '../validate/plain-proof.js';
import { SchemaValidator } from '../validate/validator.js';
import { type Child, Children } from './children.js';
import { declaredIn } from './declarations.js';
import { adviseKey, keysOf, unknownKey } from './key-faults.js';
import { record } from './recorder.js';
import { ChildMember, fullKey, memberOf, rootsOf, mappingOf, TYPE_KEY } from './mapping.js';
import type { CallList } from './call-list.js';

/** The options of `stringify`: the writer's. */
export type SchemaStringifyOptions = Omit<WriterOptions, 'schema'>;

const STRINGIFY_OPTIONS = WRITER_OPTIONS.with(NO_SCHEMA_OPTION);
const modelsByRoot = new WeakMap<SchemaElement, SchemaModel>();

/** An object as a valid document. */
export function stringifyDocument(
  model: SchemaModel,
  document: unknown,
  options: SchemaStringifyOptions | undefined,
): string {
  const { indent, lineWidth, invalidCharacters, nonEscapingElements } = STRINGIFY_OPTIONS.resolve(options);
  // Under these options, the writer changes text or asks the validator where it may.
  const keepsText =
    (indent ?? lineWidth) === undefined && invalidCharacters === 'error' && nonEscapingElements.length === 0;
  const roots = new Children();
  for (const [key, value] of entriesOf(document, 'stringify')) roots.addAll(rootOf(model, key, value), value, false);
  const first = roots.inOrder();
  const declaration = first?.next === undefined && keepsText ? first?.member?.declarations[0] : undefined;
  const proof = declaration && new PlainProof(declaration);
  const tapes: CallList[] = [];
  for (let root = first; root; root = root.next) tapes.push(record(model, root, undefined, proof));
  const writer = createWriter(proof?.holds ? undefined : model, options);
  for (const tape of tapes) tape.play(writer);
  return writer.toString();
}

/** Writes an element for each key, where the writer stands. If it throws, it has written nothing. */
export function writeElements(model: SchemaModel, elements: unknown, target: XMLStreamWriter): void {
  const writer = asInternalWriter(target);
  if (writer === undefined) {
    throw new XMLError('invalid-value', `write cannot write to ${quote(target)}`, 'Give a writer second.');
  }
  writer.atomically(() => {
    writer.completeStartTag();
    const { validator } = writer;
    const own = validator instanceof SchemaValidator && validator.model === model ? validator : undefined;
    const parent = own?.frame;
    const isTop = own ? parent === undefined : writer.depth === 0 && !writer.getProperty('fragment');
    const children = new Children();
    /** Those that the writer is not sure to check. */
    const unchecked = new Set<Child['member']>();
    writer.guard(() => {
      for (const [key, value] of entriesOf(elements, 'write')) {
        const placed = isTop ? rootOf(model, key, value) : parent && childOf(model, parent, key);
        const member = placed ?? elementAnywhere(model, key, own !== undefined);
        if (!(own && placed)) unchecked.add(member);
        if (!placed && parent?.type) member.rank = mappingOf(parent.type).wildcard?.rank ?? 0;
        children.addAll(member, value, false);
      }
    });
    for (let child = children.inOrder(); child; child = child.next) {
      const tape = writer.guard((element: Child) => record(model, element, parent), child);
      if (unchecked.has(child.member)) checkAlone(model, child.member?.declarations[0], tape, writer);
      tape.play(writer);
    }
  });
}

function entriesOf(object: unknown, caller: string): [string, unknown][] {
  return Object.entries(requireMembers(object, caller)).filter(([, value]) => value !== undefined);
}

/** With a model, the writer validates. */
function createWriter(
  model: SchemaModel | undefined,
  options: SchemaStringifyOptions | undefined,
): InternalWriter & StringWriter {
  const schema = model && { [CREATE_VALIDATOR]: () => new SchemaValidator(model) };
  return createStringWriter({ ...options, schema }) as InternalWriter & StringWriter;
}

function rootOf(model: SchemaModel, key: string, value: unknown): ChildMember {
  const roots = rootsOf(model);
  const known = roots.byKey.get(key);
  if (known instanceof ChildMember) return known;
  const name = parseExpandedKey(key) ?? { namespaceURI: '', localName: key };
  const named = roots.children.get(name.namespaceURI, name.localName);
  if (named) return named;
  // A root that is not declared can still have an `xsi:type`.
  const hasType = value !== null && (kindOf(value) === 'markup' || Object.hasOwn(value as object, TYPE_KEY));
  if (hasType && model.roots === undefined && isNCName(name.localName)) {
    return memberOf(name, key);
  }
  throw new XMLError(
    'not-valid',
    `The schema has no root ${quote(key)}`,
    adviseKey(key, keysOf(roots.children.values)),
  );
}

/** What `key` is in the open element. `undefined` if it can only be an element under a wildcard. */
function childOf(model: SchemaModel, frame: Frame, key: string): ChildMember | undefined {
  if (frame.type === undefined) return undefined;
  const mapping = mappingOf(frame.type);
  const member = mapping.byKey.get(key);
  if (member instanceof ChildMember) return member;
  if (mapping.wildcard && elementsCalled(model, key).some(({ isGlobal }) => isGlobal)) return undefined;
  throw unknownKey(model, mapping, frame.localName, key, keysOf(mapping.children.values));
}

function elementsCalled(model: SchemaModel, key: string): readonly SchemaElement[] {
  const name = parseExpandedKey(key);
  const elements = declaredIn(model).elements.get(name?.localName ?? key) ?? [];
  return name ? elements.filter(({ namespaceURI }) => namespaceURI === name.namespaceURI) : elements;
}

/** The one element that `key` can mean where the schema says nothing of the place: a global one, or else a local one. */
function elementAnywhere(model: SchemaModel, key: string, isUnderSchema: boolean): ChildMember {
  const all = elementsCalled(model, key);
  const globals = all.filter(({ isGlobal }) => isGlobal);
  const [first, ...others] = globals.length > 0 ? globals : all;
  if (first === undefined) {
    const advice = adviseKey(key, [...declaredIn(model).elements.keys()]);
    throw new XMLError('not-valid', `The schema has no element ${quote(key)}`, advice);
  }
  const isSameName = others.every(({ namespaceURI }) => namespaceURI === first.namespaceURI);
  if (isSameName && others.every(({ type }) => type === first.type)) return memberOf(first, key);
  const advice =
    isSameName && !isUnderSchema
      ? 'Give the writer this schema as its option schema, so that the place decides.'
      : `Give the key with its namespace, such as ${JSON.stringify(fullKey(first))}.`;
  throw new XMLError('not-valid', `The schema has several elements ${quote(key)}`, advice);
}

/** Throws unless the element on `tape` is valid as a document of its own. It is to go to `writer`. */
function checkAlone(
  model: SchemaModel,
  element: SchemaElement | undefined,
  tape: CallList,
  writer: InternalWriter,
): void {
  const options = {
    version: writer.getProperty('version'),
    invalidCharacters: writer.getProperty('invalidCharacters'),
  };
  const scratch = createWriter(element ? withRoot(model, element) : model, options as SchemaStringifyOptions);
  tape.play(scratch);
  scratch.toString();
}

/** The model in which `element`, which may be local, can be the root. */
function withRoot(model: SchemaModel, element: SchemaElement): SchemaModel {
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
