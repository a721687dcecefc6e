import type { NavigatorNode, NodeHolder } from '../../navigator/node.js';
import type { NodeSelector } from '../../navigator/selector.js';
import type { XMLPath } from '../../path/path.js';
import type { EditableDocument, EditableElement } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import type { ElementId } from '../outline/outline.js';
import type { Token } from '../tokens/tokens.js';

/** A node of the navigator, with its place in the outline. */
export interface PlacedNode extends NavigatorNode {
  /** The element itself, or else the one that holds the node. */
  readonly element: ElementId;
  /** The first token of a child or of an attribute in a tag. */
  readonly token: Token;
}

/** The objects by which a user holds the nodes of a document. A node gets one when it is first asked for. */
export interface Handles {
  readonly document: EditedDocument;
  readonly ofDocument: EditableDocument;
  of(element: ElementId): EditableElement & NodeHolder;
  /** The handle of a node that is no element. */
  ofNode(node: PlacedNode): NodeHolder;
  /** The first match of a path, if there is one. `context` may be the document. */
  find(context: ElementId, path: XMLPath | NodeSelector): EditableElement | undefined;
  /** The first match of a path, or `not-found`. */
  get(context: ElementId, path: XMLPath | NodeSelector): EditableElement;
  /** The matches that stand in the file itself, so that a loop can edit each of them. */
  findAll(context: ElementId, path: XMLPath | NodeSelector): EditableElement[];
}
