import { describe, expect, test } from 'vitest';
import { compileSchema } from 'xmlwright/schema';
import { compileModel } from '../../../src/schema/compile/compile-model.js';
import type { SchemaModel } from '../../../src/schema/model/components.js';
import { joinLocation } from '../../../src/sources/locations.js';
import { faultOf, xsd } from './support.js';

const OTHER = 'targetNamespace="urn:o"';
const include = (location: string) => `<include schemaLocation="${location}"/>`;
const importOther = (location?: string) =>
  `<import namespace="urn:o" ${location ? `schemaLocation="${location}"` : ''}/>`;
const simple = (base: string, facets = '') =>
  `<simpleType name="S"><restriction base="${base}">${facets}</restriction></simpleType>`;
const ROOT = '<element name="a" type="t:S"/>';
const ROOT_OF_OTHER = '<element name="a" xmlns:o="urn:o" type="o:S"/>';

function compile(files: Record<string, string>) {
  return compileSchema(
    { location: 'main.xsd', content: files['main.xsd'] },
    { resolve: (location) => files[location] },
  );
}
const verdicts = (schema, ...contents: string[]) =>
  contents.map((content) => schema.validate(`<t:a xmlns:t="urn:t">${content}</t:a>`).length === 0);

describe('sources', () => {
  const text = xsd(ROOT + simple('int'));

  test.each([
    text,
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    { location: 'a', content: text },
    [text],
  ])('can be text, bytes, located or an array (%#)', (source) =>
    expect(verdicts(compileSchema(source), '1', 'x')).toEqual([true, false]),
  );

  test('find each other without resolve, by location or by namespace', () => {
    const located = [
      { location: './x/main.xsd', content: xsd(include('../s.xsd') + ROOT) },
      { location: 's.xsd', content: xsd(simple('int'), '') },
    ];
    const bare = [xsd(importOther('https://example.com/o.xsd') + ROOT_OF_OTHER), xsd(simple('int'), OTHER)];
    for (const sources of [located, bare]) expect(verdicts(compileSchema(sources), '1', 'x')).toEqual([true, false]);
  });

  test('that another includes into its namespace are no schema of their own', () => {
    const part = { location: 's.xsd', content: xsd('<element name="a" type="t:S"/>', '') };
    const main = { location: 'main.xsd', content: xsd(include('s.xsd') + simple('int')) };
    const schema = compileSchema([part, main]);
    expect(['<a xmlns="urn:t">1</a>', '<a>1</a>'].map((text) => schema.validate(text).length)).toEqual([0, 1]);
  });

  test.each([[undefined], [[]], [{ content: text }], [[text, 1]]])('cannot be %j', (source) => {
    expect(faultOf(() => compileSchema(source as never))?.code).toBe('invalid-value');
  });

  test.each([{ root: ['a'] }, { roots: 'a' }, { roots: [] }, { roots: ['b'] }, { integers: 'big' }, { resolve: {} }])(
    'refuse the options %j',
    (options) => expect(faultOf(() => compileSchema(text, options as never))?.code).toBe('invalid-option'),
  );
});

describe('resolve', () => {
  test('is asked once for each document, with the joined location and the namespace', () => {
    const calls: string[][] = [];
    const content = xsd(
      `${include('../a.xsd') + include('../a.xsd') + importOther('o.xsd')}<import namespace="urn:p"/>`,
    );
    compileSchema(
      { location: 'https://example.com/x/main.xsd', content },
      { resolve: (...call) => void calls.push(call) },
    );
    expect(calls).toEqual([
      ['https://example.com/a.xsd', 'urn:t'],
      ['https://example.com/x/o.xsd', 'urn:o'],
      ['', 'urn:p'],
    ]);
  });

  test('can say where its answer is, for the references in that', () => {
    const files = {
      '': { location: 'lib/o.xsd', content: xsd(include('s.xsd'), OTHER) },
      'lib/s.xsd': xsd(simple('int'), ''),
    };
    const schema = compileSchema(xsd(importOther() + ROOT_OF_OTHER), { resolve: (location) => files[location] });
    expect(verdicts(schema, '1', 'x')).toEqual([true, false]);
  });

  test('cannot be async, and its own error passes on', () => {
    const text = xsd(include('a.xsd'));
    expect(faultOf(() => compileSchema(text, { resolve: (async () => '') as never }))?.code).toBe('invalid-value');
    const resolve = () => {
      throw new RangeError('mine');
    };
    expect(() => compileSchema(text, { resolve })).toThrow(RangeError);
  });

  test('may give nothing, unless something in it is needed', () => {
    expect(verdicts(compile({ 'main.xsd': xsd(include('gone.xsd') + ROOT + simple('int')) }), '1')).toEqual([true]);
    expect(() => compile({ 'main.xsd': xsd(include('gone.xsd') + ROOT) })).toThrow(/"t:S".*gone\.xsd was not found/);
  });

  // Those with the base http://a/b/c/d;p?q are from RFC 3986 §5.4.
  test.each([
    ['http://a/b/c/d;p?q', 'g', 'http://a/b/c/g'],
    ['http://a/b/c/d;p?q', './g', 'http://a/b/c/g'],
    ['http://a/b/c/d;p?q', '/g', 'http://a/g'],
    ['http://a/b/c/d;p?q', '//g', 'http://g'],
    ['http://a/b/c/d;p?q', '../../../g', 'http://a/g'],
    ['http://a/b/c/d;p?q', 'g:h', 'g:h'],
    ['http://a?x/y', 'g', 'http://a/g'],
    ['file:///x/a.xsd', '../g', 'file:///g'],
    ['../x/a.xsd', '../../g', '../../g'],
    ['C:\\x\\y\\a.xsd', '../g', 'C:/x/g'],
    [undefined, './g', 'g'],
  ])('from %s, %s is %s', (base, reference, joined) => expect(joinLocation(base, reference)).toBe(joined));
});

describe('include and import', () => {
  test('may go in a circle', () => {
    const schema = compile({
      'main.xsd': xsd(include('b.xsd') + ROOT),
      'b.xsd': xsd(
        `${include('main.xsd') + importOther('o.xsd')}<simpleType name="S"><list xmlns:o="urn:o" itemType="o:S"/></simpleType>`,
      ),
      'o.xsd': xsd(`<import namespace="urn:t" schemaLocation="main.xsd"/>${simple('int')}`, OTHER),
    });
    expect(verdicts(schema, '1 2', 'x')).toEqual([true, false]);
  });

  test('may lead back to a source that has no location', () => {
    const files = { 'main.xsd': xsd(include('b.xsd') + ROOT), 'b.xsd': xsd(include('main.xsd') + simple('int')) };
    expect(verdicts(compileSchema(files['main.xsd'], { resolve: (location) => files[location] }), '1')).toEqual([true]);
  });

  test('a document without a namespace takes that of each that includes it', () => {
    const schema = compile({
      'main.xsd': xsd(include('c.xsd') + importOther('o.xsd')),
      'o.xsd': xsd(include('c.xsd'), OTHER),
      'c.xsd': `<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema"><x:element name="a" type="S"/>
        <x:simpleType name="S"><x:restriction base="x:int"/></x:simpleType></x:schema>`,
    });
    const texts = ['<a xmlns="urn:t">1</a>', '<a xmlns="urn:o">1</a>', '<a xmlns="urn:o">x</a>', '<a>1</a>'];
    expect(texts.map((text) => schema.validate(text).length)).toEqual([0, 0, 1, 1]);
  });

  test('of two imports of one namespace, the first has the say', () => {
    const schema = compile({
      'main.xsd': xsd(importOther('o1.xsd') + importOther('o2.xsd') + ROOT_OF_OTHER),
      'o1.xsd': xsd(simple('int'), OTHER),
      'o2.xsd': xsd(simple('date'), OTHER),
    });
    expect(verdicts(schema, '1', '2026-01-31')).toEqual([true, false]);
  });

  test.each([
    [include('b.xsd'), xsd('', OTHER), 'main.xsd', /Use xs:import/],
    [importOther('b.xsd'), xsd('', ''), 'main.xsd', /schema for no namespace/],
    [
      include('b.xsd') + simple('int'),
      xsd(simple('date')),
      'b.xsd',
      /taken by the xs:simpleType at line 2 of main\.xsd/,
    ],
    [include('b.xsd'), xsd('<element>'), 'b.xsd', /line 2/],
  ])('a fault names its document: %s', (body, other, source, message) => {
    const fault = faultOf(() => compile({ 'main.xsd': xsd(body), 'b.xsd': other }));
    expect(fault).toMatchObject({ code: 'invalid-schema', source, message: expect.stringMatching(message) });
  });

  test('the xml namespace is built in', () => {
    const schema = compileSchema(
      xsd(`<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
        <element name="a"><complexType><attributeGroup ref="xml:specialAttrs"/></complexType></element>`),
    );
    const attributes = ['xml:lang="de-CH"', 'xml:lang=""', 'xml:id="i" xml:base="."', 'xml:lang="?"', 'xml:id="1"'];
    expect(attributes.map((them) => schema.validate(`<a xmlns="urn:t" ${them}/>`).length)).toEqual([0, 0, 0, 1, 1]);
  });
});

describe('redefine', () => {
  const redefine = (body: string, location = 'b.xsd') => `<redefine schemaLocation="${location}">${body}</redefine>`;
  const group = (content: string) => `<group name="G"><sequence>${content}</sequence></group>`;
  const GROUPED = xsd(`<element name="a"><complexType><group ref="t:G"/></complexType></element>
    ${group('<element name="b" minOccurs="0"/>')}<attributeGroup name="A"/>${simple('int')}`);

  test('replaces a type everywhere, also through a chain', () => {
    const schema = compile({
      'main.xsd': xsd(redefine(simple('t:S', '<maxInclusive value="9"/>'))),
      'b.xsd': xsd(redefine(simple('t:S', '<minInclusive value="1"/>'), 'c.xsd')),
      'c.xsd': xsd(ROOT + simple('int')),
    });
    expect(verdicts(schema, '0', '5', '10')).toEqual([false, true, false]);
  });

  test.each([
    ['<group ref="t:G"/><element name="c"/>', [false, false, true]],
    ['<element name="b"/>', [false, true, false]],
  ])('a group can be extended or restricted: %s', (content, expected) => {
    const schema = compile({ 'main.xsd': xsd(redefine(group(content))), 'b.xsd': GROUPED });
    expect(verdicts(schema, '', '<b/>', '<b/><c/>')).toEqual(expected);
  });

  test.each([
    [redefine(simple('int')), /derived from the type that it replaces/],
    [redefine('<complexType name="T"/>'), /has no xs:complexType "T"/],
    [redefine(group('<element name="c"/>')), /neither refers to the one that it redefines nor restricts it/],
    [redefine('<attributeGroup name="A"><attribute name="x"/></attributeGroup>'), /"x" is not in the base/],
    [redefine(group('<group ref="t:G"/><group ref="t:G"/>')), /only once/],
    [redefine(group('<group ref="t:G" minOccurs="0"/>')), /exactly once/],
    [redefine(simple('t:S') + simple('t:S')), /is taken/],
    [redefine(simple('t:S'), 'gone.xsd'), /"gone.xsd" was not found/],
    [redefine(simple('t:S'), 'main.xsd'), /leads back to this document/],
  ])('refuses %s', (body, message) => {
    expect(() => compile({ 'main.xsd': xsd(body), 'b.xsd': GROUPED })).toThrow(message);
  });
});

describe('roots', () => {
  const sources = [xsd('<element name="a"/><element name="b"/>'), xsd('<element name="a"/>', OTHER)];
  const texts = ['<a xmlns="urn:t"/>', '<a xmlns="urn:o"/>', '<b xmlns="urn:t"/>'];

  test.each([
    [undefined, [0, 0, 0]],
    [['a'], [0, 0, 1]],
    [
      [{ namespaceURI: 'urn:o', localName: 'a' }, 'b'],
      [1, 0, 0],
    ],
  ])('%j', (roots, faults) => {
    const schema = compileSchema(sources, { roots });
    expect(texts.map((text) => schema.validate(text).length)).toEqual(faults);
  });
});

test('on request, the model says where a component is from and what its documentation is', () => {
  const content = xsd(
    '<element name="a"><annotation><documentation> An <b>a</b>. </documentation></annotation></element>',
  );
  const [plain, described] = [false, true].map(
    (describes) =>
      compileModel([{ location: 'main.xsd', content }], { describes }).next().value as never as SchemaModel,
  );
  expect(plain.descriptions).toBeUndefined();
  expect(described.descriptions?.get(described.elements.values[0])).toMatchObject({
    documentation: 'An a.',
    document: { location: 'main.xsd', targetNamespace: 'urn:t', isGiven: true },
  });
  expect([...described.prefixes]).toEqual([['urn:t', 't']]);
});

test('a path in place of a text is sent to loadSchema', () => {
  const fault = faultOf(() => compileSchema('schemas/order.xsd'));
  expect(fault).toMatchObject({ code: 'invalid-value', message: expect.stringContaining('use loadSchema') });
});
