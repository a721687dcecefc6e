import { expect, test } from 'vitest';
import { createXMLStream } from 'xmlwright';
import { restriction, schemaOf } from './schemas.js';

const problemOf = (body: string, text: string) => schemaOf(body).validate(text)[0]?.problem;

test('the value that was probably meant leads a long enumeration', () => {
  const values = Array.from({ length: 200 }, (_, index) => `<xs:enumeration value="CODE${index}"/>`).join('');
  const type = `<xs:simpleType><xs:restriction base="xs:string">${values}</xs:restriction></xs:simpleType>`;
  expect(problemOf(`<xs:element name="r">${type}</xs:element>`, '<r>code177</r>')).toMatch(
    /is not "CODE177", "CODE0", .* or one of 192 more$/,
  );
});

test.each([
  ['p:a', 'has a prefix that no xmlns attribute declares'],
  ['a b', 'is not a name, such as item or shop:item'],
])('the qualified name %s is refused for its own reason', (value, reason) => {
  expect(problemOf('<xs:element name="r" type="xs:QName"/>', `<r>${value}</r>`)).toContain(reason);
});

test('a limit that a value meets is the last fault, with its line', () => {
  const schema = schemaOf(`<xs:element name="r">${restriction('string', { pattern: '.*a.{2000}' })}</xs:element>`);
  expect(schema.validate(`<r>${'a'.repeat(3000)}</r>`)).toMatchObject([{ code: 'limit-exceeded', line: 1 }]);
});

test('the error of a writer that is the source is thrown, and is no fault of the document', async () => {
  const source = createXMLStream((writer) => void writer.writeStartElement('not a name'));
  await expect(schemaOf('<xs:element name="r"/>').validateStream(source)).rejects.toMatchObject({
    code: 'invalid-name',
  });
});

test('a year too long to compare is refused at once', () => {
  const schema = schemaOf(`<xs:element name="r">${restriction('gYear', { maxInclusive: 2000 })}</xs:element>`);
  expect(schema.validate(`<r>${'1'.repeat(100_001)}</r>`)).toMatchObject([{ code: 'limit-exceeded', line: 1 }]);
});
