import { describe, expect, test } from 'vitest';
import { parseXML, xml } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';
import { faultOf } from '../compile/support.js';
import { any, choice, element, MANY, root, schemaWith, sequence, XS, XSI, xsd } from './schemas.js';

const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => element(name));
const OPTIONAL = 'minOccurs="0"';
const X = '<x xmlns="urn:x"/>';
const x = expect.objectContaining({ namespaceURI: 'urn:x', localName: 'x' });

/** `a1 b2` as `<r><a>1</a><b>2</b></r>`. */
const documentOf = (words) =>
  `<r>${words.replace(/([a-w])(\d) ?/g, '<$1>$2</$1>').replace(/X ?/g, X)}</r>`.replace('<r></r>', '<r/>');

function expectBothWays(schema, text, r) {
  const value = schema.parse(text);
  expect(value).toStrictEqual({ r });
  expect(schema.stringify(value)).toBe(text);
}

describe('children', () => {
  const head = element('h', 'abstract="true"');
  const members = (...names) => head + names.map((name) => element(name, 'substitutionGroup="h"')).join('');

  test.each([
    ['one that may repeat is an array, also of one', sequence(a + element('b', MANY)), 'a1 b2', { a: 1, b: [2] }],
    ['one that is not there has no key', sequence(element('a', OPTIONAL) + element('b', MANY)), '', {}],
    ['one in a repeating group of its own', sequence(a, MANY), 'a1 a2', { a: [1, 2] }],
    ['one with two places is an array', sequence(a + b + element('a', MANY)), 'a1 b2 a3 a4', { a: [1, 3, 4], b: 2 }],
    ['one in two branches is no array', choice(b + sequence(a + b)), 'a1 b2', { a: 1, b: 2 }],
    [
      'a repeating choice',
      sequence(choice(a + b, MANY) + c),
      'b1 a2 b3 c4',
      { '#content': [{ b: 1 }, { a: 2 }, { b: 3 }], c: 4 },
    ],
    ['a repeating sequence', sequence(a + b, MANY), 'a1 b2', { '#content': [{ a: 1 }, { b: 2 }] }],
    ['a repeating group without members', sequence(choice(a + b, MANY) + c), 'c1', { c: 1 }],
    [
      'two repeating groups around a child',
      sequence(choice(a + b, MANY) + element('e') + choice(c + d, MANY)),
      'b1 e2 c3',
      { '#content': [{ b: 1 }, { c: 3 }], e: 2 },
    ],
    ['names in either order', choice(sequence(a + b) + sequence(b + a)), 'b1 a2', { '#content': [{ b: 1 }, { a: 2 }] }],
    ['a wildcard', sequence(a + any('')), 'a1 X', { a: 1, '#any': [x] }],
    ['a wildcard after its neighbours', choice(a + any(''), MANY), 'a1 a2 X', { a: [1, 2], '#any': [x] }],
    [
      'an interleaved wildcard',
      sequence(b + choice(a + any(''), MANY)),
      'b1 a2 X a3',
      { b: 1, '#content': [{ a: 2 }, x, { a: 3 }] },
    ],
    ['a wildcard among several names', choice(a + b + any(''), MANY), 'a1 X', { '#content': [{ a: 1 }, x] }],
    [
      'a wildcard on both sides',
      sequence(any() + c + choice(a + b, MANY) + d + any()),
      'X c1 b2 d3 X',
      { '#content': [x, { c: 1 }, { b: 2 }, { d: 3 }, x] },
    ],
  ])('%s', (_, content, words, r) => expectBothWays(schemaWith(content), documentOf(words), r));

  test.each([
    ['has a key for each member', '', ['a', 'b'], 'b1', { b: 1 }],
    ['that repeats is in order', MANY, ['a', 'b'], 'b1 a2', { '#content': [{ b: 1 }, { a: 2 }] }],
    ['of one name is an array', MANY, ['a'], 'a1 a2', { a: [1, 2] }],
  ])('a substitution group %s', (_, occurs, names, words, r) =>
    expectBothWays(schemaWith(sequence(`<xs:element ref="h" ${occurs}/>`), members(...names)), documentOf(words), r),
  );

  test("go out in the schema's order, whatever that of the keys", () => {
    const schema = schemaWith(sequence(a + choice(b + c, MANY) + d + any()));
    const r = { '#any': [parseXML(X)], d: 4, '#content': [{ c: 2 }, { b: 3 }], a: 1 };
    expect(schema.stringify({ r })).toBe(documentOf('a1 c2 b3 d4 X'));
  });

  test('of an xs:all go out in the order of the keys', () => {
    const schema = schemaWith(`<xs:all>${a + b + c}</xs:all>`);
    expect(schema.stringify(schema.parse(documentOf('c1 a2 b3')))).toBe(documentOf('c1 a2 b3'));
  });

  test('can come from any iterable, which is gone through once', () => {
    const values = (function* () {
      yield* [1, undefined, 2];
    })();
    expect(schemaWith(sequence(element('a', MANY))).stringify({ r: { a: values } })).toBe(documentOf('a1 a2'));
  });

  test('that repeat and are lists are arrays of arrays', () => {
    const schema = schemaWith(sequence(element('a', `type="xs:NMTOKENS" ${MANY}`)));
    expectBothWays(schema, '<r><a>1 2</a><a>3</a></r>', { a: [['1', '2'], ['3']] });
  });

  test('named like the members of every object are only keys', () => {
    const schema = schemaWith(sequence(element('__proto__') + element('constructor', MANY)));
    const text = '<r><__proto__>1</__proto__><constructor>2</constructor></r>';
    const value = schema.parse(text);
    expect([JSON.stringify(value), schema.stringify(value)]).toEqual(['{"r":{"__proto__":1,"constructor":[2]}}', text]);
  });

  test('can be nested to any depth', () => {
    const schema = schemaWith(sequence(`<xs:element ref="r" ${OPTIONAL}/>`));
    const text = `${'<r>'.repeat(50_000)}<r/>${'</r>'.repeat(50_000)}`;
    expect(schema.stringify(schema.parse(text, { limits: { depth: Infinity } })) === text).toBe(true);
    const r = {};
    r.r = r;
    expect(faultOf(() => schema.stringify({ r }))).toMatchObject({ code: 'invalid-value' });
  });
});

describe('keys', () => {
  test('are local names, with the namespace only where two would clash', () => {
    const content = `${sequence(a + element('a', 'form="qualified"') + element('b', 'form="qualified"'))}
      <xs:attribute name="id" form="qualified"/><xs:attribute name="id"/><xs:attribute name="n" form="qualified"/>`;
    const schema = compileSchema(xsd(root(content), 'targetNamespace="urn:t" xmlns:t="urn:t"'));
    const text = '<t:r xmlns:t="urn:t" id="x" t:id="y" t:n="z"><a>1</a><t:a>2</t:a><t:b>3</t:b></t:r>';
    expectBothWays(schema, text, { '@id': 'x', '@{urn:t}id': 'y', '@n': 'z', a: 1, '{urn:t}a': 2, b: 3 });
  });

  test('leave out declarations and the hints of xsi', () => {
    const text = `<r xmlns:u="urn:u" ${XSI} xsi:schemaLocation="a b" xsi:noNamespaceSchemaLocation="c"/>`;
    expect(schemaWith('').parse(text)).toStrictEqual({ r: {} });
  });

  test('can give a schema location for writing', () => {
    const r = { '@{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation': 'r.xsd' };
    expect(schemaWith('').stringify({ r })).toBe(`<r ${XSI} xsi:noNamespaceSchemaLocation="r.xsd"/>`);
  });

  test('of attributes under a wildcard have their namespace', () => {
    const schema = schemaWith('<xs:anyAttribute processContents="skip"/>');
    const r = { '@{urn:x}a': ' 1', '@{}b': '2', '@{http://www.w3.org/XML/1998/namespace}lang': 'en' };
    expectBothWays(schema, '<r xmlns:ns1="urn:x" ns1:a=" 1" b="2" xml:lang="en"/>', r);
  });

  const schema = schemaWith(
    `${sequence(element('gift', OPTIONAL) + element('total') + choice(a + b, MANY))}<xs:attribute name="code"/>`,
  );
  test.each([
    [{ r: { total: 1, gfit: 1 } }, '/r', /"gfit".*nearest is "gift"/],
    [{ r: { total: 1, code: 1 } }, '/r', /nearest is "@code"/],
    [{ r: { 'some:total': 1 } }, '/r', /nearest is "total"/],
    [{ r: { total: 1, '@xmlns': 'urn:x' } }, '/r', /option prefixes/],
    [{ r: { total: 1, '@{urn:x}a': '' } }, '/r', /has no key/],
    [{ r: { total: 1, '#text': 'x' } }, '/r', /has no key "#text"/],
    [{ r: { total: { amount: 1 } } }, '/r/total', /nearest is "#text"/],
    [{ r: { total: 1, '#content': [{ aa: 1 }] } }, '/r', /nearest is "a"/],
    [{ r: { gift: 1, total: undefined } }, '/r', /r lacks "total"/],
    [{ r: { total: [1, 2] } }, '/r', /total cannot come again/],
    [{ r: 'text' }, '/r', /holds no text/],
    [{ R: {} }, undefined, /no root "R".*nearest is "r"/],
  ])('%j is not valid', (value, path, message) =>
    expect(faultOf(() => schema.stringify(value))).toMatchObject({
      code: 'not-valid',
      path,
      message: expect.stringMatching(message),
    }),
  );

  test('whose value is undefined, and attributes that are null, are nothing', () =>
    expect(schema.stringify({ r: { total: 1, other: undefined, '@code': null } })).toBe('<r><total>1</total></r>'));
});

describe('text', () => {
  const extension = (attributes) =>
    `<xs:simpleContent><xs:extension base="xs:int">${attributes}</xs:extension></xs:simpleContent>`;

  test('beside declared attributes is #text, also where the document has none', () => {
    const schema = schemaWith(extension('<xs:attribute name="unit"/>'));
    expectBothWays(schema, '<r unit="m">1</r>', { '@unit': 'm', '#text': 1 });
    expectBothWays(schema, '<r>1</r>', { '#text': 1 });
    expect(schema.stringify({ r: 1 })).toBe('<r>1</r>');
  });

  test('without declared attributes is bare, unless the document has others', () => {
    const schema = schemaWith(extension('<xs:anyAttribute processContents="lax"/>'));
    expectBothWays(schema, '<r>1</r>', 1);
    expectBothWays(schema, '<r a="b">1</r>', { '@{}a': 'b', '#text': 1 });
  });

  const mixed = (content) => compileSchema(xsd(root(content, 'mixed="true"')));

  test('in mixed content is in #content, with all the children', () => {
    const schema = mixed(sequence(a + any()));
    expectBothWays(schema, `<r> one <a>1</a>\n${X}</r>`, { '#content': [' one ', { a: 1 }, '\n', x] });
  });

  test('in mixed content keeps its place where a wildcard is interleaved', () =>
    expectBothWays(mixed(choice(a + any(''), MANY)), `<r>one${X}two<a>1</a></r>`, {
      '#content': ['one', x, 'two', { a: 1 }],
    }));

  test('is not added to mixed content by indenting', () =>
    expect(mixed(sequence(a)).stringify({ r: { '#content': [{ a: 1 }] } }, { indent: 2 })).toBe('<r><a>1</a></r>\n'));

  test('in mixed content without children is as in simple content', () => {
    expectBothWays(mixed(''), '<r> one </r>', ' one ');
    expectBothWays(mixed('<xs:attribute name="a"/>'), '<r> one </r>', { '#text': ' one ' });
  });
});

describe('xsi', () => {
  const types = `
    <xs:complexType name="Base">${sequence(a)}<xs:attribute name="id"/></xs:complexType>
    <xs:complexType name="More"><xs:complexContent><xs:extension base="Base">${sequence(b)}</xs:extension></xs:complexContent></xs:complexType>`;
  const schema = compileSchema(
    xsd(element('r', 'type="Base" nillable="true"') + element('v', 'type="xs:decimal" nillable="true"') + types),
  );
  const More = { namespaceURI: '', localName: 'More' };

  test.each([
    [`<r ${XSI} xsi:nil="true"/>`, null],
    [`<r ${XSI} id="x" xsi:nil="true"/>`, { '@id': 'x', '@xsi:nil': true }],
    [`<r ${XSI} xsi:type="More"><a>1</a><b>2</b></r>`, { '@xsi:type': More, a: 1, b: 2 }],
  ])('%s', (text, r) => expectBothWays(schema, text, r));

  test('nil="false" says nothing, and is left out', () =>
    expect(schema.parse(`<v ${XSI} xsi:nil="false">1</v>`)).toEqual({ v: '1' }));

  test('the type decides the value of a text', () => {
    const value = { v: { '@xsi:type': { namespaceURI: XS, localName: 'int' }, '#text': 1 } };
    const text = `<v xmlns:xs="${XS}" ${XSI} xsi:type="xs:int">1</v>`;
    expect([schema.parse(text), schema.stringify(value)]).toEqual([value, text]);
  });

  test('a root that is not declared can have a type', () => {
    const text = `<u:other xmlns:u="urn:u" ${XSI} xsi:type="Base"><a>1</a></u:other>`;
    const value = { '{urn:u}other': { '@xsi:type': { namespaceURI: '', localName: 'Base' }, a: 1 } };
    expect([schema.parse(text), schema.stringify(value, { prefixes: { u: 'urn:u' } })]).toEqual([value, text]);
  });

  test.each([
    [{ a: 1, b: 2 }, /derived type More has it/],
    [{ '@xsi:type': { ...More, localName: 'Less' }, a: 1 }, /no type "Less"/],
    [{ '@xsi:type': 'p:More', a: 1 }, /namespaceURI, localName/],
    [{ '@xsi:nil': true, a: 1 }, /cannot hold/],
  ])('%j is refused', (r, message) => expect(() => schema.stringify({ r })).toThrow(message));
});

describe('trees', () => {
  const schema = schemaWith(sequence(`<xs:element name="free" nillable="true" ${MANY}/>${any()}`));

  test('an element of anyType is an XMLElement', () => {
    const text = '<r><free a="1">one<b/></free></r>';
    const value = schema.parse(text);
    expect([value.r.free[0].get('b').name, value.r.free[0].text, schema.stringify(value)]).toEqual(['b', 'one', text]);
  });

  test('for writing, it can also be its content, or nil', () => {
    const free = ['text', parseXML('<b/>'), xml`<c/>`, null];
    const text = `<r ${XSI}><free>text</free><free><b/></free><free><c/></free><free xsi:nil="true"/></r>`;
    expect([schema.stringify({ r: { free } }), schema.parse(text).r.free[3]]).toEqual([text, null]);
  });

  test('they are checked like all else', () => {
    expect(faultOf(() => schema.stringify({ r: { '#any': [parseXML('<y/>')] } }))).toMatchObject({ code: 'not-valid' });
    expect(faultOf(() => schema.stringify({ r: { '#any': [X] } }))).toMatchObject({ code: 'invalid-value' });
  });

  test('the bindings that they inherit are declared once, if a name or a value can need them', () => {
    const body = '<p:x of="q:name"/><p:x/></r>';
    const value = schema.parse(`<r xmlns:p="urn:x" xmlns:unused="urn:u" xmlns:q="urn:q">${body}`);
    expect(schema.stringify(value)).toBe(`<r xmlns:p="urn:x" xmlns:q="urn:q">${body}`);
  });
});
