import { describe, expect, test } from 'vitest';
import { createStringWriter, parseXML, xml } from '../../src/index.js';
import { parseObject, stringifyObject, writeObject } from '../../src/object/index.js';
import { faultOf } from '../tree/support.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

class Order {
  id = 1;
}

test.each([
  ['', '<r/>'],
  [{}, '<r/>'],
  ['<&amp;', '<r>&lt;&amp;amp;</r>'],
  [
    { a: 1e21, b: 2n, c: false, d: new Date(0) },
    `<r><a>1${'0'.repeat(21)}</a><b>2</b><c>false</c><d>1970-01-01T00:00:00.000Z</d></r>`,
  ],
  [
    { '@a': new URL('https://a.example/?b&c'), d: new URL('urn:d') },
    '<r a="https://a.example/?b&amp;c"><d>urn:d</d></r>',
  ],
  [{ a: Buffer.from([1, 2, 3]) }, '<r><a>AQID</a></r>'],
  [{ '#text': 0, '@a': 1, '@b': null, '@c': undefined }, '<r a="1">0</r>'],
  [{ a: undefined, b: [], c: [undefined, 1], '#text': null }, '<r><c>1</c></r>'],
  [{ a: new Set([1, { '@k': 2 }]), b: [3, 4].values() }, '<r><a>1</a><a k="2"/><b>3</b><b>4</b></r>'],
  [null, `<r xmlns:xsi="${XSI}" xsi:nil="true"/>`],
  [{ '@xmlns:i': XSI, a: [null] }, `<r xmlns:i="${XSI}"><a i:nil="true"/></r>`],
  [{ '#comment': ['a', 'b'], '#cdata': ']]>' }, '<r><!--a--><!--b--><![CDATA[]]]]><![CDATA[>]]></r>'],
  [{ '#content': ['a', { b: 1 }, 2, null, { '#comment': 'c' }, { b: '' }] }, '<r>a<b>1</b>2<!--c--><b/></r>'],
  [{ a: xml`<b/>`, '#content': [parseXML('<c>1</c>')] }, '<r><a><b/></a><c>1</c></r>'],
  [new Order(), '<r><id>1</id></r>'],
  [Object.assign(Object.create(null), { a: 1 }), '<r><a>1</a></r>'],
  [JSON.parse('{"__proto__":{"a":1}}'), '<r><__proto__><a>1</a></__proto__></r>'],
])('value %#', (r, text) => expect(stringifyObject({ r })).toBe(text));

const circle = { a: {} };
circle.a.b = [circle];

class Amount {
  #digits = '1.50';
  toString() {
    return this.#digits;
  }
}

test.each([
  ...[NaN, () => 1, Symbol(), new Date(NaN), Promise.resolve(), /a/, new Map([['a', 1]]), [[1]], circle].map(
    (value) => [{ r: { a: value } }, 'invalid-value'],
  ),
  ...[new Map(), new String('xy'), new Amount()].map((value) => [{ r: { a: value } }, 'invalid-value']),
  [{ r: { '@a': {} } }, 'invalid-value'],
  [{ r: { '#text': { a: 1 } } }, 'invalid-value'],
  [{ r: { '#content': [{ '@a': 1 }] } }, 'invalid-value'],
  [{ r: { 'a b': 1 } }, 'invalid-name'],
  [{ r: { '#txt': 1 } }, 'invalid-name'],
  [{ r: { 'p:a': 1 } }, 'unbound-namespace'],
  [{ r: '\0' }, 'invalid-character'],
  [{ a: 1, b: 2 }, 'invalid-state'],
  [{}, 'incomplete-document'],
  ...[null, 'text', [{ r: 1 }]].map((value) => [value, 'invalid-value']),
])('fault %#', (value, code) => expect(faultOf(() => stringifyObject(value)).code).toBe(code));

test('a fault says where it is', () => {
  expect(faultOf(() => stringifyObject({ r: { a: [{ b: NaN }] } })).path).toMatch(/^\/r\/a/);
});

test("takes the writer's options beside its own, and no others", () => {
  const options = { indent: 1, attributePrefix: '_', textKey: '__text', arrays: ['a'], types: { a: 'number' } };
  expect(stringifyObject({ r: { a: { _k: 1, __text: 2 } } }, options)).toBe('<r>\n <a k="1">2</a>\n</r>\n');
  expect(faultOf(() => stringifyObject({ r: 1 }, { format: true })).code).toBe('invalid-option');
  expect(faultOf(() => stringifyObject({ r: 1 }, { attributePrefix: '' })).code).toBe('invalid-option');
});

test('indents ordered children, and never text in #content', () => {
  const r = { '#content': [{ a: { '#content': [{ b: 1 }, '\n'] } }] };
  expect(stringifyObject({ r }, { indent: 1 })).toBe('<r>\n <a><b>1</b>\n</a>\n</r>\n');
});

test('any depth will do', () => {
  const text = `${'<a>'.repeat(100_000)}x${'</a>'.repeat(100_000)}`;
  expect(stringifyObject(parseObject(text, { limits: { depth: Infinity } })) === text).toBe(true);
});

describe('namespaces', () => {
  const namespaces = { s: 'urn:s', '': 'urn:d' };

  test('are declared once, at the top', () => {
    expect(stringifyObject({ 's:r': { a: [1, 2] } }, { namespaces })).toBe(
      '<s:r xmlns:s="urn:s" xmlns="urn:d"><a>1</a><a>2</a></s:r>',
    );
    expect(stringifyObject({ r: 1 }, { namespaces })).toBe('<r xmlns="urn:d" xmlns:s="urn:s">1</r>');
  });

  test("give way to the object's own declaration", () => {
    expect(stringifyObject({ r: { '@xmlns': 'urn:o' } }, { namespaces })).toBe('<r xmlns:s="urn:s" xmlns="urn:o"/>');
  });

  test.each([{ r: { a: 1 } }, { 's:r': { a: 1 } }])('hold where the writer only prefers them', (value) => {
    expect(parseXML(stringifyObject(value, { namespaces, prefixes: namespaces })).get('a').namespaceURI).toBe('urn:d');
  });

  test('are not repeated inside an element that has them', () => {
    const writer = createStringWriter().writeStartElement('urn:d', 'r').writeNamespace('s', 'urn:s');
    writeObject({ a: { 's:b': 1 } }, writer, { namespaces }).writeEndElement();
    expect(writer.toString()).toBe('<r xmlns="urn:d" xmlns:s="urn:s"><a><s:b>1</s:b></a></r>');
  });

  test('a key can name its own, which the keys inside do not inherit', () => {
    const root = parseXML(stringifyObject({ r: { '{urn:o}a': { b: 1, '@{urn:d}k': 2 }, '{}c': 3 } }, { namespaces }));
    expect(root.findAll('.//*').map((element) => element.namespaceURI)).toEqual(['urn:o', 'urn:d', '']);
    expect(root.get('*').getAttributeValue('urn:d', 'k')).toBe('2');
  });
});

describe('writeObject', () => {
  test('writes each key where the writer stands', () => {
    const writer = createStringWriter().writeStartElement('r');
    expect(
      writeObject({ '@k': 1, a: [1, 2], b: 3 }, writer)
        .writeEndElement()
        .toString(),
    ).toBe('<r k="1"><a>1</a><a>2</a><b>3</b></r>');
  });

  test('writes nothing of a bad record, and ends its generator', () => {
    let isEnded = false;
    function* items() {
      try {
        yield* [1, NaN, 3];
      } finally {
        isEnded = true;
      }
    }
    const writer = createStringWriter().writeStartElement('r');
    expect(faultOf(() => writeObject({ a: { b: items() } }, writer)).code).toBe('invalid-value');
    expect([writeObject({ c: 1 }, writer).writeEndElement().toString(), isEnded]).toEqual(['<r><c>1</c></r>', true]);
  });

  test('refuses calls on the writer from an iterable', () => {
    const writer = createStringWriter();
    function* items() {
      yield writer.writeEndElement().depth;
    }
    expect(faultOf(() => writeObject({ a: { b: items() } }, writer)).code).toBe('invalid-state');
  });

  test("refuses the writer's options, and what is no writer", () => {
    expect(faultOf(() => writeObject({ a: 1 }, createStringWriter(), { indent: 2 })).code).toBe('invalid-option');
    expect(faultOf(() => writeObject({ a: 1 }, {})).code).toBe('invalid-value');
  });
});
