import { expect, test } from 'vitest';
import { compileSchema } from 'xmlwright/schema';
import { RIGHT, WRONG } from './rule-cases.js';
import { faultOf, xsd } from './support.js';

test.each(WRONG)('refuses %s', (body, message) => {
  const fault = faultOf(() => compileSchema({ location: 'main.xsd', content: xsd(body) }));
  expect(fault).toMatchObject({ code: 'invalid-schema', source: 'main.xsd', line: 2, column: expect.any(Number) });
  expect(fault?.message).toMatch(message);
  expect(fault?.advice).not.toBe('');
});

test.each(RIGHT)('takes %s', (body) => {
  expect(faultOf(() => compileSchema(xsd(body)))).toBeUndefined();
});

test('a fault is at the start tag that has it', () => {
  const body = '<complexType name="T">\n  <sequence>\n    <element ref="t:gone"/>\n  </sequence></complexType>';
  expect(faultOf(() => compileSchema(xsd(body)))).toMatchObject({ line: 4, column: 5 });
});

test('a document that is no schema is told so', () => {
  expect(() => compileSchema('<schema/>')).toThrow(/"schema" in no namespace, so this is no schema/);
});

test('what a schema marks as for 1.1 alone is left out', () => {
  const body = `<element name="a" type="dateTimeStamp" vc:minVersion="1.1"/><element name="a" type="int" vc:maxVersion="1.1"/>`;
  const schema = compileSchema(xsd(body, 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" vc:minVersion="1.1"'));
  expect(['<a>1</a>', '<a>x</a>'].map((text) => schema.validate(text).length)).toEqual([0, 1]);
});
