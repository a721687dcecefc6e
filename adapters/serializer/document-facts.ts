import { XMLError } from '../../src/index.js';
import type { DOMNode } from '../dom/index.js';
import { domIdentifier } from '../shared/dom-identifier.js';
import { DOCUMENT_TYPE, ELEMENT } from '../shared/node-types.js';

const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

function childOfType(parent: DOMNode, nodeType: number): DOMNode | null {
  if (typeof parent?.nodeType !== 'number') {
    throw new XMLError('invalid-value', 'This is not a DOM document', 'Pass a document.');
  }
  let child = parent.firstChild;
  while (child && child.nodeType !== nodeType) child = child.nextSibling;
  return child;
}

/** `html` or `xhtml` for a document whose root is `html`, else `xml`. */
export function methodOf(document: DOMNode): 'xml' | 'html' | 'xhtml' {
  const root = childOfType(document, ELEMENT);
  if (root?.nodeName.toLowerCase() !== 'html') return 'xml';
  // An HTML parser puts its elements in the XHTML namespace too.
  if (!root.namespaceURI || (document as { contentType?: string }).contentType === 'text/html') return 'html';
  return root.namespaceURI === XHTML_NAMESPACE ? 'xhtml' : 'xml';
}

/** An identifier of the DOCTYPE of a document. */
export function identifierOf(document: DOMNode, which: 'publicId' | 'systemId'): string | null {
  const doctype = childOfType(document, DOCUMENT_TYPE) as Partial<Record<typeof which, string>> | null;
  return domIdentifier(doctype?.[which]) ?? null;
}
