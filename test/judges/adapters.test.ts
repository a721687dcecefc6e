import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { copyAll, createReader, type XMLStreamWriter } from 'xmlwright';
import { createDOMWriter, writeDOM } from 'xmlwright/dom';
import { copyWithFastXML } from 'xmlwright/fast-xml-parser';
import { connectParser, createSAXWriter, parseSAX, SAX2XMLStreamWriter } from 'xmlwright/sax';
import { copyWithTxml } from 'xmlwright/txml';
import { DOMS } from '../adapters/doms.js';
import { written } from '../adapters/support.js';

const REAL = '../shared/data/real';
const [, slimdom] = DOMS;

const canonical = (input: string | Buffer): string =>
  execFileSync('xmllint', ['--nonet', '--nowarning', '--c14n', '-'], {
    input,
    maxBuffer: 1 << 28,
    stdio: 'pipe',
  }).toString();

type Route = [name: string, copy: (bytes: Buffer, writer: XMLStreamWriter) => void];

const FROM_BYTES: Route[] = [
  ['parseSAX', (bytes, writer) => parseSAX(bytes, new SAX2XMLStreamWriter(writer))],
  [
    'parseSAX, keeping references',
    (bytes, writer) => parseSAX(bytes, new SAX2XMLStreamWriter(writer, { keepEntityReferences: true })),
  ],
  [
    'createSAXWriter',
    (bytes, writer) => copyAll(createReader(bytes), createSAXWriter(new SAX2XMLStreamWriter(writer))),
  ],
  [
    'createDOMWriter',
    (bytes, writer) => {
      const document = slimdom.create();
      copyAll(createReader(bytes), createDOMWriter(document));
      writeDOM(document, writer);
    },
  ],
];

/** These take decoded text, and do not expand the entities of an internal subset. */
const FROM_TEXT: Route[] = [
  [
    'saxes',
    (bytes, writer) => {
      const parser = new SaxesParser({ xmlns: true });
      connectParser(parser, new SAX2XMLStreamWriter(writer));
      parser.write(bytes.toString()).close();
    },
  ],
  ['slimdom', (bytes, writer) => writeDOM(slimdom.parse(bytes.toString()), writer)],
  ['txml', (bytes, writer) => copyWithTxml(bytes.toString(), writer)],
  ['fast-xml-parser', (bytes, writer) => copyWithFastXML(bytes.toString(), writer)],
];

describe.each(readdirSync(REAL).filter((name) => name.endsWith('.xml')))('for xmllint, %s is the same', (name) => {
  const bytes = readFileSync(`${REAL}/${name}`);
  test.each(/^enc-|entities/.test(name) ? FROM_BYTES : [...FROM_BYTES, ...FROM_TEXT])('through %s', (_, copy) => {
    expect(canonical(written((writer) => copy(bytes, writer))) === canonical(bytes)).toBe(true);
  });
});
