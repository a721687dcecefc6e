import { expect, test, vi } from 'vitest';
import { createStreamWriter, createStringWriter } from 'xmlwright';
import { codeOf, faultOf, inRoot } from '../support/write.js';

test('declarations between many attributes do not make the search for duplicates start anew', () => {
  const w = createStringWriter().writeStartElement('r');
  const add = vi.spyOn(Set.prototype, 'add');
  for (let index = 0; index < 500; index++)
    w.writeNamespace(`p${index}`, `urn:${index}`).writeAttribute(`p${index}:a`, '');
  const additions = add.mock.calls.length;
  add.mockRestore();
  expect(additions).toBeLessThan(5000);
  expect(codeOf(() => w.writeAttribute('urn:7', 'a', ''))).toBe('duplicate-attribute');
  expect(codeOf(() => w.writeAttribute('p499:a', ''))).toBe('duplicate-attribute');
});

test('the attributes of one large tag are no duplicates on the next', () => {
  const record = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`a${index}`, '']));
  const tag = `<e${Object.keys(record)
    .map((name) => ` ${name}=""`)
    .join('')}/>`;
  expect(inRoot((w) => w.writeElement('e', '', record).writeElement('e', '', record))).toBe(`<r>${tag}${tag}</r>`);
});

test('text that is held back in many pieces comes out whole', () => {
  const pieces = Array.from({ length: 3000 }, (_, index) => (index % 7 ? ' ' : '\n'));
  const calls = (w) => pieces.reduce((writer, piece) => writer.writeCharacters(piece), w).writeCharacters('x');
  expect(inRoot(calls, { indent: 2 })).toBe(`<r>${pieces.join('')}x</r>\n`);
  expect(inRoot(calls, { cdataElements: ['r'] })).toBe(`<r><![CDATA[${pieces.join('')}x]]></r>`);
});

test('more blank text than the indenter holds back is written as it is', () => {
  const blank = '\n'.repeat(2 ** 22 + 1);
  const output = inRoot((w) => w.writeElement('a', 1).writeCharacters(' ').writeCharacters(blank), { indent: 2 });
  expect(output.endsWith(`<a>1</a> ${blank}</r>\n`)).toBe(true);
});

test('a DOCTYPE that is too much for the engine is limit-exceeded', () => {
  const w = createStringWriter();
  expect(codeOf(() => w.writeDTD({ name: 'a', internalSubset: ' '.repeat(2 ** 29 - 24) }))).toBe('limit-exceeded');
  expect(codeOf(() => w.writeDTD(`<!DOCTYPE ${'日'.repeat(9e6)}>`))).toBe('limit-exceeded');
  expect(w.writeElement('a', '').toString()).toBe('<a/>');
});

test('a very long path keeps its end', () => {
  const w = createStreamWriter(() => {});
  for (let depth = 0; depth < 17; depth++) w.writeStartElement('n'.repeat(2 ** 20));
  const { path } = faultOf(() => w.writeStartElement('last').writeComment('--'));
  expect([path.slice(0, 4), path.slice(-7)]).toEqual(['…/nn', 'nn/last']);
});
