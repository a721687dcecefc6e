import { FieldApi, FormApi } from '@tanstack/form-core';
import { describe, expect, test } from 'vitest';
import { createStringWriter, parseXML, xml } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';
import { faultOf } from '../compile/support.js';
import { generate, schemaOf } from '../generate/modules.js';
import { line, ORDERS, order, schema } from './orders.js';
import { any, element, root, schemaWith, sequence, xsd } from './schemas.js';

const listed = (faults) => faults.map(({ keys, constraint }) => `${keys.join('.')} ${constraint}`);
const second = (changes) => ({ line: [line(), line('A2', changes)] });
const tree = (text) => parseXML(text, { prefixes: { '': 'urn:o' } });

describe('one mistake is one fault, the same from check, stringify and write', () => {
  test.each([
    [{ placed: 'soon' }, 'order.placed type', '/o:order/o:placed'],
    [{ placed: undefined }, 'order.placed required', '/o:order'],
    [{ placed: null }, 'order.placed required', '/o:order/o:placed'],
    [{ placed: new Date(NaN) }, 'order.placed type', '/o:order/o:placed'],
    [{ placed: ['2026-01-31', '2026-01-31'] }, 'order.placed count', '/o:order'],
    [{ '@id': undefined }, 'order.@id required', '/o:order'],
    [{ '@id': NaN }, 'order.@id type', '/o:order/@id'],
    [{ '@id': '\0' }, 'order.@id character', '/o:order/@id'],
    [{ '@{}id': 8 }, 'order.@{}id count', '/o:order/@id'],
    [{ '@first': 'gone' }, 'order.@first reference', '/o:order/@first'],
    [{ '@other': 1 }, 'order.@other unknown', '/o:order'],
    [{ '@xsi:type': 'Line' }, 'order.@xsi:type type', '/o:order/@xsi:type'],
    [{ note: 'too long' }, 'order.note maxLength', '/o:order/o:note'],
    [{ note: 'a\ud800' }, 'order.note character', '/o:order/o:note'],
    [{ contact: null }, 'order.contact type', '/o:order/o:contact'],
    [{ contact: new Map([['name', 'A']]) }, 'order.contact type', '/o:order/o:contact'],
    [{ card: undefined }, 'order choice', '/o:order'],
    [{ account: 2 }, 'order.account choice', '/o:order'],
    [{ line: [] }, 'order.line required', '/o:order'],
    [{ line: ['A1', 'A2', 'A3', 'A4', 'A5'].map((sku) => line(sku)) }, 'order.line count', '/o:order'],
    [{ line: [line(), 'text'] }, 'order.line.1 type', '/o:order/o:line'],
    [{ line: [undefined, line('b')] }, 'order.line.1.@sku pattern', '/o:order/o:line/@sku'],
    [{ line: line('b') }, 'order.line.@sku pattern', '/o:order/o:line/@sku'],
    [{ line: [line(), line()] }, 'order.line.1.@sku unique', '/o:order/o:line/@sku'],
    [second({ price: undefined }), 'order.line.1.price required', '/o:order/o:line'],
    [second({ price: 'free' }), 'order.line.1.price type', '/o:order/o:line/o:price'],
    [second({ price: 2 ** 62 }), 'order.line.1.price type', '/o:order/o:line/o:price'],
    [second({ price: { '#text': 'free' } }), 'order.line.1.price.#text type', '/o:order/o:line/o:price'],
    [second({ price: { '@currency': 'EUR' } }), 'order.line.1.price.#text required', '/o:order/o:line/o:price'],
    [second({ gfit: true }), 'order.line.1.gfit unknown', '/o:order/o:line'],
    [second({ price: tree('<price>free</price>') }), 'order.line.1.price type', '/o:order/o:line/price'],
    [second({ price: xml`free` }), 'order.line.1.price type', '/o:order/o:line/o:price'],
    [{ '#content': [{ sent: 1 }, { held: 'x' }] }, 'order.#content.1.held type', '/o:order/o:held'],
    [{ '#content': [{ sent: 1 }, { lost: 1 }] }, 'order.#content.1.lost unknown', '/o:order'],
    [{ '#content': [{ sent: 1 }, 'text'] }, 'order.#content.1 unknown', '/o:order'],
  ])('%o: %s', (changes, fault, path) => {
    const faults = schema.check(order(changes));
    expect([listed(faults), faults[0].path]).toEqual([[fault], path]);
    const thrown = [
      faultOf(() => schema.stringify(order(changes))),
      faultOf(() => schema.stringify(order(changes), { indent: 2 })),
      faultOf(() => schema.write(order(changes), createStringWriter())),
      faultOf(() => schema.write(order(changes), createStringWriter({ schema }))),
    ];
    for (const { message, keys } of thrown) expect([message, keys]).toEqual([faults[0].message, faults[0].keys]);
  });
});

describe('check', () => {
  test.each([
    [{ placed: new Date(NaN) }, 'date'],
    [{ '@id': NaN }, 'int'],
    [second({ price: { '#text': NaN } }), 'decimal'],
    [second({ price: () => 1 }), 'decimal'],
  ])('names the type that %o is not of', (changes, expected) =>
    expect(schema.check(order(changes))).toMatchObject([{ constraint: 'type', expected }]),
  );

  test('lists all faults, several missing keys of one object too, up to maxErrors', () => {
    const value = { order: { colour: 1, note: '\v', line: [{}, line('b')] } };
    const all = [
      'order.colour unknown',
      'order.@id required',
      'order.placed required',
      'order.note character',
      'order choice',
      'order.line.0.@sku required',
      'order.line.0.price required',
      'order.line.1.@sku pattern',
    ];
    expect(listed(schema.check(value)).sort()).toEqual([...all].sort());
    for (const maxErrors of [1, 2, 5]) expect(schema.check(value, { maxErrors })).toHaveLength(maxErrors);
  });

  test('says what was expected', () => {
    const price = { '#text': 'x', '@currency': 'YEN' };
    const faults = schema.check(order({ note: 'too long', line: [line('b', { price })] }));
    expect(faults.map(({ expected }) => expected)).toEqual([5, '[A-Z]\\d+', ['EUR', 'USD'], 'decimal']);
  });

  test('a message has the keys only if they hold an index', () => {
    expect(schema.check(order(second({ price: 'x' })))[0].message).toContain('order.line[1].price');
    expect(schema.check(order({ placed: 'x' }))[0].message).toContain('(at /o:order/o:placed)');
  });

  test.each([
    [order(), []],
    [{ line: line() }, []],
    [{ line: [line(), { '@sku': 'A2' }, line('b')] }, ['line.1.price required', 'line.2.@sku pattern']],
    [{ line: line(), lien: {} }, ['lien unknown']],
    [{ order: [order().order, order().order] }, ['order.1 count']],
    [{ odrer: {} }, ['odrer unknown']],
    [{}, [' required']],
    [null, [' type']],
  ])('takes a document or a record: %o', (value, faults) => expect(listed(schema.check(value))).toEqual(faults));

  test('several of a global element are records, if a document can have them', () => {
    const globals = schemaWith(sequence('<xs:element ref="n" maxOccurs="9"/>'), element('n'));
    expect([{ n: [1, 'x'] }, { r: [{ n: 1 }, { n: 2 }] }].map((value) => listed(globals.check(value)))).toEqual([
      ['n.1 type'],
      ['r.1 count'],
    ]);
  });

  test('a key reference without its key leads to its field', () => {
    const rule = (kind, name, field, more = '') =>
      `<xs:${kind} name="${name}" ${more}><xs:selector xpath="a"/><xs:field xpath="${field}"/></xs:${kind}>`;
    const rules =
      rule('key', 'k', 'id') + rule('keyref', 'p', '@up', 'refer="k"') + rule('keyref', 'q', 'to', 'refer="k"');
    const a = root(`${sequence(element('id') + element('to'))}<xs:attribute name="up" type="xs:int"/>`);
    const keyed = compileSchema(xsd(root(sequence(a.replace('"r"', '"a"'))).replace(/<\/xs:element>$/, `${rules}$&`)));
    expect(listed(keyed.check({ r: { a: { id: 1, to: 2, '@up': 3 } } }))).toEqual([
      'r.a.@up reference',
      'r.a.to reference',
    ]);
  });

  test('finds a character that XML cannot hold in what is otherwise plainly valid', () => {
    const plain = schemaWith(`${sequence(element('a', 'type="xs:string"'))}<xs:attribute name="b"/>`);
    expect(listed(plain.check({ r: { a: '\uffff', '@b': '\x01' } }))).toEqual(['r.@b character', 'r.a character']);
  });

  test('goes through each iterable and getter once', () => {
    let reads = 0;
    function* lines() {
      yield line();
      yield {
        '@sku': 'A2',
        get price() {
          return `free ${++reads}`;
        },
      };
    }
    expect([listed(schema.check(order({ line: lines() }))), reads]).toEqual([['order.line.1.price type'], 1]);
  });

  test('a generator in a template is not blamed for being used up', () => {
    const open = schemaWith(sequence(any('') + element('n')));
    const items = [xml`<x xmlns="urn:x"/>`].values();
    expect(listed(open.check({ r: { '#any': [xml`${items}`], n: 'x' } }))).toEqual(['r.n type']);
  });

  test('an object that contains itself is one fault, and a deep one none', () => {
    const nested = compileSchema(xsd(root(sequence('<xs:element ref="r" minOccurs="0"/>'))));
    const circle = {};
    circle.r = circle;
    expect(nested.check(circle)).toMatchObject([{ code: 'invalid-value', message: expect.stringMatching(/itself/) }]);
    let deep = { other: 1 };
    for (let depth = 0; depth < 20_000; depth++) deep = { r: deep };
    expect(nested.check(deep).map(({ keys }) => keys.length)).toEqual([20_001]);
  });

  test("passes on what a user's getter throws, and refuses an unknown option", () => {
    const throwing = Object.defineProperty({}, 'placed', { enumerable: true, get: () => JSON.parse('{') });
    expect(() => schema.check({ order: throwing })).toThrow(SyntaxError);
    expect(faultOf(() => schema.check(order(), { indent: 2 })).code).toBe('invalid-option');
  });
});

test('a refused record leaves no trace in the validator of its writer', () => {
  const writer = createStringWriter({ schema }).writeStartElement('urn:o', 'order');
  writer.writeAttribute('id', 1).writeAttribute('first', 'a');
  schema.write({ placed: '2026-01-31', card: 1 }, writer);
  const fault = faultOf(() => schema.write({ line: [line('A1', { '@id': 'a' }), line('A2', { '@id': '1' })] }, writer));
  expect(fault).toMatchObject({ keys: ['line', 1, '@id'], path: '/order/line/@id' });
  schema.write({ line: line('A1') }, writer);
  expect(faultOf(() => writer.writeEndElement()).message).toMatch(/No element has the ID "a"/);
});

describe('as a Standard Schema', () => {
  test('it takes documents, and no records', () => {
    const { version, vendor, validate } = schema['~standard'];
    expect([version, vendor, validate(order())]).toEqual([1, 'xmlwright', { value: order() }]);
    expect(validate({ line: line() }).issues).toEqual([{ message: 'The schema has no root "line"', path: ['line'] }]);
  });

  test("a generated one gives TanStack Form each field's errors", async () => {
    const submitted = [];
    const form = new FormApi({
      defaultValues: order(second({})),
      validators: { onChange: schemaOf(generate(ORDERS)) },
      onSubmit: ({ value }) => submitted.push(value),
    });
    form.mount();
    const [first, other] = [0, 1].map((index) => new FieldApi({ form, name: `order.line[${index}].@sku` }));
    for (const field of [first, other]) field.mount();
    other.handleChange('b');
    await form.handleSubmit();
    expect([first.state.meta.errors, submitted]).toEqual([[], []]);
    expect(other.state.meta.errors).toMatchObject([{ message: expect.stringMatching(/"b".*pattern/) }]);
    other.handleChange('B2');
    await form.handleSubmit();
    expect(submitted).toEqual([order({ line: [line(), line('B2')] })]);
  });
});
