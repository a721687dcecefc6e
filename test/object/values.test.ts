import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { createStringWriter, xml } from '../../src/index.js';
import { parseObject, stringifyObject, writeObject } from '../../src/object/index.js';

class Boxed {
  unit = 'cent';
  constructor(json) {
    Object.defineProperty(this, 'json', { value: json });
  }
  toJSON() {
    return this.json;
  }
}

test.each([
  [{ '@k': new Boxed('1.50'), a: [new Boxed(2), new Boxed('<')] }, '<r k="1.50"><a>2</a><a>&lt;</a></r>'],
  [{ '#text': new Boxed('t'), '#cdata': new Boxed('c'), '#comment': new Boxed(1) }, '<r>t<![CDATA[c]]><!--1--></r>'],
  [new Boxed({ other: 1 }), '<r><unit>cent</unit></r>'],
  [{ a: Buffer.from('a'), b: new URL('urn:b') }, '<r><a>YQ==</a><b>urn:b</b></r>'],
])('an instance whose toJSON gives a string or a number is that value: %#', (r, expected) => {
  expect(stringifyObject({ r })).toBe(expected);
  expect(stringifyObject({ r }, { omitEmpty: true })).toBe(expected);
});

test.each([[new Boxed(NaN)], [{ toJSON: () => 'x' }], [runInNewContext("({ toJSON: () => 'x' })")]])(
  'a toJSON that gives no value, or that has no class, is refused: %#',
  (r) => expect(() => stringifyObject({ r })).toThrow(expect.objectContaining({ code: 'invalid-value' })),
);

test('a class with private fields gives its getters', () => {
  class Credit {
    #amount = 5;
    get credit() {
      return this.#amount;
    }
  }
  class Dated extends Credit {
    get '@day'() {
      return 1;
    }
  }
  expect(stringifyObject({ r: { '#content': [{ debit: 1 }, new Credit()], a: new Dated() } })).toBe(
    '<r><debit>1</debit><credit>5</credit><a day="1"><credit>5</credit></a></r>',
  );
});

test.each([
  ['#text', '<r>YWJjZA==</r>'],
  ['#content', '<r>YWJjZA==</r>'],
  ['#cdata', '<r><![CDATA[YWJjZA==]]></r>'],
])('bytes in pieces under %s are one value', (key, expected) => {
  const pieces = [Buffer.from('a'), undefined, Buffer.from('b'), Buffer.from('cd')];
  for (const options of [{}, { indent: 2 }, { omitEmpty: true }]) {
    for (const list of [pieces, pieces.values()])
      expect(stringifyObject({ r: { [key]: list } }, options).trimEnd()).toBe(expected);
  }
});

test.each([[(items) => items], [(items) => new Set(items)], [(items) => items.values()]])(
  'blank text in #content is not taken for layout, in any kind of list: %#',
  (listOf) => {
    const r = { '#content': listOf([{ b: 'x' }, '\n', { b: 'y' }]) };
    expect(stringifyObject({ r }, { indent: 2 })).toBe('<r><b>x</b>\n<b>y</b></r>\n');
  },
);

test.each([
  [{ a: null, b: [{ c: '' }, { c: undefined }, null], '@k': '', d: 0, e: false }, '<r><d>0</d><e>false</e></r>'],
  [{ a: { b: { c: [] } }, d: new Boxed(''), e: new Set(['', ' ']) }, '<r><e> </e></r>'],
  [{ a: {}, b: { '@k': 1, '#text': null } }, '<r><a/><b k="1"/></r>'],
  [
    { '@xmlns': 'urn:r', a: { '@xmlns': '', b: 1 }, c: { '@xmlns:p': 'urn:p', d: null } },
    '<r xmlns="urn:r"><a xmlns=""><b>1</b></a></r>',
  ],
  [{ '#content': [{ a: '' }, 'x', xml`<b/>`], '#comment': '' }, '<r>x<b/></r>'],
  [{ a: null }, '<r/>'],
  [null, '<r/>'],
])('omitEmpty leaves out what is empty, but never the root: %#', (r, expected) => {
  expect(stringifyObject({ r }, { omitEmpty: true })).toBe(expected);
});

test('omitEmpty leaves out a whole record', () => {
  const writer = createStringWriter().writeStartElement('r');
  for (const item of [{ a: null }, { a: 1 }]) writeObject({ item }, writer, { omitEmpty: true });
  expect(writer.writeEndElement().toString()).toBe('<r><item><a>1</a></item></r>');
});

test('omitEmpty takes any depth, and refuses what writing refuses', () => {
  let deep = { a: null };
  for (let depth = 0; depth < 50_000; depth++) deep = { a: deep };
  expect(stringifyObject(deep, { omitEmpty: true })).toBe('<a/>');
  const circle = { a: [] };
  circle.a.push(circle);
  for (const r of [circle, { a: [[]] }, { a: new Map() }, { '@a': {} }]) {
    expect(() => stringifyObject({ r }, { omitEmpty: true })).toThrow(
      expect.objectContaining({ code: 'invalid-value' }),
    );
  }
});

const numberOf = (text) => parseObject(`<r>${text}</r>`, { types: { r: 'number' } }).r;

test.each([
  '9007199254740993e0',
  '9.007199254740993E15',
  '-90071992547409930e-1',
  '9007199254740993.5',
  '1.00000000000000000001e30',
])('the type number does not round the integer in %s', (text) => expect(() => numberOf(text)).toThrow(/would round/));

test.each(['9007199254740992e0', '6.02214076e23', '-1e300', '9.9999999999999992e+22', '9007199254740992.25'])(
  'the type number takes %s',
  (text) => expect(numberOf(text)).toBe(Number(text)),
);
