import { describe, expect, test } from 'vitest';
import { faultOf } from '../compile/support.js';
import { schemaOfValue, schemaWith, XS } from './schemas.js';

const restricted = (base, facets) => `<xs:restriction base="xs:${base}">${facets}</xs:restriction>`;
const pattern = (base, source) => restricted(base, `<xs:pattern value="${source}"/>`);
const list = (item) => `<xs:list itemType="xs:${item}"/>`;
const union = (...members) => `<xs:union memberTypes="${members.map((member) => `xs:${member}`).join(' ')}"/>`;
const patternedList = `<xs:restriction><xs:simpleType>${list('int')}</xs:simpleType><xs:pattern value="\\d\\d \\d\\d"/></xs:restriction>`;

describe('a text is read as a value, which is written as a text', () => {
  test.each([
    ['string', ' a\tb ', ' a\tb ', ' a\tb '],
    ['normalizedString', ' a\tb ', ' a b ', ' a b '],
    ['token', ' a\t b ', 'a b', 'a b'],
    ['anySimpleType', ' 01 ', ' 01 ', ' 01 '],
    ['boolean', ' 1 ', true, 'true'],
    ['boolean', 'false', false, 'false'],
    ['int', ' +007 ', 7, '7'],
    ['integer', '-0', 0, '0'],
    ['long', '9007199254740991', 9007199254740991, '9007199254740991'],
    ['float', '1.50', 1.5, '1.5'],
    ['double', '1E300', 1e300, '1e+300'],
    ['double', '-0.0', -0, '-0'],
    ['double', 'INF', Infinity, 'INF'],
    ['float', '-INF', -Infinity, '-INF'],
    ['double', 'NaN', NaN, 'NaN'],
    ['decimal', ' 100.00 ', '100.00', '100.00'],
    ['dateTime', '2026-01-31T10:00:00+05:30', '2026-01-31T10:00:00+05:30', '2026-01-31T10:00:00+05:30'],
    ['duration', 'P01D', 'P01D', 'P01D'],
    ['base64Binary', 'AQ\nID', Uint8Array.of(1, 2, 3), 'AQID'],
    ['hexBinary', '0aff', Uint8Array.of(10, 255), '0AFF'],
    [pattern('hexBinary', '[0-9a-f]*'), '0aff', Uint8Array.of(10, 255), '0aff'],
    [list('int'), ' 1\n 02 ', [1, 2], '1 2'],
    ['NMTOKENS', 'a b', ['a', 'b'], 'a b'],
    [union('int', 'boolean'), ' 01', ' 01', ' 01'],
    [pattern('int', '\\d{3}'), '007', '007', '007'],
    [pattern('boolean', '0|1'), '1', '1', '1'],
    [patternedList, '01 02', ['01', '02'], '01 02'],
  ])('%s: %j', (type, text, value, written) => {
    const schema = schemaOfValue(type);
    expect(schema.parse(`<v>${text}</v>`)).toStrictEqual({ v: value });
    expect(schema.stringify({ v: value })).toBe(`<v>${written}</v>`);
  });
});

describe('writing also takes', () => {
  const date = new Date('2026-01-31T23:30:00-02:00');
  test.each([
    ['decimal', 1e-7, '0.0000001'],
    ['decimal', 10n ** 21n, '1000000000000000000000'],
    ['int', 7n, '7'],
    ['dateTime', date, '2026-02-01T01:30:00.000Z'],
    ['date', date, '2026-02-01'],
    ['date', new Date('+012026-01-31'), '12026-01-31'],
    ['time', date, '01:30:00.000Z'],
    ['gYearMonth', date, '2026-02'],
    ['gYear', date, '2026'],
    ['gMonthDay', date, '--02-01'],
    ['gMonth', date, '--02'],
    ['gDay', date, '---01'],
    ['anyURI', new URL('https://example.org/a b'), 'https://example.org/a%20b'],
    [union('date', 'dateTime'), date, '2026-02-01T01:30:00.000Z'],
    [union('int', 'gYear'), date, '2026'],
    [union('boolean', 'double'), Infinity, 'INF'],
    [union('int', 'hexBinary'), Uint8Array.of(171), 'AB'],
    [union('int', 'NMTOKENS'), ['a', 'b'], 'a b'],
    [list('date'), new Set([date]), '2026-02-01'],
  ])('for %s, %s', (type, value, text) => expect(schemaOfValue(type).stringify({ v: value })).toBe(`<v>${text}</v>`));
});

test.each([
  ['int', 1.5, 'not-valid'],
  ['int', 2 ** 31, 'not-valid'],
  ['int', NaN, 'invalid-value'],
  ['decimal', Infinity, 'invalid-value'],
  ['date', new Date(NaN), 'invalid-value'],
  ['duration', new Date(0), 'not-valid'],
  ['string', Promise.resolve(''), 'invalid-value'],
  ['string', Symbol.iterator, 'invalid-value'],
  ['string', null, 'not-valid'],
  ['NMTOKENS', ['a b'], 'invalid-value'],
  ['NMTOKENS', ['a', ''], 'invalid-value'],
  ['QName', { namespaceURI: '', localName: 'a:b' }, 'invalid-value'],
])('a %s cannot be %s', (type, v, code) => {
  expect(faultOf(() => schemaOfValue(type).stringify({ v }))).toMatchObject({
    code,
    path: expect.stringMatching(/^\/v/),
  });
});

describe('integers', () => {
  const big = '9007199254740993';

  test('one that a number would round is refused, with its place', () => {
    const schema = schemaWith('<xs:attribute name="n" type="xs:long"/>');
    expect(faultOf(() => schema.parse(`\n <r n="${big}"/>`))).toMatchObject({
      code: 'invalid-value',
      message: expect.stringMatching(/bigint/),
      path: '/r/@n',
      line: 2,
      column: 2,
    });
    expect(faultOf(() => schemaOfValue(list('integer')).parse(`<v>1 ${big}</v>`))).toMatchObject({
      path: '/v',
      line: 1,
    });
  });

  test.each([
    ['long', big, BigInt(big)],
    ['integer', ' +1 ', 1n],
    ['positiveInteger', '1', 1n],
    ['unsignedLong', '1', 1n],
    ['unsignedInt', '4294967295', 4294967295],
    ['int', '1', 1],
  ])("with integers: 'bigint', the %s %j is %s", (type, text, v) =>
    expect(schemaOfValue(type, '', { integers: 'bigint' }).parse(`<v>${text}</v>`)).toEqual({ v }),
  );
});

describe('qualified names', () => {
  const int = { namespaceURI: XS, localName: 'int' };

  test.each([
    ['QName', 'p:int', int, 'xs:int'],
    [list('QName'), 'p:int a', [int, { namespaceURI: '', localName: 'a' }], 'xs:int a'],
    [union('int', 'QName'), 'p:int', int, 'xs:int'],
  ])('in a %s keep their namespace', (type, text, v, written) => {
    const schema = schemaOfValue(type);
    expect(schema.parse(`<v xmlns:p="${XS}">${text}</v>`)).toEqual({ v });
    expect(schema.stringify({ v })).toBe(`<v xmlns:xs="${XS}">${written}</v>`);
  });
});

describe('defaults', () => {
  test.each([
    ['boolean', 'default="true"'],
    ['int', 'fixed="1"'],
    ['NMTOKENS', 'default="a"'],
  ])('an empty %s with %s is the empty string', (type, constraint) => {
    const schema = schemaOfValue(type, constraint);
    expect([schema.parse('<v/>'), schema.stringify({ v: '' })]).toEqual([{ v: '' }, '<v/>']);
  });

  test.each([
    ['token', ' '],
    [list('int'), []],
  ])('a blank %s does not turn into the default', (type, v) => {
    const schema = schemaOfValue(type, 'default="1"');
    expect([schema.parse('<v> </v>'), schema.stringify({ v })]).toEqual([{ v }, '<v> </v>']);
  });

  test('that of an attribute is not added', () => {
    const schema = schemaWith('<xs:attribute name="a" default="1"/>');
    expect([schema.parse('<r/>'), schema.stringify({ r: {} })]).toEqual([{ r: {} }, '<r/>']);
  });
});

test('text in pieces is one value', () => {
  const text = '<!DOCTYPE v [<!ENTITY two "2">]><v>1<!-- -->&two;<![CDATA[3]]><?p?>&#52;</v>';
  expect(schemaOfValue('int').parse(text)).toEqual({ v: 1234 });
});
