import { expect, test } from 'vitest';
import { copyAll, copyElement, createReader, createStringWriter } from 'xmlwright';
import { codeOf, inRoot, write } from '../support/write.js';

const canonical = (text, options) => write((w) => copyAll(createReader(text), w), options);
const NESTED = '<r xmlns="urn:d" xmlns:u="urn:u" xmlns:p="urn:p"><a xmlns:p="urn:p" p:x="1"><b xmlns=""/></a></r>';

test('declarations are sorted, and those that repeat an outer one are dropped', () => {
  expect(canonical(NESTED, { method: 'c14n' })).toBe(
    '<r xmlns="urn:d" xmlns:p="urn:p" xmlns:u="urn:u"><a p:x="1"><b xmlns=""></b></a></r>',
  );
});

test('the exclusive form declares a prefix where it is used, or listed', () => {
  expect(canonical(NESTED, { method: 'exc-c14n', inclusivePrefixes: ['u'] })).toBe(
    '<r xmlns="urn:d" xmlns:u="urn:u"><a xmlns:p="urn:p" p:x="1"><b xmlns=""></b></a></r>',
  );
});

test('an element taken out of its document has the bindings around it', () => {
  const reader = createReader(NESTED);
  reader.nextTag();
  reader.nextTag();
  expect(write((w) => copyElement(reader, w), { method: 'c14n' })).toMatch(
    /^<a xmlns="urn:d" xmlns:p="urn:p" xmlns:u="urn:u" p:x="1">/,
  );
});

test('attributes are sorted by namespace and name, by code point', () => {
  expect(canonical('<r xmlns:a="urn:z" xmlns:z="urn:a" a:x="1" z:y="2" 𐀀="3" ﬁ="4"/>', { method: 'c14n' })).toBe(
    '<r xmlns:a="urn:z" xmlns:z="urn:a" ﬁ="4" 𐀀="3" z:y="2" a:x="1"></r>',
  );
});

test('attributes in long namespaces are sorted alike on every tag', () => {
  const declarations = `xmlns:a="urn:${'u'.repeat(300)}2" xmlns:b="urn:${'u'.repeat(300)}1"`;
  expect(
    canonical(`<r ${declarations}>${'<e a:x="" b:y=""/><e b:y="" a:x=""/>'.repeat(2)}</r>`, { method: 'c14n' }),
  ).toBe(`<r ${declarations}>${'<e b:y="" a:x=""></e>'.repeat(4)}</r>`);
});

test('the prolog goes, defaults come, and nodes outside the root get a line each', () => {
  const text = '<?xml version="1.0"?><!DOCTYPE r [<!ATTLIST r d CDATA "&#62;">]> <!--a--><r><![CDATA[>]]></r> <?p?>';
  expect(canonical(text, { method: 'c14n-with-comments' })).toBe('<!--a-->\n<r d=">">&gt;</r>\n<?p?>');
  expect(canonical(text, { method: 'c14n' })).toBe('<r d=">">&gt;</r>\n<?p?>');
});

test.each(['c14n', 'exc-c14n-with-comments'] as const)('%s refuses characterMap', (method) => {
  expect(codeOf(() => createStringWriter({ method, characterMap: { "'": '&apos;' } }))).toBe('invalid-option');
});

test('what would spoil a signature is refused', () => {
  const method = 'exc-c14n';
  for (const options of [{ indent: 0 }, { lineSeparator: '\r\n' }, { encoding: 'UTF-16' }, { byteOrderMark: true }]) {
    expect(codeOf(() => createStringWriter({ method, ...options }))).toBe('invalid-option');
  }
  expect(codeOf(() => createStringWriter({ method }).writeStartDocument('UTF-16', '1.0'))).toBe('encoding-mismatch');
  expect(codeOf(() => inRoot((w) => w.writeRaw('<a/>'), { method }))).toBe('invalid-content');
  expect(codeOf(() => inRoot((w) => w.writeEntityRef('e'), { method, doctypeSystem: 's' }))).toBe('invalid-content');
  expect(codeOf(() => inRoot((w) => w.writeCharacters('\x01'), { method, version: '1.1' }))).toBe('invalid-character');
});
