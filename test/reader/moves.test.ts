import { describe, expect, test } from 'vitest';
import { createReader, createStreamReader, type ReaderOptions } from 'xmlwright';
import { chunksOf, withCode } from './events.js';

describe.each([
  ['in memory', (text: string, options?: ReaderOptions) => createReader(text, options)],
  ['in one chunk', (text: string, options?: ReaderOptions) => createStreamReader([text], options)],
  ['a character at a time', (text: string, options?: ReaderOptions) => createStreamReader(chunksOf(text, 1), options)],
])('a reader of a document %s', (_, open) => {
  async function atRoot(text: string, options?: ReaderOptions) {
    const reader = open(text, options);
    await reader.nextTag();
    return reader;
  }
  const attempt = async (move: () => unknown) => move();

  test('nextTag passes the prolog, blank text, comments and instructions', async () => {
    const reader = await atRoot('<?xml version="1.0"?>\n<!DOCTYPE r><r> <!--c--><?p?><![CDATA[ ]]></r>');
    expect([reader.name, await reader.nextTag()]).toEqual(['r', 'endElement']);
    await expect(attempt(() => reader.nextTag())).rejects.toEqual(withCode('invalid-state'));
  });

  test('nextTag does not pass text, and the reader can go on from there', async () => {
    const reader = await atRoot('<r>text</r>');
    await expect(attempt(() => reader.nextTag())).rejects.toMatchObject({ code: 'invalid-content', column: 4 });
    expect([reader.text, await reader.nextTag()]).toEqual(['text', 'endElement']);
  });

  test('getElementText joins text and CDATA, and ends at the end tag', async () => {
    const reader = await atRoot('<r>a<!--c--><![CDATA[b]]><?p d?>&amp;</r>');
    expect([await reader.getElementText(), reader.eventType]).toEqual(['ab&', 'endElement']);
    expect(await (await atRoot('<r/>')).getElementText()).toBe('');
  });

  test('getElementText drops neither a child nor an unknown entity', async () => {
    const parent = await atRoot('<r>a<b/></r>');
    await expect(attempt(() => parent.getElementText())).rejects.toEqual(withCode('invalid-content'));
    const unknown = await atRoot('<!DOCTYPE r SYSTEM "r.dtd"><r>&e;</r>');
    await expect(attempt(() => unknown.getElementText())).rejects.toEqual(withCode('undeclared-entity'));
    const known = await atRoot('<!DOCTYPE r [<!ENTITY e "x">]><r>&e;</r>', { expandEntities: false });
    expect(await known.getElementText()).toBe('x');
  });

  test('skipElement ends at the matching end tag, and checks what it skips', async () => {
    const reader = await atRoot('<a><a><a/></a>t</a>');
    await reader.skipElement();
    expect([reader.eventType, reader.depth]).toEqual(['endElement', 1]);
    const malformed = await atRoot('<a><b></a>');
    await expect(attempt(() => malformed.skipElement())).rejects.toEqual(withCode('not-well-formed'));
  });

  test('readElement gives a tree', async () => {
    const reader = await atRoot('<p:r xmlns:p="u:" p:a="1" __proto__="2">a<![CDATA[b]]><!--c--><e>c</e>d</p:r>');
    const element = await reader.readElement();
    expect(element).toMatchObject({ name: 'p:r', prefix: 'p', localName: 'r', namespaceURI: 'u:', text: 'abcd' });
    expect(element.children).toMatchObject(['ab', { name: 'e', children: ['c'] }, 'd']);
    expect(JSON.stringify(element.attributes)).toBe('{"p:a":"1","__proto__":"2"}');
  });

  test.each(['getElementText', 'skipElement', 'readElement'] as const)('%s needs a start tag', async (move) => {
    await expect(attempt(() => open('<r/>')[move]())).rejects.toEqual(withCode('invalid-state'));
  });

  test('require checks what it is given', async () => {
    const reader = await atRoot('<r xmlns="u:"/>');
    reader.require('startElement');
    reader.require('startElement', 'u:', 'r');
    reader.require('startElement', null, 'r');
    expect(() => reader.require('endElement')).toThrow(withCode('invalid-state'));
    expect(() => reader.require('startElement', '')).toThrow(/in no namespace but found .* "u:"/);
    expect(() => reader.require('startElement', 'u:', 'a')).toThrow(/"a"/);
  });
});
