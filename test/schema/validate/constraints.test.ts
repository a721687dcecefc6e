import { describe, expect, test } from 'vitest';
import { copyAll, createReader, createStringWriter } from 'xmlwright';
import { CREATE_VALIDATOR } from '../../../src/contracts/validator.js';
import { Frame, UNCHECKED } from '../../../src/schema/validate/frame.js';
import { checkRoom } from '../../../src/schema/validate/key-tables.js';
import { SchemaValidator } from '../../../src/schema/validate/validator.js';
import { element, problems, restriction, schemaOf } from './schemas.js';

const kinds = (faults) => faults.map(({ constraint, expected }) => [constraint, expected]);

test.each<[string, Record<string, unknown>, string, string, unknown]>([
  ['int', { pattern: '\\d' }, 'abc', 'type', 'int'],
  ['int', {}, '2147483648', 'type', 'int'],
  ['int', { maxInclusive: 9 }, '10', 'maxInclusive', '9'],
  ['date', { minExclusive: '2026-01-01' }, '2026-01-01', 'minExclusive', '2026-01-01'],
  ['string', { length: 2 }, 'a', 'length', 2],
  ['string', { minLength: 2, maxLength: 3 }, 'a', 'minLength', 2],
  ['string', { minLength: 2, maxLength: 3 }, 'abcd', 'maxLength', 3],
  ['string', { maxLength: 3 }, 'a'.repeat(70_000), 'maxLength', 3],
  ['string', { pattern: '\\d' }, 'a', 'pattern', '\\d'],
  ['string', { pattern: ['a', 'b'] }, 'c', 'pattern', ['a', 'b']],
  ['token', { enumeration: ['a', 'b'] }, 'c', 'enumeration', ['a', 'b']],
  ['decimal', { totalDigits: 2 }, '123', 'totalDigits', 2],
  ['decimal', { fractionDigits: 1 }, '1.25', 'fractionDigits', 1],
])('%s with %j names its constraint (%#)', (base, facets, value, constraint, expected) => {
  const schema = schemaOf(`<xs:element name="r">${restriction(base, facets)}</xs:element>`);
  expect(kinds(schema.validate(`<r>${value}</r>`))).toEqual([[constraint, expected]]);
});

test('a list with an item of another type is not of its type, whatever else is wrong', () => {
  const list = `<xs:simpleType><xs:list>${restriction('int', { maxInclusive: 5 })}</xs:list></xs:simpleType>`;
  const schema = schemaOf(`<xs:element name="r">${list}</xs:element>`);
  expect(kinds(schema.validate('<r>9 1</r>'))).toEqual([['maxInclusive', '5']]);
  expect(kinds(schema.validate('<r>9 x</r>'))).toEqual([['type', 'int']]);
});

const schema = schemaOf(
  element(
    'r',
    `<xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int" minOccurs="2" maxOccurs="3"/>
     <xs:choice><xs:element name="c"/><xs:sequence><xs:element name="d"/><xs:element name="e"/></xs:sequence></xs:choice>
     <xs:element name="f"/>`.replaceAll(/name="[c-f]"/g, '$& type="xs:string"'),
    '<xs:attribute name="k" use="required"/><xs:attribute name="v" fixed="1"/>',
  ),
);
const documentOf = (names: string, attributes = 'k=""') =>
  `<r ${attributes}>${[...names].map((name) => `<${name}>1</${name}>`).join('')}</r>`;

/** The faults of a document as `constraint name`. */
function faultsOf(text: string, settings, drive = (source) => [...createReader(text, { schema: source })]): string[] {
  const found: string[] = [];
  const onFault = ({ constraint }, { child, attributeName }) =>
    found.push(`${constraint} ${child?.localName ?? attributeName ?? ''}`.trim());
  drive({ [CREATE_VALIDATOR]: () => new SchemaValidator(schema.model, { onFault, ...settings }) });
  return found;
}

describe('among children that are in order, each cause is one fault', () => {
  test.each([
    ['abbcf', []],
    ['bbcf', ['required a']],
    ['f', ['required a', 'required b', 'choice']],
    ['', ['required a', 'required b', 'choice', 'required f']],
    ['abcf', ['count b']],
    ['abbbbbbc', ['count b', 'required f']],
    ['abbcdef', ['choice d']],
    ['abbef', ['required d']],
    ['axybbdf', ['unknown x', 'unknown y', 'required e']],
  ])('%s', (names, expected) => {
    const text = documentOf(names);
    expect(faultsOf(text, { isInOrder: true })).toEqual(expected);
    const write = (source) => copyAll(createReader(text), createStringWriter({ schema: source }));
    expect(faultsOf(text, { isInOrder: true }, write)).toEqual(expected);
  });

  test('an unknown attribute does not hide a missing one', () => {
    expect(faultsOf(documentOf('abbcf', 'x="" v="2"'), { isInOrder: true })).toEqual([
      'unknown x',
      'fixed v',
      'required k',
    ]);
  });
});

test('an unknown child is a fault also after another fault', () => {
  expect(problems(schema, documentOf('baxbcf'))).toEqual(['b cannot come first in r', 'r cannot hold the element x']);
});

test('a document whose children all lack their namespace has one fault', () => {
  const qualified = schemaOf(
    element('r', '<xs:element name="a"/><xs:element name="b"/>'),
    'targetNamespace="urn:t" elementFormDefault="qualified"',
  );
  expect(qualified.validate('<t:r xmlns:t="urn:t"><a/><b/></t:r>')).toHaveLength(1);
});

test.each([
  [documentOf('xabybcfz', 'k="" x=""'), []],
  [documentOf('abbcf').replace('<a>1', '<a>-<x><a/></x>1'), []],
  [documentOf('abbcf').replace('<a>1', '<a>x<x/>1'), ['type']],
  [documentOf('abbcf', 'x=""'), ['required k']],
  [documentOf('abbcf').replace('<f>', '<f xmlns="urn:x">'), ['unknown f']],
  [documentOf('abbcf', 'k="" p:v="1" p:k="" xmlns:p="urn:x"'), ['unknown p:v']],
  [documentOf('abbcfa'), ['choice a']],
])('ignoring what is unknown, %s has the faults %j', (text, expected) => {
  expect(faultsOf(text, { ignoreUnknown: true })).toEqual(expected);
});

test('24:00:00 is the end of the day as a bound, and the same midnight as 00:00:00', () => {
  const valid = (facets, ...values: string[]) => {
    const times = schemaOf(`<xs:element name="r">${restriction('time', facets)}</xs:element>`);
    return values.filter((value) => times.validate(`<r>${value}</r>`).length === 0);
  };
  const day = { minInclusive: '08:00:00', maxInclusive: '24:00:00' };
  expect(valid(day, '00:00:00', '12:00:00', '24:00:00')).toEqual(['12:00:00', '24:00:00']);
  expect(valid({ maxExclusive: '24:00:00' }, '23:59:59', '24:00:00')).toEqual(['23:59:59']);
  expect(valid({ enumeration: '00:00:00' }, '24:00:00')).toEqual(['24:00:00']);
});

test('of many keys, those judge whose selectors lead to an element', () => {
  const paths = ['a', './/b', '*/b', 'a/b|.//a/b', './/a/a/b', './/x/b', 'b', './/*/*'];
  const keys = paths.map(
    (path, index) => `<xs:unique name="k${index}"><xs:selector xpath="${path}"/><xs:field xpath="@n"/></xs:unique>`,
  );
  const keyed = schemaOf(`${element('r', '<xs:element name="a"/>', '', keys.join(''))}<xs:attribute name="n"/>`);
  const rules = keyed.validate('<r><a><b n="1"/><b n="1"/></a></r>').map(({ advice }) => /k\d/.exec(advice)?.[0]);
  expect(rules).toEqual(['k1', 'k2', 'k3', 'k7']);
});

test('a table of IDs or keys has a limit', () => {
  const frame = new Frame(undefined, undefined, { name: 'r', namespaceURI: '', localName: 'r' }, UNCHECKED);
  expect(checkRoom({ size: 15_999_999 }, 'IDs', frame)).toBeUndefined();
  expect(() => checkRoom({ size: 16_000_000 }, 'IDs', frame)).toThrow(/more than 16000000 IDs \(at \/r\)/);
});

test('a long token is collapsed like a short one', () => {
  const token = schemaOf('<xs:element name="r" type="xs:token"/>');
  expect(token.parse(`<r>${' \n\t a'.repeat(50_000)} </r>`)).toEqual({ r: `a${' a'.repeat(49_999)}` });
});
