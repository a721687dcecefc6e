import { expect, test } from 'vitest';
import { createStringWriter, parseXML, xml } from 'xmlwright';
import { codeOf, inRoot, write } from '../support/write.js';

const page = (text) => xml`
  <?xml version="1.0" standalone="yes"?>
  <!DOCTYPE a [<!ATTLIST a b CDATA "1">]> <a>${text}</a>`;

test('a declaration and a DOCTYPE can start a template', () => {
  expect(page('x').toString()).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE a [<!ATTLIST a b CDATA "1">]><a>x</a>',
  );
  expect(xml`<?xml version="1.0" encoding="ISO-8859-1"?><a>€</a>`.toString()).toBe(
    '<?xml version="1.0" encoding="ISO-8859-1"?><a>&#x20AC;</a>',
  );
  expect(codeOf(() => xml`<?xml version="1.0"?><a/><b/>`.toString())).toBe('invalid-state');
});

test('inside an element they are left out, and the defaults of the DOCTYPE are written', () => {
  expect(inRoot((w) => page('x').writeTo(w))).toBe('<r><a b="1">x</a></r>');
  expect(xml`<r>${page('x')}</r>`.toString()).toBe('<r><a b="1">x</a></r>');
});

test('the root after a DOCTYPE can come from a hole, but nothing before it', () => {
  expect(xml`<!DOCTYPE a>${xml`<a/>`}`.toString()).toBe('<!DOCTYPE a><a/>');
  expect(codeOf(() => xml`${null}<!DOCTYPE a><a/>`)).toBe('not-well-formed');
  expect(codeOf(() => xml`<a/><!DOCTYPE a>`)).toBe('not-well-formed');
});

test('a rejected template takes its prolog back', () => {
  const calls = (w) => {
    expect(codeOf(() => page('\0').writeTo(w))).toBe('invalid-character');
    w.writeEmptyElement('b');
  };
  expect(write(calls)).toBe('<b/>');
});

test('a reference to an entity of an external DTD stays with its DOCTYPE', () => {
  const template = xml`<!DOCTYPE p PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd"><p>&eacute;</p>`;
  expect(template.toString()).toMatch(/<p>&eacute;<\/p>$/);
  expect(inRoot((w) => template.writeTo(w))).toBe('<r><p>é</p></r>');
});

test('toString takes the options of a writer', () => {
  expect(xml`<a><b/></a>`.toString({ indent: 1, declaration: true })).toBe(
    '<?xml version="1.0" encoding="UTF-8"?>\n<a>\n <b/>\n</a>\n',
  );
  for (const options of [{ indnet: 1 }, 2, null])
    expect(codeOf(() => xml`<a/>`.toString(options))).toBe('invalid-option');
});

test('a hole in a CDATA section is text in that section', () => {
  expect(xml`<a><![CDATA[<${']]'}>${null}${1}]]></a>`.toString()).toBe('<a><![CDATA[<]]]]><![CDATA[>1]]></a>');
  expect(codeOf(() => xml`<a><![CDATA[${xml`<b/>`}]]></a>`.toString())).toBe('invalid-value');
});

test('an element in a hole is written whole, with its namespaces', () => {
  const { elements } = parseXML('<r xmlns:p="urn:p"><p:a b="1">x<c/></p:a><d/></r>');
  expect(xml`<list xmlns="urn:l">${elements}</list>`.toString()).toBe(
    '<list xmlns="urn:l"><p:a xmlns:p="urn:p" b="1">x<c xmlns=""/></p:a><d xmlns="" xmlns:p="urn:p"/></list>',
  );
  expect(codeOf(() => xml`<a b="${elements[0]}"/>`.toString())).toBe('invalid-value');
});

test('a URL is a value', () => {
  const url = new URL('https://example.org/?a&b');
  expect(inRoot((w) => xml`<a b="${url}">${url}</a>`.writeTo(w))).toBe(
    '<r><a b="https://example.org/?a&amp;b">https://example.org/?a&amp;b</a></r>',
  );
});

test('xml.optional writes nothing if a hole in content has no value', () => {
  const optional = (a, b, c) => xml.optional`<a b="${a}">${b}<![CDATA[${c}]]></a>`.toString();
  expect([optional(null, '', 0), optional(1, null, 1), optional(1, 1, undefined)]).toEqual([
    '<a><![CDATA[0]]></a>',
    '',
    '',
  ]);
  const w = xml.optional`<a>${null}</a>`.writeTo(createStringWriter().writeStartElement('r'));
  expect(w.writeAttribute('still', 'open').writeEndDocument().toString()).toBe('<r still="open"/>');
});
