import { declaredPrefix } from '../shared/declared-prefix.js';
import type { DOMNode, ElementNode } from './nodes.js';

/**
 * Whether elements without a namespace take the default one at `element`, given whether they did at its parent.
 * Code in the style of DOM Level 1 relies on it: `createElement('svg')`, then `setAttribute('xmlns', …)`.
 */
export function takesDefault(element: ElementNode, atParent: boolean): boolean {
  if (element.namespaceURI && !element.prefix) return false;
  const { attributes } = element;
  for (let index = 0, count = attributes.length; index < count; index++) {
    const attribute = attributes[index];
    if (attribute.name === 'xmlns') return !attribute.namespaceURI;
  }
  return atParent;
}

/** Whether the name of `element` needs `prefix` for another namespace than `uri`. Then the name wins. */
export function contradicts(element: ElementNode, prefix: string, uri: string, isDefaultTaken: boolean): boolean {
  const { namespaceURI } = element;
  if (namespaceURI) return prefix === (element.prefix ?? '') && uri !== namespaceURI;
  return prefix === '' && uri !== '' && !isDefaultTaken && !element.nodeName.includes(':');
}

/** Adds to `bindings` those that `element` makes, by its declarations and by its names. */
export function addBindings(element: ElementNode, bindings: Map<string, string>): void {
  const attributes = Array.from(element.attributes);
  for (const { prefix, namespaceURI } of attributes) {
    if (prefix && namespaceURI && prefix !== 'xmlns' && prefix !== 'xml') bindings.set(prefix, namespaceURI);
  }
  for (const attribute of attributes) {
    const prefix = declaredPrefix(attribute.name);
    if (prefix !== undefined) bindings.set(prefix, attribute.value);
  }
  if (element.namespaceURI) bindings.set(element.prefix ?? '', element.namespaceURI);
}

/** Whether an HTML parser gives `element` its namespace by itself, and would take a declaration for an attribute. */
export function isImpliedInHTML({ namespaceURI, prefix, localName }: DOMNode, parent: DOMNode | undefined): boolean {
  if (prefix) return false;
  const continuesParent = parent?.namespaceURI === namespaceURI;
  if (namespaceURI === 'http://www.w3.org/2000/svg') return continuesParent || localName === 'svg';
  if (namespaceURI === 'http://www.w3.org/1998/Math/MathML') return continuesParent || localName === 'math';
  return namespaceURI === 'http://www.w3.org/1999/xhtml';
}
