import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { concatenate } from '../engine/bytes.js';
import { setOwn } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import { XSI_NAMESPACE } from '../namespaces/bindings.js';
import { hasTag, isBytes, scalarText } from '../writer/values.js';

/** An element or a template, which writes itself. */
export interface Markup {
  writeTo(writer: XMLStreamWriter): unknown;
}

/** How a value in an object is written. `text` takes in whatever only the writer can judge, or refuse. */
export type ValueKind = 'text' | 'members' | 'list' | 'markup';

/** How deep objects go before they are first searched for a circle. */
export const FIRST_CIRCLE_SEARCH = 256;

const PLAIN_OBJECT = '[object Object]';

/** The string or number that an instance's `toJSON` gives, and any other value as it is. It comes before `kindOf`. */
export function applyToJSON(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || !isInstance(value)) return value;
  if (isBytes(value) || hasTag(value, 'Date') || hasTag(value, 'URL')) return value;
  const result = toJSON.call(value);
  return typeof result === 'string' || typeof result === 'number' ? result : value;
}

/** Whether `value` is a plain object of members. Not to ask those for a `toJSON` gains 5% on `schema.stringify`. */
export function isPlainMembers(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const object = value as Partial<Markup & Iterable<unknown>>;
  // To ask for the prototype would take longer than all the rest.
  return object.constructor === Object && typeof object.writeTo !== 'function' && object[Symbol.iterator] === undefined;
}

/** What to write `value` as. It is neither `null` nor `undefined`. */
export function kindOf(value: unknown): ValueKind {
  if (typeof value !== 'object') return 'text';
  if (Array.isArray(value)) return 'list';
  if (isPlainMembers(value)) return 'members';
  const object = value as Partial<Markup & Iterable<unknown>>;
  if (typeof object.writeTo === 'function') return 'markup';
  if (object[Symbol.iterator] !== undefined) return isBytes(value) || value instanceof String ? 'text' : 'list';
  // A promise or a stream has no members of use, and would be an empty element in silence.
  const isData = Object.prototype.toString.call(value) === PLAIN_OBJECT && !(Symbol.asyncIterator in object);
  return isData && scalarText(value) === undefined && !hidesItsValue(object) ? 'members' : 'text';
}

/** Whether an object has no members but a text of its own, as an amount or an ID with private fields has. */
function hidesItsValue(object: object): boolean {
  return Object.keys(object).length === 0 && (object.toString?.() ?? PLAIN_OBJECT) !== PLAIN_OBJECT;
}

/** Whether an object has a class. A plain one from another realm has none, though its `Object` is not ours. */
function isInstance(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

/** The own members of an object, and those getters of its class that pass `isKey`. A plain object is returned as it is. */
export function withGetters(object: object, isKey: (name: string) => boolean): Record<string, unknown> {
  const instance = object as Record<string, unknown>;
  if (object.constructor === Object || !isInstance(object)) return instance;
  const members = { ...instance };
  for (let level = object; isInstance(level); level = Object.getPrototypeOf(level)) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(level)))) {
      if (get && !Object.hasOwn(members, key) && isKey(key)) setOwn(members, key, instance[key]);
    }
  }
  return members;
}

/**
 * The members to write where no schema says which getters are keys. Beside own members a getter is taken to be derived
 * from them, but a class with private fields has nothing else to give.
 */
export function membersOf(object: object): Record<string, unknown> {
  const hasOwnMembers = object.constructor === Object || Object.keys(object).length > 0;
  return hasOwnMembers ? (object as Record<string, unknown>) : withGetters(object, () => true);
}

/** The items of a list, after `applyToJSON`. Bytes are copied, since an iterator may fill the same buffer again. */
export function itemsOf(list: Iterable<unknown>): unknown[] {
  return Array.from(list, (item) => (isBytes(item) ? new Uint8Array(item) : applyToJSON(item)));
}

/** The items of a list, with bytes in succession joined: base64 that is padded between them would be broken. */
export function* withBytesJoined(items: Iterable<unknown>): Generator<unknown> {
  const pieces: Uint8Array[] = [];
  for (const item of items) {
    if (isBytes(item)) pieces.push(new Uint8Array(item));
    else if (item !== undefined && item !== null) {
      if (pieces.length > 0) yield concatenate(pieces.splice(0));
      yield item;
    }
  }
  if (pieces.length > 0) yield concatenate(pieces);
}

/** Gives the start tag just written `xsi:nil="true"`, with the prefix that the namespace has, if it has one. */
export function writeNil(writer: XMLStreamWriter): void {
  writer.writeAttribute(writer.getPrefix(XSI_NAMESPACE) || 'xsi', XSI_NAMESPACE, 'nil', 'true');
}

/** The error for a value that cannot stand under `key`. */
export function misplacedValue(value: unknown, key: string, advice: string): XMLError {
  return new XMLError('invalid-value', `Cannot write ${quote(value)} under the key ${quote(key)}`, advice);
}

/** `object`, which `caller` was given to write, and which must have members. */
export function requireMembers(object: unknown, caller: string): Record<string, unknown> {
  if (object !== null && kindOf(applyToJSON(object)) === 'members') return object as Record<string, unknown>;
  const advice = 'Give an object whose key is the name of the element: { order }.';
  throw new XMLError('invalid-value', `${caller} cannot write ${quote(object)}`, advice);
}

/** Throws if the objects that are being written, one in the other, have one twice. */
export function refuseCircle(open: readonly unknown[]): void {
  if (new Set(open).size === open.length) return;
  throw new XMLError('invalid-value', 'Cannot write an object that contains itself', 'Leave out the way back.');
}
