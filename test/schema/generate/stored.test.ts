// stored/generated/library.ts was made by `xmlwright types library.xsd --integers bigint` of release 0.1. Users keep such
// modules, so every later release must pass these tests with it. Never generate it again: add another beside it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate, sourceOf, TREE, typeErrors } from './modules.js';
import { schema } from './stored/generated/library.js';

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), 'utf8');

const TEXT =
  '<library xmlns="urn:library" xmlns:p="urn:people" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="7">' +
  '<opened>2026-01-31</opened>' +
  '<keeper xsi:type="p:Employee"><p:name>Ada</p:name><p:since>2020</p:since></keeper>' +
  '<shelf sizes="1.5 INF"><room>1</room><locked/><shelf><street>High Street</street></shelf></shelf>' +
  '<scan>AQID</scan>' +
  '<book binding="cloth" code="007"><price>10.50</price><title xml:lang="en">On <em>XML</em></title>' +
  '<subject>p:authors</subject><year>1998</year><extra>free</extra></book>' +
  '<x xmlns="urn:x"/>' +
  '</library>';

const book = {
  '@binding': 'cloth',
  '@code': '007',
  price: { '#text': '10.50' },
  title: { '@lang': 'en', '#content': ['On ', { em: 'XML' }] },
  subject: { namespaceURI: 'urn:people', localName: 'authors' },
  year: '1998',
  extra: expect.objectContaining({ localName: 'extra', children: ['free'] }),
};

test('the stored module reads the values that its types promise, and writes them back', () => {
  const value = schema.parse(TEXT);
  expect(value).toStrictEqual({
    library: {
      '@id': 7n,
      opened: '2026-01-31',
      keeper: { '@xsi:type': { namespaceURI: 'urn:people', localName: 'Employee' }, name: 'Ada', since: '2020' },
      shelf: [{ '@sizes': [1.5, Infinity], room: 1, locked: '', shelf: [{ street: 'High Street' }] }],
      '#content': [{ scan: Uint8Array.of(1, 2, 3) }, { book }],
      '#any': [expect.objectContaining({ namespaceURI: 'urn:x' })],
    },
  });
  expect(schema.stringify(value)).toBe(TEXT);
});

test.each([
  ['stored', () => stored('generated/library.ts')],
  [
    'fresh',
    () =>
      generate({ 'library.xsd': stored('library.xsd'), 'people.xsd': stored('people.xsd') }, { integers: 'bigint' }),
  ],
])('the %s module makes the type checker accept a right program, and refuse each mistake', (name, source) => {
  const value = `import type { library } from './library.js';\n${TREE}\nexport const value: library = ${sourceOf(schema.parse(TEXT).library)};`;
  expect(typeErrors(name, { 'library.ts': source(), 'uses.ts': stored('uses.ts'), 'value.ts': value })).toEqual([]);
});
