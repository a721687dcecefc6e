import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { expect } from 'vitest';
import { canonicalize, copyAll, createReader, formatXML, parseXML, writeXML } from 'xmlwright';
import { compareXML } from 'xmlwright/compare';
import { editXML } from 'xmlwright/edit';
import { signXML, verifyXML } from 'xmlwright/signature';
import { compileXPath } from 'xmlwright/xpath';
import { CANONICAL_METHODS, schema } from '../options.js';

const canonical = fc.record({ method: fc.constantFrom(...CANONICAL_METHODS) });
const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const [CHILDREN, ATTRIBUTES, NAMESPACES] = ['node()', '@*', "namespace::*[name() != 'xml']"].map((each) =>
  compileXPath(each),
);

/** Writes what XPath finds in a node, an axis at a time. */
function writeByXPath(node, writer) {
  if (node.kind === 'text') writer.writeCharacters(node.text);
  else if (node.kind === 'comment') writer.writeComment(node.text);
  else if (node.kind === 'processingInstruction') writer.writeProcessingInstruction(node.name, node.text);
  else {
    writer.writeStartElement(node.prefix, node.localName, node.namespaceURI);
    for (const { name, text } of NAMESPACES.evaluate(node)) writer.writeNamespace(name, text);
    for (const each of ATTRIBUTES.evaluate(node))
      writer.writeAttribute(each.prefix, each.namespaceURI, each.localName, each.text);
    for (const child of CHILDREN.evaluate(node)) writeByXPath(child, writer);
    writer.writeEndElement();
  }
}

const byXPath = (open) => ({
  losses: 'the data model',
  write({ bytes }, writer) {
    for (const node of CHILDREN.evaluate(open(bytes))) writeByXPath(node, writer);
  },
});

export default {
  'a stream writer': {
    losses: 'nothing',
    async give({ bytes }, options) {
      const chunks = [];
      const copy = (writer) => copyAll(createReader(bytes), writer);
      await writeXML((chunk) => void chunks.push(Buffer.from(chunk)), copy, options);
      return Buffer.concat(chunks);
    },
  },
  canonicalize: {
    losses: 'the data model',
    options: canonical,
    give: ({ bytes }, options) => canonicalize(bytes, options),
  },
  'canonicalize of an edited document': {
    losses: 'the data model',
    options: canonical,
    give: ({ bytes }, options) => canonicalize(editXML(bytes), options),
  },
  'XPath over bytes': byXPath((bytes) => bytes),
  'XPath over an edited document': byXPath(editXML),
  'a typed object of a tree': {
    losses: 'typed objects',
    validates: true,
    write: ({ bytes }, writer) => schema.write(schema.parse(parseXML(bytes)), writer),
  },
  'a tree as a typed object': {
    losses: 'typed objects',
    validates: true,
    write({ bytes }, writer) {
      const root = parseXML(bytes);
      schema.parse(root);
      schema.write({ [root.localName]: root }, writer);
    },
  },
  'a signed and verified element': {
    losses: 'signed elements',
    options: fc.constant({}),
    async give({ bytes }) {
      const signed = await signXML(bytes, { key: privateKey, canonicalization: 'c14n' });
      return (await verifyXML(signed, { keys: [publicKey] })).element.toString();
    },
  },
  'a formatted document, which compareXML finds equal': {
    losses: 'formatter',
    options: fc.constant({}),
    give({ bytes }) {
      expect(compareXML(formatXML(bytes), bytes, { comments: true })).toEqual([]);
      return formatXML(bytes);
    },
  },
};
