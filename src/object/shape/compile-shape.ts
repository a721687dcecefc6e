import { isRecord } from '../../engine/records.js';
import { intern } from '../../engine/strings.js';
import { quote } from '../../errors/errors.js';
import { invalidOption } from '../../options/option-set.js';
import { isNCName } from '../../syntax/names.js';
import { isValueType, TYPE_NAMES, type ValueType } from '../conversions.js';
import { isAttributeKey, parseExpandedKey } from '../keys.js';
import type { ResolvedObjectOptions } from '../options.js';

/** Up to this many keys, a scan finds those of a name sooner than a map does. */
const MOST_SCANNED = 8;
const NO_FIELDS: readonly Field[] = [];

/** A key of a shape: what it matches, and what it makes of that. */
export interface Field {
  /** As the result has it, without `?`. */
  readonly key: string;
  /** Its place among the keys of its object. */
  readonly index: number;
  readonly isOptional: boolean;
  readonly isArray: boolean;
  readonly localName: string;
  /** The prefix that the document must have, or `*` for any. It is `''` also where there is a `namespaceURI`. */
  readonly prefix: string;
  readonly namespaceURI: string | undefined;
  /** With neither of these two, the value is the text as it is. */
  readonly type: ValueType | undefined;
  readonly object: ObjectFields | undefined;
}

/** The keys that match one kind of name. */
export class FieldTable {
  readonly fields: Field[] = [];
  private byLocalName: Map<string, Field[]> | undefined = undefined;

  /** The keys among which are those with this local name. */
  candidatesFor(localName: string): readonly Field[] {
    if (this.fields.length <= MOST_SCANNED) return this.fields;
    this.byLocalName ??= this.index();
    return this.byLocalName.get(localName) ?? NO_FIELDS;
  }

  private index(): Map<string, Field[]> {
    const index = new Map<string, Field[]>();
    for (const field of this.fields) index.set(field.localName, [...(index.get(field.localName) ?? []), field]);
    return index;
  }
}

/** The keys of one object in a shape. */
export class ObjectFields {
  /** All, in their order. */
  readonly fields: Field[] = [];
  readonly elements = new FieldTable();
  readonly attributes = new FieldTable();
  text: Field | undefined = undefined;
}

/** The option `shape`, once it is checked. */
export interface CompiledShape {
  /** The key that the document or a match would stand under. */
  readonly field: Field;
  /** The namespace of `''` in the option `namespaces`. */
  readonly defaultURI: string | undefined;
  /** Whether an object has two keys for one local name, which may both take an element. */
  readonly hasNamesakes: boolean;
}

/** Checks the option `shape`, if it is given. An object may hold itself, for a document that nests to any depth. */
export function compileShape(options: ResolvedObjectOptions, extent: 'document' | 'match'): CompiledShape | undefined {
  const { shape, namespaces } = options;
  if (shape === undefined) return undefined;
  const excluded = (['arrays', 'ordered', 'types'] as const).find((name) => options[name]);
  if (excluded) throw invalidOption(`The option shape excludes the option ${excluded}`, 'Say all of it in the shape.');
  if (extent === 'document' && !isRecord(shape)) {
    throw invalidOption(`The shape of a document cannot be ${quote(shape)}`, 'Give an object whose key is its root.');
  }
  const compiled = new Map<object, ObjectFields>();
  const fieldsOf = (object: object): ObjectFields => {
    const fields = compiled.get(object) ?? new ObjectFields();
    compiled.set(object, fields);
    return fields;
  };
  const type = isValueType(shape) ? shape : undefined;
  const object = isRecord(shape) ? fieldsOf(shape) : undefined;
  // A map's iterator also gives what is added meanwhile.
  for (const [given, fields] of compiled) {
    const keys = new Set<string>();
    for (const [written, value] of Object.entries(given)) {
      const { key } = addField(fields, written, value, options, fieldsOf);
      if (keys.has(key)) throw wrongKey(written, 'stands twice', 'Keep it with "?" or without.');
      keys.add(key);
    }
  }
  const hasNamesakes = [...compiled.values()].some(
    ({ elements: { fields } }) => new Set(fields.map(({ localName }) => localName)).size < fields.length,
  );
  const field = { key: '', index: 0, isOptional: false, isArray: false, ...NO_NAME, type, object };
  return { field, defaultURI: namespaces?.[''], hasNamesakes };
}

function addField(
  owner: ObjectFields,
  written: string,
  value: unknown,
  { attributePrefix, textKey, namespaces }: ResolvedObjectOptions,
  fieldsOf: (object: object) => ObjectFields,
): Field {
  const isOptional = written.endsWith('?');
  const key = intern(isOptional ? written.slice(0, -1) : written);
  const isArray = Array.isArray(value) && value.length === 1;
  const item: unknown = isArray ? value[0] : value;
  const type = isValueType(item) ? item : undefined;
  const object = isRecord(item) ? fieldsOf(item) : undefined;
  if (item !== 'string' && type === undefined && object === undefined) {
    const names = ['string', ...TYPE_NAMES].map((name) => `'${name}'`).join(', ');
    const advice = `Give ${names}, a function, an object, or one of these in [ ].`;
    throw wrongKey(written, `cannot have ${quote(value)}`, advice);
  }
  const isText = key === textKey;
  const isAttribute = isAttributeKey(key, attributePrefix, textKey);
  if ((isText && isArray) || ((isText || isAttribute) && object !== undefined)) {
    throw wrongKey(written, `is a text, and cannot have ${quote(value)}`, "Give 'string' or another type.");
  }
  const name = isText ? NO_NAME : nameOf(isAttribute ? key.slice(attributePrefix.length) : key, namespaces);
  if (name === undefined) {
    throw wrongKey(written, 'is no name', `Use name, prefix:name, *:name, ${attributePrefix}name or ${textKey}.`);
  }
  const { localName, prefix, namespaceURI } = name;
  const field: Field = {
    key,
    index: owner.fields.length,
    isOptional,
    isArray,
    localName,
    prefix,
    namespaceURI,
    type,
    object,
  };
  owner.fields.push(field);
  if (isText) owner.text = field;
  else if (!isAttribute) owner.elements.fields.push(field);
  // Without a prefix, a key can be that of an attribute as well as that of an element.
  if (isAttribute || (attributePrefix === '' && !isText && object === undefined)) owner.attributes.fields.push(field);
  return field;
}

type FieldName = Pick<Field, 'localName' | 'prefix' | 'namespaceURI'>;

const NO_NAME: FieldName = { localName: '', prefix: '', namespaceURI: undefined };

function nameOf(text: string, namespaces: ResolvedObjectOptions['namespaces']): FieldName | undefined {
  const expanded = parseExpandedKey(text);
  const colon = expanded ? -1 : text.indexOf(':');
  const localName = intern(expanded?.localName ?? text.slice(colon + 1));
  const prefix = intern(text.slice(0, Math.max(colon, 0)));
  if (!isNCName(localName) || (colon >= 0 && prefix !== '*' && !isNCName(prefix))) return undefined;
  const isBound = prefix !== '' && namespaces !== undefined && Object.hasOwn(namespaces, prefix);
  const namespaceURI = isBound ? namespaces[prefix] : expanded?.namespaceURI;
  return { localName, prefix: isBound ? '' : prefix, namespaceURI };
}

function wrongKey(key: string, problem: string, advice: string): Error {
  return invalidOption(`In the option shape, the key ${quote(key)} ${problem}`, advice);
}
