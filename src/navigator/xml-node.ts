import type { ResolvedName } from '../contracts/emitter.js';
import type { NodeKind } from './node.js';

/** A node that is no element. `Parent` is the kind of element around it: a tree's, or an edited document's. */
export interface XMLNodeIn<Parent> extends ResolvedName {
  readonly kind: Exclude<NodeKind, 'element'>;
  /** The value of an attribute, the URI of a namespace, all the text of a document, or else the node's own text. */
  readonly text: string;
  /** The element that holds it, or `undefined` for a document and what stands beside the root. */
  readonly parent: Parent | undefined;
}
