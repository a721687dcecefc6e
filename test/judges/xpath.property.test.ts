import { execFileSync } from 'node:child_process';
import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editXML } from 'xmlwright/edit';
import { compileXPath } from 'xmlwright/xpath';
import xpath from 'xpath';
import { propertyRuns } from '../support/property.js';
import { documents, nodeExpressions, valueExpressions } from '../xpath/random-expressions.js';

/** The string value of each expression. */
function xmllint(input, expressions) {
  const query = `concat(${expressions.map((text) => `${text}, '¦'`)})`;
  return execFileSync('xmllint', ['--nocdata', '--xpath', query, '-'], { input, encoding: 'utf8' })
    .split('¦')
    .slice(0, -1);
}

/** libxml2 2.9 sometimes sorts a text after an element that follows it. Where it differs, the package xpath decides. */
const secondOpinion = (xml, text) =>
  xpath.select(`string(${text})`, new DOMParser().parseFromString(xml.replaceAll('<![CDATA[3]]>', '3'), 'text/xml'));

/** Tells a node from every other, but for the attributes of one element. */
const placeOf = (node) =>
  `concat(name(${node}), ':', count(${node}/ancestor::*), ':', count(${node}/../preceding::*), ':', count(${node}/preceding-sibling::node()), ':', ${node})`;

/** Nodes are compared by their number, and by the places of some. */
const probesOf = (nodes) => [
  `count(${nodes})`,
  ...['1', '3', 'last()'].map((position) => placeOf(`(${nodes})[${position}]`)),
];

test('random expressions of XPath 1.0 give what xmllint gives, on a tree and on an edited document', () => {
  const lengths = (count) => ({ minLength: count, maxLength: count });
  const results = new Set();
  let disputed = 0;
  const property = fc.property(
    documents,
    fc.array(nodeExpressions, lengths(8)),
    fc.array(valueExpressions, lengths(20)),
    (xml, nodes, values) => {
      const expressions = [...nodes.flatMap(probesOf), ...values];
      const expected = xmllint(xml, expressions);
      // A tree has no prolog unless it is read as a document.
      const contexts = [compileXPath('/').evaluate(xml)[0], editXML(xml)];
      for (const [index, text] of expressions.entries()) {
        const query = compileXPath(text, { strictNames: true });
        if (query.string(contexts[0]) !== expected[index]) {
          expected[index] = secondOpinion(xml, text);
          disputed++;
        }
        for (const context of contexts) expect([text, query.string(context)]).toEqual([text, expected[index]]);
        results.add(expected[index]);
      }
    },
  );
  fc.assert(property, { ...propertyRuns(100), endOnFailure: true });
  expect(results.size).toBeGreaterThan(300);
  expect(disputed).toBeLessThan(propertyRuns(100).numRuns / 10);
});
