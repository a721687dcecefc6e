import { expect, test } from 'vitest';
import {
  copyAll,
  createEventReader,
  createReader,
  createStreamReader,
  createStringWriter,
  type WriterOptions,
  writeEvent,
  type XMLEvent,
} from 'xmlwright';
import { SAMPLES } from './damage.js';
import { withCode } from './events.js';

function written(events: Iterable<XMLEvent>, options?: WriterOptions): string {
  const writer = createStringWriter(options);
  for (const event of events) writeEvent(event, writer);
  return writer.toString();
}

test('an event has the properties of its type, and no others', () => {
  const text = '<?xml version="1.0"?><!DOCTYPE r SYSTEM "s"> <r>t<![CDATA[c]]><!--c--><?p d?>&e;</r>';
  const own = ({ type, depth, location, endLocation, ...rest }) => `${type}: ${Object.keys(rest).join(' ')}`;
  expect([...createEventReader(text)].map(own)).toEqual([
    'startDocument: text version encoding standalone',
    'doctype: name text doctype',
    'space: text isWhitespace',
    'startElement: name localName prefix namespaceURI attributes namespaces isEmptyElement',
    'characters: text isWhitespace',
    'cdata: text isWhitespace',
    'comment: text',
    'processingInstruction: name text',
    'entityReference: name text',
    'endElement: name localName prefix namespaceURI namespaces isEmptyElement',
    'endDocument: ',
  ]);
});

test('an event is plain, frozen throughout, and outlives the cursor', async () => {
  const reader = createStreamReader(['\r\n<p:r xmlns:p="u" a="1">', '<b c="2"/></p:r>']);
  await reader.nextTag();
  const event = reader.toEvent();
  await reader.skipElement();
  expect(event).toStrictEqual({
    ...{ type: 'startElement', name: 'p:r', localName: 'r', prefix: 'p', namespaceURI: 'u', isEmptyElement: false },
    attributes: [{ name: 'a', localName: 'a', prefix: '', namespaceURI: '', value: '1', specified: true }],
    namespaces: [{ prefix: 'p', uri: 'u' }],
    depth: 1,
    location: { line: 2, column: 1, offset: 2 },
    endLocation: { line: 2, column: 24, offset: 25 },
  });
  const isFrozen = (value) =>
    Object(value) !== value || (Object.isFrozen(value) && Object.values(value).every(isFrozen));
  expect([event, ...createEventReader(SAMPLES[1])].every(isFrozen)).toBe(true);
});

test('before the first event there is none', () => {
  expect(() => createReader('<r/>').toEvent()).toThrow(withCode('invalid-state'));
});

test('peek gives the event that nextEvent then takes, and null at the end', () => {
  const events = createEventReader('<r/>');
  const first = events.peek();
  expect(events.peek()).toBe(first);
  expect(events.nextEvent()).toBe(first);
  for (const event of events) if (event.type === 'endElement') break;
  expect([events.peek()?.type, events.hasNext()]).toEqual(['endDocument', true]);
  events.nextEvent();
  expect([events.peek(), events.hasNext()]).toEqual([null, false]);
  expect(() => events.nextEvent()).toThrow(withCode('invalid-state'));
});

test('a fault that peek meets is thrown again', () => {
  const events = createEventReader('<r');
  events.nextEvent();
  expect(() => events.peek()).toThrow(withCode('not-well-formed'));
  expect(() => events.nextEvent()).toThrow(withCode('not-well-formed'));
});

test.each([
  ...SAMPLES,
  '<r a="1" xmlns:p="u" p:b="2" xmlns="v"><a></a><b/></r>',
  '<!DOCTYPE r [<!ENTITY e ""><!ATTLIST r d CDATA "1" xmlns:p CDATA "u">]><r a="2">&e;</r>',
])('kept events are written as the cursor is: %s', (text) => {
  for (const expandEntities of [true, false]) {
    const writer = createStringWriter();
    copyAll(createReader(text, { expandEntities }), writer);
    expect(written([...createEventReader(text, { expandEntities })])).toBe(writer.toString());
  }
});

test('without its DOCTYPE, an event brings defaults and the text of entities', () => {
  const text = '<!DOCTYPE r [<!ENTITY e ""><!ENTITY f "t"><!ATTLIST r d CDATA "1">]><r>&e;&f;</r>';
  expect(written(createEventReader(text, { expandEntities: false }), { fragment: true })).toBe('<r d="1">t</r>');
});

test('an event can be changed, or sent as JSON', () => {
  const events: XMLEvent[] = JSON.parse(JSON.stringify([...createEventReader('<r xmlns="u" a="1" b="2">x</r>')]));
  const changed = events.map((event) => {
    if (event.type === 'startElement')
      return { ...event, localName: 's', attributes: [{ ...event.attributes[1], localName: 'c' }] };
    return event.type === 'characters' ? { ...event, text: '<' } : event;
  });
  expect(written(changed)).toBe('<s xmlns="u" c="2">&lt;</s>');
});

test('an end tag without its start tag is refused', () => {
  const events = [...createEventReader('<r><a>x</a></r>')].filter((_, at) => at !== 2);
  expect(() => written(events)).toThrow(expect.objectContaining({ code: 'invalid-state', column: 8 }));
});

test.each([null, 'characters', { type: 'text' }, { type: 'characters' }])('%j is no event', (value) => {
  expect(() => writeEvent(value as never, createStringWriter())).toThrow(withCode('invalid-value'));
});
