import { describe, expect, test } from 'vitest';
import { createStringWriter, parseXML, xml } from 'xmlwright';
import { compileSchematron } from 'xmlwright/schematron';
import { faultOf } from '../compile/support.js';
import { line, order, schema } from './orders.js';

const rules = compileSchematron(`<schema xmlns="http://purl.oclc.org/dsdl/schematron">
  <ns prefix="o" uri="urn:o"/>
  <pattern><rule context="o:price"><assert id="cheap" test=". &lt; 10">It costs too much.</assert></rule></pattern>
  <pattern><rule context="@sku"><assert id="A" test="starts-with(., 'A')">It is sold out.</assert></rule></pattern>
  <pattern><rule context="o:held"><assert id="free" flag="warning" test="false()">It is held.</assert></rule></pattern>
</schema>`);
const broken = order({ line: [line(), undefined, line('B2', { price: 20 })] });
const listed = (faults) => faults.map(({ rule, keys, constraint, path }) => [rule, keys.join('.'), constraint, path]);

describe('for an object', () => {
  test('a valid one that passes them is written as without', () => {
    const value = order({ '#content': [{ held: 1 }] });
    expect([schema.stringify(value, { rules }), schema.check(value, { rules })]).toEqual([schema.stringify(value), []]);
  });

  test('each fault has its keys, and no place in a text', () => {
    const faults = schema.check(broken, { rules });
    expect(listed(faults)).toEqual([
      ['A', 'order.line.2.@sku', 'rule', '/o:order/o:line/@sku'],
      ['cheap', 'order.line.2.price', 'rule', '/o:order/o:line/o:price'],
    ]);
    expect(faults[0]).toMatchObject({ code: 'not-valid', problem: expect.stringMatching(/sold out/), line: undefined });
    expect(faultOf(() => schema.stringify(broken, { rules, indent: 2 })).message).toBe(faults[0].message);
    expect(schema.check(broken, { rules, maxErrors: 1 })).toHaveLength(1);
  });

  test('the keys end at an element or a template, and count past it', () => {
    const tree = parseXML('<line xmlns="urn:o" sku="A3"><price>30</price></line>');
    const value = order({ contact: xml`<o:name/><o:phone/>`, line: [tree, line('B2')] });
    expect(schema.check(value, { rules }).map(({ keys }) => keys.join('.'))).toEqual([
      'order.line.0',
      'order.line.1.@sku',
    ]);
  });

  test('they do not run on what is not valid', () =>
    expect(schema.check({ order: { ...broken.order, placed: 'x' } }, { rules })).toMatchObject([
      { constraint: 'type' },
    ]));
});

describe('for a document', () => {
  const text = schema.stringify(broken, { indent: 1 });

  test.each([text, Buffer.from(text), parseXML(text)])(
    'validate lists their faults, and parse throws the first',
    (input) => {
      expect(schema.validate(input, { rules }).map(({ rule, line }) => `${rule} ${line}`)).toEqual(['A 7', 'cheap 8']);
      expect(faultOf(() => schema.parse(input, { rules })).rule).toBe('A');
    },
  );

  test('onFault is told of all', () => {
    const told = [];
    const value = schema.parse(text, { rules, onFault: ({ rule }) => told.push(rule) });
    expect([value, told]).toEqual([schema.parse(text), ['A', 'cheap']]);
  });

  test("they see it as the reader's options make it, and a repair is told once", () => {
    const repairs = [];
    const options = { rules, entities: { sku: 'B2' }, recover: (fault) => repairs.push(fault) };
    const faults = schema.validate(text.replace('B2', '&sku;').replace('"7"', '7'), options);
    expect([faults.map(({ rule }) => rule), repairs.length]).toEqual([['A', 'cheap'], 1]);
  });
});

test.each([
  ['readObjects', () => schema.readObjects([''], 'line', { rules })],
  ['validateStream', () => schema.validateStream([''], { rules })],
  ['write', () => schema.write(order(), createStringWriter(), { rules })],
  ['check of a record', () => schema.check({ line: line() }, { rules })],
  ['a method that gives no XML', () => schema.stringify(order(), { rules, method: 'text' })],
  ['a schema in their place', () => schema.check(order(), { rules: schema })],
])('they are refused for %s', (_, call) =>
  expect((async () => call())()).rejects.toMatchObject({ code: 'invalid-option' }),
);
