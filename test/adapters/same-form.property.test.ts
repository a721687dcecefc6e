import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { XMLStreamWriter } from 'xmlwright';
import { createDOMWriter, writeDOM } from 'xmlwright/dom';
import { copyWithFastXML } from 'xmlwright/fast-xml-parser';
import { createSAXWriter, parseSAX, SAX2XMLStreamWriter } from 'xmlwright/sax';
import { copyWithTxml } from 'xmlwright/txml';
import { propertyRuns } from '../support/property.js';
import { DOMS } from './doms.js';
import { written } from './support.js';

const pieces = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
const text = pieces('a', ' ', '\n', '\r', '\t', '<', '&', '"', "'", ']]>', '&amp;', '&#65;', '<!--c-->', 'é', '😀');
const literal = pieces('a', 'b c', '<', '&', '"', "'", '>', 'é');
const name = fc
  .record({
    prefix: fc.constantFrom('', 'p', 'q'),
    uri: fc.constantFrom('', 'urn:a', 'urn:b'),
    local: fc.constantFrom('a', 'é', '_b', 'link', 'script', 'constructor', '__proto__'),
  })
  .map((it) => (it.uri === '' ? { ...it, prefix: '' } : it));
const attributes = fc.uniqueArray(fc.tuple(name, text), { selector: ([it]) => `${it.uri} ${it.local}`, maxLength: 3 });

type Node = readonly ['writeCharacters' | 'writeCData' | 'writeComment' | 'instruction', string] | Element;
type Value<Arbitrary> = Arbitrary extends fc.Arbitrary<infer T> ? T : never;
interface Element {
  name: Value<typeof name>;
  attributes: Value<typeof attributes>;
  children: Node[];
}

const { element } = fc.letrec<{ element: Element; node: Node }>((tie) => ({
  element: fc.record({ name, attributes, children: fc.array(tie('node'), { maxLength: 4 }) }),
  node: fc.oneof(
    { maxDepth: 4 },
    fc.tuple(fc.constantFrom('writeCharacters', 'writeCData'), text),
    fc.tuple(fc.constantFrom('writeComment', 'instruction'), literal),
    { arbitrary: tie('element'), weight: 2 },
  ),
}));

function write(node: Node, writer: XMLStreamWriter): void {
  if ('name' in node) {
    writer.writeStartElement(node.name.prefix, node.name.local, node.name.uri);
    for (const [{ prefix, uri, local }, value] of node.attributes) writer.writeAttribute(prefix, uri, local, value);
    for (const child of node.children) write(child, writer);
    writer.writeEndElement();
  } else if (node[0] === 'instruction') writer.writeProcessingInstruction('p', node[1]);
  else writer[node[0]](node[1]);
}

const canonical = (calls: (writer: XMLStreamWriter) => void): string =>
  written(calls, { method: 'c14n-with-comments' });

test('a document has the same canonical form through writer calls, SAX, a DOM and the parsers', () => {
  const property = fc.property(element, (root) => {
    const expected = canonical((w) => write(root, w));
    const markup = written((w) => write(root, w));
    expect(canonical((w) => write(root, createSAXWriter(new SAX2XMLStreamWriter(w))))).toBe(expected);
    expect(
      canonical((w) => write(root, createSAXWriter(new SAX2XMLStreamWriter(w), { namespaceAttributes: true }))),
    ).toBe(expected);
    expect(canonical((w) => parseSAX(markup, new SAX2XMLStreamWriter(w)))).toBe(expected);
    expect(canonical((w) => copyWithTxml(markup, w))).toBe(expected);
    expect(canonical((w) => copyWithFastXML(markup, w))).toBe(expected);
    for (const dom of DOMS) {
      const document = dom.create();
      write(root, createDOMWriter(document));
      expect(
        canonical((w) => writeDOM(document, w)),
        dom.name,
      ).toBe(expected);
    }
    // The parser of slimdom is an independent judge of the markup.
    expect(canonical((w) => writeDOM(DOMS[1].parse(markup), w))).toBe(expected);
  });
  fc.assert(property, propertyRuns(200));
});
