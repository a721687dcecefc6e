import { expect, test } from 'vitest';
import { parseXML } from '../../src/index.js';
import { parseObject, readObjects, stringifyObject } from '../../src/object/index.js';
import { collect, faultOf } from '../tree/support.js';

const NIL = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"';

/** What a shape gives of the root, which must be the same from a text, a tree and a stream. */
async function shaped(text, r, options) {
  const value = parseObject(text, { ...options, shape: { r } }).r;
  expect(parseObject(parseXML(text), { ...options, shape: { r } }).r).toStrictEqual(value);
  expect(await collect(readObjects([...text], '/*', { ...options, shape: r }))).toStrictEqual([value]);
  return value;
}

test.each([
  ['<r>\n a<b k="1">b<c/></b><!--x--><![CDATA[c]]></r>', 'string', '\n abc'],
  ['<r><a> 1</a><b>t<i>ru</i>e</b></r>', { a: 'number', b: 'boolean' }, { a: 1, b: true }],
  ['<r><a>x</a></r>', { a: (text) => [text] }, { a: ['x'] }],
  ['<r><a>x</a></r>', { a: () => undefined }, { a: undefined }],
  ['<r other="1"><a/><other><a/></other></r>', { a: {} }, { a: {} }],
  [
    '<r>x<a>y</a>\n <b/>z</r>',
    { '#text': 'string', b: { '#text': 'string' } },
    { '#text': 'x\n z', b: { '#text': '' } },
  ],
  ['<r><a>1</a><b/><a>2</a></r>', { a: ['number'], b: ['string'], c: [{}] }, { a: [1, 2], b: [''], c: [] }],
  ['<r><a>x&amp;y</a><b>x<i>y</i>z</b><c>&lt;</c></r>', { a: 'string', b: 'string' }, { a: 'x&y', b: 'xyz' }],
  ['<r/>', { 'a?': 'string', '@b?': 'string', 'c?': ['string'], '#text?': 'string' }, {}],
  ['<r k=""><a> </a><b/><c/></r>', { '@k?': 'date', 'a?': 'number', 'b?': 'string', 'c?': {} }, { b: '', c: {} }],
  [`<r><a ${NIL}/><b n="" ${NIL}/><a>x</a></r>`, { 'a?': 'string', 'b?': { '@n': 'number', c: 'string' } }, { a: 'x' }],
  [`<r><a ${NIL}>x</a></r>`, { 'a?': 'string' }, { a: 'x' }],
  ['<r><__proto__>x</__proto__></r>', { ['__proto__']: 'string' }, { ['__proto__']: 'x' }],
])('%s with a shape: %#', async (text, shape, expected) => expect(await shaped(text, shape)).toStrictEqual(expected));

test('the result has the keys in the order of the shape, however many there are', async () => {
  const names = [...'abcdefghijkl'];
  const text = `<r>${names
    .map((name) => `<${name}>${name}</${name}>`)
    .reverse()
    .join('')}</r>`;
  const value = await shaped(text, Object.fromEntries(names.map((name) => [name, 'string'])));
  expect(Object.entries(value)).toEqual(names.map((name) => [name, name]));
});

test('a shape can hold itself', async () => {
  const folder = { '@name': 'string' };
  folder.r = [folder];
  expect(await shaped('<r name="a"><r name="b"/></r>', folder)).toEqual({ '@name': 'a', r: [{ '@name': 'b', r: [] }] });
});

const FEED = `<f:r xmlns:f="urn:f" xmlns:m="urn:m" id="plain" m:id="media">
  <m:link>media</m:link><f:link>own</f:link><link xmlns="urn:other">other</link><note>none</note></f:r>`;

test.each([
  [{ link: 'string', note: 'string', '@id': 'string' }, {}, { link: 'own', note: 'none', '@id': 'plain' }],
  [{ 'm:link': 'string', '@m:id': 'string' }, {}, { 'm:link': 'media', '@m:id': 'media' }],
  [
    { 'm:link': 'string', '@x:id': 'string' },
    { m: 'urn:other', x: 'urn:m' },
    { 'm:link': 'other', '@x:id': 'media' },
  ],
  [{ '{urn:m}link': 'string' }, {}, { '{urn:m}link': 'media' }],
  [{ link: ['string'] }, { '': 'urn:other' }, { link: ['own', 'other'] }],
  [
    { '*:link': ['string'], link: { '#text': 'string' }, '@*:id': ['string'] },
    {},
    { '*:link': ['media', 'own', 'other'], link: { '#text': 'own' }, '@*:id': ['plain', 'media'] },
  ],
])('keys match by namespace: %j', async (shape, namespaces, expected) => {
  expect(await shaped(FEED, shape, { namespaces })).toEqual(expected);
});

test('attributePrefix and textKey apply to a shape', async () => {
  const text = '<r k="1">x<a>2</a></r>';
  expect(await shaped(text, { $k: 'number', _: 'string' }, { attributePrefix: '$', textKey: '_' })).toEqual({
    $k: 1,
    _: 'x',
  });
  expect(await shaped(text, { k: 'number', a: 'number' }, { attributePrefix: '' })).toEqual({ k: 1, a: 2 });
});

test.each([
  ['\n<other/>', {}, 'not-found', '2:1', /"r", but the root is "other"/],
  ['<other xmlns="urn:o"/>', {}, 'not-found', '1:1', /the root is "other" in the namespace "urn:o"/],
  ['<r>\n <a>\n</a></r>', { a: { b: 'string' } }, 'not-found', '2:2', /"a" has nothing for the key "b"/],
  ['<r>\n <a/></r>', { a: [{ '@k': 'string' }] }, 'not-found', '2:2', /"@k"/],
  ['<r><a/>\n <a>\n</a></r>', { 'a?': 'string' }, 'invalid-content', '2:2', /more than one for the key "a"/],
  ['<r>\n <a>\n</a></r>', { a: 'number' }, 'invalid-value', '2:2', /is not a number/],
  ['<r>\n <a k="x"/></r>', { a: { '@k': JSON.parse } }, 'invalid-value', '2:2', /option shape refused "x" in "a\/@k"/],
  ['<r><skipped>\n &</skipped></r>', {}, 'not-well-formed', '2:2', /&/],
])('%j does not fit its shape', (text, r, code, place, message) => {
  const fault = faultOf(() => parseObject(text, { shape: { r } }));
  expect([fault.code, `${fault.line}:${fault.column}`]).toEqual([code, place]);
  expect(fault.message).toMatch(message);
});

test('an entity has to be known only where a key takes it', () => {
  const text = '<!DOCTYPE r SYSTEM "r.dtd"><r>&u;<a>&u;</a><b/></r>';
  expect(parseObject(text, { shape: { r: { b: 'string' } } })).toEqual({ r: { b: '' } });
  expect(faultOf(() => parseObject(text, { shape: { r: { a: 'string' } } })).code).toBe('undeclared-entity');
});

test('a path that asks about content takes a shape too', async () => {
  const source = ['<r><i><n>1</n><k>a</k></i><i><n>2</n><k>b</k></i></r>'];
  expect(await collect(readObjects(source, 'i[k="b"]', { shape: { n: 'number' } }))).toEqual([{ n: 2 }]);
});

test.each([
  ...[{ arrays: true }, { ordered: [] }, { types: {} }].map((other) => ({ shape: {}, ...other })),
  ...['string', ['string'], null].map((shape) => ({ shape })),
  ...['text', [], ['string', 'number'], [['string']], undefined].map((r) => ({ shape: { r } })),
  ...[{ '@k': {} }, { '#text': ['string'] }, { '#content': 'string' }, { 'a/b': 'string' }, { a: {}, 'a?': {} }].map(
    (r) => ({ shape: { r } }),
  ),
])('%j is refused', (options) => expect(faultOf(() => parseObject('<r/>', options)).code).toBe('invalid-option'));

test('writing ignores a shape', () => {
  expect(stringifyObject({ r: { a: 1, b: 2 } }, { shape: { r: { a: 'number' } } })).toBe('<r><a>1</a><b>2</b></r>');
});
