import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { XSI_NAMESPACE } from '../namespaces/bindings.js';
import { isBytes, scalarText } from '../writer/values.js';

/** An element or a template, which writes itself. */
export interface Markup {
  writeTo(writer: XMLStreamWriter): unknown;
}

/** How a value in an object is written. `text` takes in whatever only the writer can judge, or refuse. */
export type ValueKind = 'text' | 'members' | 'list' | 'markup';

/** How deep objects go before they are first searched for a circle. */
export const FIRST_CIRCLE_SEARCH = 256;

const PLAIN_OBJECT = '[object Object]';

/** What to write `value` as. It is neither `null` nor `undefined`. */
export function kindOf(value: unknown): ValueKind {
  if (typeof value !== 'object') return 'text';
  if (Array.isArray(value)) return 'list';
  const object = value as Partial<Markup & Iterable<unknown>>;
  if (typeof object.writeTo === 'function') return 'markup';
  if (object[Symbol.iterator] !== undefined) return isBytes(value) || value instanceof String ? 'text' : 'list';
  // To ask for the prototype would take longer than all the rest.
  if (object.constructor === Object) return 'members';
  // A promise or a stream has no members of use, and would be an empty element in silence.
  const isData = Object.prototype.toString.call(value) === PLAIN_OBJECT && !(Symbol.asyncIterator in object);
  return isData && scalarText(value) === undefined && !hidesItsValue(object) ? 'members' : 'text';
}

/** Whether an object has no members but a text of its own, as an amount or an ID with private fields has. */
function hidesItsValue(object: object): boolean {
  return Object.keys(object).length === 0 && (object.toString?.() ?? PLAIN_OBJECT) !== PLAIN_OBJECT;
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
  if (object !== null && kindOf(object) === 'members') return object as Record<string, unknown>;
  const advice = 'Give an object whose key is the name of the element: { order }.';
  throw new XMLError('invalid-value', `${caller} cannot write ${quote(object)}`, advice);
}

/** Throws if the objects that are being written, one in the other, have one twice. */
export function refuseCircle(open: readonly unknown[]): void {
  if (new Set(open).size === open.length) return;
  throw new XMLError('invalid-value', 'Cannot write an object that contains itself', 'Leave out the way back.');
}
