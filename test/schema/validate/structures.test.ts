// The expected verdicts are from XML Schema Part 1, whose sections the tests name. Reader and writer both give each.
import { describe, expect, test } from 'vitest';
import { element, isValid, restriction, schemaOf, XS, XSI } from './schemas.js';

/** Each document gets the declarations of `xs`, `xsi` and `o` on its root. */
function sorts(body: string, valid: string[], invalid: string[], options = {}) {
  const schema = schemaOf(body, '', options);
  const declared = (text: string) => text.replace(/<[\w:]+/, `$& ${XS} ${XSI} xmlns:o="urn:other"`);
  expect([...valid, ...invalid].filter((text) => isValid(schema, declared(text)))).toEqual(valid);
}

describe('content (§3.4.4)', () => {
  test('children come in order, and as often as allowed', () =>
    sorts(
      element('r', '<xs:element name="a" maxOccurs="2"/><xs:element name="b" minOccurs="0"/>'),
      ['<r><a/></r>', '<r>\n  <a/><a/><!--c--> <b/></r>'],
      ['<r/>', '<r><b/><a/></r>', '<r><a/><a/><a/></r>', '<r><o:a/></r>', '<r><a/>text</r>', '<r>\n  \u00a0<a/></r>'],
    ));
  test('empty content has not even a blank', () =>
    sorts(element('r', ''), ['<r/>', '<r><!--c--><![CDATA[]]></r>'], ['<r> </r>', '<r>\n  </r>', '<r><a/></r>']));
  test('simple content is its text, in however many pieces', () =>
    sorts(
      '<xs:element name="r" type="xs:byte"/>',
      ['<r>1<!--c-->2<![CDATA[7]]></r>'],
      ['<r>1<!--c-->2&#56;</r>', '<r>1<a/></r>', '<r/>', '<r a="1">1</r>'],
    ));
  test('indentation counts in a string that follows an empty element', () =>
    sorts(
      element('r', `<xs:element name="a"/><xs:element name="b">${restriction('string', { length: 3 })}</xs:element>`),
      ['<r>\n  <a/>\n  <b>\n  </b>\n</r>'],
      ['<r>\n  <a/>\n  <b></b>\n</r>'],
    ));
  test('mixed content still has its model', () =>
    sorts(
      element('r', '<xs:element name="a"/>').replace('<xs:complexType', '$& mixed="true"'),
      ['<r>x<a/>y</r>'],
      ['<r>x</r>'],
    ));
});

describe('defaults and fixed values (§3.3.4, clause 5)', () => {
  test('an empty element has its default', () =>
    sorts('<xs:element name="r" type="xs:int" default="300"/>', ['<r/>'], ['<r> </r>', '<r xsi:type="xs:byte"/>']));
  test('a fixed value is compared as a value', () =>
    sorts('<xs:element name="r" type="xs:decimal" fixed="1.0"/>', ['<r/>', '<r> 01 </r>'], ['<r>1.1</r>']));
  test('fixed mixed content is compared as text, and has no children', () =>
    sorts('<xs:element name="r" fixed="1"/>', ['<r/>', '<r>1</r>'], ['<r> 1</r>', '<r>1<a/></r>']));
});

describe('attributes (§3.2.4)', () => {
  const attributes =
    '<xs:attribute name="a" type="xs:int" use="required"/><xs:attribute name="b" type="xs:float" fixed="1"/>';
  test('are declared, present and right', () =>
    sorts(
      element('r', '', attributes),
      ['<r a="1"/>', '<r b="1e0" a="1" xsi:schemaLocation="urn:a a.xsd" xsi:noNamespaceSchemaLocation="b.xsd"/>'],
      ['<r/>', '<r a="x"/>', '<r a="1" b="2"/>', '<r a="1" c="1"/>', '<r o:a="1"/>', '<r a="1" xsi:other="1"/>'],
    ));
  test('a QName may use a prefix that its own tag declares later', () =>
    sorts(
      element('r', '', '<xs:attribute name="q" type="xs:QName"/>'),
      ['<r q="p:a" xmlns:p="urn:p"/>'],
      ['<r q="p:a"/>'],
    ));
});

describe('wildcards (§3.10.4)', () => {
  const declared = '<xs:element name="n" type="xs:int"/><xs:attribute name="n" type="xs:int"/>';
  const any = (how: string) => declared + element('r', `<xs:any ${how} minOccurs="0"/>`, `<xs:anyAttribute ${how}/>`);
  const wrong = ['<r><n>x</n></r>', '<r n="x"/>', '<r><u><n>x</n></u></r>'];
  const unknown = ['<r><u/></r>', '<r u="x"/>'];
  test('strict needs a declaration or a type', () =>
    sorts(any(''), ['<r n="1"><n>1</n></r>', '<r><u xsi:type="xs:int">1</u></r>'], [...wrong, ...unknown]));
  test('lax checks what is declared, at any depth', () => sorts(any('processContents="lax"'), unknown, wrong));
  test('skip checks nothing', () =>
    sorts(any('processContents="skip"'), [...wrong, ...unknown, '<r><u xsi:type="none"/></r>'], []));
  test('the namespace must be allowed', () =>
    sorts(any('namespace="##other" processContents="skip"'), ['<r o:u="1"><o:u/></r>'], unknown));
});

describe('xsi:type, xsi:nil and substitution (§3.3.4)', () => {
  const types = `<xs:complexType name="Shape" abstract="true"/>
    <xs:complexType name="Circle"><xs:complexContent><xs:extension base="Shape">
      <xs:attribute name="radius" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>`;
  test('xsi:type names a derived type that is not abstract', () =>
    sorts(
      `${types}<xs:element name="r" type="Shape"/>`,
      ['<r xsi:type="Circle" radius="1"/>', '<r radius="1" xsi:type=" Circle "/>'],
      ['<r/>', ...['Circle', 'Shape', 'xs:int', 'o:Circle', 'p:Circle', ''].map((type) => `<r xsi:type="${type}"/>`)],
    ));
  test('block forbids it', () =>
    sorts(`${types}<xs:element name="r" type="Shape" block="extension"/>`, [], ['<r xsi:type="Circle" radius="1"/>']));
  test('a root is declared or has a type', () => sorts(types, ['<u xsi:type="xs:int">1</u>'], ['<u/>']));
  test('roots narrows that', () =>
    sorts('<xs:element name="a"/><xs:element name="b"/>', ['<a/>'], ['<b/>', '<u xsi:type="xs:string"/>'], {
      roots: ['a'],
    }));
  test('a nil element is empty, but keeps its attributes', () =>
    sorts(
      element('r', '<xs:element name="a"/>', '<xs:attribute name="b" use="required"/>').replace(
        'name="r"',
        '$& nillable="1"',
      ),
      ['<r xsi:nil="true" b=""/>', '<r b="" xsi:nil="0"><a/></r>'],
      [
        '<r xsi:nil="true"/>',
        '<r xsi:nil="1" b=""> </r>',
        '<r xsi:nil="1" b=""><a/></r>',
        '<r xsi:nil="no" b=""><a/></r>',
      ],
    ));
  test('only a nillable element has xsi:nil, and a fixed one is never nil', () =>
    sorts(
      '<xs:element name="a"/><xs:element name="b" nillable="true" fixed="1"/>',
      ['<b xsi:nil="false"/>'],
      ['<a xsi:nil="false"/>', '<b xsi:nil="true"/>'],
    ));
  test('a substitute stands for an abstract head, with its own type', () =>
    sorts(
      `<xs:element name="head" abstract="true"/><xs:element name="n" type="xs:int" substitutionGroup="head"/>${element('r', '<xs:element ref="head"/>')}`,
      ['<r><n>1</n></r>'],
      ['<r><n>x</n></r>', '<r><head/></r>', '<head/>'],
    ));
});

describe('IDs and entities (§3.15.5)', () => {
  const item = (attributes: string) =>
    element('r', element('a', '', attributes).replace('name="a"', '$& maxOccurs="9"'));
  const id = '<xs:attribute name="id" type="xs:ID"/>';
  test('IDs are unique, and references find them in either direction', () =>
    sorts(
      item(`${id}<xs:attribute name="to" type="xs:IDREFS"/>`),
      ['<r><a id="x" to="x y"/><a id=" y " to="x"/></r>'],
      ['<r><a id="x"/><a id=" x"/></r>', '<r><a id="x" to="x y"/></r>'],
    ));
  test('a default is a reference too', () =>
    sorts(item(`${id}<xs:attribute name="to" type="xs:IDREF" default="x"/>`), ['<r><a id="x"/></r>'], ['<r><a/></r>']));
  test('a wildcard lets in no second ID', () =>
    sorts(
      `<xs:attribute name="key" type="xs:ID"/>${item(`${id}<xs:anyAttribute/>`)}`,
      [],
      ['<r><a id="x" key="y"/></r>'],
    ));
  test('an ENTITY names an unparsed entity', () =>
    sorts(
      '<xs:element name="r" type="xs:ENTITY"/>',
      ['<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "e" NDATA n>]><r>e</r>'],
      ['<r>e</r>', '<!DOCTYPE r [<!ENTITY e "text">]><r>e</r>'],
    ));
});

describe('identity constraints (§3.11.4)', () => {
  const rule = (kind: string, selector: string, ...fields: string[]) =>
    `<xs:${kind} name="${kind}"${kind === 'keyref' ? ' refer="key"' : ''}><xs:selector xpath="${selector}"/>${fields.map((field) => `<xs:field xpath="${field}"/>`).join('')}</xs:${kind}>`;
  const children =
    '<xs:choice minOccurs="0" maxOccurs="unbounded"><xs:element ref="a"/><xs:element ref="g"/><xs:element ref="v"/></xs:choice>';
  const attributes =
    '<xs:attribute name="k" type="xs:decimal"/><xs:attribute name="to" type="xs:int"/><xs:attribute name="s" default="d"/>';
  const tree = (onRoot: string, onGroup = '') =>
    `${element('r', children, '', onRoot)}${element('g', children, '', onGroup)}${element('a', children, attributes)}<xs:element name="v" nillable="true" type="xs:anySimpleType"/>`;

  test('unique compares values, and passes over what lacks a field', () =>
    sorts(
      tree(rule('unique', 'a', '@k')),
      ['<r><a k="1"/><a k="2"/><a/><a/><g><a k="1"/></g></r>'],
      ['<r><a k="1"/><a k="1.0"/></r>'],
    ));
  test('a key needs each field once, and a default counts', () =>
    sorts(
      tree(rule('key', './/a', '@k | a/@to', '@s')),
      ['<r><a k="1"/><g><a k="1" s="e"/></g></r>'],
      ['<r><a/></r>', '<r><a k="1"/><g><a k="1" s="d"/></g></r>', '<r><a k="1"><a k="2" to="3"/></a></r>'],
    ));
  test('values of different primitive types differ, and nil is no value', () =>
    sorts(
      tree(rule('unique', '*', '.')),
      ['<r><v xsi:type="xs:int">1</v><v xsi:type="xs:float">1</v><v>1</v><v xsi:nil="1"/><v xsi:nil="1"/></r>'],
      ['<r><v xsi:type="xs:int">1</v><v xsi:type="xs:decimal">1.0</v></r>', '<r><a/></r>'],
    ));
  test('the field of a key is not nillable', () => sorts(tree(rule('key', 'v', '.')), ['<r/>'], ['<r><v>1</v></r>']));
  test('a keyref finds a key before or after it', () =>
    sorts(
      tree(rule('keyref', 'a', '@to') + rule('key', 'a', '@k')),
      ['<r><a k="1.0" to="2"/><a k="2" to="1"/></r>'],
      ['<r><a k="1" to="2"/></r>'],
    ));
  test('keys pass up, unless two elements beside each other have them (§3.11.5)', () =>
    sorts(
      tree(rule('keyref', 'a', '@to'), rule('key', 'a', '@k')),
      [
        '<r><a to="1"/><g><a k="2"/></g><g><g><a k="1"/><a k="2"/></g></g></r>',
        '<r><a to="1"/><g><a k="1"/><g><a k="1"/></g></g></r>',
      ],
      ['<r><a to="1"/></r>', '<r><a to="1"/><g><a k="1"/></g><g><a k="1"/><a k="2"/></g></r>'],
    ));
  test('keys do not pass down', () =>
    sorts(tree(rule('key', 'a', '@k'), rule('keyref', 'a', '@to')), [], ['<r><a k="1"/><g><a to="1"/></g></r>']));
  test('long keys are compared whole', () => {
    const row = (end: string) => `<a s="${'x'.repeat(20_000)}${end}"/>`;
    sorts(tree(rule('unique', 'a', '@s')), [`<r>${row('a')}${row('b')}</r>`], [`<r>${row('a')}${row('a')}</r>`]);
  });

  const nested = (depth: number) =>
    `<r>${Array.from({ length: depth }, (_, index) => `<g><a k="${index}" to="${depth - 1}"/>`).join('')}${'</g>'.repeat(depth)}</r>`;
  test('scopes nest to any depth', () => {
    expect(schemaOf(tree('', rule('key', 'a', '@k') + rule('keyref', 'a', '@to'))).validate(nested(9000))).toEqual([]);
  });
  test('but those that search all their descendants only to a limit', () => {
    expect(schemaOf(tree('', rule('unique', './/v', '.'))).validate(nested(1001))).toMatchObject([
      { code: 'limit-exceeded' },
    ]);
  });
});

test('a long text is checked in pieces, to its end', () => {
  const digits = 'QUJD\n'.repeat(60_000);
  sorts(
    `<xs:element name="r">${restriction('base64Binary', { maxLength: 180_001 })}</xs:element>`,
    [`<r>${digits}<!---->QQ==</r>`],
    [`<r>${digits}<!---->QUI=</r>`, `<r>QQ==${digits.slice(5)}</r>`, `<r>${digits}<!---->Q</r>`],
  );
});
