import { describe, expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { compileSchema } from 'xmlwright/schema';
import { faultOf } from '../compile/support.js';
import { collect, line, order, schema } from './orders.js';
import { any, choice, element, MANY, root, schemaOfValue, schemaWith, sequence, XSI, xsd } from './schemas.js';

const LINE = '<line sku="A1"><price>1.50</price></line>';
const text = (lines = LINE, head = '<placed>2026-01-31</placed>') =>
  `<order xmlns="urn:o" ${XSI} id="7">${head}<card>1</card>${lines}</order>`;

function tolerantly(own, input, options = {}) {
  const faults = [];
  const value = own.parse(input, { ...options, onFault: (fault) => faults.push(fault) });
  expect(faults.every(({ line }) => line > 0)).toBe(true);
  return [value, faults.map(({ constraint }) => constraint)];
}

test.each([parseXML, (text) => editXML(text).root])('parse takes an element in an envelope', (open) => {
  const inner = (content) => open(`<e xmlns:x="urn:x">\n${content}</e>`).elements[0];
  expect(schema.parse(inner(text()))).toEqual(order());
  expect(faultOf(() => schema.parse(inner(text('\n<line/>'))))).toMatchObject({ code: 'not-valid', line: 3 });
  const name = schemaOfValue('QName').parse(inner('<v>x:a</v>'));
  expect(name).toEqual({ v: { namespaceURI: 'urn:x', localName: 'a' } });
});

describe('ignoreUnknown', () => {
  const ignoreUnknown = true;
  const grown = text(`<new>${LINE}</new><line sku="A1" new="1"><price>1.<x:y xmlns:x="urn:x">9</x:y>50</price></line>`);

  test('leaves out what the type does not declare, also from the matches of a stream', async () => {
    expect(schema.parse(grown, { ignoreUnknown })).toStrictEqual(order());
    for (const path of ['line', 'line[price]']) {
      expect(await collect(schema.readObjects([...grown], path, { ignoreUnknown }))).toStrictEqual([line()]);
    }
  });

  test.each([
    ['a declared name in another namespace', text(`${LINE}<sent xmlns="">1</sent>`)],
    ['a missing child', text('<new/>')],
    ['a wrong value', text(LINE.replace('A1', 'b'))],
    ['an unknown root', '<other/>'],
  ])('still refuses %s', (_, input) =>
    expect(faultOf(() => schema.parse(input, { ignoreUnknown })).code).toBe('not-valid'),
  );

  test('keeps what a wildcard takes, and the text around what it leaves out', () => {
    const wildcards = `${sequence(any())}<xs:anyAttribute namespace="urn:x" processContents="lax"/>`;
    const mixed = compileSchema(xsd(root(wildcards, 'mixed="true"')));
    const { r } = mixed.parse('<r xmlns:x="urn:x" x:a="1" b="2">A<new>!</new>B<x:c/></r>', { ignoreUnknown });
    expect(r).toEqual({ '@{urn:x}a': '1', '#content': ['AB', expect.objectContaining({ name: 'x:c' })] });
  });
});

describe('onFault', () => {
  const withLine = (content, attributes = '') => text(`<line sku="A1" ${attributes}>${content}</line>`);
  const PRICE = '<price>1.50</price>';

  test.each([
    ['keeps a value that only breaks a facet', text(LINE.replace('A1', 'b')), [line('b')], ['pattern']],
    ['keeps a value that comes twice', text(LINE + LINE), [line(), line()], ['unique']],
    ['leaves out an element of another type', withLine(`${PRICE}<gift>maybe</gift>`), [line()], ['type']],
    ['leaves out an attribute of another type', withLine(PRICE, 'count="9999999999"'), [line()], ['type']],
    ['leaves out only the text', withLine('<price>free</price>'), [line('A1', { price: {} })], ['type']],
    ['leaves out what is unknown', withLine(`<a><b/></a>${PRICE}<c/>`, 'd=""'), [line()], Array(3).fill('unknown')],
    ['leaves out text between elements', withLine(`text${PRICE}`), [line()], ['unknown']],
    ['leaves out a nil that may not be', withLine(`${PRICE}<gift xsi:nil="true"/>`), [line()], [expect.any(String)]],
    ['leaves out an unknown type', withLine(`${PRICE}<gift xsi:type="New">1</gift>`), [line()], ['type']],
    ['takes any order', withLine(`<gift>1</gift>${PRICE}`), [line('A1', { gift: true })], ['required']],
    ['keeps the first of three', withLine(`${PRICE}<price>2</price><price>3</price>`), [line()], ['count', 'count']],
    ['tells of each child in a value', withLine('<price>1.50<a/><b/></price>'), [line()], ['unknown', 'unknown']],
    ['misses a child', withLine(''), [{ '@sku': 'A1' }], ['required']],
  ])('%s', async (_, input, lines, constraints) => {
    expect(tolerantly(schema, input)).toStrictEqual([order({ line: lines }), constraints]);
    // A predicate about content makes each line go through a tree.
    for (const path of ['line', ['line[.=$1]', parseXML(input).get('line').text]]) {
      expect(await collect(schema.readObjects([...input], path, { onFault() {} }))).toStrictEqual(lines);
    }
  });

  test.each([
    ['long', '9007199254740993'],
    ['<xs:list itemType="xs:int"/>', '1 x'],
    ['<xs:union memberTypes="xs:int xs:boolean"/>', 'x'],
    ['<xs:restriction base="xs:int"><xs:pattern value="\\d"/></xs:restriction>', 'x'],
    ['hexBinary', 'xyz'],
    ['QName', 'p:a'],
    ['int', '1<a/>x'],
  ])('a %s has no value for %j', (type, content) =>
    expect(tolerantly(schemaOfValue(type), `<v>${content}</v>`)).toStrictEqual([{}, [expect.any(String)]]),
  );

  test('gives nothing for an unknown root, and no match inside it', async () => {
    expect(tolerantly(schema, `<other xmlns="urn:o">${LINE}</other>`)).toStrictEqual([{}, ['unknown']]);
    expect(
      await collect(schema.readObjects([`<other xmlns="urn:o">${LINE}</other>`], 'line', { onFault() {} })),
    ).toEqual([]);
  });

  test("keeps a wildcard's elements and the items of #content after a fault", () => {
    const groups = choice(element('a') + element('b'), MANY) + choice(element('c') + element('d'), MANY);
    const [{ r }] = tolerantly(schemaWith(sequence(groups + any())), '<r><c>1</c><a>2</a><x xmlns="urn:x"/></r>');
    expect(r).toEqual({ '#content': [{ c: 1 }, { a: 2 }], '#any': [expect.objectContaining({ name: 'x' })] });
  });

  test('is not told of what ignoreUnknown leaves out', () =>
    expect(tolerantly(schema, text(`<new/>${LINE}`), { ignoreUnknown: true })).toStrictEqual([order(), []]));

  test('does not go on in what is not well-formed, or after it throws', () => {
    expect(faultOf(() => schema.parse(text('<line'), { onFault() {} })).code).toBe('not-well-formed');
    expect(() => schema.parse(text(''), { onFault: () => JSON.parse('{') })).toThrow(SyntaxError);
  });
});

describe('defaults', () => {
  const defaults = true;

  test('fills in absent attributes and empty elements, and adds no element', () => {
    const lines = `${LINE}<line sku="A2" count="2"><price>1.50</price><gift/></line>`;
    expect(schema.parse(text(lines), { defaults })).toStrictEqual(
      order({ line: [line('A1', { '@count': 1 }), line('A2', { '@count': 2, gift: false })] }),
    );
  });

  test('the tree of an element without a type gets its text', () => {
    const untyped = schemaOfValue('anyType', 'default="D"');
    const texts = ['<v/>', '<v>own</v>', '<v><a/></v>'].map((input) => untyped.parse(input, { defaults }).v.text);
    expect([texts, untyped.parse('<v/>').v.text]).toEqual([['D', 'own', ''], '']);
  });

  test("a qualified name has the schema's namespace, mixed content its text, and a nil stays null", () => {
    const name = schemaOfValue('QName', 'fixed="p:a" xmlns:p="urn:p"');
    expect(name.parse('<v xmlns:p="urn:q"/>', { defaults })).toEqual({ v: { namespaceURI: 'urn:p', localName: 'a' } });
    const content = `${sequence(element('a', MANY))}<xs:attribute name="b" default="1"/>`;
    const mixed = compileSchema(xsd(root(content, 'mixed="true"').replace('"r"', '"r" default="D" nillable="true"')));
    expect(mixed.parse('<r/>', { defaults })).toEqual({ r: { '@b': '1', '#content': ['D'] } });
    expect(mixed.parse(`<r ${XSI} xsi:nil="true"/>`, { defaults })).toEqual({ r: null });
  });

  test('does not put a default in place of a wrong value', () =>
    expect(tolerantly(schema, text(LINE.replace('sku', 'count="x" sku')), { defaults })).toStrictEqual([
      order(),
      ['type'],
    ]));
});

describe('several kinds of record', () => {
  const input = text(`${LINE}${LINE.replace('A1', 'A2').replace('1.50', '2')}<held>3</held>`);

  test('come in document order, also where one needs its content to match', async () => {
    const kinds = {
      held: { namespaceURI: 'urn:o', localName: 'held' },
      two: ['line[price=$1]', 2],
      day: '/order/placed',
    };
    const records = [{ day: '2026-01-31' }, { two: line('A2', { price: { '#text': '2' } }) }, { held: 3 }];
    expect(await collect(schema.readObjects([...input], kinds))).toEqual(records);
  });

  test('an element is one record: that of the first key, and none inside another', async () =>
    expect(await collect(schema.readObjects([text()], { price: 'price', a: 'line', b: 'line' }))).toEqual([
      { a: line() },
    ]));

  test.each(['lines', 'odrer/line', 'line[prise]', 'line[@skew]', 'x:line', { namespaceURI: '', localName: 'line' }])(
    'the path %j is refused',
    (path) =>
      expect(faultOf(() => schema.readObjects([input], { path }, { namespaces: { x: 'urn:x' } })).code).toBe(
        'invalid-path',
      ),
  );

  test('a predicate can ask for an attribute that is declared, or that a wildcard takes', async () => {
    expect(await collect(schema.readObjects([text()], { a: 'line[@sku="A1"]' }))).toEqual([{ a: line() }]);
    const open = schemaWith('<xs:anyAttribute processContents="skip"/>');
    expect(await collect(open.readObjects(['<r k="1"/>'], { a: 'r[@k]' }))).toEqual([{ a: { '@{}k': '1' } }]);
  });

  test("a wildcard's element can be asked for, and a misspelt name still cannot", async () => {
    const open = schemaWith(sequence(element('first') + any()));
    const records = open.readObjects(['<r><first>1</first><x:e xmlns:x="urn:x"/></r>'], { other: 'x:e' });
    expect(await collect(records)).toMatchObject([{ other: { name: 'x:e' } }]);
    expect(faultOf(() => open.readObjects([''], { a: 'frist' })).code).toBe('invalid-path');
  });
});

test('the layout between the children of a nil element is not reported again and again', () => {
  const faults = schemaWith(sequence(element('a', 'nillable="true"'))).validate(
    `<r ${XSI}><a xsi:nil="true"><b/>\n<b/>\n</a></r>`,
  );
  expect(faults.map(({ problem }) => problem)).toEqual(['a cannot hold the element b']);
});

test.each([
  ['colour', ['unknown', 'required']],
  ['SKU', ['unknown']],
])('under onFault, the attribute %s in place of sku gives %j', (name, constraints) =>
  expect(tolerantly(schema, text(LINE.replace('sku', name)))[1]).toEqual(constraints),
);
