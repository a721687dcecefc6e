// The values of nodeType (DOM §4.4).
export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const CDATA_SECTION = 4;
export const ENTITY_REFERENCE = 5;
export const PROCESSING_INSTRUCTION = 7;
export const COMMENT = 8;
export const DOCUMENT = 9;
export const DOCUMENT_TYPE = 10;
export const DOCUMENT_FRAGMENT = 11;

/** A node of any DOM: a browser's, xmldom, jsdom, slimdom, linkedom. Its `nodeType` says what else is read from it. */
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
  readonly innerHTML?: string;
  readonly ownerDocument?: { readonly implementation?: unknown } | null;
}

/** A DOCTYPE of any DOM. */
export interface DoctypeNode extends DOMNode {
  readonly name?: string;
  readonly publicId: string | null;
  readonly systemId: string | null;
  /** Only xmldom still has it. */
  readonly internalSubset?: string | null | undefined;
}

/**
 * `node` with the members of the DOM. In a page, `<input name="attributes">` hides that member of its form, and
 * `<img name="firstChild">` that of its document (HTML §4.10.3, §3.1.6). Their prototypes still have the real ones.
 */
export function unshadowed<Node extends DOMNode>(node: Node): Node {
  // Nearly every node leaves here. What hides a member is never a number or a string.
  const name = node?.nodeType === TEXT ? '' : node?.localName;
  if (typeof name === 'string' && name !== 'form') return node;
  const kind = (node as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag];
  if (kind !== 'HTMLFormElement' && kind !== 'HTMLDocument' && kind !== 'Document') return node;
  const prototype = Object.getPrototypeOf(node);
  // The proxy wraps nothing, so that its answers need not agree with the properties that hide the members.
  return new Proxy({} as Node, {
    get(_, key) {
      const member = Reflect.get(key in prototype ? prototype : node, key, node);
      return typeof member === 'function' ? member.bind(node) : member;
    },
  });
}

/** The node after `node` in `parent`. In linkedom a DOCTYPE has no `nextSibling`. */
export function siblingAfter(node: DOMNode, parent: DOMNode | undefined): DOMNode | null {
  const { nextSibling } = node;
  if (nextSibling || node.nodeType !== DOCUMENT_TYPE) return nextSibling;
  const children = Array.from((parent as { childNodes?: ArrayLike<DOMNode> } | undefined)?.childNodes ?? []);
  return children[children.indexOf(node) + 1] ?? null;
}

/** The text of a node of text, CDATA, a comment or an instruction. xmldom 0.8 keeps an edit only in `data`. */
export function dataOf(node: DOMNode): string {
  return (node as { data?: string }).data ?? node.nodeValue ?? '';
}

/** An identifier of a DOCTYPE, without the quotes that xmldom keeps around it. A DOM has `''` for none. */
export function domIdentifier(given: string | null | undefined): string | undefined {
  return given ? given.replace(/^(["'])(.*)\1$/s, '$2') : undefined;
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
  for (let at = node && unshadowed(node); at?.nodeType === ELEMENT; at = at.parentNode && unshadowed(at.parentNode)) {
    elements.push(at as ElementNode);
  }
  return elements.reverse();
}
