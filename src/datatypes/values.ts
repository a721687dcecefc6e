// What a text stands for. Each function takes a text as the document has it, which must pass the type's `check`.
import { allPrimitives } from './primitives.js';
import type { SimpleType, ValueContext } from './simple-type.js';
import { itemsOf, normalize } from './white-space.js';

/** One indivisible part of a value. */
export interface Atom {
  /** Neither a list nor a union. */
  readonly type: SimpleType;
  /** With its blanks treated as `type` says. */
  readonly text: string;
}

/** What a key needs to know of a type, which is there before the type is whole. */
export type ValueSpace = Pick<SimpleType, 'variety' | 'primitive' | 'itemType' | 'memberTypes' | 'facets'>;

/** The type that gives `text` its value: for a union the first member that takes it, and else `type` itself. */
export function actualType<T extends ValueSpace>(type: T, text: string, context: ValueContext): T | SimpleType {
  let actual: T | SimpleType = type;
  while (actual.variety === 'union') {
    actual = actual.memberTypes.find((member) => typeof member.check(text, context) === 'string') as SimpleType;
  }
  return actual;
}

/** The items of a list, or else the one value. */
export function* atomsOf(type: SimpleType, text: string, context: ValueContext): Generator<Atom> {
  const actual = actualType(type, text, context);
  const { itemType } = actual;
  if (!itemType) yield { type: actual, text: normalize(text, actual.facets.whiteSpace) };
  else for (const item of itemsOf(text)) yield { type: actualType(itemType, item, context), text: item };
}

/**
 * A string that is the same for equal values and for no others, whatever their types: `1.0` as a `decimal` equals
 * `01` as an `int`, but not `1` as a `float`. The key of a string is that string.
 */
export function valueKey(type: ValueSpace, text: string, context: ValueContext): string {
  const { primitive, itemType, facets } = actualType(type, text, context);
  // XML has neither U+0000 nor U+FFFF, so no string can be taken for a key that is built with them.
  if (itemType) return `\0${itemsOf(text).map((item) => `\uffff${valueKey(itemType, item, context)}`)}`;
  const normalized = normalize(text, facets.whiteSpace);
  if (primitive === undefined || primitive === 'string') return normalized;
  return `\0${primitive} ${allPrimitives()[primitive].canonical(normalized, context)}`;
}
