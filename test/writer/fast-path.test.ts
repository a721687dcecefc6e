import { afterEach, describe, expect, test, vi } from 'vitest';
import { copyAll, createReader, createStreamWriter, createStringWriter, xml } from 'xmlwright';
import { GeneralPath } from '../../src/writer/general-path.js';
import { recordingSchema } from '../support/recording-schema.js';

const CALLS = ['startElement', 'attribute', 'attributes', 'namespace', 'element', 'characters', 'endElement'];

afterEach(() => vi.restoreAllMocks());

/** The calls that the general path gets while `action` runs. */
function generalCalls(action) {
  const spies = CALLS.map((name) => [name, vi.spyOn(GeneralPath.prototype, name)]);
  action();
  const calls = spies.flatMap(([name, spy]) => spy.mock.calls.map(() => name));
  vi.restoreAllMocks();
  return calls;
}

const record = (w) =>
  w
    .writeStartElement('section')
    .writeAttribute('id', 1)
    .writeAttributes({ lang: 'de', at: new Date(0), none: null })
    .writeElement('b', 'Größe & <more>', { class: 'x' })
    .writeStartElement('i')
    .writeCharacters(2.5)
    .writeEndElement('i')
    .writeEmptyElement('u')
    .writeFullEndElement();

const template = (w) =>
  xml`<section id="${1}"><b>${'x'}</b>${[1, 2].map((n) => xml`<i>${n}</i>`)}</section>`.writeTo(w);

describe.each([
  {},
  { indent: 2 },
  { indent: '\t', lineSeparator: '\r\n', emptyElements: 'spaced' },
  { encoding: 'ISO-8859-1' },
  { cdataElements: ['other'], characterMap: { "'": '&apos;' } },
  { method: 'html' },
  { method: 'xhtml' },
  { indent: 2, schema: recordingSchema() },
])('with %j', (options) => {
  const started = () => createStringWriter(options).writeStartElement('div').writeElement('p', 'first');

  test('ordinary calls take the fast path from the first record on', () => {
    const w = started();
    expect(generalCalls(() => record(record(w)))).toEqual([]);
  });

  test('it takes over again after a call that it cannot take', () => {
    const w = started().writeComment('c');
    expect(generalCalls(() => record(w))).toEqual([]);
  });

  test('so do templates', () => {
    const w = started();
    expect(generalCalls(() => template(w))).toEqual([]);
  });

  test.skipIf(options.method)('so do the calls in atomically', () => {
    const w = started();
    expect(generalCalls(() => w.atomically(() => w.atomically(record)))).toEqual([]);
  });
});

test.each([{}, { indent: 2 }])(
  'a message in a namespace leaves only its root to the general path, with %j',
  (options) => {
    const w = createStringWriter(options);
    expect(generalCalls(() => record(w.writeStartElement('urn:a', 'r')).writeEndElement())).toEqual(['startElement']);
    expect(w.toString()).toMatch(/^<r xmlns="urn:a">/);
  },
);

test('the fast path declares namespaces, and finds names by them', () => {
  const w = createStringWriter();
  const calls = generalCalls(() => {
    w.writeStartElement('s', 'Envelope', 'urn:s').writeNamespace('s', 'urn:s').writeDefaultNamespace('urn:d');
    w.writeStartElement('urn:s', 'Body').writeAttribute('urn:s', 'role', 'x');
    w.writeStartElement('a').writeAttribute('xmlns:p', 'urn:p').writeAttribute('p:b', 1);
    w.writeElement({ namespaceURI: 'urn:p', localName: 'c' }, 2).writeEndElement();
  });
  expect(calls).toEqual(['startElement']);
  expect(w.writeEndDocument().toString()).toBe(
    '<s:Envelope xmlns:s="urn:s" xmlns="urn:d"><s:Body s:role="x"><a xmlns:p="urn:p" p:b="1"><p:c>2</p:c></a></s:Body></s:Envelope>',
  );
});

test('formatting takes the fast path, also through mixed content', () => {
  const w = createStringWriter({ indent: 1 });
  const input = '<r xmlns="urn:a">\n<a b="1">\n<c/></a>\n<p><b>x</b> y</p>\n</r>';
  expect(generalCalls(() => copyAll(createReader(input), w))).toEqual(['startElement']);
  expect(w.toString()).toBe('<r xmlns="urn:a">\n <a b="1">\n  <c/>\n </a>\n <p><b>x</b> y</p>\n</r>\n');
});

test.each([{}, { indent: 2 }])('a look at bytesWritten between records does not turn it off, with %j', (options) => {
  const w = createStreamWriter(() => {}, options).writeStartElement('r');
  const sizes = [];
  const calls = generalCalls(() => {
    for (let count = 0; count < 3; count++) sizes.push(w.writeElement('a', 'x').bytesWritten);
  });
  expect(calls).toEqual([]);
  expect(sizes[2] - sizes[1]).toBe((options.indent ? '\n  <a>x</a>' : '<a>x</a>').length);
});

test('a trace turns it off, which the tests that compare the two paths rely on', () => {
  const w = createStringWriter({ trace: () => {} }).writeStartElement('r');
  expect(generalCalls(() => w.writeCharacters('x').writeEndElement())).toEqual(['characters', 'endElement']);
});
