import { DOCUMENT_FRAGMENT, ELEMENT } from '../shared/node-types.js';

/** A node of any DOM: a browser's, xmldom, jsdom, slimdom. Its `nodeType` says what else is read from it. */
export interface DOMNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly parentNode: DOMNode | null;
  readonly firstChild: DOMNode | null;
  readonly nextSibling: DOMNode | null;
  /** Of an element. */
  readonly localName?: string | null | undefined;
  /** Of an element. */
  readonly namespaceURI?: string | null | undefined;
  /** Of an element. */
  readonly prefix?: string | null | undefined;
}

/** A node made without a namespace, as by `setAttribute`, has its whole name here, with any colon. */
export interface AttributeNode extends DOMNode {
  readonly name: string;
  readonly value: string;
}

/** An element of any DOM. */
export interface ElementNode extends DOMNode {
  readonly attributes: ArrayLike<AttributeNode>;
  /** Of an HTML `template`. Other elements have a property of this name that is not a node. */
  readonly content?: DOMNode | undefined;
}

/** A DOCTYPE of any DOM. */
export interface DoctypeNode extends DOMNode {
  readonly publicId: string | null;
  readonly systemId: string | null;
  /** Only xmldom still has it. */
  readonly internalSubset?: string | null | undefined;
}

/** The node that holds the children of `node`: for a `template` its content (HTML §4.12.3). */
export function containerOf(node: DOMNode): DOMNode {
  if (node.localName !== 'template' || node.firstChild) return node;
  const { content } = node as ElementNode;
  return content?.nodeType === DOCUMENT_FRAGMENT ? content : node;
}

/** The elements from the outermost down to `node`. */
export function elementsDownTo(node: DOMNode | null): ElementNode[] {
  const elements: ElementNode[] = [];
  for (let at = node; at?.nodeType === ELEMENT; at = at.parentNode) elements.push(at as ElementNode);
  return elements.reverse();
}
