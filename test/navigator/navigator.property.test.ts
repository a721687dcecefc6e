import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { ANY_ELEMENT, nodeOf } from '../../src/navigator/node.js';
import { compareOrder, isSameNode } from '../../src/navigator/order.js';
import { propertyRuns } from '../support/property.js';

const { element: documents } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('a', 'b', 'p:a'),
      fc.subarray([' k="1"', ' p:k="2"', ' xmlns="urn:d"', ' xmlns:p="urn:q"']),
      fc.array(tie('node'), { maxLength: 5 }),
    )
    .map(([name, attributes, content]) => `<${name}${attributes.join('')}>${content.join('')}</${name}>`),
  node: fc.oneof({ maxDepth: 4 }, fc.constantFrom('x', ' ', '<![CDATA[y]]>', '<!--c-->', '<?t d?>'), tie('element')),
}));

const KINDS = { 1: 'element', 2: 'attribute', 3: 'text', 4: 'text', 7: 'processingInstruction', 8: 'comment' };

/** The nodes of a DOM in document order, by XPath's data model. */
function expected(node, depth, list = []) {
  const kind = KINDS[node.nodeType];
  const previous = list.at(-1);
  if (kind === 'text' && KINDS[node.previousSibling?.nodeType] === 'text') previous.text += node.data;
  else {
    const name = kind === 'text' || kind === 'comment' ? '' : node.nodeName;
    list.push({ kind, name, uri: node.namespaceURI ?? '', depth, text: node.nodeValue ?? node.textContent });
  }
  const attributes = Array.from(node.attributes ?? []).filter(({ name }) => !name.startsWith('xmlns'));
  for (const inner of [...attributes, ...Array.from(node.nodeType === 1 ? node.childNodes : [])]) {
    expected(inner, depth + 1, list);
  }
  return list;
}

function sequence(first, step) {
  const nodes = [];
  for (let node = first; node; node = step(node)) nodes.push(node);
  return nodes;
}

const forwards = (node) => sequence(node.firstChild(), (each) => each.nextSibling());
const backwards = (node) => sequence(node.lastChild(), (each) => each.previousSibling()).reverse();
const all = (node, children) => [node, ...node.attributes(), ...children(node).flatMap((each) => all(each, children))];
const shown = ({ kind, name, namespaceURI, depth, text }) => ({ kind, name, uri: namespaceURI, depth, text });

describe.each([
  ['a tree', parseXML],
  ['an edited document', (text) => editXML(text).root],
])('over %s', (_, open) => {
  const check = (holds) =>
    fc.assert(
      fc.property(documents, (content) => {
        const text = `<r xmlns:p="urn:p">${content}t</r>`;
        holds(nodeOf(open(text)), expected(new DOMParser().parseFromString(text, 'text/xml').documentElement, 1));
      }),
      propertyRuns(150),
    );

  test('steps in both directions give the nodes of a DOM', () =>
    check((root, nodes) => {
      expect(all(root, forwards).map(shown)).toEqual(nodes);
      expect(all(root, backwards).map(shown)).toEqual(nodes);
    }));

  test('steps by name give its elements', () =>
    check((root, nodes) => {
      const found = [];
      root.someDescendant({ localName: 'a', namespaceURI: undefined }, (each) => found.push(each) < 0);
      expect(found.map(shown)).toEqual(nodes.filter(({ name }) => /^(p:)?a$/.test(name)));
      const elements = (node) => sequence(node.firstElement(ANY_ELEMENT), (each) => each.nextElement(ANY_ELEMENT));
      expect(all(root, elements).map(shown)).toEqual(nodes.filter(({ kind }) => /element|attribute/.test(kind)));
    }));

  test('nodes have their order, by whatever way they were reached', () =>
    check((root) => {
      const nodes = all(root, forwards).slice(0, 25);
      const again = all(root, backwards).map((node) => nodeOf(node.toItem()));
      const answers = nodes.map((a) =>
        nodes.map((_, j) => [Math.sign(compareOrder(a, again[j])), isSameNode(a, again[j])]),
      );
      expect(answers).toEqual(nodes.map((_, i) => nodes.map((_, j) => [Math.sign(i - j), i === j])));
    }));
});
