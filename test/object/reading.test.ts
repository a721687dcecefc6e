import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { parseObject, readObjects } from '../../src/object/index.js';
import { compileSchema } from '../../src/schema/index.js';
import { collect, faultOf } from '../tree/support.js';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const content = (...items) => ({ '#content': items });
/** Shows the order of keys too. */
const expectRoot = (text, options, value) =>
  expect(JSON.stringify(parseObject(text, options).r)).toBe(JSON.stringify(value));

test.each([
  ['<r/>', ''],
  ['<r> 007\n</r>', ' 007\n'],
  ['<?p?><r>a<!--c-->&amp;<![CDATA[<]]><?p?></r>', 'a&<'],
  ['<r b="1" xmlns="urn:x" a=""/>', { '@b': '1', '@xmlns': 'urn:x', '@a': '' }],
  ['<r a="1"> </r>', { '@a': '1', '#text': ' ' }],
  ['<!DOCTYPE r [<!ATTLIST r a CDATA "1">]><r/>', { '@a': '1' }],
  ['<r>\n <a>1</a> <b/>\n <a>2</a><a>3</a><b/>\n</r>', { a: ['1', '2', '3'], b: ['', ''] }],
  [`<r ${XSI} i:nil="true"/>`, null],
  [
    `<r ${XSI}><a i:nil=" 1 "/><a i:nil="false"/></r>`,
    { '@xmlns:i': XSI.slice(9, -1), a: [null, { '@i:nil': 'false' }] },
  ],
  [`<r ${XSI} i:nil="true" a="1"/>`, { '@xmlns:i': XSI.slice(9, -1), '@i:nil': 'true', '@a': '1' }],
  [`<r ${XSI} i:nil="true">x</r>`, { '@xmlns:i': XSI.slice(9, -1), '@i:nil': 'true', '#text': 'x' }],
  ['<r nil="true"/>', { '@nil': 'true' }],
])('%j', (text, value) => expectRoot(text, undefined, value));

describe('blank text is dropped only where the indenter would replace it', () => {
  test.each([
    ['<r k="v">a<b>c</b></r>', { '@k': 'v', ...content('a', { b: 'c' }) }],
    ['<r>\n<a/><b/><a/>x</r>', content('\n', { a: '' }, { b: '' }, { a: '' }, 'x')],
    ['<r><b>a</b> <i>b</i></r>', content({ b: 'a' }, ' ', { i: 'b' })],
    ['<r><a/><![CDATA[\n]]></r>', content({ a: '' }, '\n')],
    ['<r xml:space="preserve"><a>\n<b/></a></r>', { '@xml:space': 'preserve', a: content('\n', { b: '' }) }],
    ['<r>x<a><b/>\n<c/></a></r>', content('x', { a: content({ b: '' }, '\n', { c: '' }) })],
    ['<r><a><s><b/>\n</s></a>x</r>', content({ a: { s: content({ b: '' }, '\n') } }, 'x')],
    ['<r>\n<p>x<b/></p>\n<a>\n<b/></a></r>', { p: content('x', { b: '' }), a: { b: '' } }],
  ])('%j', (text, value) => expectRoot(text, undefined, value));

  test("text after any number of children keeps the element's own order and blanks", () => {
    const items = parseObject(`<r>${'<a><b/></a>\n'.repeat(20_000)}x</r>`).r['#content'];
    expect([items.length, ...items.slice(-3)]).toEqual([40_000, '\n', { a: { b: '' } }, '\nx']);
  });
});

test.each([
  ['<r><a/><![CDATA[\n]]><a/></r>', content({ a: '' }, '\n', { a: '' })],
  ['<r>\n<a/><![CDATA[]]><a/></r>', content('\n', { a: '' }, { a: '' })],
])('a blank beside CDATA is content, also where a path asks about content: %j', async (text, value) => {
  expectRoot(text, undefined, value);
  expectRoot(text, { arrays: ['x[y]'] }, value);
  expect(await collect(readObjects([text], 'r[a]'))).toEqual([value]);
});

describe('arrays and ordered', () => {
  const TEXT = '<r>\n<a><b/></a>\n<b>1</b><a/></r>';

  test.each([
    [{ arrays: ['b'] }, { a: [{ b: [''] }, ''], b: ['1'] }],
    [{ arrays: ['/r/b'] }, { a: [{ b: '' }, ''], b: ['1'] }],
    [{ arrays: true }, { a: [{ b: [''] }, ''], b: ['1'] }],
    [{ arrays: ["b[.='1']"] }, { a: [{ b: '' }, ''], b: ['1'] }],
    [{ arrays: ['/r'] }, [{ a: [{ b: '' }, ''], b: '1' }]],
    [{ ordered: ['r'], arrays: ['b'] }, content({ a: { b: [''] } }, { b: '1' }, { a: '' })],
    [{ ordered: ['a'] }, { a: [content({ b: '' }), ''], b: '1' }],
  ])('%j', (options, value) => expectRoot(TEXT, options, value));

  test('an ordered element that turns out to be mixed gets its blanks back', () => {
    expectRoot('<r>\n<a/>x</r>', { ordered: ['r'] }, content('\n', { a: '' }, 'x'));
  });
});

describe('types', () => {
  const typed = (type, text) => parseObject(`<r>${text}</r>`, { types: { r: type } }).r;

  test.each([
    ['number', ' +1.50\n', 1.5],
    ['number', '-.5E3', -500],
    ['number', '007', 7],
    ['number', '9007199254740992', 2 ** 53],
    ['bigint', '-9007199254740993', -9007199254740993n],
    ['boolean', '1', true],
    ['boolean', ' false', false],
    ['date', '2024-02-29', new Date(Date.UTC(2024, 1, 29))],
    ['date', '2026-01-31T12:00:00', new Date(Date.UTC(2026, 0, 31, 12))],
    ['date', '2026-01-31T00:00:00.1234+01:30', new Date(Date.UTC(2026, 0, 30, 22, 30, 0, 123))],
    ['date', '2026-01-31-05:00', new Date(Date.UTC(2026, 0, 31, 5))],
    ['base64', 'AQ\n ID /w==', new Uint8Array([1, 2, 3, 255])],
    ['base64', '', new Uint8Array()],
    [(...all) => all, ' a ', [' a ']],
  ])('%s of %j', (type, text, value) => expect(typed(type, text)).toEqual(value));

  test.each([
    ...['', '12 kg', '1,5', '0x10', 'NaN', 'Infinity', '1e999', '\u00a01'].map((text) => ['number', text]),
    ...['9007199254740993', '9007199254740993.0', '9223372036854775808'].map((text) => ['number', text]),
    ...['', '1.0', '0x1'].map((text) => ['bigint', text]),
    ...['', 'TRUE', 'yes'].map((text) => ['boolean', text]),
    ...['', '1', '2026-02-29', '2026-13-01', '2026-01-01T25:00:00Z', '01/02/2026'].map((text) => ['date', text]),
    ...['A', 'AQ=', 'A=Q=', 'AQ-_'].map((text) => ['base64', text]),
  ])('%s refuses %j', (type, text) => expect(faultOf(() => typed(type, text)).code).toBe('invalid-value'));

  test.each(['n', 'n/@k', "n[.='x']"])('a fault under %s has the place of its element', (path) => {
    const fault = faultOf(() => parseObject('<r>\n <n k="x">x</n></r>', { types: { [path]: 'number' } }));
    expect(fault).toMatchObject({ code: 'invalid-value', line: 2, column: 2 });
  });

  test("a function's error is the cause of one with a place", () => {
    expect(faultOf(() => typed(BigInt, 'x'))).toMatchObject({ line: 1, cause: expect.any(SyntaxError) });
  });

  test('apply to attributes, and to the text beside them; the first path decides', () => {
    const types = { 'a/@k': 'boolean', '@k': 'number', '*': 'number' };
    const value = { '@k': 1, a: { '@k': true, '#text': 2 }, b: { '@u': '1' } };
    expectRoot('<r k="1"><a k="1">2</a><b u="1"/></r>', { types }, value);
  });

  test('leave null alone', () => expectRoot(`<r ${XSI} i:nil="true"/>`, { types: { r: 'number' } }, null));

  test('can depend on a sibling', () => {
    const text = '<r><f><v>1</v><n>age</n></f><f><v>1</v><n>zip</n></f></r>';
    const f = [
      { v: 1, n: 'age' },
      { v: '1', n: 'zip' },
    ];
    expectRoot(text, { types: { "f[n='age']/v": 'number' } }, { f });
  });

  test('undefined from a function keeps its place among its siblings', () => {
    const types = { n: (text) => text || undefined };
    expect(parseObject('<r><n/><n>2</n><n/></r>', { types })).toStrictEqual({ r: { n: [undefined, '2', undefined] } });
  });

  test('an array from a function is one value', () => {
    expectRoot('<r><a>1 2</a><a>3</a></r>', { types: { a: (text) => text.split(' ') } }, { a: [['1', '2'], ['3']] });
  });
});

describe('namespaces', () => {
  test.each([
    [
      '<n:r xmlns:n="urn:a"><v xmlns="urn:b" n:k="1" k="2"/></n:r>',
      { a: 'urn:a', b: 'urn:b' },
      { 'a:r': { 'b:v': { '@a:k': '1', '@k': '2' } } },
    ],
    ['<n:r xmlns:n="urn:a" n:k="1"><plain/></n:r>', { '': 'urn:a' }, { r: { '@{urn:a}k': '1', plain: '' } }],
    ['<r xmlns:o="urn:o"><o:v/></r>', { a: 'urn:a' }, { r: { '@xmlns:o': 'urn:o', 'o:v': '' } }],
    [
      '<r xmlns:a="urn:o" xmlns:b="urn:a"><a:v>1</a:v><b:v>2</b:v></r>',
      { a: 'urn:a' },
      { r: { '{urn:o}v': '1', 'a:v': '2' } },
    ],
    [
      '<r xmlns="urn:a"><o xmlns="urn:o"><p/><v xmlns="urn:a"/></o></r>',
      { '': 'urn:a' },
      { r: { o: { '@xmlns': 'urn:o', p: '', v: { '@xmlns': 'urn:a' } } } },
    ],
  ])('%s', (text, namespaces, value) => expect(parseObject(text, { namespaces })).toEqual(value));

  test('count in paths', () => {
    const options = { namespaces: { a: 'urn:a' }, arrays: ['a:v'], types: { '@a:k': 'number' } };
    expectRoot('<r xmlns:n="urn:a"><n:v n:k="1"/></r>', options, { 'a:v': [{ '@a:k': 1 }] });
  });
});

describe('keys', () => {
  test('can be those of another library', () => {
    expectRoot('<r a="1">x</r>', { attributePrefix: '@_', textKey: '_' }, { '@_a': '1', _: 'x' });
    expectRoot('<r a="1"><b/></r>', { attributePrefix: '' }, { a: '1', b: '' });
  });

  test.each(['<r a="1"><a/></r>', '<r value="1">x</r>'])('that clash in %s are refused', (text) => {
    expect(faultOf(() => parseObject(text, { attributePrefix: '', textKey: 'value' }))).toMatchObject({
      code: 'invalid-content',
      line: 1,
    });
  });

  test.each([
    ['<r><__proto__><x/></__proto__><toString/></r>', {}, '{"__proto__":{"x":""},"toString":""}'],
    ['<r><__proto__/><constructor/><__proto__/></r>', {}, '{"__proto__":["",""],"constructor":""}'],
    ['<r><__proto__><x/></__proto__>y</r>', {}, '{"#content":[{"__proto__":{"x":""}},"y"]}'],
    ['<r __proto__="1"/>', { attributePrefix: '' }, '{"__proto__":"1"}'],
  ])('are only keys in %s', (text, options, json) => {
    const { r } = parseObject(text, options);
    expect([JSON.stringify(r), Object.getPrototypeOf(r)]).toEqual([json, Object.prototype]);
  });
});

test('a schema judges indentation too, which is dropped from the object', () => {
  const schemaOf = (content) =>
    compileSchema(
      `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType>${content}</complexType></element></schema>`,
    );
  expectRoot('<r>\n  <a/>\n</r>', { schema: schemaOf('<sequence><element name="a"/></sequence>') }, { a: '' });
  expectRoot('<r></r>', { schema: schemaOf('') }, '');
  expect(() => parseObject('<r>\n  </r>', { schema: schemaOf('') })).toThrow(expect.objectContaining({ line: 1 }));
});

test('a fragment, or several documents, have their elements side by side', () => {
  expect(parseObject('<a/>\n<b/><a/>', { fragment: true })).toEqual({ a: ['', ''], b: '' });
  expect(parseObject('x<a/>', { fragment: true })).toEqual(content('x', { a: '' }));
  expect(parseObject('<a>1</a> <a>2</a>', { multipleDocuments: true })).toEqual({ a: ['1', '2'] });
});

test.each([
  [{ array: ['a'] }, 'invalid-option'],
  [{ arrays: 'a' }, 'invalid-option'],
  [{ types: { a: 'int' } }, 'invalid-option'],
  [{ textKey: '#content' }, 'invalid-option'],
  [{ attributePrefix: '#' }, 'invalid-option'],
  [{ arrays: ['a/@b'] }, 'invalid-path'],
  [{ types: { 'a[': 'number' } }, 'invalid-path'],
])('%j is refused', (options, code) => {
  expect(faultOf(() => parseObject('<a/>', options)).code).toBe(code);
  expect(faultOf(() => readObjects(['<a/>'], 'a', options)).code).toBe(code);
});

describe('readObjects', () => {
  const TEXT = '<r><s id="a"><i><k>x</k><n>n/a</n></i></s><s id="b"><i><k>y</k><n>2</n></i><i/></s></r>';
  const read = (path, options, text = TEXT) => collect(readObjects([...text], path, options));

  test('gives the value of each match', async () => {
    expect(await read('i', { arrays: true })).toEqual([{ k: ['x'], n: ['n/a'] }, { k: ['y'], n: ['2'] }, '']);
    expect(await read('a', undefined, `<r ${XSI}><a i:nil="true"/></r>`)).toEqual([null]);
    expect(await read({ namespaceURI: '', localName: 'k' })).toEqual(['x', 'y']);
  });

  test('paths in the options see the elements around a match', async () => {
    expect(await read('n', { types: { "/r/s[@id='b']//n": 'number' } })).toEqual(['n/a', 2]);
    expect(await read('n', { types: { "s[2]//n[.='2']": 'number' } })).toEqual(['n/a', 2]);
  });

  test('a position in an option counts the siblings that are no match too', async () => {
    const text = '<r><i><k/></i><i/><i n="1"><k/></i><i n="2"><k/></i></r>';
    const values = await collect(readObjects([...text], 'i[@n]', { types: { 'i[k][2]/@n': 'number' } }));
    expect(values.map((value) => value['@n'])).toEqual([1, '2']);
  });

  test('converts only what matches', async () => {
    expect(await read(['*[k=$1]', 'y'], { types: { 's/i/n': 'number' } })).toEqual([{ k: 'y', n: 2 }]);
  });

  test('heeds xml:space around a match', async () => {
    const text = '<r><s xml:space="preserve"><t><i>\n<k/></i></t></s><i>\n<k/></i></r>';
    expect(await read('i', undefined, text)).toEqual([content('\n', { k: '' }), { k: '' }]);
  });

  test('the values keep no input alive', async () => {
    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc');
    const long = 'a-string-too-long-to-be-copied';
    const record = `<a ${long}="${long}"><t>${long}</t><m>${' '.repeat(20)}<t/>${long}</m></a><b>${'x'.repeat(30_000)}</b>`;
    const chunks = ['<r>', ...Array(2000).fill(record), '</r>'].map((chunk) => Buffer.from(chunk));
    collectGarbage();
    const before = process.memoryUsage().heapUsed;
    const values = await collect(readObjects(chunks, 'a'));
    collectGarbage();
    // The input has 60 MB.
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(15e6);
    expect(values).toHaveLength(2000);
  });

  test('reads no further than is asked for, and releases the source', async () => {
    let chunks = 0;
    let isReleased = false;
    function* endless() {
      try {
        for (yield '<r>'; ; chunks++) yield '<a>1</a>';
      } finally {
        isReleased = true;
      }
    }
    for await (const _ of readObjects(endless(), 'a')) break;
    expect([chunks < 3, isReleased]).toEqual([true, true]);
  });
});
