import { PassThrough } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { createStreamWriter, createStringWriter, createWriter, xml } from 'xmlwright';
import { element, schemaOf } from './schemas.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const DEFINITIONS = `
  <xs:complexType name="Item"><xs:sequence><xs:element name="code" type="xs:int" minOccurs="0" nillable="true"/></xs:sequence>
    <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/>
    <xs:attribute name="row" type="xs:int"/><xs:attribute name="column" type="xs:int"/></xs:complexType>
  <xs:complexType name="Heavy"><xs:complexContent><xs:extension base="Item">
    <xs:attribute name="kg" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>
  ${element(
    'list',
    '<xs:element name="title" type="xs:token"/><xs:element name="item" type="Item" minOccurs="0" maxOccurs="3"/>',
    '',
    `<xs:unique name="cell"><xs:selector xpath="*"/><xs:field xpath="@row"/><xs:field xpath="@column"/></xs:unique>
     <xs:unique name="code"><xs:selector xpath="*"/><xs:field xpath="*"/></xs:unique>`,
  )}`;
const schema = schemaOf(DEFINITIONS);
const spaced = schemaOf(DEFINITIONS, 'targetNamespace="urn:a" xmlns="urn:a" elementFormDefault="qualified"');

const refuses = (call: () => unknown, words: string) =>
  expect(call).toThrow(expect.objectContaining({ code: 'not-valid', message: expect.stringContaining(words) }));
const list = (options = {}) =>
  createStringWriter({ schema, ...options })
    .writeStartElement('list')
    .writeElement('title', 't');
const items = (writer) =>
  writer.writeEndDocument().toString().slice('<list><title>t</title>'.length, -'</list>'.length);

describe('the call that brings the fault throws, and changes nothing', () => {
  test('a child that cannot come next, at its start', () => {
    const writer = list();
    refuses(() => writer.writeStartElement('title'), 'Expected item or the end of the element');
    for (let count = 0; count < 3; count++) writer.writeEmptyElement('item');
    refuses(() => writer.writeStartElement('item'), 'more than 3 times');
    expect(items(writer)).toBe('<item/><item/><item/>');
  });

  test('a wrong namespace, at the end of the tag, since a declaration can mend it', () => {
    const writer = createStringWriter({ schema: spaced }).writeStartElement('list');
    refuses(() => writer.writeStartElement('title'), 'must be in the namespace urn:a');
    writer.writeDefaultNamespace('urn:a').writeElement('title', 't');
    expect(writer.writeEndDocument().toString()).toBe('<list xmlns="urn:a"><title>t</title></list>');
  });

  test('a wrong attribute, at its call', () => {
    const writer = list().writeStartElement('item');
    refuses(() => writer.writeAttribute('row', 'one'), '/list/item/@row');
    refuses(() => writer.writeAttribute('colour', 'red'), 'cannot have the attribute colour');
    refuses(() => writer.writeAttribute('kg', 'heavy'), 'kg');
    refuses(() => writer.writeAttribute('xsi', XSI, 'type', 'Light'), 'name Item or Heavy');
    refuses(() => writer.writeAttribute('xsi', XSI, 'nil', true), 'cannot have xsi:nil');
    expect(items(writer.writeAttribute('row', 1).writeCharacters(' '))).toBe('<item row="1"> </item>');
  });

  test('one that xsi:type can make right, and a missing one, at the end of the tag', () => {
    const writer = list().writeStartElement('item').writeAttribute('kg', 9);
    refuses(() => writer.writeEndElement(), 'cannot have the attribute kg');
    writer.writeAttribute('xsi', XSI, 'type', 'Heavy').writeEndElement();
    writer.writeStartElement('item').writeAttribute('xsi', XSI, 'type', 'Heavy');
    refuses(() => writer.writeStartElement('code'), 'lacks the attribute kg');
    expect(schema.validate(writer.writeAttribute('kg', 1).writeEndDocument().toString())).toEqual([]);
  });

  test('an ID or a key that repeats, at the attribute that completes it', () => {
    const writer = list().writeElement('item', '', { id: 'a', row: 1, column: 1 });
    writer.writeStartElement('item').writeAttribute('row', 1);
    refuses(() => writer.writeAttribute('id', 'a'), 'used twice');
    refuses(() => writer.writeAttribute('column', '01'), 'repeats the @row and @column "1" and "01"');
    expect(items(writer.writeAttribute('column', 2))).toContain('<item row="1" column="2"');
  });

  test('a missing child and a wrong value, at the end of the element', () => {
    refuses(() => createStringWriter({ schema }).writeStartElement('list').writeEndElement(), 'Expected title');
    const writer = list().writeStartElement('item').writeStartElement('code').writeCharacters('-');
    refuses(() => writer.writeEndElement(), 'is not a whole number');
    expect(items(writer.writeCharacters('1'))).toBe('<item><code>-1</code></item>');
  });

  test('text, at its call', () => {
    const writer = list();
    refuses(() => writer.writeCharacters('x'), 'holds only elements');
    refuses(() => writer.writeCData('x'), 'holds only elements');
    writer.writeStartElement('item').writeStartElement('code').writeAttribute('xsi', XSI, 'nil', true);
    refuses(() => writer.writeCharacters('1'), 'leave it empty');
    expect(schema.validate(writer.writeEndDocument().toString())).toEqual([]);
  });

  test('a dangling reference, at the end of the root', () => {
    const writer = list().writeElement('item', '', { to: 'b' });
    refuses(() => writer.writeEndElement(), 'No element has the ID "b"');
    refuses(() => writer.writeEndDocument(), 'No element has the ID "b"');
    expect(items(writer.writeElement('item', '', { id: 'b' }))).toContain('id="b"');
  });

  test('a root that roots leaves out, at its start', () => {
    const narrow = schemaOf('<xs:element name="a"/><xs:element name="b"/>', '', { roots: ['a'] });
    refuses(() => createStringWriter({ schema: narrow }).writeStartElement('b'), 'Expected a');
  });
});

test('a record that is refused gives back its IDs and keys', () => {
  const writer = list();
  const record = (id: string, code: number, rest = xml``) => xml`<item id="${id}"><code>${code}</code>${rest}</item>`;
  refuses(() => record('a', 1, xml`<extra/>`).writeTo(writer), 'extra cannot come');
  expect(() =>
    writer.atomically(() => {
      record('a', 1).writeTo(writer);
      throw new Error('Not this one');
    }),
  ).toThrow('Not this one');
  record('a', 1).writeTo(writer);
  refuses(() => record('b', 1).writeTo(writer), 'repeats the * "1"');
  record('b', 2).writeTo(writer);
  expect(items(writer)).toBe('<item id="a"><code>1</code></item><item id="b"><code>2</code></item>');
});

test('a refused call does not excuse a missing key', () => {
  const key = '<xs:key name="k"><xs:selector xpath="."/><xs:field xpath="a"/></xs:key>';
  const keyed = schemaOf(element('r', '<xs:element name="a" type="xs:int" minOccurs="0"/>', '', key));
  const writer = createStringWriter({ schema: keyed }).writeStartElement('r').writeCharacters(' ');
  refuses(() => writer.writeElement('a', 'x'), 'not a whole number');
  refuses(() => writer.writeEndElement(), 'r has no a');
});

test('raw markup is refused', () => {
  expect(() => list().writeRaw('<item/>')).toThrow(expect.objectContaining({ name: 'XMLError' }));
});

test('indentation never makes a value or an empty element wrong', () => {
  const strict = schemaOf(element('r', `${element('e', '')}<xs:element name="s" type="xs:string" fixed="x"/>`));
  const template = xml`<r><e><!--c--></e><s><?p?></s></r>`;
  const text = template.writeTo(createStringWriter({ schema: strict, indent: 2 })).toString();
  expect(text.trimEnd()).toBe('<r>\n  <e><!--c--></e>\n  <s><?p?></s>\n</r>');
});

test.each(['xml', 'xhtml', 'html', 'text', 'c14n', 'exc-c14n'])('the method %s is validated', (method) => {
  refuses(() => list({ method }).writeElement('item', 'text'), 'holds only elements');
});

test('so are a stream and an emitter', async () => {
  const stream = new PassThrough();
  for (const writer of [createStreamWriter(stream, { schema }), createWriter({}, { schema })]) {
    writer.writeStartElement('list');
    refuses(() => writer.writeEndDocument(), 'Expected title');
    await writer.writeElement('title', 't').writeEndDocument().close();
  }
  expect(await readText(stream.end())).toBe('<list><title>t</title></list>');
});
