import { expect, test } from 'vitest';
import { createStringWriter, createWriter, XMLError, XMLNS_NAMESPACE, xml } from 'xmlwright';
import { codeOf, faultOf, inRoot } from '../support/write.js';

function recorder(checks = undefined) {
  const events = [];
  const names = ['startDocument', 'startElement', 'endElement', 'text', 'comment', 'endDocument'];
  const emitter = Object.fromEntries(names.map((name) => [name, (...given) => events.push([name, ...given])]));
  return { events, emitter: { ...emitter, checks } };
}

test('an emitter gets settled tags and text that is not escaped', () => {
  const { events, emitter } = recorder();
  createWriter(emitter)
    .writeStartElement('urn:a', 'r')
    .writeAttribute('b', true)
    .writeCharacters('<')
    .writeCData('ignored')
    .writeEndDocument();
  const tag = {
    name: 'r',
    prefix: '',
    localName: 'r',
    namespaceURI: 'urn:a',
    attributes: [
      {
        name: 'xmlns',
        prefix: '',
        localName: 'xmlns',
        namespaceURI: XMLNS_NAMESPACE,
        value: 'urn:a',
        isBoolean: false,
        isRepair: true,
      },
      { name: 'b', prefix: '', localName: 'b', namespaceURI: '', value: 'true', isBoolean: true },
    ],
  };
  expect(events).toEqual([
    ['startDocument', { version: '1.0', encoding: 'UTF-8', standalone: undefined }, false],
    ['startElement', tag, false],
    ['text', '<'],
    ['endElement', tag, false],
    ['endDocument'],
  ]);
});

test('indentation reaches an emitter as text', () => {
  const { events, emitter } = recorder();
  createWriter(emitter, { indent: 1 }).writeStartElement('r').writeEmptyElement('a').writeEndDocument();
  expect(events.filter(([name]) => name === 'text')).toEqual([
    ['text', '\n '],
    ['text', '\n'],
  ]);
});

test('a check refuses a call harmlessly, and its context is taken back with it', () => {
  const { events, emitter } = recorder({
    top: 0,
    text(length, text) {
      if (length + text.length > 3) throw new XMLError('invalid-content', 'Too long');
      return length + text.length;
    },
  });
  const w = createWriter(emitter, { indent: 2 }).writeStartElement('r').writeCharacters('a');
  expect(faultOf(() => xml`b<i>cd</i>`.writeTo(w))).toMatchObject({ code: 'invalid-content', path: '/r/i' });
  w.writeCharacters('bc').writeEndDocument();
  expect(events.filter(([name]) => name === 'text').map(([, text]) => text)).toEqual(['a', 'bc']);
});

test('a throw from an emitter fails the writer for good', async () => {
  const broken = new Error('broken');
  const w = createWriter({
    comment() {
      throw broken;
    },
  }).writeStartElement('r');
  expect(() => w.writeComment('c')).toThrow(broken);
  expect(faultOf(() => w.writeCharacters('x'))).toMatchObject({ code: 'invalid-state', cause: broken });
  await expect(w.close()).rejects.toBe(broken);
});

test('a method of your own writes through the encoding', () => {
  const method = (output) => ({
    startElement: ({ name }) => output.write(`(${name}${output.canEncode(0xe9) ? '' : '!'}`),
    text: (text) => output.writeText(text),
    endElement: () => output.write(')\n'),
  });
  const options = { method, encoding: 'US-ASCII', lineSeparator: '\r\n' };
  expect(inRoot((w) => w.writeCharacters('<é'), options)).toBe('(r!&lt;&#xE9;)\r\n');
  expect(codeOf(() => createStringWriter(options).writeStartElement('é'))).toBe('unencodable');
});

test('trace is told of each event before its output', () => {
  const seen = [];
  const trace = (event) =>
    seen.push(event.type === 'output' ? Buffer.from(event.bytes).toString('latin1') : event.type);
  inRoot((w) => w.writeCharacters('é'), { trace, encoding: 'latin1', omitXMLDeclaration: true });
  expect(seen).toEqual([
    'startDocument',
    'startElement',
    '<r>',
    'characters',
    'é',
    'endElement',
    '</r>',
    'endDocument',
  ]);
});
