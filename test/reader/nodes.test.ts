import { expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { canonicalize, copyAll, createReader, createStringWriter, parseXML } from '../../src/index.js';
import { parseObject } from '../../src/object/index.js';
import { compileSchema } from '../../src/schema/index.js';

/** What a reader tells of each event, but for its place. */
function eventsOf(input, options) {
  const reader = createReader(input, options);
  return Array.from(reader, () => ({ ...reader.toEvent(), location: undefined, endLocation: undefined }));
}
const fault = (members) => expect.objectContaining({ name: 'XMLError', ...members });

const ENVELOPE = '<e xmlns="urn:e" xmlns:p="urn:p" xml:lang="de">\n <p:a k="1">\n  <b p:k="2">x</b></p:a><z/></e>';

test.each([
  '<r/>',
  '<r></r>',
  '<r xmlns="urn:r" xmlns:p="urn:p" a="1" p:a="2">x<!--c-->y<?p d?><p:e/><e xmlns="">z</e><f><g/></f></r>',
])('a tree has the events of its text: %s', (text) => expect(eventsOf(parseXML(text))).toEqual(eventsOf(text)));

test('an edited document has the events of its text, with its prolog, CDATA and references', () => {
  const text = `<?xml version="1.1" standalone="no"?>
<!--c--><!DOCTYPE r SYSTEM "r.dtd" [<!ATTLIST r d CDATA "1">]>
<r k="2">x<![CDATA[y]]>&unknown;\n <e/>\n</r>\n<?p d?>`;
  expect(eventsOf(editXML(text))).toEqual(eventsOf(text));
  expect(() => parseObject(editXML(text))).toThrow(fault({ code: 'undeclared-entity', line: 3 }));
});

test('an edited document gives the object of its text', () => {
  const text = '<r><![CDATA[a]]>\n <e/>\n <![CDATA[b]]>c<e>d</e></r>';
  for (const options of [{}, { shape: { r: { '#text': 'string', e: ['string'] } } }]) {
    expect(parseObject(editXML(text), options)).toEqual(parseObject(text, options));
  }
});

test('an element is a document of its own, with the bindings that were in scope', () => {
  const element = parseXML(ENVELOPE).get('p:a');
  const alone = '<p:a xmlns="urn:e" xmlns:p="urn:p" k="1">\n  <b p:k="2">x</b></p:a>';
  expect(eventsOf(element)).toEqual(eventsOf(alone));
  expect(parseObject(element)).toEqual(parseObject(alone));
  const writer = createStringWriter();
  copyAll(createReader(element), writer);
  expect(writer.toString()).toBe(alone);
});

test.each(['c14n', 'exc-c14n'])('an element has the canonical form under %s that its path gives', (method) => {
  const element = parseXML(ENVELOPE).get('p:a');
  expect(canonicalize(element, { method })).toBe(canonicalize(ENVELOPE, { method, path: 'p:a' }));
  expect(canonicalize(element, { method, path: 'b' })).toBe(canonicalize(ENVELOPE, { method, path: 'b' }));
  expect(canonicalize(element, { method, omit: 'b' })).toBe(canonicalize(ENVELOPE, { method, path: 'p:a', omit: 'b' }));
});

test('an event and an error have the place of the nearest start tag in the original', () => {
  const element = parseXML(ENVELOPE).get('p:a');
  const reader = createReader(element);
  const places = Array.from(reader, () => `${reader.location.line}:${reader.location.column}`);
  expect(places).toEqual(['2:2', '2:2', '2:2', '3:3', '3:3', '3:3', '2:2', '2:2']);
  expect(() => parseObject(element, { types: { b: 'number' } })).toThrow(fault({ line: 3, column: 3 }));
});

test('a tree is read as it now is', () => {
  const tree = parseXML('<r xmlns="urn:r"><a k="1"><b/></a></r>');
  const a = tree.get('a');
  a.children.push('x', '', 'y', parseXML('<o xmlns:p="urn:p"><c p:k="2"/></o>').get('c'));
  Object.assign(a.attributes, { k: 2, 'xmlns:q': 'urn:q', 'q:n': 'v' });
  expect(canonicalize(tree)).toBe(
    '<r xmlns="urn:r"><a xmlns:q="urn:q" k="2" q:n="v"><b></b>xy<c xmlns="" xmlns:p="urn:p" p:k="2"></c></a></r>',
  );
});

test.each([
  [(a) => Object.assign(a.attributes, { 'k="1"><x': '' }), /is not a name/],
  [(a) => Object.assign(a.attributes, { 'q:k': '' }), /is not declared/],
  [(a) => Object.assign(a.attributes, { 'xmlns:p': 'u', 'xmlns:q': 'u', 'p:k': '', 'q:k': '' }), /are the same/],
  [(a) => a.children.push(a), /contains itself/],
])('a tree that was changed into no document is refused: %#', (change, message) => {
  const tree = parseXML('<r>\n<a/></r>');
  change(tree.get('a'));
  const expected = fault({ code: 'not-well-formed', line: 2, message: expect.stringMatching(message) });
  expect(() => canonicalize(tree)).toThrow(expected);
  expect(() => parseObject(tree)).toThrow(expected);
});

test('the option schema checks a tree, and its characters too', () => {
  const schema = compileSchema(
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r" type="string"/></schema>',
  );
  const tree = parseXML('<r>x</r>');
  expect(parseObject(tree, { schema })).toEqual({ r: 'x' });
  expect(() => parseObject(parseXML('<s/>'), { schema })).toThrow(fault({ code: 'not-valid', line: 1 }));
  tree.children.push('\v');
  expect(() => parseObject(tree, { schema })).toThrow(/U\+000B is not allowed/);
});

test('a tree of any depth is read, unless the caller sets limits', () => {
  const text = `${'<a>'.repeat(30_000)}${'</a>'.repeat(30_000)}`;
  const tree = parseXML(text, { limits: { depth: Infinity } });
  expect(canonicalize(tree)).toBe(text);
  expect(() => parseObject(tree, { limits: { depth: 5 } })).toThrow(fault({ code: 'limit-exceeded', column: 16 }));
});

test('what is no input is refused', () => {
  for (const input of [{ name: 'a', children: [] }, null, 1]) {
    expect(() => createReader(input)).toThrow(fault({ code: 'invalid-value' }));
  }
});
