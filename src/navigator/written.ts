import type { ReaderDoctype } from '../contracts/xml-reader.js';
import type { Declaration } from '../syntax/xml-declaration.js';

// An edited document knows more of how it is written than XPath's data model holds, and the reader's events tell it.

/** An event that is no node. The `text` of a reference is `undefined` where it is not known. */
export type WrittenPiece =
  | { readonly type: 'characters' | 'cdata' | 'space'; readonly text: string }
  | { readonly type: 'entityReference'; readonly name: string; readonly text: string | undefined }
  | { readonly type: 'doctype'; readonly text: string; readonly doctype: ReaderDoctype };

/** A document with its prolog. */
export interface WrittenDocument<Node> {
  readonly declaration: Declaration;
  readonly encoding: string;
  /** Its children, with the DOCTYPE and the space between them. */
  readonly content: readonly (Node | WrittenPiece)[];
}
