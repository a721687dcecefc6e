import type { InternalCursor } from '../contracts/internal-cursor.js';
import type { NavigatorNode } from '../navigator/node.js';

/** A cursor, with the node of its event where the input is one. */
export type NodeCursor = InternalCursor & { readonly node?: NavigatorNode | undefined };

/** Makes a value of one element after another, with the option `shape` or without. */
export interface ElementBuilder {
  /** The value of the element, once it has ended. */
  readonly result: unknown;
  /** Whether blanks are text and not layout where the next element stands. */
  keepsBlanks?: boolean;
  /** If it tells CDATA and references from other text, the elements with those in the trees that it is to read. */
  readonly withLiteralText?: WeakSet<object> | undefined;
  /** Starts the element at whose start tag `cursor` stands. */
  start(cursor: NodeCursor): void;
  /** Takes the events that `cursor` has buffered. Returns whether the element has ended. */
  readOn(cursor: NodeCursor): boolean;
}
