import { describe, expect, test } from 'vitest';
import { copyAll, createReader, createStringWriter, xml } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';
import { CREATE_VALIDATOR } from '../../src/contracts/validator.js';
import { INTERNAL_OPTIONS } from '../../src/options/option-set.js';
import { codeOf, faultOf, inRoot, write } from '../support/write.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const schemaOf = (content, attributes = '') =>
  compileSchema(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`);
const element = (name, content = '') =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType></xs:element>`;
const copied = (text, options) => write((w) => copyAll(createReader(text), w), options);

describe.each(['xhtml', 'auto'])('a schema sees what the method %s writes', (method) => {
  const page = (head, attributes = '') =>
    schemaOf(
      element('html', `<xs:sequence>${element('head', head)}</xs:sequence>`).replace(
        '</xs:complexType>',
        `${attributes}$&`,
      ),
      `targetNamespace="${XHTML}" elementFormDefault="qualified"`,
    );
  const oneMeta = `<xs:sequence>${element('meta', '<xs:attribute name="charset"/>')}</xs:sequence>`;
  const withHead = (calls, options) =>
    write((w) => calls(w.writeStartElement(XHTML, 'html').writeStartElement('head')), { method, ...options });

  test('the meta that it adds', () => {
    expect(faultOf(() => withHead(() => {}, { schema: page('') })).advice).toContain('omitMetaTag');
    expect(withHead(() => {}, { schema: page(''), omitMetaTag: true })).toContain('<head></head>');
    expect(withHead(() => {}, { schema: page(oneMeta) })).toContain('<head><meta charset="UTF-8" /></head>');
  });

  test('and not the one that it drops', () => {
    const output = withHead((w) => w.writeEmptyElement('meta').writeAttribute('charset', 'x'), {
      schema: page(oneMeta),
    });
    expect(output).toContain('<head><meta charset="UTF-8" /></head>');
  });

  test('booleans and escaped URLs', () => {
    const restricted = (name, facet) =>
      `<xs:attribute name="${name}"><xs:simpleType><xs:restriction base="xs:string">${facet}</xs:restriction></xs:simpleType></xs:attribute>`;
    const attempt = (declaration, attributes) => () =>
      withHead((w) => w.writeAttributes(attributes), {
        schema: page('', declaration),
        omitMetaTag: true,
        escapeURLs: true,
      });
    expect(codeOf(attempt('<xs:attribute name="hidden" type="xs:boolean"/>', { hidden: true }))).toBe('not-valid');
    expect(codeOf(attempt('<xs:attribute name="hidden" use="required"/>', { hidden: false }))).toBe('not-valid');
    expect(attempt(restricted('hidden', '<xs:enumeration value="hidden"/>'), { hidden: true })()).toContain(
      'hidden="hidden"',
    );
    expect(codeOf(attempt(restricted('href', '<xs:maxLength value="2"/>'), { href: 'é' }))).toBe('not-valid');
  });
});

describe('a schema sees what a DOCTYPE does', () => {
  const entity = '<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "e" NDATA n>]>';
  const schema = schemaOf(element('r', '<xs:attribute name="k" type="xs:ENTITY"/>'));
  const calls = (w) => w.writeDTD(entity).writeElement('r', '', { k: 'e' });

  test.each([{}, { method: 'auto' }])('an unparsed entity counts under %j', (options) => {
    expect(write(calls, { schema, ...options })).toBe(`${entity}<r k="e"/>`);
  });

  test.each([{ omitDocumentType: true }, { method: 'xhtml' }, { method: 'c14n' }])('but not under %j', (options) => {
    expect(codeOf(() => write(calls, { schema, ...options }))).toBe('not-valid');
  });

  test('a declared type takes the spare spaces out of a value', () => {
    const type =
      '<xs:simpleType><xs:restriction base="xs:string"><xs:length value="3"/></xs:restriction></xs:simpleType>';
    const options = { schema: schemaOf(element('r', `<xs:attribute name="k">${type}</xs:attribute>`)) };
    const typed = (k) => (w) =>
      w.writeDTD('<!DOCTYPE r [<!ATTLIST r k NMTOKENS #IMPLIED>]>').writeElement('r', '', { k });
    expect(codeOf(() => write(typed(' a '), options))).toBe('not-valid');
    expect(write(typed('a  b'), options)).toContain('<r k="a  b"/>');
  });

  test('a character map cannot use an entity whose text is unknown', () => {
    const options = { schema, doctypeSystem: 'r.dtd', characterMap: { é: '&eacute;' } };
    expect(codeOf(() => write((w) => w.writeEmptyElement('r'), options))).toBe('invalid-option');
  });
});

test('a declaration that only a dropped subset makes does not bind a prefix', () => {
  const calls = (w) =>
    w
      .writeDTD('<!DOCTYPE html [<!ATTLIST html xmlns:p CDATA "urn:p">]>')
      .writeStartElement(XHTML, 'html')
      .writeEmptyElement('urn:p', 'a');
  expect(write(calls, { method: 'auto' })).toContain('<a xmlns="urn:p">');
});

test('a copy expands the references in an attribute whose declarations are dropped', () => {
  const reader = createReader('<!DOCTYPE a [<!ENTITY e "x&#10;y">]><a k="&e;!"/>');
  expect(write((w) => copyAll(reader, w), { method: 'xhtml' })).toBe('<!DOCTYPE a><a k="x y!"></a>');
});

test('a value cannot use a prefix that an exclusive form leaves out', () => {
  const schema = schemaOf('<xs:element name="r"/>');
  const text = `<r xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="${XSI}" xsi:type="xs:int">1</r>`;
  expect(faultOf(() => copied(text, { schema, method: 'exc-c14n' })).advice).toContain('inclusivePrefixes');
  expect(copied(text, { schema, method: 'exc-c14n', inclusivePrefixes: ['xs'] })).toBe(text);
  expect(copied(text, { schema, method: 'c14n' })).toBe(text);
});

test.each([{ schema: schemaOf('<xs:element name="r"/>') }, { method: 'c14n' }])(
  'empty raw markup only completes a tag (%#)',
  (options) => {
    expect(inRoot((w) => w.writeRaw(''), options)).toBe('<r></r>');
  },
);

describe('a validator for the span of one element', () => {
  const schema = schemaOf(`<xs:element name="n" type="xs:int"/><xs:element name="q" type="xs:QName"/>`);
  const checked = (writer, template) => writer.validated(schema[CREATE_VALIDATOR](), () => template.writeTo(writer));

  test('sees the bindings around it, keeps indentation out of values, and is then gone', () => {
    const output = inRoot(
      (w) => {
        checked(w.writeNamespace('p', 'urn:p'), xml`<q><!--c-->p:a</q>`);
        expect(codeOf(() => checked(w, xml`<n>x</n>`))).toBe('not-valid');
        w.writeElement('n', 'x');
      },
      { indent: 1 },
    );
    expect(output).toBe('<r xmlns:p="urn:p">\n <q><!--c-->p:a</q>\n <n>x</n>\n</r>\n');
  });

  test("leaves the writer's own at work", () => {
    const own = schemaOf(element('r', '<xs:sequence><xs:element name="n"/></xs:sequence>'));
    const writer = createStringWriter({ schema: own }).writeStartElement('r');
    expect(codeOf(() => checked(writer, xml`<q>a</q>`))).toBe('not-valid');
    expect(codeOf(() => checked(writer, xml`<n>a</n>`))).toBe('not-valid');
    checked(writer, xml`<n>1</n>`);
    expect(writer.writeEndDocument().toString()).toBe('<r><n>1</n></r>');
  });
});

test('a verbatim element keeps its whitespace and comments', () => {
  const calls = (w) => {
    w.verbatim(() => copyAll(createReader('<a>\n<!--c--><b><c/></b></a>'), w));
    w.writeComment('gone').writeStartElement('d').writeEmptyElement('e');
  };
  expect(inRoot(calls, { indent: 1, omitComments: true })).toBe(
    '<r>\n <a>\n<!--c--><b><c/></b></a>\n <d>\n  <e/>\n </d>\n</r>\n',
  );
});

test('for the formatter, an element with only comments gets no whitespace unless it has some', () => {
  const text = '<r><a><!--c--><?p?></a><b>\n<!--c--></b><c><!--c--><d/></c></r>';
  expect(copied(text, { indent: 1, [INTERNAL_OPTIONS]: { keepsBareComments: true } })).toBe(
    '<r>\n <a><!--c--><?p?></a>\n <b>\n  <!--c-->\n </b>\n <c>\n  <!--c-->\n  <d/>\n </c>\n</r>\n',
  );
});
