import { expect, test } from 'vitest';
import { createStringWriter, XMLError } from 'xmlwright';
import { recordingSchema } from '../support/recording-schema.js';
import { codeOf, faultOf, inRoot, write } from '../support/write.js';

test('a validator gets resolved names, the bindings in scope, and all text', () => {
  const schema = recordingSchema();
  const doctype = '<!DOCTYPE r [<!ENTITY e "3"><!ENTITY i SYSTEM "i.png" NDATA png>]>';
  write(
    (w) => {
      w.writeDTD(doctype).writeStartElement('r').writeDefaultNamespace('urn:d').writeNamespace('p', 'urn:p');
      w.writeElement('p:a', 1, { 'p:b': true }).writeCData('2').writeEntityRef('e').writeCharacters(Uint8Array.of(0));
    },
    { schema },
  );
  expect(schema.events).toEqual([
    'entity i',
    '<{urn:d}r p=urn:p',
    '<{urn:p}a {urn:p}b=true p=urn:p',
    '1',
    '/ p=urn:p',
    '2',
    '3',
    'AA==',
    '/ p=urn:p',
  ]);
});

test('the call that brings a fault throws it, with the path, and changes nothing', () => {
  const schema = recordingSchema();
  const w = createStringWriter({ schema }).writeStartElement('b');
  expect(faultOf(() => w.writeStartElement('c'))).toMatchObject({ code: 'not-valid', path: '/b' });
  expect(faultOf(() => w.writeAttribute('x', 'a'))).toMatchObject({ code: 'not-valid', path: '/b/@x' });
  w.writeAttribute('x', 1).writeStartElement('größe');
  expect(faultOf(() => w.writeCharacters('?')).path).toBe('/b/größe');
  expect(codeOf(() => w.writeEndElement())).toBe('not-valid');
  expect(w.writeCharacters('!').writeEndDocument().toString()).toBe('<b x="1"><größe>!</größe></b>');
  expect(schema.events.filter((event) => event.startsWith('<'))).toHaveLength(2);
});

test('a fault at the end of the document leaves every element open', () => {
  const schema = recordingSchema();
  const w = createStringWriter({ schema }).writeStartElement('p', 'r', 'urn:p').writeElement('a', 1);
  schema.validator.endDocument = () => {
    throw new XMLError('not-valid', 'A reference dangles');
  };
  expect(codeOf(() => w.writeEndDocument())).toBe('not-valid');
  expect(codeOf(() => w.writeElement('p:id', 2).writeEndElement().toString())).toBe('not-valid');
  schema.validator.endDocument = () => {};
  expect(w.toString()).toBe('<p:r xmlns:p="urn:p"><a>1</a><p:id>2</p:id></p:r>');
});

test.each([
  ['raw markup', (w) => w.writeRaw('<a/>')],
  ['text that is not escaped', (w) => w.writeElement('raw', 'x')],
  ['an entity of unknown text', (w) => w.writeEntityRef('unknown')],
])('%s cannot be validated, and is refused', (_, call) => {
  const options = { schema: recordingSchema(), nonEscapingElements: ['raw'], doctypeSystem: 'r.dtd' };
  expect(codeOf(() => inRoot(call, options))).toBe('not-valid');
});

test('a comment is not indented where whitespace would change a value', () => {
  const schema = recordingSchema();
  schema.validator.takesLayout = false;
  expect(inRoot((w) => w.writeComment('c'), { schema, indent: 2 })).toBe('<r><!--c--></r>\n');
});

test('only a schema can be the option schema', () => {
  expect(codeOf(() => createStringWriter({ schema: '<xs:schema/>' }))).toBe('invalid-option');
});
