// Items and sequences (Data Model §2). The four commonest types are JavaScript's own, so most values need no object.
import type { DateValue } from '../../datatypes/date-value.js';
import type { Decimal } from '../../datatypes/decimal.js';
import type { Duration } from '../../datatypes/duration-value.js';
import type { NavigatorNode } from '../../navigator/node.js';
import { dynamicError } from '../errors.js';
import { type Family, isNumericFamily, type TypeName } from './types.js';

/** The value of an `xs:QName`, and the name of a variable or a function. */
export interface QName {
  readonly namespaceURI: string;
  readonly localName: string;
  readonly prefix: string;
}

/** What an atomic value holds. Both types of binary data hold capital hexadecimal digits. */
export type Content = string | boolean | number | bigint | Decimal | DateValue | Duration | QName;

/** An atomic value of any type but `xs:string`, `xs:boolean`, `xs:double` and `xs:integer`. */
export class Atom {
  constructor(
    readonly family: Family,
    readonly value: Content,
    readonly type: TypeName = family,
  ) {}
}

/** An `xs:string`, an `xs:boolean`, an `xs:double`, an `xs:integer`, or a value of another atomic type. */
export type Atomic = string | boolean | number | bigint | Atom;

/** A member of a sequence. */
export type Item = Atomic | NavigatorNode;

/** A sequence. One item may stand bare or in an array. An array is shared, and never changes. */
export type Value = Item | readonly Item[];

/** The empty sequence. */
export const EMPTY: readonly never[] = [];

/** Whether a sequence stands in an array. */
export const isArray = Array.isArray as (value: Value) => value is readonly Item[];

/** Whether an item is a node. */
export function isNode(item: Item | undefined): item is NavigatorNode {
  return typeof item === 'object' && !(item instanceof Atom);
}

/** The items of a sequence. */
export function itemsOf(value: Value): readonly Item[] {
  return isArray(value) ? value : [value];
}

/** The first item of a sequence. */
export function firstOf(value: Value): Item | undefined {
  if (!isArray(value)) return value;
  return value.length > 0 ? value[0] : undefined;
}

/** The number of items in a sequence. */
export function countOf(value: Value): number {
  return isArray(value) ? value.length : 1;
}

/** An `xs:untypedAtomic`. */
export function untyped(text: string): Atom {
  return new Atom('untypedAtomic', text);
}

/** An `xs:decimal`. */
export function decimal(value: Decimal): Atom {
  return new Atom('decimal', value);
}

/** Whether the typed value of a node is an `xs:untypedAtomic`, and not an `xs:string` (Data Model §6). */
export function isUntypedNode({ kind }: NavigatorNode): boolean {
  return kind === 'element' || kind === 'attribute' || kind === 'text' || kind === 'document';
}

/** The typed value of an item (§2.4.2). Without a schema that is always one value. */
export function atomize(item: Item): Atomic {
  if (!isNode(item)) return item;
  return isUntypedNode(item) ? untyped(item.text) : item.text;
}

/** The family of a value's type. */
export function familyOf(value: Atomic): Family {
  if (typeof value === 'object') return value.family;
  if (typeof value === 'string') return 'string';
  if (typeof value === 'number') return 'double';
  return typeof value === 'bigint' ? 'integer' : 'boolean';
}

/** The type of a value. */
export function typeOf(value: Atomic): TypeName {
  return typeof value === 'object' ? value.type : familyOf(value);
}

/** What a value holds, which the caller knows by its family. */
export function contentOf<Known extends Content = Content>(value: Atomic): Known {
  return (typeof value === 'object' ? value.value : value) as Known;
}

/** Whether an item is a number of any type. */
export function isNumeric(item: Item): item is Atomic {
  return item instanceof Atom ? isNumericFamily(item.family) : typeof item === 'number' || typeof item === 'bigint';
}

/** A sequence in words, for a message. */
export function describe(value: Value): string {
  const count = countOf(value);
  if (count !== 1) return count === 0 ? 'an empty sequence' : `${count} items`;
  const item = firstOf(value) as Item;
  return isNode(item) ? `a node of the kind ${item.kind}` : `an xs:${typeOf(item)}`;
}

/** The effective boolean value (§2.4.3). */
export function effectiveBoolean(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  const item = firstOf(value);
  if (item === undefined) return false;
  if (isNode(item)) return true;
  if (countOf(value) === 1) {
    const content = contentOf(item);
    const family = familyOf(item);
    if (family === 'decimal') return (content as Decimal).sign !== 0;
    if (typeof content !== 'object' && family !== 'hexBinary' && family !== 'base64Binary') return Boolean(content);
  }
  throw dynamicError('FORG0006', `Cannot take ${describe(value)} as true or false`, 'Compare it, or use exists().');
}
