import { describe, expect, test } from 'vitest';
import { createStringWriter, writeXML } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';
import { faultOf } from '../compile/support.js';
import { any, element, MANY, root, sequence, XSI, xsd } from './schemas.js';

const LINE = `<xs:element name="line" ${MANY}><xs:complexType>
  ${sequence(element('n', 'nillable="true"') + element('kind', 'type="xs:QName" minOccurs="0"') + any())}
  <xs:attribute name="id" type="xs:ID"/>
</xs:complexType></xs:element>`;
const BODY = root(sequence(`${element('first', 'minOccurs="0"')}${LINE}<xs:element ref="o:end" minOccurs="0"/>`));
const OTHER = xsd(element('end'), 'targetNamespace="urn:o"');

function schemaOf(attributes = 'xmlns="urn:t" elementFormDefault="qualified"') {
  return compileSchema([
    xsd(`<xs:import namespace="urn:o"/>${BODY}`, `targetNamespace="urn:t" xmlns:o="urn:o" ${attributes}`),
    OTHER,
  ]);
}
const schema = schemaOf();

async function collect(values) {
  const all = [];
  for await (const value of values) all.push(value);
  return all;
}

describe('parse', () => {
  test('takes bytes, and the options of the reader', () => {
    const bytes = Buffer.from('<r><first>&one;</first></r>', 'utf16le');
    const options = { encoding: 'UTF-16LE', entities: { one: '1' }, prefixes: { '': 'urn:t' } };
    expect(schema.parse(bytes, options)).toEqual({ r: { first: 1 } });
  });

  test.each([
    ['<r xmlns="urn:t">\n<first>x</first></r>', undefined, { code: 'not-valid', path: '/r/first', line: 2 }],
    ['<r xmlns="urn:t"/><', undefined, { code: 'not-well-formed' }],
    ['<r xmlns="urn:t"/><r xmlns="urn:t"/>', { multipleDocuments: true }, { code: 'invalid-content' }],
    ['<r/>', { arrays: true }, { code: 'invalid-option' }],
    ['<r/>', { schema }, { code: 'invalid-option' }],
    [undefined, undefined, { code: 'invalid-value' }],
  ])('refuses %j with %j', (input, options, fault) =>
    expect(faultOf(() => schema.parse(input, options))).toMatchObject(fault),
  );
});

describe('stringify', () => {
  const r = { line: [{ n: null }, { n: null }], end: 1 };

  test("declares the namespaces that it uses once, with the schema's prefixes", () => {
    expect(schema.stringify({ r: {} })).toBe('<r xmlns="urn:t"/>');
    expect(schema.stringify({ r })).toBe(
      `<r xmlns="urn:t" xmlns:o="urn:o" ${XSI}>${'<line><n xsi:nil="true"/></line>'.repeat(2)}<o:end>1</o:end></r>`,
    );
    expect(schemaOf('xmlns:t="urn:t"').stringify({ r: {} })).toBe('<t:r xmlns:t="urn:t"/>');
  });

  test.each([
    [{ t: 'urn:t', '': 'urn:o' }, '<t:r xmlns:t="urn:t" xmlns="urn:o"><end>1</end></t:r>'],
    [{ o: 'urn:t', unused: 'urn:u' }, '<o:r xmlns:o="urn:t" xmlns:ns1="urn:o"><ns1:end>1</ns1:end></o:r>'],
  ])('takes the prefixes %j', (prefixes, text) => expect(schema.stringify({ r: { end: 1 } }, { prefixes })).toBe(text));

  test('has no default namespace where a value or an element is in none', () => {
    const line = [{ n: 1, kind: { namespaceURI: '', localName: 'a' } }];
    expect(schema.stringify({ r: { line } })).toBe(
      '<ns1:r xmlns:ns1="urn:t"><ns1:line><ns1:n>1</ns1:n><ns1:kind>a</ns1:kind></ns1:line></ns1:r>',
    );
    expect(schemaOf('xmlns="urn:t"').stringify({ r: { first: 1 } })).toBe(
      '<ns1:r xmlns:ns1="urn:t"><first>1</first></ns1:r>',
    );
  });

  test('takes the options of the writer', () => {
    expect(schema.stringify({ r: { first: 1 } }, { indent: 1, declaration: true, repairNamespaces: false })).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<r xmlns="urn:t">\n <first>1</first>\n</r>\n',
    );
  });

  const key = '<xs:unique name="u"><xs:selector xpath="a"/><xs:field xpath="."/></xs:unique>';
  const required = '<xs:attribute name="at" type="xs:int" use="required"/>';
  const child = (content) =>
    root(sequence(`<xs:element name="a"><xs:complexType>${content}</xs:complexType></xs:element>`));
  test.each([
    ['a missing attribute', root(required), {}],
    ['a missing attribute before a child', root(sequence(element('a')) + required), { a: 1 }],
    [
      'a missing attribute on a bare value',
      child(`<xs:simpleContent><xs:extension base="xs:int">${required}</xs:extension></xs:simpleContent>`),
      { a: 1 },
    ],
    ['a wrong attribute', root(required), { '@at': 'x' }],
    ['another value than the fixed one', root(sequence(element('a', 'fixed="1"'))), { a: 2 }],
    ['another attribute than the fixed one', root('<xs:attribute name="at" fixed="1"/>'), { '@at': '2' }],
    ['a dangling default', root('<xs:attribute name="at" type="xs:IDREF" default="x"/>'), {}],
    ['a prefix that is not declared', root(sequence(element('a', 'type="xs:QName"'))), { a: 'p:x' }],
    ['an abstract type', `${element('r', 'type="T"')}<xs:complexType name="T" abstract="true"/>`, {}],
    ['a key twice', root(sequence(element('a', MANY))).replace('</xs:element>', `${key}$&`), { a: [1, 1] }],
  ])('refuses %s', (_, body, r) =>
    expect(faultOf(() => compileSchema(xsd(body)).stringify({ r }))).toMatchObject({ code: 'not-valid' }),
  );

  // XML Schema Part 1 §3.3.4, clause 3. To declare the attribute does not lift it.
  test.each([
    ['an element that is not nillable', '', null],
    ['an element with text', 'nillable="true"', { '@xsi:nil': true, '#text': 'x' }],
  ])('refuses xsi:nil on %s, also where the type declares that attribute', (_, nillable, r) => {
    const body = `<xs:import namespace="http://www.w3.org/2001/XMLSchema-instance"/>
      <xs:element name="r" ${nillable}><xs:complexType><xs:simpleContent>
        <xs:extension base="xs:string"><xs:attribute ref="xsi:nil"/></xs:extension>
      </xs:simpleContent></xs:complexType></xs:element>`;
    const declaresNil = compileSchema(xsd(body, XSI));
    expect(faultOf(() => declaresNil.stringify({ r }))).toMatchObject({ code: 'not-valid' });
  });

  test('checks a text as the writer has changed it', () => {
    const type = '<xs:restriction base="xs:string"><xs:length value="1"/></xs:restriction>';
    const letter = compileSchema(xsd(`<xs:element name="v"><xs:simpleType>${type}</xs:simpleType></xs:element>`));
    const stringify = () => letter.stringify({ v: { '#text': '\0' } }, { invalidCharacters: 'remove' });
    expect(faultOf(stringify)).toMatchObject({ code: 'not-valid' });
  });

  test.each([
    [
      {
        r: {
          line: [
            { '@id': 'a', n: 1 },
            { '@id': 'a', n: 1 },
          ],
        },
      },
      undefined,
      'not-valid',
    ],
    [{ r: {}, end: 1 }, undefined, 'invalid-state'],
    [{}, undefined, 'incomplete-document'],
    ['<r/>', undefined, 'invalid-value'],
    [{ r: {} }, { textKey: '_' }, 'invalid-option'],
    [{ r: {} }, { schema }, 'invalid-option'],
  ])('refuses %j with %j', (value, options, code) =>
    expect(faultOf(() => schema.stringify(value, options))).toMatchObject({ code }),
  );
});

describe('readObjects', () => {
  const text = `<t:r xmlns:t="urn:t"><t:line id="a"><t:n>1</t:n><line xmlns="urn:x"/></t:line>
    <t:line><t:n>2</t:n><t:kind xmlns:k="urn:k">k:a</t:kind></t:line></t:r>`;
  const first = { '@id': 'a', n: 1, '#any': [expect.objectContaining({ namespaceURI: 'urn:x' })] };
  const second = { n: 2, kind: { namespaceURI: 'urn:k', localName: 'a' } };

  test.each([
    ['t:line', [first, second]],
    ['/r/line', [first, second]],
    [{ namespaceURI: 'urn:t', localName: 'n' }, [1, 2]],
    [['line[@id=$1]', 'a'], [first]],
    ["line[n='1']", [first]],
    ["line[n='2']", [second]],
    ["*[.='2']", [2]],
    ['line/*:line', first['#any']],
  ])('%j, wherever the chunks are cut', async (path, values) => {
    expect(await collect(schema.readObjects([text], path))).toEqual(values);
    expect(await collect(schema.readObjects([...text], path))).toEqual(values);
  });

  test('takes namespaces for the path, and several documents', async () => {
    const options = { namespaces: { p: 'urn:t' }, multipleDocuments: true };
    expect(await collect(schema.readObjects([text, text], 'p:n', options))).toEqual([1, 2, 1, 2]);
  });

  test('gives the values before a fault, also one outside the matches', async () => {
    const values = schema.readObjects([text.replace('</t:r>', '<t:first/></t:r>')], 'n');
    expect([(await values.next()).value, (await values.next()).value]).toEqual([1, 2]);
    await expect(values.next()).rejects.toMatchObject({ code: 'not-valid' });
  });

  test('reads no further than it is asked, and releases the source', async () => {
    let isReleased = false;
    function* endless() {
      try {
        yield '<r xmlns="urn:t">';
        for (;;) yield '<line><n>1</n></line>';
      } finally {
        isReleased = true;
      }
    }
    for await (const _ of schema.readObjects(endless(), 'line')) break;
    expect(isReleased).toBe(true);
  });
});

describe('write', () => {
  const inRoot = (options = { schema }) => createStringWriter(options).writeStartElement('p', 'r', 'urn:t');
  const content = (writer) =>
    writer
      .writeEndDocument()
      .toString()
      .replace(/^<p:r xmlns:p="urn:t">|<\/p:r>$/g, '');

  test("writes what may stand at the writer's place, with the writer's prefixes", () => {
    const writer = schema.write({ line: [{ n: 1 }, { n: 2 }], first: 0 }, inRoot());
    expect(content(schema.write({ end: 3 }, writer))).toBe(
      '<p:first>0</p:first><p:line><p:n>1</p:n></p:line><p:line><p:n>2</p:n></p:line><o:end xmlns:o="urn:o">3</o:end>',
    );
  });

  test('a refused record leaves nothing, and the start tag open', () => {
    const writer = inRoot();
    const faults = [{ line: { '@id': 'a', n: 'x' } }, { lien: {} }, { n: 1 }, { line: { n: 1, m: 2 } }].map((value) =>
      faultOf(() => schema.write(value, writer)),
    );
    expect(faults.map(({ code, path }) => `${code} ${path}`)).toEqual([
      'not-valid /p:r/p:line/p:n',
      'not-valid /p:r',
      'not-valid /p:r',
      'not-valid /p:r/p:line',
    ]);
    schema.write({ line: { '@id': 'a', n: 1 } }, writer.writeNamespace('q', 'urn:q'));
    expect(writer.writeEndDocument().toString()).toBe(
      '<p:r xmlns:p="urn:t" xmlns:q="urn:q"><p:line id="a"><p:n>1</p:n></p:line></p:r>',
    );
  });

  test('an element that is out of place is refused', () => {
    const writer = schema.write({ end: 1 }, inRoot());
    expect(faultOf(() => schema.write({ first: 1 }, writer))).toMatchObject({ code: 'not-valid' });
  });

  test('a writer without the schema gets elements that are checked on their own', () => {
    const writer = createStringWriter().writeStartElement('urn:e', 'envelope');
    expect(faultOf(() => schema.write({ line: { n: 'x' } }, writer))).toMatchObject({ code: 'not-valid' });
    schema.write({ r: {}, line: { n: 1 } }, writer);
    expect(writer.writeEndDocument().toString()).toBe(
      '<envelope xmlns="urn:e"><r xmlns="urn:t"/><line xmlns="urn:t"><n>1</n></line></envelope>',
    );
  });

  test('a global element can go under a wildcard, and is checked even where that skips', () => {
    const open = compileSchema(xsd(root(sequence('<xs:any processContents="skip"/>')) + element('n')));
    const writer = createStringWriter({ schema: open }).writeStartElement('r');
    expect(faultOf(() => open.write({ n: 'x' }, writer))).toMatchObject({ code: 'not-valid' });
    expect(open.write({ n: 1 }, writer).writeEndDocument().toString()).toBe('<r><n>1</n></r>');
  });

  test('a default namespace around a record gives way to a name in none', () => {
    const unqualified = schemaOf('');
    const writer = createStringWriter({ schema: unqualified }).writeStartElement('urn:t', 'r');
    expect(unqualified.write({ first: 1 }, writer).writeEndDocument().toString()).toBe(
      '<r xmlns="urn:t"><first xmlns="">1</first></r>',
    );
  });

  test('a getter cannot write', () => {
    const writer = inRoot();
    const line = {
      get n() {
        return writer.writeComment('');
      },
    };
    expect(faultOf(() => schema.write({ line }, writer))).toMatchObject({ code: 'invalid-state' });
  });

  test('writes a whole document to a stream', async () => {
    const chunks = [];
    await writeXML(
      (chunk) => chunks.push(Buffer.from(chunk)),
      (writer) => schema.write({ r: { first: 1 } }, writer),
    );
    expect(Buffer.concat(chunks).toString()).toBe('<r xmlns="urn:t"><first>1</first></r>');
  });

  test('needs a writer', () =>
    expect(faultOf(() => schema.write({ r: {} }, {}))).toMatchObject({ code: 'invalid-value' }));
});

describe('what the compiler accepts is not lost', () => {
  test('a number that prints as another integer is refused', () => {
    const longs = compileSchema(xsd(element('a', 'type="xs:long"')));
    expect(faultOf(() => longs.stringify({ a: 2 ** 62 }))).toMatchObject({ code: 'invalid-value', path: '/a' });
    expect(faultOf(() => longs.stringify({ a: -(2 ** 62) })).code).toBe('invalid-value');
    expect(longs.stringify({ a: 2n ** 62n })).toBe('<a>4611686018427387904</a>');
    expect(longs.stringify({ a: 1e18 })).toBe('<a>1000000000000000000</a>');
  });

  test('the getters of a class are written if they are keys', () => {
    const names = ['own', 'near', 'far', 'method', 'constructor', '__proto__'];
    const optional = compileSchema(xsd(root(sequence(names.map((name) => element(name, 'minOccurs="0"')).join('')))));
    class Base {
      get far() {
        return 3;
      }
    }
    class Row extends Base {
      own = 1;
      get near() {
        return this.own + 1;
      }
      get other() {
        return 4;
      }
      method() {
        return 5;
      }
    }
    expect(optional.stringify({ r: new Row() })).toBe('<r><own>1</own><near>2</near><far>3</far></r>');
  });
});

test.each([
  [['a', 'b'], '<l>a b</l>'],
  [new Set(['a', 'b']), '<l>a b</l>'],
  [new Set([['a', 'b'], ['c']]), '<l>a b</l><l>c</l>'],
  [[new Set(['a', 'b']), new Set(['c'])], '<l>a b</l><l>c</l>'],
  [[{ '#text': ['a', 'b'] }, { '#text': ['c'] }], '<l>a b</l><l>c</l>'],
  [[null, ['c']], `<l ${XSI} xsi:nil="true"/><l>c</l>`],
])('write tells one list from several in %o', (l, expected) => {
  const lists = compileSchema(xsd(element('l', 'type="xs:NMTOKENS" nillable="true"')));
  const writer = createStringWriter({ fragment: true });
  lists.write({ l }, writer);
  expect(writer.toString()).toBe(expected);
});
