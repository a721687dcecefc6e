import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { createReader, createStreamReader } from 'xmlwright';
import { element, messages, problems, schemaOf, XSI } from './schemas.js';

const line = element(
  'line',
  '<xs:element name="price" type="xs:decimal"/><xs:element name="gift" type="xs:boolean" minOccurs="0" default="false"/>',
  '<xs:attribute name="sku" type="xs:ID" use="required"/><xs:attribute name="with" type="xs:IDREF"/><xs:attribute name="unit" default="kg"/>',
).replace('name="line"', '$& maxOccurs="unbounded"');
const schema = schemaOf(
  element('order', `<xs:element name="placed" type="xs:date"/><xs:element name="note" minOccurs="0"/>${line}`),
  'targetNamespace="urn:shop" elementFormDefault="qualified"',
);
const PLACED = '<placed>2026-01-31</placed>';
const LINE = '<line sku="a"><price>1</price></line>';
const order = (content: string) => `<order xmlns="urn:shop" ${XSI}>${content}</order>`;

describe('one mistake is one fault, in words', () => {
  test.each([
    [LINE, '/order: line cannot come first in order. Expected placed.'],
    [`${PLACED}${LINE}<note/>`, '/order: note cannot come after line. Expected line or the end of the element.'],
    [`${PLACED}${PLACED}${LINE}`, '/order: placed cannot come again here. Expected note or line.'],
    [`${PLACED}<lines/>`, '/order: lines cannot come after placed. Expected line or note.'],
    [PLACED, '/order: order cannot end after placed. Expected note or line.'],
    [`${PLACED}a<![CDATA[b]]>${LINE}`, '/order: order cannot hold the text "a". It holds only elements.'],
    [`<placed><y/><m/></placed>${LINE}`, '/order/placed: placed cannot hold the element y. It holds only text.'],
    [
      `<placed xmlns="">2026-01-31</placed>${LINE}`,
      '/order: placed is in no namespace, but must be in the namespace urn:shop. Correct its prefix, or the xmlns declaration that applies to it.',
    ],
    [
      `${PLACED}<line><price>1</price></line>`,
      '/order/line: line lacks the attribute sku. Add it: the schema requires it.',
    ],
    [
      `${PLACED}<line skus="a" with="a"><price>1</price></line>`,
      '/order/line/@skus: line cannot have the attribute skus. It can have sku, with or unit.',
    ],
    [`${PLACED}${LINE}${LINE}`, '/order/line/@sku: The ID "a" is used twice. Give each its own.'],
    [
      `${PLACED}<line sku="a" with="b"><price>1</price></line>`,
      '/order/line/@with: No element has the ID "b". Add an element with that ID, or correct the reference.',
    ],
    [
      `${PLACED}<line sku="a" with="b"><price>1</price></line><lime sku="b"/>`,
      '/order: lime cannot come after line. Expected line or the end of the element.',
    ],
    [
      `<placed xsi:type="int">x</placed>${LINE}`,
      '/order/placed/@xsi:type: The schema has no type int in the namespace urn:shop. In xsi:type, name date.',
    ],
  ])('%s', (content, message) => expect(messages(schema, order(content))).toEqual([message]));

  test("names have the document's prefixes", () => {
    expect(messages(schema, '<s:order xmlns:s="urn:shop"/>')).toEqual([
      '/s:order: s:order cannot end without a child. Expected s:placed.',
    ]);
  });

  test('a child out of place is not also held against a wildcard further on', () => {
    const open = schemaOf(element('r', '<xs:element name="a"/><xs:any minOccurs="0"/>'));
    expect(problems(open, '<r><u/><a/></r>')).toEqual(['u cannot come first in r']);
  });

  test('a wrong root hides its content', () => {
    expect(messages(schema, '<orders><x/></orders>')).toEqual(['/orders: orders cannot be the root. Expected order.']);
  });

  test('a long list is cut short, after the name that was probably meant', () => {
    const names = Array.from({ length: 30 }, (_, index) => `<xs:element name="e${index}"/>`);
    const many = schemaOf(element('r', `<xs:choice>${names.join('')}<xs:element name="total"/></xs:choice>`));
    expect(many.validate('<r><Total/></r>')[0].advice).toBe(
      'Expected total, e0, e1, e2, e3, e4, e5, e6 or one of 23 more.',
    );
  });

  test('a wrong key does not also break the references to it', () => {
    const keyed = schemaOf(
      element(
        'r',
        '<xs:element name="k" type="xs:int"/><xs:element name="to" type="xs:int"/>',
        '',
        `<xs:key name="k"><xs:selector xpath="k"/><xs:field xpath="."/></xs:key>
         <xs:keyref name="to" refer="k"><xs:selector xpath="to"/><xs:field xpath="."/></xs:keyref>`,
      ),
    );
    expect(problems(keyed, '<r><k>1.0</k><to>1</to></r>')).toEqual(['The value "1.0" of k is not a whole number']);
    expect(problems(keyed, '<r><k>2</k><to>1</to></r>')).toEqual(['to refers to "1", but no k in r has that value']);
  });
});

describe('validate', () => {
  const lines = (...prices: string[]) =>
    order(
      `${PLACED}${prices.map((price, index) => `\n<line sku="a${index}"><price>${price}</price></line>`).join('')}`,
    );
  const places = (faults) => faults.map(({ code, line }) => `${line} ${code}`);

  test('gives the faults in order, with one that is not well-formed last', () => {
    expect(places(schema.validate(lines('x', '1', 'y', '<', 'z')))).toEqual([
      '2 not-valid',
      '4 not-valid',
      '5 not-well-formed',
    ]);
  });

  test('goes on after a child that is out of place, and after one too many', () => {
    expect(schema.validate(order(`${LINE}<placed>x</placed>`)).map(({ path }) => path)).toEqual([
      '/order',
      '/order/placed',
    ]);
    expect(problems(schema, order(`${PLACED}<x/>${LINE}<y/>`))).toEqual([
      'x cannot come after placed',
      'y cannot come after line',
    ]);
  });

  test('stops at maxErrors, which is 100', () => {
    const text = lines(...Array(150).fill('x'));
    const counts = [undefined, 1, Infinity].map((maxErrors) => schema.validate(text, { maxErrors }).length);
    expect(counts).toEqual([100, 1, 150]);
  });

  test("takes the reader's options", () => {
    const valid = lines('1');
    expect(schema.validate(lines('&one;'), { entities: { one: '1' } })).toEqual([]);
    expect(schema.validate(valid + valid, { fragment: true })).toEqual([]);
    expect(schema.validate(valid + valid, { multipleDocuments: true })).toEqual([]);
    expect(places(schema.validate(`${valid}text`, { fragment: true }))).toEqual(['2 not-valid']);
    expect(places(schema.validate(valid, { limits: { depth: 2 } }))).toEqual(['2 limit-exceeded']);
  });

  test.each([{ maxErrors: 0 }, { maxError: 1 }, { schema }, null])('refuses wrong options (%#)', async (options) => {
    const refusal = { code: 'invalid-option' };
    expect(() => schema.validate('<a/>', options as never)).toThrow(expect.objectContaining(refusal));
    await expect(schema.validateStream(Readable.from(['<a/>']), options as never)).rejects.toMatchObject(refusal);
  });

  test('a stream has the same faults wherever it is cut', async () => {
    const text = lines('x', ' 1 ', '1.2.3').replace('</order>', '\n  stray text\n</order>');
    const expected = schema.validate(text).map(({ message }) => message);
    expect(expected).toHaveLength(3);
    for (let cut = 1; cut < text.length; cut++) {
      const faults = await schema.validateStream(Readable.from([text.slice(0, cut), text.slice(cut)]));
      expect(faults.map(({ message }) => message)).toEqual(expected);
    }
  });

  test('a stream is released at maxErrors, and its own error is thrown', async () => {
    async function* endless() {
      yield order(PLACED).replace('</order>', '');
      for (;;) yield '<line/>';
    }
    const source = Readable.from(endless());
    expect(await schema.validateStream(source, { maxErrors: 3 })).toHaveLength(3);
    expect(source.destroyed).toBe(true);
    const broken = new Readable({ read: () => broken.destroy(new Error('The disk is gone')) });
    await expect(schema.validateStream(broken)).rejects.toThrow('The disk is gone');
  });
});

describe('a reader with a schema', () => {
  const wrong = order(`${PLACED}\n<line sku="a"><price>free</price></line>`);
  const fault = { code: 'not-valid', path: '/order/line/price', line: 2, column: 26 };

  test('throws at the event with the fault, also in what it skips', async () => {
    const reader = createReader(wrong, { schema });
    reader.nextTag();
    expect(() => reader.skipElement()).toThrow(expect.objectContaining(fault));
    const readAll = async () => {
      for await (const _ of createStreamReader(Readable.from([wrong]), { schema }));
    };
    await expect(readAll()).rejects.toMatchObject(fault);
  });

  test('adds no defaults, and keeps the blanks', () => {
    const text = order(`\n  ${PLACED}\n  <line sku="a"><price>1</price><gift/></line>`);
    const events = (reader) => Array.from(reader, (type) => [type, reader.text, reader.attributes.length]);
    expect(events(createReader(text, { schema }))).toEqual(events(createReader(text)));
  });
});
