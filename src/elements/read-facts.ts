import type { Declarations } from '../contracts/internal-cursor.js';
import type { ReaderLocation } from '../contracts/xml-reader.js';
import type { PathNamespaces } from '../path/path.js';
import type { Aside } from './asides.js';
import type { XMLElement } from './xml-element.js';

/** How an element stood in the input. An `ancestor` lies around a match on a stream, and has no content. */
export type Form = 'tag-pair' | 'empty-tag' | 'ancestor';

/** The key of `ReadElement`'s parent. These are symbols, so that a user's own member cannot hide them. */
export const READ_IN: unique symbol = Symbol('readIn');
/** The key of its comments and instructions. */
export const ASIDES: unique symbol = Symbol('asides');
/** The key of the declarations that were in scope. */
export const DECLARATIONS: unique symbol = Symbol('declarations');
/** The key of those among them that its own tag made. */
export const OWN_DECLARATIONS: unique symbol = Symbol('ownDeclarations');
/** The key of its `Form`. */
export const FORM: unique symbol = Symbol('form');
/** The key of its location. */
export const LOCATION: unique symbol = Symbol('location');
/** The key of its tree's option `namespaces`. */
export const PATH_NAMESPACES: unique symbol = Symbol('pathNamespaces');

/** What the navigator needs of an element that was read, beyond its content. */
export interface ReadElement extends XMLElement {
  readonly [READ_IN]: ReadElement | undefined;
  readonly [ASIDES]: readonly Aside[] | undefined;
  readonly [DECLARATIONS]: Declarations | undefined;
  readonly [OWN_DECLARATIONS]: Declarations | undefined;
  readonly [FORM]: Form;
  readonly [LOCATION]: ReaderLocation;
  readonly [PATH_NAMESPACES]: PathNamespaces;
}

/** An element among a tree's `children`, where a user may also have put one of another kind. */
export type HeldElement = XMLElement & Partial<ReadElement>;

/** Whether an element was read into a tree. */
export function isRead(element: HeldElement): element is ReadElement {
  return element[FORM] !== undefined;
}
