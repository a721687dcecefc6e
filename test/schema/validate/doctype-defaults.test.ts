// A parser adds the attribute defaults of a DOCTYPE before a schema sees the tag, so the writer counts them too.
import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { schemaOf } from './schemas.js';

const schema = schemaOf(
  `<xs:element name="r"><xs:complexType>
    <xs:attribute name="a" type="xs:int" use="required"/><xs:attribute ref="xml:lang"/>
  </xs:complexType></xs:element>`,
);
const start = (defaults: string, options = {}) =>
  createStringWriter({ schema, ...options })
    .writeDTD(`<!DOCTYPE r [<!ATTLIST r ${defaults}>]>`)
    .writeStartElement('r');

test('a default stands for a required attribute', () => {
  const text = start('a CDATA "1" xml:lang CDATA "en"').writeEndDocument().toString();
  expect(schema.validate(text)).toEqual([]);
});

test('a wrong default is refused, unless the tag has that attribute', () => {
  const writer = start('a CDATA "one"');
  expect(() => writer.writeEndElement()).toThrow(/"one" of the attribute a/);
  expect(schema.validate(writer.writeAttribute('a', 1).writeEndDocument().toString())).toEqual([]);
});

test('a DOCTYPE that is not written gives no defaults', () => {
  expect(() => start('a CDATA "1"', { omitDocumentType: true }).writeEndElement()).toThrow(/lacks the attribute a/);
});
