import { expect, test } from 'vitest';
import { createReader } from 'xmlwright';
import { UNKNOWN_ENTITY_MARK } from '../../src/contracts/internal-cursor.js';
import { readerSettings } from '../../src/options/reader-options.js';
import { openReader } from '../../src/reader/cursors/memory-reader.js';
import { events } from './events.js';

const spans = (text: string) =>
  events(text, {}, ({ location, endLocation }) => text.slice(location.offset, endLocation.offset));

test('each event ends where its markup does, also after CRLF', async () => {
  const markup = ['<?xml version="1.0"?>', '\r\n', '<r\r\na="1">', 'x\r\n&amp;', '<![CDATA[\r]]>', '<!---->', '</r >'];
  expect(await spans(markup.join(''))).toEqual([...markup, '']);
});

test('both events of <a/> span the tag, and those from an entity span its reference', async () => {
  const doctype = '<!DOCTYPE r [<!ENTITY e "<b/>">]>';
  expect((await spans(`${doctype}<r><a/>x&e;</r>`)).slice(3, -2)).toEqual(['<a/>', '<a/>', 'x', '&e;', '&e;']);
});

test('before the first event, the reader is at the start', () => {
  const { location, endLocation } = createReader('<r/>');
  expect([location, endLocation]).toEqual(Array(2).fill({ line: 1, column: 1, offset: 0 }));
});

test('a position can be located after the reader has moved far on', () => {
  const reader = openReader(`<r>${'\r\n <a/>'.repeat(200_000)}</r>`, readerSettings());
  const kept = [];
  for (const type of reader) if (type === 'startElement') kept.push([reader.lines, reader.position] as const);
  const [lines, position] = kept[100_000];
  expect(lines.locate(position)).toEqual({ line: 100_001, column: 2, offset: 7 * 100_000 - 1 });
});

test('attributes are found in the input, with the references in their values', () => {
  const text = '<!DOCTYPE r SYSTEM "s" [<!ENTITY e "E">]>\r\n<r a\r\n= \'=&amp;"\'  b="1&#10;&e;&u;"/>';
  const reader = openReader(text, { ...readerSettings(), allowsUnknownInValues: true });
  reader.nextTag();
  const written = (start: number, end: number) => text.slice(reader.offsetAt(start), reader.offsetAt(end));
  expect(
    reader
      .attributeSpans()
      ?.map((span) => [written(span.start, span.nameEnd), written(span.valueStart, span.valueEnd)]),
  ).toEqual([
    ['a', '=&amp;"'],
    ['b', '1&#10;&e;&u;'],
  ]);
  expect(reader.attributeParts()).toEqual([undefined, ['1\n', { entity: 'e' }, { entity: 'u' }]]);
  expect(reader.getAttributeValue('b')).toBe(`1\nE${UNKNOWN_ENTITY_MARK}u;`);
});
