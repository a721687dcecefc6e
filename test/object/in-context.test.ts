// What a value owes to the document around it.
import { expect, test } from 'vitest';
import { parseXML } from '../../src/index.js';
import { parseObject, readObjects, stringifyObject } from '../../src/object/index.js';
import { collect } from '../tree/support.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const NAME = '<n><a>Ada</a>\n<b>King</b></n>';
const KEPT = { '#content': [{ a: 'Ada' }, '\n', { b: 'King' }] };
const DROPPED = { a: 'Ada', b: 'King' };

test.each([
  [`<p>By ${NAME}</p>`, KEPT],
  [`<p><![CDATA[ ]]><i>${NAME}</i></p>`, KEPT],
  [`<p xml:space=" preserve "><i xml:space="default">${NAME}</i></p>`, KEPT],
  [`<r><p xml:space="preserve">x</p>\n${NAME}</r>`, DROPPED],
])('a match in %j has the blanks that it has in the whole', async (text, expected) => {
  expect(JSON.stringify(parseObject(text))).toContain(JSON.stringify({ n: expected }).slice(1, -1));
  for (const [path, options] of [['n'], ['n[a]'], ['n', { types: { 'n[a][2]': 'number', '*[x][2]': 'number' } }]]) {
    expect(await collect(readObjects([text], path, options))).toEqual([expected]);
  }
});

test.each([
  ['xmlns:t="urn:t"', 't:T', { mine: 'urn:t' }, 'mine:T'],
  ['xmlns="urn:t"', 'T', { mine: 'urn:t' }, 'mine:T'],
  ['xmlns:t="urn:t"', ' t:T ', { '': 'urn:t' }, 'T'],
  ['xmlns:t="urn:t"', 't:T', { mine: 'urn:other' }, 't:T'],
  ['xmlns:t="urn:t"', 't:T', { t: 'urn:other' }, 'ns1:T'],
  ['xmlns:t="urn:t" xmlns="urn:other"', 't:T', { '': 'urn:t' }, 'ns1:T'],
])("an xsi:type follows the caller's prefixes: %s %s %j", (declarations, type, namespaces, expected) => {
  const value = parseObject(`<r ${declarations} xmlns:i="${XSI}" i:type="${type}"/>`, { namespaces });
  expect(Object.values(value)[0]['@i:type']).toBe(expected);
  const written = parseXML(stringifyObject(value, { namespaces }));
  expect(written.getNamespaceURI(expected.slice(0, Math.max(expected.indexOf(':'), 0)))).toBe('urn:t');
});

test.each([
  [
    '<r><d:a>A</d:a><b e:k="1"/></r>',
    '<r xmlns:d="urn:undeclared:d" xmlns:e="urn:undeclared:e"><d:a>A</d:a><b e:k="1"/></r>',
  ],
  ['<d:a>A</d:a>', '<d:a xmlns:d="urn:undeclared:d">A</d:a>'],
  ['<r><d:a xmlns:d="urn:undeclared:d"/></r>', '<r><d:a xmlns:d="urn:undeclared:d"/></r>'],
])('what was read of %s with recover can be written', (text, expected) => {
  expect(stringifyObject(parseObject(text, { recover: true }))).toBe(expected);
});

test('a match declares the prefixes that recover has bound', async () => {
  const source = ['<r><i><d:a>A</d:a></i><i><b/></i><i>x</i></r>'];
  const values = await collect(readObjects(source, 'i', { recover: true }));
  expect(values).toEqual([{ '@xmlns:d': 'urn:undeclared:d', 'd:a': 'A' }, { b: '' }, 'x']);
});

test('a match that a path finds by its content has the bindings around it, and declares only its own', async () => {
  const source = ['<r xmlns="urn:d" xmlns:p="urn:p"><i xmlns:q="urn:q" p:k="1"><p:a>x</p:a><b/></i></r>'];
  const namespaces = { d: 'urn:d', mine: 'urn:p' };
  expect(await collect(readObjects(source, 'd:i[mine:a="x"]', { namespaces }))).toEqual([
    { '@xmlns:q': 'urn:q', '@mine:k': '1', 'mine:a': 'x', 'd:b': '' },
  ]);
});
