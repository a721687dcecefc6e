import { expect, test } from 'vitest';
import { createStringWriter, xml } from 'xmlwright';
import { codeOf, faultOf, inRoot } from '../support/write.js';

test('an option is used as it was when it was checked', () => {
  let reads = 0;
  const characterMap = {
    get x() {
      return reads++ === 0 ? '&#120;' : '<';
    },
  };
  expect(inRoot((w) => w.writeCharacters('x'), { characterMap })).toBe('<r>&#120;</r>');
});

test('the error for a wrong record of options names the entry', () => {
  expect(faultOf(() => createStringWriter({ characterMap: { a: '&#97;', b: 'c' } })).message).toContain('"c" for "b"');
});

test('a trace cannot change the document', () => {
  const trace = ({ attributes = [] }) => {
    for (const attribute of attributes) attribute.name = '<';
  };
  expect(inRoot((w) => w.writeAttribute('a', 1), { trace })).toBe('<r a="1"/>');
});

test('atomically refuses a function that is not done when it returns, and leaves no rejection unhandled', async () => {
  const unfinished = [async (w) => w.writeElement('a', '\0'), function* () {}, async function* () {}];
  for (const calls of unfinished) expect(codeOf(() => inRoot((w) => w.atomically(calls)))).toBe('invalid-state');
  // Vitest fails the run on a rejection that is unhandled by the next task.
  await new Promise((resolve) => setTimeout(resolve));
});

test('an object that only claims to be a URL is no value', () => {
  expect(codeOf(() => inRoot((w) => w.writeCharacters({ [Symbol.toStringTag]: 'URL' })))).toBe('invalid-value');
});

test('an entity of a template cannot stand for a hole', () => {
  expect(xml`<!DOCTYPE a [<!ENTITY e "&#38;#xE000;">]><a b="&e;">${'s'}</a>`.toString()).toMatch(
    /<a b="\ue000">s<\/a>$/,
  );
});
