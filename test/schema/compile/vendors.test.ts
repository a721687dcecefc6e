// Schemas as they come from others: inside a WSDL or another document, and with faults that common validators take.
import { describe, expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { compileSchema } from 'xmlwright/schema';
import { generate, schemaOf } from '../generate/modules.js';
import { faultOf, xsd } from './support.js';

const root = (content: string) => `<element name="r"><complexType>${content}</complexType></element>`;
const local = (name: string, more = '', type = 'string') => `<element name="${name}" type="${type}" ${more}/>`;
const patterned = (pattern: string) =>
  `<element name="r"><simpleType><restriction base="string"><pattern value="${pattern}"/></restriction></simpleType></element>`;
const restricted = (
  content: string,
) => `<complexType name="B"><sequence>${local('a', 'minOccurs="0"')}${local('b', 'minOccurs="0"')}</sequence></complexType>
  ${root(`<complexContent><restriction base="t:B">${content}</restriction></complexContent>`)}`;
const documentOf = (content: string) => `<t:r xmlns:t="urn:t">${content}</t:r>`;
const OPTIONAL = 'minOccurs="0"';

describe('lenient', () => {
  test.each([
    [
      'a declared element wins over a wildcard',
      root(`<sequence><any processContents="skip" ${OPTIONAL}/>${local('a', OPTIONAL, 'int')}</sequence>`),
      ['<a>1</a>', '<b/><a>1</a>'],
      ['<a>x</a>'],
    ],
    [
      'the first particle wins',
      root(`<choice>${local('a', '', 'int')}${local('a', '', 'date')}</choice>`),
      ['<a>1</a>'],
      ['<a>2026-01-31</a>'],
    ],
    [
      'later children decide between equal elements',
      root(
        `<choice><sequence>${local('a')}${local('b')}</sequence><sequence>${local('a')}${local('c')}</sequence></choice>`,
      ),
      ['<a/><b/>', '<a/><c/>'],
      ['<a/>', '<a/><b/><c/>'],
    ],
    [
      'counts hold in ambiguous content',
      root(`<sequence>${local('a', 'maxOccurs="3"')}${local('a', 'minOccurs="2" maxOccurs="2"')}</sequence>`),
      ['<a/>'.repeat(3), '<a/>'.repeat(5)],
      ['<a/>'.repeat(2), '<a/>'.repeat(6)],
    ],
    [
      'a restriction has its own content',
      restricted(`<choice>${local('b')}${local('a')}</choice>`),
      ['<b/>'],
      ['<a/><b/>'],
    ],
    ['a needless escape is its sign', patterned('\\d\\/\\d\\:'), ['1/2:'], ['1\\/2:']],
  ])('%s', (_, body, good, bad) => {
    expect(faultOf(() => compileSchema(xsd(body)))).toMatchObject({
      code: 'invalid-schema',
      advice: expect.stringContaining('lenient'),
    });
    const schema = compileSchema(xsd(body), { lenient: true });
    expect(schema.warnings).toMatchObject([{ code: 'invalid-schema', severity: 'warning', line: expect.any(Number) }]);
    expect([...good, ...bad].filter((content) => schema.validate(documentOf(content)).length === 0)).toEqual(good);
  });

  test('an object that fits the later of two equal branches is judged by that', () => {
    const branches = `<sequence>${local('a')}${local('b')}</sequence><sequence>${local('a')}${local('c')}${local('d')}</sequence>`;
    const schema = compileSchema(xsd(root(`<choice>${branches}</choice>`)), { lenient: true });
    expect(schema.check({ r: { a: '', d: '' } }).map(({ keys }) => keys)).toEqual([['r', 'c']]);
  });

  test('^…$ are characters, with advice, or else anchors', () => {
    const text = xsd(patterned('^\\d+$'));
    const strict = compileSchema(text);
    expect([strict.warnings, strict.validate(documentOf('^1$'))]).toEqual([[], []]);
    expect(strict.validate(documentOf('1'))[0].advice).toContain('lenient');
    const lenient = compileSchema(text, { lenient: true });
    expect([lenient.warnings.length, lenient.validate(documentOf('1'))]).toEqual([1, []]);
    expect(lenient.validate(documentOf('^1$'))[0].advice).toBe('Correct the value.');
  });

  test.each([patterned('\\b'), root('<attribute name="a" type="t:None"/>'), restricted('<attribute name="new"/>')])(
    'takes no other fault: %s',
    (body) => expect(faultOf(() => compileSchema(xsd(body), { lenient: true }))?.code).toBe('invalid-schema'),
  );
});

describe('a location that was not read', () => {
  const importing = (namespace: string) => xsd(`<import namespace="${namespace}" schemaLocation="x.xsd"/>`);

  test('is a warning at its reference', () => {
    expect(compileSchema({ location: 'a.xsd', content: importing('urn:x') }).warnings).toMatchObject([
      {
        code: 'not-found',
        source: 'a.xsd',
        line: 2,
        problem: '"x.xsd" was not read, since no source has that location',
      },
    ]);
  });

  test('is none if its namespace is built in or given', () => {
    expect(compileSchema(importing('http://www.w3.org/XML/1998/namespace')).warnings).toEqual([]);
    expect(compileSchema([importing('urn:x'), xsd('', 'targetNamespace="urn:x"')]).warnings).toEqual([]);
  });
});

describe('a WSDL', () => {
  const wsdl = (types: string, imports = '') =>
    `<w:definitions xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns="http://www.w3.org/2001/XMLSchema" xmlns:u="urn:u">${imports}
     <w:documentation>text</w:documentation><w:types>${types}</w:types><w:message name="m"/></w:definitions>`;
  const CALL = '<schema targetNamespace="urn:t"><import namespace="urn:u"/><element name="r" type="u:N"/></schema>';
  const TYPES = '<schema targetNamespace="urn:u"><simpleType name="N"><restriction base="int"/></simpleType></schema>';
  const importOf = (location: string) => `<w:import namespace="urn:w" location="${location}"/>`;

  test.each([String, parseXML, editXML])('stands for its schemas, with the bindings around them (%#)', (open) => {
    const schema = compileSchema(open(wsdl(CALL + TYPES)));
    expect([schema.parse(documentOf('7')), schema.warnings]).toEqual([{ r: 7 }, []]);
  });

  test('brings those of its imports, also in a circle and with repeats', () => {
    const files = {
      'd/b.wsdl': wsdl(TYPES + TYPES.replace('int', 'string'), importOf('a.wsdl') + importOf('c.xsd')),
      'd/c.xsd': xsd('<element name="c"/>'),
    };
    const content = wsdl(CALL, importOf('b.wsdl') + importOf('gone.wsdl'));
    const schema = compileSchema({ location: 'd/a.wsdl', content }, { resolve: (location) => files[location] });
    expect([schema.parse(documentOf('7')), schema.validate('<c xmlns="urn:t"/>')]).toEqual([{ r: 7 }, []]);
    expect(schema.warnings.map(({ problem }) => problem)).toEqual([
      '"gone.wsdl" was not read, since resolve gave nothing for it',
    ]);
  });

  test('gives a module with all of its roots, and each definition once', () => {
    const other = '<schema targetNamespace="urn:o"><element name="o"/></schema>';
    const schema = schemaOf(generate({ 'a.wsdl': wsdl(CALL + TYPES + TYPES.replace('int', 'string') + other) }));
    expect([schema.parse(documentOf('7')), schema.validate('<o xmlns="urn:o"/>')]).toEqual([{ r: 7 }, []]);
  });

  test('has its faults at its own lines', () => {
    const content = wsdl(`\n${CALL.replace('u:N', 'nope')}`);
    expect(faultOf(() => compileSchema({ location: 'a.wsdl', content }))).toMatchObject({ source: 'a.wsdl', line: 3 });
  });

  test.each([
    [wsdl(''), /no schema in its types \(/],
    [wsdl('', importOf('b.wsdl')), /"b.wsdl" was not read/],
    ['<description xmlns="http://www.w3.org/ns/wsdl"/>', /WSDL 2.0/],
  ])('that brings no schema says why (%#)', (text, message) => expect(() => compileSchema(text)).toThrow(message));
});

test.each([
  ['text', (text: string) => text],
  ['a tree', parseXML],
  ['an edited document', editXML],
])('a fault far into %s has its line', (_, open) => {
  const text = xsd(`${'\n'.repeat(40_000)}<element name="z" type="nope"/>`);
  expect(faultOf(() => compileSchema(open(text)))).toMatchObject({ line: 40_002, column: 1 });
});
