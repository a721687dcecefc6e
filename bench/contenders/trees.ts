// From bytes to a tree. The number of elements is compared.
import { DOMParser } from '@xmldom/xmldom';
import { parse, type TNode } from 'txml/txml';
import { parseXML } from 'xmlwright';
import type { Contender } from '../contender.js';
import { onEachInput, sum, textOf } from '../inputs.js';

const countNodes = (nodes: readonly (TNode | string)[]): number =>
  sum(
    nodes.map((node) => (typeof node === 'string' ? 0 : Number(node.tagName[0] !== '?') + countNodes(node.children))),
  );

/** Our tree. */
export const xmlwright: Contender = onEachInput(parseXML, (roots) =>
  sum(roots.map((root) => root.findAll('//*').length)),
);

/** txml, with the options under which it keeps all text, and takes no name for HTML's. */
export const txml: Contender = onEachInput(
  (bytes) => parse(textOf(bytes), { decodeEntities: true, keepWhitespace: true, selfClosingTags: [] }),
  (documents) => sum(documents.map(countNodes)),
);

/** xmldom. It goes on after an entity that it does not know. */
export const xmldom: Contender = onEachInput(
  (bytes) => new DOMParser({ onError: () => {} }).parseFromString(textOf(bytes), 'text/xml'),
  (documents) => sum(documents.map((document) => document.getElementsByTagName('*').length)),
);
