import { type X2jOptions, XMLParser } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { xml } from 'xmlwright';
import { fastXMLOptions, writeFastXML } from 'xmlwright/fast-xml-parser';
import { DEEP, DEEP_XML, fault, written } from './support.js';

const parse = (text: string, options?: X2jOptions): unknown => new XMLParser(options).parse(text);
const write = (value: unknown, options?: X2jOptions): string => written((w) => writeFastXML(value, w, options));
const rewritten = (text: string, options: X2jOptions): string => write(parse(text, options), options);

describe('what fast-xml-parser does', () => {
  test('by default it makes numbers, trims, drops attributes and comments, and regroups', () => {
    expect(parse('<r x="1"><a>0042</a><!--c--><b> t </b><a/></r>')).toEqual({ r: { a: [42, ''], b: 't' } });
  });

  test('by default it leaves numeric references, so that two texts become one', () => {
    expect(parse('<r><a>&#233;</a><a>&amp;#233;</a></r>')).toEqual({ r: { a: ['&#233;', '&#233;'] } });
  });

  test('by default it limits depth', () => {
    expect(() => parse('<a>'.repeat(200))).toThrow('nested');
  });

  test('it always drops the DOCTYPE and splits the data of an instruction', () => {
    expect(parse('<!DOCTYPE r><?p a="1" b?><r/>', fastXMLOptions)).toEqual([
      { '?p': [{ '#text': '' }], ':@': { '@_a': '1', '@_b': true } },
      { r: [] },
    ]);
  });

  test('it refuses the name constructor, and changes toString', () => {
    expect(() => parse('<constructor/>')).toThrow();
    expect(parse('<toString/>')).toEqual({ __toString: '' });
  });
});

describe.each([false, true])('a result with preserveOrder %s', (preserveOrder) => {
  const base = { preserveOrder, ignoreAttributes: false };

  test.each<X2jOptions>([
    {},
    { processEntities: false },
    { processEntities: { enabled: false } },
    { htmlEntities: true },
    { attributeNamePrefix: '$', textNodeName: '_' },
    { attributeNamePrefix: '', attributesGroupName: '$' },
    { isArray: () => true, alwaysCreateTextNode: true, parseAttributeValue: true, captureMetaData: true },
  ])('is not escaped twice with %j', (options) => {
    const text =
      '<?xml version="1.0" encoding="UTF-8"?><?p a="&amp;"?><r a="true" n="1"><b>1 &amp; &amp;lt;</b><b c="&lt;">é</b><toString/></r>';
    expect(rewritten(text.replace('é', '&#233;'), { ...base, ...options })).toBe(text);
  });

  test('a byte order mark is not text', () => {
    expect(rewritten('\ufeff<?xml version="1.0"?><r/>', { ...base, trimValues: false })).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><r/>',
    );
  });

  test('keeps CDATA and comments', () => {
    const text = '<r><![CDATA[&amp;]]><![CDATA[]]><!--&lt;--><a><!--1--><!--2--></a></r>';
    expect(rewritten(text, { ...base, cdataPropName: 'cd', commentPropName: 'co', processEntities: false })).toBe(text);
  });

  test('the content of a stop node is markup if it is well-formed', () => {
    const options = { ...base, stopNodes: ['r.a', '*.script'] };
    expect(rewritten('<r><a x="1"><b>&amp;</b></a><c><a>&lt;b/></a><script>a && b</script></c></r>', options)).toBe(
      '<r><a x="1"><b>&amp;</b></a><c><a>&lt;b/&gt;</a><script>a &amp;&amp; b</script></c></r>',
    );
  });

  test('an entity that was not expanded is not taken for text', () => {
    expect(() => rewritten('<r>&e;</r>', { ...base, processEntities: false })).toThrow(fault('undeclared-entity'));
  });

  test('depth costs no stack', () => {
    let value: unknown = preserveOrder ? [{ '#text': 'x' }] : 'x';
    for (let i = 0; i < DEEP; i++) value = preserveOrder ? [{ a: value }] : { a: value };
    expect(write(value, base) === DEEP_XML).toBe(true);
  });
});

test.each<X2jOptions>([
  { ignoreAttributes: false, attributeNamePrefix: '' },
  { processEntities: { allowedTags: ['a'] } },
  { stopNodes: ['a[id=1]'] },
])('a result cannot be read with %j', (options) => {
  expect(() => write({ r: 1 }, options)).toThrow(fault('invalid-option'));
});

test('an edit can put a plain value into the ordered form', () => {
  expect(write([{ r: [{ a: 1, ':@': { '@_x': 2 } }, { b: { c: 3 } }] }], fastXMLOptions)).toBe(
    '<r><a x="2">1</a><b><c>3</c></b></r>',
  );
});

test("without options, a value is read as the default parser's result", () => {
  expect(write(parse('<r>caf&#233; &amp;lt; &amp;#1;</r>'), {})).toBe('<r>café &amp;lt; &amp;#1;</r>');
});

test.each([undefined, { htmlEntities: true }])('with the options %j, every string is text as it stands', (options) => {
  expect(write({ r: { '@_a': '&#233;', '#text': '&#233;&amp;' } }, options)).toBe(
    '<r a="&amp;#233;">&amp;#233;&amp;amp;</r>',
  );
});

describe('a plain object', () => {
  test.each<[unknown, string]>([
    [{ a: [1, 2], b: [] }, '<r><a>1</a><a>2</a></r>'],
    [{ a: 1, '@_x': true, '@_y': null, '@_z': undefined }, '<r x="true"><a>1</a></r>'],
    [{ a: null, b: undefined, c: [null, undefined], d: '', e: {} }, '<r><a/><c/><d/><e/></r>'],
    [{ '@_at': new Date(0), '#text': new Date(0) }, '<r at="1970-01-01T00:00:00.000Z">1970-01-01T00:00:00.000Z</r>'],
    [{ a: 1e21, b: 2n, c: Buffer.from('abc') }, '<r><a>1000000000000000000000</a><b>2</b><c>YWJj</c></r>'],
    [new URL('https://example.org/?a&b'), '<r>https://example.org/?a&amp;b</r>'],
    [
      new (class {
        a = 1;
      })(),
      '<r><a>1</a></r>',
    ],
    [{ '#comment': 'c', '#cdata': '<', '?p': 'd' }, '<r><!--c--><![CDATA[<]]><?p d?></r>'],
    [{ 'p:a': 1, '@_xmlns:p': 'urn:a' }, '<r xmlns:p="urn:a"><p:a>1</p:a></r>'],
    ['&amp;&e;<b/>', '<r>&amp;amp;&amp;e;&lt;b/&gt;</r>'],
    [
      JSON.parse('{"__proto__":{"@___proto__":1},"constructor":2,"toJSON":3}'),
      '<r><__proto__ __proto__="1"/><constructor>2</constructor><toJSON>3</toJSON></r>',
    ],
  ])('%o', (value, expected) => {
    expect(write({ r: value })).toBe(expected);
  });

  test('inherited properties are not written', () => {
    const inheriting = (own: object): object => Object.assign(Object.create({ '@_x': 1, y: 2 }), own);
    expect(write({ r: inheriting({ a: 1 }) })).toBe('<r><a>1</a></r>');
    expect(write([inheriting({ r: [], ':@': inheriting({ '@_a': 1 }) })])).toBe('<r a="1"/>');
  });

  test('a cycle through toJSON is refused', () => {
    const value = { toJSON: (): object => ({ self: value }) };
    expect(() => write({ r: value })).toThrow(fault('invalid-value', { path: '/r/self' }));
  });

  test('the declaration comes first wherever it stands', () => {
    expect(write({ r: 1, '?xml': { '@_version': '1.1' } })).toBe('<?xml version="1.1" encoding="UTF-8"?><r>1</r>');
  });

  test('it can be the content of an open element', () => {
    expect(
      written((w) => {
        writeFastXML({ '@_a': 1, b: 2 }, w.writeStartElement('r'));
        w.writeEndElement();
      }),
    ).toBe('<r a="1"><b>2</b></r>');
  });

  test.each<[unknown, string]>([
    [{ 'first name': 1 }, 'invalid-name'],
    [{ '@_1': 1 }, 'invalid-name'],
    [{ a: [[1]] }, 'invalid-value'],
    [{ a: new Map([['b', 1]]) }, 'invalid-value'],
    [{ a: Promise.resolve() }, 'invalid-value'],
    [{ a: Number.NaN }, 'invalid-value'],
    [{ a: new Date(Number.NaN) }, 'invalid-value'],
    [{ a() {} }, 'invalid-value'],
    [{ a: xml`<b/>` }, 'invalid-value'],
    [{ '@_a': {} }, 'invalid-value'],
  ])('%o is refused', (value, code) => {
    expect(() => write({ r: value })).toThrow(fault(code, { path: expect.stringMatching(/^\/r/) }));
  });

  test.each([0, 23, 24, 25, 60])('a cycle at depth %i is refused, but an object may stand twice', (depth) => {
    const inner: Record<string, unknown> = {};
    let value: unknown = { b: [inner, inner] };
    for (let i = 0; i < depth; i++) value = { a: value };
    expect(write({ r: value })).toContain('<b/><b/>');
    inner.self = inner;
    expect(() => write({ r: value })).toThrow(fault('invalid-value', { path: `/r${'/a'.repeat(depth)}/b/self` }));
  });
});

test('a stop node is found where the parser finds it', () => {
  const text = '<s>&lt;x/&gt;<r k="1">&lt;y/&gt;<s k="1">&lt;z/&gt;<b/></s><p:s xmlns:p="urn:p">&lt;<b/></p:s></r></s>';
  const patterns = [
    's',
    '*',
    'r',
    's.r',
    '*.s',
    '..s',
    '*.r',
    '*.s.r',
    '*.r.s',
    '*.*',
    '*.*.*',
    's.*.s',
    '*.p:s',
    's.r.*',
  ];
  for (const pattern of patterns) {
    const options = { preserveOrder: true, ignoreAttributes: false, stopNodes: [pattern] };
    expect([pattern, written((w) => writeFastXML(new XMLParser(options).parse(text), w, options))]).toEqual([
      pattern,
      text,
    ]);
  }
});

test.each([{}, { processEntities: false }, { preserveOrder: true }])(
  'blanks in an attribute are read as XML says, with %o',
  (base) => {
    const options = { ...base, ignoreAttributes: false };
    const parsed = new XMLParser(options).parse('<r k="a\nb\tc\r\nd&#10;e&amp;"/>');
    expect(written((w) => writeFastXML(parsed, w, options))).toBe('<r k="a b c d&#xA;e&amp;"/>');
  },
);
