import { describe, expect, test } from 'vitest';
import { copyAll, createReader, createStreamWriter, createStringWriter } from 'xmlwright';
import { codeOf, inRoot, write } from '../support/write.js';

const failure = new Error('bad record');
const failAfter = (w, calls) => {
  const fail = () => {
    calls(w);
    throw failure;
  };
  expect(() => w.atomically(fail)).toThrow(failure);
  return w;
};

test('the calls get the writer, and the writer is returned', () => {
  expect(inRoot((w) => w.atomically((inner) => inner.writeElement('a', 1)).writeElement('b', 2))).toBe(
    '<r><a>1</a><b>2</b></r>',
  );
});

describe.each([
  {},
  { indent: 2 },
  { indent: 2, lineWidth: 20 },
  { method: 'html' },
  { method: 'c14n' },
  { method: 'auto' },
])('with %j', (options) => {
  test.each([
    ['elements', (w) => w.writeStartElement('p', 'row', 'urn:p').writeElement('a', 1)],
    ['text after earlier children', (w) => w.writeCharacters('text')],
    ['more than the look-ahead and a chunk', (w) => w.writeElement('a', 'x'.repeat(200_000)).writeElement('b', 1)],
    ['a preferred prefix', (w) => w.setPrefix('q', 'urn:p')],
    ['an inner atomically that passed', (w) => w.atomically(() => w.writeElement('a', 1))],
  ])('a throw takes back %s', (_, calls) => {
    const around = (middle) =>
      inRoot((w) => middle(w.writeElement('first', 1)).writeStartElement('urn:p', 'last').writeEndElement(), options);
    expect(around((w) => failAfter(w, calls))).toBe(around((w) => w));
  });
});

test('an inner throw that is caught leaves the outer calls standing', () => {
  const calls = (w) =>
    failAfter(w.writeStartElement('a'), () => w.writeElement('lost', 1))
      .writeAttribute('b', 2)
      .writeEndElement();
  expect(inRoot((w) => w.atomically(calls))).toBe('<r><a b="2"/></r>');
});

test('the prolog is taken back too', () => {
  const prolog = (w) => w.writeStartDocument('UTF-16', '1.1').writeDTD('<!DOCTYPE a>');
  expect(write((w) => failAfter(w, prolog).writeStartDocument().writeElement('b', 1))).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><b>1</b>',
  );
});

test.each([{}, { indent: 2 }, { method: 'c14n' }])('the calls can write a whole document, with %j', (options) => {
  const copy = (text) => (w) => copyAll(createReader(text), w);
  const w = failAfter(createStringWriter(options), copy('<a><b/></a>'));
  expect(codeOf(() => w.atomically(copy('<a><b></a>')))).toBe('not-well-formed');
  expect(w.atomically(copy('<c>1</c>')).toString().trimEnd()).toBe('<c>1</c>');
  expect(codeOf(() => w.writeComment('late'))).toBe('invalid-state');
});

test.each([
  ['leave an element open', (w) => w.writeStartElement('a')],
  ['end an outer element', (w) => w.writeEndElement().writeStartElement('r')],
  ['end the document', (w) => w.writeEndDocument()],
  ['ask for the output', (w) => w.toString()],
  ['return a promise', async (w) => w.writeElement('a', 1)],
])('the calls must not %s', (_, calls) => {
  expect(inRoot((w) => expect(codeOf(() => w.atomically(calls))).toBe('invalid-state'))).toBe('<r/>');
});

test('it needs a function', () => {
  expect(codeOf(() => createStringWriter().atomically('calls'))).toBe('invalid-value');
});

test('the fault of a last empty element is its own, and not that of the next call', () => {
  const calls = (w) =>
    expect(codeOf(() => w.atomically(() => w.writeEmptyElement('unbound:a')))).toBe('unbound-namespace');
  expect(inRoot(calls)).toBe('<r/>');
});

test('a target gets nothing of calls that may yet be taken back, even by a flush', async () => {
  let output = '';
  const w = createStreamWriter((chunk) => (output += chunk), { chunks: 'string' }).writeStartElement('r');
  failAfter(w, () => {
    for (let row = 0; row < 20_000; row++) w.writeElement('row', row);
    w.flush();
  });
  await w.writeEndDocument().close();
  expect(output).toBe('<r/>');
});
