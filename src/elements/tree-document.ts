import type { Aside } from './asides.js';
import { refuseChild } from './foreign-content.js';
import { ASIDES, type HeldElement } from './read-facts.js';
import type { XMLElement } from './xml-element.js';

/** What a document has beside its root, where it was read whole. A tree alone has none of it. */
export interface Prolog {
  readonly asides: readonly Aside[];
  /** The types that the DOCTYPE declares, by the names of an element and an attribute with a space between them. */
  readonly attributeTypes: ReadonlyMap<string, string>;
}

/** A document, as a nameless element. */
export interface TreeDocument extends HeldElement {
  readonly attributeTypes: Prolog['attributeTypes'] | undefined;
}

/** What stands for the document above each root. It is made when a step first goes there. */
const documents = new WeakMap<XMLElement, TreeDocument>();

/** The document above `root`. Only the first call for a root can give it a `prolog`. */
export function documentAbove(root: XMLElement, prolog?: Prolog): TreeDocument {
  let document = documents.get(root);
  if (document === undefined) {
    document = documentAround([root], prolog);
    documents.set(root, document);
  }
  return document;
}

/** A new document with any content. */
export function documentAround(children: (XMLElement | string)[], prolog?: Prolog): TreeDocument {
  return {
    attributes: {},
    children,
    name: '',
    prefix: '',
    localName: '',
    namespaceURI: '',
    text: '',
    writeTo() {},
    attributeTypes: prolog?.attributeTypes,
    [ASIDES]: prolog?.asides,
  };
}

/** All the text in an element, at any depth. */
export function textIn({ children }: XMLElement): string {
  if (children.length === 1 && typeof children[0] === 'string') return children[0];
  let text = '';
  const waiting = children.slice().reverse();
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (typeof node === 'string') text += node;
    else if (node?.children === undefined) refuseChild(node);
    else for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
  }
  return text;
}
