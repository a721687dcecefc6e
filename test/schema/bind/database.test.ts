// Writing what a database gives: nulls, dates, decimals and rows, and elements that were read.
import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { canonicalize, createStringWriter, parseXML, xml } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { compileSchema } from 'xmlwright/schema';
import { signXML, verifyXML } from 'xmlwright/signature';
import { faultOf } from '../compile/support.js';
import { line, order, schema } from './orders.js';
import { choice, element, MANY, root, schemaOfValue, schemaWith, sequence, XSI, xsd } from './schemas.js';

const written = (type, v, options) => parseXML(schemaOfValue(type).stringify({ v }, options)).text;
const pattern = (base, source, more = '') =>
  `<xs:restriction base="xs:${base}"><xs:pattern value="${source}"/>${more}</xs:restriction>`;

describe('omitEmpty', () => {
  const omitEmpty = true;

  test.each([
    [{ contact: null, '@first': '', note: '' }, {}],
    [{ contact: { name: undefined } }, {}],
    [{ contact: { name: '', phone: [null, ''] } }, {}],
    [{ contact: { name: null, phone: ['', '1'] } }, { contact: { phone: ['1'] } }],
    [{ account: null, '#content': [null, '', { sent: null }, { held: 0 }] }, { '#content': [{ held: 0 }] }],
    [{ line: [{ '@sku': null, price: { '#text': null, '@currency': '' } }, line()] }, {}],
    [{ note: null }, { note: null }],
    [{ contact: {} }, { contact: {} }],
  ])('%j is written as %j', (given, same) => {
    expect(schema.stringify(order(given), { omitEmpty })).toBe(schema.stringify(order(same)));
    expect(schema.check(order(given), { omitEmpty })).toEqual([]);
  });

  test('what was required is then missing, under its own index', () =>
    expect(schema.check(order({ placed: '', line: [null, line('A1', { price: null })] }), { omitEmpty })).toMatchObject(
      [
        { keys: ['order', 'placed'], constraint: 'required' },
        { keys: ['order', 'line', 1, 'price'], constraint: 'required' },
      ],
    ));

  test('the root stays, a record goes, and an element that goes declares no namespace', () => {
    const optional = schemaWith(sequence(element('a', MANY)));
    expect(optional.stringify({ r: { a: null } }, { omitEmpty })).toBe('<r/>');
    const writer = createStringWriter().writeStartElement('e');
    schema.write({ contact: { name: null } }, writer, { omitEmpty });
    expect(writer.writeEndDocument().toString()).toBe('<e></e>');
  });

  test('a list without items goes too', () => {
    const list = 'type="xs:NMTOKENS"';
    const lists = schemaWith(`${sequence(element('a', `${list} minOccurs="0"`))}<xs:attribute name="b" ${list}/>`);
    expect(lists.stringify({ r: { a: [], '@b': [] } }, { omitEmpty })).toBe('<r/>');
    expect(lists.stringify({ r: { a: { '#text': [] } } }, { omitEmpty })).toBe('<r/>');
  });

  test.each([null, ''])('an amount of %j beside its currency is missing', (text) => {
    const value = order({ line: [line('A1', { price: { '@currency': 'EUR', '#text': text } })] });
    expect(schema.check(value, { omitEmpty })).toMatchObject([
      { keys: ['order', 'line', 0, 'price', '#text'], constraint: 'required', problem: 'price lacks "#text"' },
    ]);
  });

  test.each([{ contact: null }, { line: [line('A1', { price: { '#text': null } })] }])(
    'without it, the message for %j names it',
    (changes) => expect(faultOf(() => schema.stringify(order(changes))).message).toMatch(/null.*set omitEmpty/),
  );

  test('it is not offered as a cure for a root that is null', () =>
    expect(faultOf(() => schema.stringify({ order: null }, { omitEmpty })).advice).toMatch(/cannot leave it out/));
});

describe('timeZone', () => {
  // The offsets are those of the IANA database, as `TZ=… date` prints them.
  test.each([
    ['date', '2026-02-28T23:00:00Z', 'Europe/Berlin', '2026-03-01'],
    ['gYear', '2026-01-01T02:00:00Z', 'America/St_Johns', '2025'],
    ['time', '2026-01-01T02:00:00Z', 'America/St_Johns', '22:30:00.000-03:30'],
    ['dateTime', '2026-10-25T00:30:00Z', 'Europe/Berlin', '2026-10-25T02:30:00.000+02:00'],
    ['dateTime', '2026-10-25T01:30:00Z', 'Europe/Berlin', '2026-10-25T02:30:00.000+01:00'],
    ['dateTime', '1880-01-01T00:00:00Z', 'Europe/Berlin', '1880-01-01T00:53:00.000+00:53'],
    ['dateTime', '2026-01-01T00:00:00Z', 'Europe/London', '2026-01-01T00:00:00.000Z'],
    ['string', '2026-01-01T00:00:00Z', 'Asia/Kathmandu', '2026-01-01T05:45:00.000+05:45'],
    ['<xs:list itemType="xs:date"/>', ['2026-02-28T23:00:00Z'], 'Europe/Berlin', '2026-03-01'],
    ['<xs:union memberTypes="xs:int xs:date"/>', '2026-02-28T23:00:00Z', 'Europe/Berlin', '2026-03-01'],
  ])('a %s of %s in %s', (type, instant, timeZone, text) =>
    expect(written(type, Array.isArray(instant) ? [new Date(instant[0])] : new Date(instant), { timeZone })).toBe(text),
  );

  test('write takes it third, and an unknown zone is refused', () => {
    const placed = new Date('2026-02-28T23:00:00Z');
    const writer = schema.write({ placed }, createStringWriter({ fragment: true }), { timeZone: 'Asia/Tokyo' });
    expect(writer.toString()).toContain('>2026-03-01<');
    expect(faultOf(() => schema.check(order(), { timeZone: 'Berlin' })).code).toBe('invalid-option');
  });
});

describe('a spelling that fits the pattern', () => {
  const date = new Date('2031-05-06T07:08:09.750Z');
  const SECONDS = '[-\\d]+T\\d\\d:\\d\\d:\\d\\d';
  const inner = (type, source) =>
    `<xs:restriction><xs:simpleType>${type}</xs:simpleType><xs:pattern value="${source}"/></xs:restriction>`;

  test.each([
    [pattern('boolean', '0|1'), false, '0'],
    [pattern('int', '\\d{4}'), 7, '0007'],
    [pattern('long', '[+\\-]\\d{3}'), 7n, '+007'],
    [pattern('int', '[+\\-]\\d{3}'), -7, '-007'],
    [pattern('decimal', '\\d+\\.\\d\\d'), 3.5, '3.50'],
    [pattern('decimal', '\\d+(\\.\\d\\d)?'), 0, '0'],
    [pattern('decimal', '\\d{3}\\.\\d{4}'), 0.25, '000.2500'],
    [pattern('decimal', '\\.\\d\\d'), 0.5, '.50'],
    [pattern('double', '[\\d.]+'), 1e-7, '0.0000001'],
    [pattern('double', '\\d\\.\\d\\dE[+\\-]\\d\\d'), 1500, '1.50E+03'],
    [pattern('dateTime', `${SECONDS}Z`), date, '2031-05-06T07:08:09Z'],
    [pattern('dateTime', SECONDS), date, '2031-05-06T07:08:09'],
    [pattern('dateTime', `${SECONDS}[+\\-]\\d\\d:00`), date, '2031-05-06T07:08:09+00:00'],
    [pattern('time', '.*\\.\\d{6}Z'), date, '07:08:09.750000Z'],
    [pattern('date', '.*Z'), date, '2031-05-06Z'],
    [pattern('string', '0|1'), true, '1'],
    [pattern('string', '\\d+\\.\\d\\d'), 3.5, '3.50'],
    [pattern('token', '\\d{4}'), 7, '0007'],
    [pattern('string', `${SECONDS}[+\\-]\\d\\d:00`), date, '2031-05-06T07:08:09+00:00'],
    [pattern('string', '[-\\d]{10}'), date, '2031-05-06'],
    [pattern('string', '[:\\d]{8}'), date, '07:08:09'],
    [inner('<xs:list itemType="xs:int"/>', '\\d{3} \\d{3}'), [1, 12], '001 012'],
    [`<xs:list><xs:simpleType>${pattern('int', '\\d\\d')}</xs:simpleType></xs:list>`, [1, 12], '01 12'],
    [`<xs:union memberTypes="xs:date"><xs:simpleType>${pattern('int', '\\d\\d')}</xs:simpleType></xs:union>`, 1, '01'],
  ])('%s: %o is %j', (type, value, text) => expect(written(type, value)).toBe(text));

  test.each([
    [`${SECONDS}(Z|[+\\-].*)?`, '2031-05-06T09:08:09+02:00'],
    [`${SECONDS}Z?`, '2031-05-06T07:08:09Z'],
    [SECONDS, '2031-05-06T09:08:09'],
  ])('under %s, a time keeps its instant if it can, and else is local', (source, text) =>
    expect(written(pattern('dateTime', source), date, { timeZone: 'Europe/Berlin' })).toBe(text),
  );

  test.each([
    [pattern('decimal', '\\d\\.\\d\\d'), 3.125, 'pattern'],
    [pattern('decimal', '\\d\\.\\d\\d'), '3.5', 'pattern'],
    [pattern('string', '\\d{4}'), '7', 'pattern'],
    [pattern('int', '\\d{3}', '<xs:maxInclusive value="5"/>'), 7, 'maxInclusive'],
  ])('%s refuses %j for its %s', (type, v, constraint) =>
    expect(schemaOfValue(type).check({ v })).toMatchObject([{ constraint }]),
  );
});

describe('instances', () => {
  class Decimal {
    digits = [1];
    constructor(readonly value) {}
    toJSON() {
      return this.value;
    }
  }

  test('one with a toJSON is that value, wherever a value can stand', () => {
    const lines = [
      line('A1', { price: new Decimal('1.50') }),
      line(new Decimal('A2'), { price: { '#text': new Decimal(2) } }),
    ];
    expect(schema.stringify(order({ line: lines, '#content': [{ sent: new Decimal(3) }] }))).toBe(
      schema.stringify(order({ line: [line(), line('A2', { price: 2 })], '#content': [{ sent: 3 }] })),
    );
    expect(written('<xs:list itemType="xs:int"/>', [new Decimal(1), new Decimal('2')])).toBe('1 2');
    expect(written(pattern('int', '\\d\\d'), new Decimal(1))).toBe('01');
  });

  test('getters count in an item of #content, and outermost', () => {
    class Sent {
      get sent() {
        return 5;
      }
    }
    expect(schema.stringify(order({ '#content': [new Sent()] }))).toContain('<o:sent>5</o:sent>');
    expect(schema.write(new Sent(), createStringWriter({ fragment: true })).toString()).toMatch(/^<o:sent .*>5</);
  });

  test('bytes in pieces are one value, also from a buffer that is filled again', () => {
    function* pieces() {
      const buffer = Buffer.alloc(1);
      for (const letter of 'ab') yield buffer.fill(letter);
    }
    expect(written('base64Binary', { '#text': pieces() })).toBe(btoa('ab'));
    expect(written('hexBinary', { '#text': pieces() })).toBe('6162');
    const mixed = compileSchema(xsd(root(sequence(element('a', MANY)), 'mixed="true"')));
    expect(mixed.stringify({ r: { '#content': pieces() } })).toBe(`<r>${btoa('ab')}</r>`);
    const each = schemaWith(sequence(element('a', `type="xs:hexBinary" ${MANY}`)));
    expect(each.stringify({ r: { a: pieces() } })).toBe('<r><a>61</a><a>62</a></r>');
  });

  test.each(['string', 'NMTOKENS'])('a Map is refused as a Map for a %s', (type) =>
    expect(faultOf(() => written(type, new Map([['a', 'b']]))).message).toMatch(/class Map/),
  );

  test.each([
    ['decimal', 2 ** 62],
    ['<xs:list itemType="xs:decimal"/>', [2 ** 62]],
    ['<xs:union memberTypes="xs:long xs:double"/>', 2 ** 62],
  ])('a %s refuses a number that prints as another', (type, value) =>
    expect(faultOf(() => written(type, value)).code).toBe('invalid-value'),
  );
});

describe('an element as a value', () => {
  const any = '<xs:any namespace="##other" processContents="skip" minOccurs="0"/>';
  const item = `<xs:element name="item" minOccurs="0"><xs:complexType>${sequence(element('n') + any)}</xs:complexType></xs:element>`;
  const batch = compileSchema(
    xsd(root(sequence(item + any)), 'targetNamespace="urn:t" xmlns="urn:t" elementFormDefault="qualified"'),
  );
  const SIGNATURE = '<s:Signature xmlns:s="http://www.w3.org/2000/09/xmldsig#"><s:SignedInfo/></s:Signature>';

  describe.each([parseXML, (text) => editXML(text).root])('that is signed', (open) => {
    test.each([
      ['item', `<t:item xmlns:t="urn:t" xmlns:own="urn:own"><!--c--><?p d?><t:n>01</t:n>${SIGNATURE}</t:item>`],
      ['#any', `<x:a xmlns:x="urn:x">\n\t<x:b><!--c--><x:c/></x:b>${SIGNATURE}</x:a>`],
    ])('has the same inclusive canonical form under %s', (key, text) => {
      const [signed] = open(`<old xmlns:around="urn:around">${text}</old>`).elements;
      const result = batch.stringify({ r: { [key]: [signed] } }, { indent: 2, omitComments: true });
      const method = 'c14n-with-comments';
      expect(canonicalize(result, { method, path: '/*/*' })).toBe(canonicalize(signed, { method }));
    });

    test('still verifies, also after it was read under a wildcard and written again', async () => {
      const { privateKey: key, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
      const signed = await signXML('<a xmlns="urn:x" Id="a"><b>1</b><?p d?></a>', { key, path: '/*' });
      const first = batch.stringify({ r: { '#any': [open(signed)] } }, { indent: 2 });
      for (const text of [first, batch.stringify(batch.parse(first), { indent: 1, lineWidth: 20 })]) {
        expect((await verifyXML(text, { path: '/*/*', keys: [publicKey] })).element.text).toBe('1');
      }
    });

    test('is checked all the same', () => {
      const item = open(`<item xmlns="urn:t"><n>x</n>${SIGNATURE}</item>`);
      expect(batch.check({ r: { item } })).toMatchObject([{ keys: ['r', 'item'], path: '/r/item/n' }]);
    });
  });
});

describe('attributes that need less', () => {
  test('the root takes a schema location, and no other element', () => {
    const location = { '@xsi:schemaLocation': 'urn:o o.xsd' };
    expect(schema.stringify(order(location))).toContain(`${XSI} id="7" xsi:schemaLocation="urn:o o.xsd"`);
    expect(schema.check(order({ contact: location }))).toMatchObject([{ constraint: 'unknown' }]);
    expect(schemaOfValue('int').stringify({ v: { '#text': 1, '@xsi:noNamespaceSchemaLocation': 'v.xsd' } })).toBe(
      `<v ${XSI} xsi:noNamespaceSchemaLocation="v.xsd">1</v>`,
    );
  });

  test('a required one with a fixed value needs no key, however its element is given', () => {
    const fixed = `<xs:attribute name="v" use="required" fixed="4.0"/>
      <xs:attribute name="q" type="xs:QName" use="required" fixed="p:a" xmlns:p="urn:p"/>`;
    const type = `<xs:complexType name="T"><xs:simpleContent><xs:extension base="xs:int">${fixed}</xs:extension></xs:simpleContent></xs:complexType>`;
    const own = schemaWith(sequence(element('a', `type="T" nillable="true" ${MANY}`)), type);
    for (const omitEmpty of [false, true]) {
      const a = [1, { '#text': 1 }, { '#text': 1, '@v': '4.0' }, { '#text': 1, '@v': null }, null];
      const { r } = own.parse(own.stringify({ r: { a } }, { omitEmpty }));
      expect(r.a.map((each) => `${each['@v']} ${each['@q'].namespaceURI}`)).toEqual(Array(5).fill('4.0 urn:p'));
    }
    expect(own.check({ r: { a: [{ '#text': 1, '@v': '5' }] } })).toMatchObject([{ constraint: 'fixed' }]);
  });

  test('xsi:type takes a local name that only one derived type has', () => {
    const derived = (name, base) =>
      `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="${base}"/></xs:complexContent></xs:complexType>`;
    const own = compileSchema([
      xsd(
        `<xs:complexType name="Pay"/>${derived('Card', 'Pay')}${derived('Cash', 'Pay')}${element('r', 'type="Pay"')}`,
      ),
      xsd(`<xs:import/>${derived('Cash', 'Pay')}<xs:complexType name="Card"/>`, 'targetNamespace="urn:x"'),
    ]);
    expect(own.stringify({ r: { '@xsi:type': 'Card' } })).toBe(`<r ${XSI} xsi:type="Card"/>`);
    expect(faultOf(() => own.stringify({ r: { '@xsi:type': 'Cash' } })).message).toMatch(/several types "Cash"/);
  });
});

describe('what is checked is what is written', () => {
  test('a template is checked in the scope where it lands', () => {
    const local = compileSchema(xsd(root(sequence(element('a'))), 'targetNamespace="urn:t" xmlns:t="urn:t"'));
    const inBody = () => createStringWriter().writeStartElement('urn:soap', 'Body').writeNamespace('p', 'urn:p');
    expect(faultOf(() => local.write({ r: xml`<a>1</a>` }, inBody()))).toMatchObject({
      code: 'not-valid',
      keys: ['r'],
    });
    const open = compileSchema(xsd('<xs:element name="r"/>'));
    expect(open.write({ r: xml`<p:x/>` }, inBody()).writeEndDocument().toString()).toContain('<p:x/>');
  });

  test('a plain writer puts no indentation in a value', () => {
    const writer = schemaOfValue('string').write({ v: xml`<!--none-->` }, createStringWriter({ indent: 2 }));
    expect(parseXML(writer.toString()).text).toBe('');
  });

  test('stringify refuses the meta element that a method would add', () => {
    const head = '<xs:element name="head"><xs:complexType/></xs:element>';
    const attributes = 'targetNamespace="http://www.w3.org/1999/xhtml" elementFormDefault="qualified"';
    const page = compileSchema(xsd(root(sequence(head)).replace('"r"', '"html"'), attributes));
    const fault = faultOf(() => page.stringify({ html: { head: {} } }, { method: 'xhtml' }));
    expect(fault).toMatchObject({ code: 'not-valid', message: expect.stringMatching(/meta/) });
  });

  test('a document with a template, which is written call by call, has the same bytes', () => {
    const mixed = `<xs:element name="m"><xs:complexType mixed="true">${sequence(element('b', MANY))}</xs:complexType></xs:element>`;
    const own = schemaWith(choice(element('s', 'type="xs:string"') + mixed, MANY));
    const content = (last) => ({
      r: { '#content': [{ s: '' }, { m: {} }, { m: { '#content': [{ b: 1 }] } }, { s: last }] },
    });
    for (const options of [{}, { indent: 2 }]) {
      expect(own.stringify(content(xml`x`), options)).toBe(own.stringify(content('x'), options));
    }
  });
});
