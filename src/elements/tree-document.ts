import type { Aside } from './asides.js';
import { ASIDES, type HeldElement } from './read-facts.js';
import type { XMLElement } from './xml-element.js';

/** What stands for the document above each root. It is made when a step first goes there. */
const documents = new WeakMap<XMLElement, HeldElement>();

/** The document above `root`, as a nameless element. Only the first call for a root can give it `asides`. */
export function documentAbove(root: XMLElement, asides?: readonly Aside[]): HeldElement {
  let document = documents.get(root);
  if (document === undefined) {
    const name = { name: '', prefix: '', localName: '', namespaceURI: '' };
    document = { attributes: {}, children: [root], ...name, text: '', writeTo() {}, [ASIDES]: asides };
    documents.set(root, document);
  }
  return document;
}

/** All the text in an element, at any depth. */
export function textIn({ children }: XMLElement): string {
  if (children.length === 1 && typeof children[0] === 'string') return children[0];
  let text = '';
  const waiting = children.slice().reverse();
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (typeof node === 'string') text += node;
    else for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
  }
  return text;
}
