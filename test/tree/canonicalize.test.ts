import { describe, expect, test } from 'vitest';
import { canonicalize, copyElement, createReader, parseXML } from 'xmlwright';
import { writeDOM } from 'xmlwright/dom';
import { DOMS } from '../adapters/doms.js';
import { fault, written } from '../adapters/support.js';

describe('canonicalize', () => {
  const DOCUMENT = `<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "&#233;"><!ATTLIST r xml:lang CDATA "de">]>
<?p?><r xmlns:u="urn:u"><a Id='1'>&e; <s><x/></s> </a><a Id='2'/></r><!--c-->`;

  test('gives the exclusive form of the whole document, from text or bytes', () => {
    const expected = '<?p?>\n<r xml:lang="de"><a Id="1">é <s><x></x></s> </a><a Id="2"></a></r>';
    expect(canonicalize(DOCUMENT)).toBe(expected);
    expect(canonicalize(Buffer.from(`\ufeff${DOCUMENT}`, 'utf16le'))).toBe(expected);
    expect(canonicalize(DOCUMENT, { expandEntities: false })).toBe(expected);
  });

  test('omit starts at the root, and keeps what is around the root and around the element', () => {
    expect(canonicalize(DOCUMENT, { omit: 'a/s', method: 'exc-c14n-with-comments' })).toBe(
      '<?p?>\n<r xml:lang="de"><a Id="1">é  </a><a Id="2"></a></r>\n<!--c-->',
    );
    expect(() => canonicalize(DOCUMENT, { omit: 's' })).toThrow(fault('not-found'));
  });

  test('path gives one element, with what its method takes from around it', () => {
    const path = ['*[@Id=$1]', 2] as const;
    expect(canonicalize(DOCUMENT, { path })).toBe('<a Id="2"></a>');
    expect(canonicalize(DOCUMENT, { path, inclusivePrefixes: ['u'] })).toBe('<a xmlns:u="urn:u" Id="2"></a>');
    expect(canonicalize(DOCUMENT, { path, method: 'c14n' })).toBe('<a xmlns:u="urn:u" Id="2" xml:lang="de"></a>');
  });

  test('namespaces applies to both paths', () => {
    const options = { namespaces: { n: 'urn:n' }, path: 'n:a', omit: 'n:s' };
    expect(canonicalize('<r><a xmlns="urn:n"><s xmlns=""/><s/></a></r>', options)).toBe(
      '<a xmlns="urn:n"><s xmlns=""></s></a>',
    );
  });

  test.each([
    ['beside the first', '<r><a/>\n<a/></r>', { path: 'a' }],
    ['inside the first', '<r><a>\n<a/></a></r>', { path: 'a' }],
    ['to omit', '<r><s/>\n<s/></r>', { omit: 's' }],
    ['inside the one to omit', '<r><s>\n<s/></s></r>', { omit: './/s' }],
  ])('a second match %s is refused, with its line', (_, text, options) => {
    expect(() => canonicalize(text, options)).toThrow(fault('invalid-content', { line: 2, column: 1 }));
  });

  test.each([
    ['not-found', { path: 'b' }],
    ['not-found', { path: 'a', omit: 's' }],
    ['invalid-content', { path: 'a', omit: '/r/s' }],
    ['invalid-content', { path: 'a', omit: '.' }],
    ['invalid-path', { path: 'a/@x' }],
    ['invalid-path', { path: null }],
    ['invalid-option', { method: 'xml' }],
    ['invalid-option', { indent: 2 }],
    ['invalid-option', { inclusivePrefixes: 'a' }],
  ])('%s for %j', (code, options) => {
    expect(() => canonicalize('<r><a/><s/></r>', options as never)).toThrow(fault(code));
  });

  test('the input after the match is checked too', () => {
    expect(() => canonicalize('<r><a/></r><', { path: 'a' })).toThrow(fault('not-well-formed'));
  });

  test("the reader's options apply", () => {
    expect(canonicalize('a<p:b/>', { fragment: true, prefixes: { p: 'urn:p' } })).toBe('a<p:b xmlns:p="urn:p"></p:b>');
    expect(canonicalize('<a>&e;</a>', { entities: { e: '<' }, path: 'a' })).toBe('<a>&lt;</a>');
  });
});

const readerAt = (text: string) => {
  const reader = createReader(text);
  while (reader.next() !== 'startElement' || reader.localName !== 'b');
  return reader;
};

const ROUTES = {
  'the reader': (text, writer) => copyElement(readerAt(text), writer),
  'its own tree': (text, writer) => readerAt(text).readElement().writeTo(writer),
  "the document's tree": (text, writer) => parseXML(text).get('.//*:b').writeTo(writer),
};
for (const { name, parse } of DOMS) {
  ROUTES[name] = (text, writer) => writeDOM(parse(text).getElementsByTagNameNS('*', 'b')[0], writer);
}

describe.each(Object.entries(ROUTES))('an element taken out of its document by %s', (_, take) => {
  const TEXT =
    '<r xmlns="urn:d" xmlns:u="urn:u" xml:lang="de" xml:space="preserve" xml:base="x"><a xml:lang="fr" xmlns="">' +
    '<b xml:base="y">1<?p d?>2<!--c--><c><![CDATA[<]]><?q?></c></b></a></r>';

  // Canonical XML §2.4, and Exclusive XML Canonicalization §2.2.
  test.each([
    ['c14n', '<b xmlns:u="urn:u" xml:base="y" xml:lang="fr" xml:space="preserve">1<?p d?>2<c>&lt;<?q?></c></b>'],
    ['exc-c14n-with-comments', '<b xml:base="y">1<?p d?>2<!--c--><c>&lt;<?q?></c></b>'],
  ] as const)('has the form of %s', (method, expected) => {
    expect(written((writer) => take(TEXT, writer), { method })).toBe(expected);
    expect(canonicalize(TEXT, { path: 'b', method })).toBe(expected);
  });

  test('inherits xml:lang where nothing is declared, but not inside an element of the output', () => {
    const text = '<r xml:lang="de"><b/></r>';
    expect(written((writer) => take(text, writer), { method: 'c14n' })).toBe('<b xml:lang="de"></b>');
    const wrapped = (writer) => [take(text, writer.writeStartElement('w')), writer.writeEndElement()];
    expect(written(wrapped, { method: 'c14n' })).toBe('<w><b></b></w>');
  });

  test('has as HTML only the declarations that its names need', () => {
    const text = `<r xmlns="http://www.w3.org/1999/xhtml" xmlns:m="urn:m" xmlns:u="urn:u" xmlns:l="http://www.w3.org/1999/xlink"><b l:href="h"><br m:x="1"/></b></r>`;
    expect(written((writer) => take(text, writer), { method: 'html' })).toBe(
      '<b xlink:href="h"><br xmlns:m="urn:m" m:x="1"></b>',
    );
  });
});

test.each([{}, { path: 'p:a' }])('bindings from the option prefixes are in scope by every route: %o', (route) => {
  const prefixes = { p: 'urn:p', q: 'urn:q' };
  expect(canonicalize('<p:a/>', { method: 'c14n', prefixes, ...route })).toBe(
    '<p:a xmlns:p="urn:p" xmlns:q="urn:q"></p:a>',
  );
});
