import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { saxesEvents } from '../support/saxes-events.js';
import { codeOf, faultOf, inRoot, write } from '../support/write.js';

const textOf = (output) => saxesEvents(output).find(({ type }) => type === 'text')?.text;

describe('values', () => {
  test.each([
    [-0, '0'],
    [123.456, '123.456'],
    [-1.25e22, '-12500000000000000000000'],
    [1e-7, '0.0000001'],
    [-1.5e-9, '-0.0000000015'],
    [-(10n ** 30n), `-1${'0'.repeat(30)}`],
    [true, 'true'],
    [new Date(Date.UTC(2020, 1, 29, 12)), '2020-02-29T12:00:00.000Z'],
    [Buffer.from('foobar').subarray(1, 5), 'b29iYQ=='],
    [runInNewContext('new Date(0)'), '1970-01-01T00:00:00.000Z'],
    [runInNewContext('new Uint8Array([102])'), 'Zg=='],
  ])('%s is written as %s', (value, text) => {
    expect(inRoot((w) => w.writeElement('a', value, { b: value }))).toBe(`<r><a b="${text}">${text}</a></r>`);
  });

  test('the largest and smallest numbers read back', () => {
    for (const value of [Number.MAX_VALUE, Number.MIN_VALUE]) {
      const text = textOf(inRoot((w) => w.writeCharacters(value)));
      expect([Number(text), /e/.test(text)]).toEqual([value, false]);
    }
  });

  test.each([
    null,
    undefined,
    Number.NaN,
    -Infinity,
    new Date(Number.NaN),
    {},
    [[]],
    Symbol('s'),
    () => 1,
    new Int8Array(1),
  ])('%s is no value', (value) => {
    expect(codeOf(() => inRoot((w) => w.writeCharacters(value)))).toBe('invalid-value');
    expect(codeOf(() => inRoot((w) => w.writeEmptyElement('a').writeAttribute('b', value)))).toBe('invalid-value');
    expect(codeOf(() => inRoot((w) => w.writeAttribute('urn:a', 'b', value)))).toBe('invalid-value');
  });

  test('a Map is not taken for an empty record of attributes', () => {
    expect(codeOf(() => inRoot((w) => w.writeElement('a', 1, new Map([['b', 1]]))))).toBe('invalid-value');
  });

  test('bytes in succession continue one base64 run (RFC 4648 §10)', () => {
    const pieces = (w) => ['f', '', 'oo', 'b', 'a'].map((piece) => w.writeCharacters(Buffer.from(piece)));
    expect(inRoot(pieces)).toBe('<r>Zm9vYmE=</r>');
    expect(inRoot((w) => w.writeCharacters(Buffer.from('f')).writeComment('c').writeCharacters(Buffer.from('f')))).toBe(
      '<r>Zg==<!--c-->Zg==</r>',
    );
  });

  test('a run outlives a rejected call and the reuse of its buffer', () => {
    const bytes = Buffer.from('f');
    const w = createStringWriter().writeStartElement('r').writeCharacters(bytes);
    bytes[0] = 0x6f;
    expect(codeOf(() => w.writeElement('a', '\0'))).toBe('invalid-character');
    expect(w.writeCharacters(bytes).writeEndDocument().toString()).toBe('<r>Zm8=</r>');
  });

  test('base64 needs no Buffer', () => {
    const bytes = Uint8Array.from({ length: 30_001 }, (_, index) => index * 7);
    const expected = `<r>${Buffer.from(bytes).toString('base64')}</r>`;
    vi.stubGlobal('Buffer', undefined);
    const output = inRoot((w) => w.writeCharacters(bytes));
    vi.unstubAllGlobals();
    expect(output).toBe(expected);
  });
});

describe('escaping', () => {
  test('text and attribute values', () => {
    expect(inRoot((w) => w.writeElement('a', '<&amp;>"\'\t\n\r', { b: '<&>"\'\t\n\r' }))).toBe(
      '<r><a b="&lt;&amp;&gt;&quot;\'&#x9;&#xA;&#xD;">&lt;&amp;amp;&gt;"\'\t\n&#xD;</a></r>',
    );
  });

  test('CDATA is split around "]]>", CR and what the encoding lacks', () => {
    expect(inRoot((w) => w.writeCData('a]]>b\rc'))).toBe('<r><![CDATA[a]]]]><![CDATA[>b]]>&#xD;<![CDATA[c]]></r>');
    expect(inRoot((w) => w.writeCData('é€'), { encoding: 'latin1', omitXMLDeclaration: true })).toBe(
      '<r><![CDATA[é]]>&#x20AC;</r>',
    );
    expect(inRoot((w) => w.writeCData(''))).toBe('<r><![CDATA[]]></r>');
  });

  test('XML 1.1 writes restricted characters and its line ends as references', () => {
    const output = inRoot((w) => w.writeElement('a', '\x01\x7f\x85\x9f\u2028', { b: '\x1f' }), { version: '1.1' });
    expect(output).toContain('<a b="&#x1F;">&#x1;&#x7F;&#x85;&#x9F;&#x2028;</a>');
    expect(codeOf(() => inRoot((w) => w.writeComment('\x01'), { version: '1.1' }))).toBe('invalid-character');
    expect(codeOf(() => inRoot((w) => w.writeCharacters('\0'), { version: '1.1' }))).toBe('invalid-character');
  });

  test.each([0, 40, 3000])('every UTF-16 code unit follows XML 1.0 §2.2, after %i characters', (padding) => {
    const isLegal = (code) =>
      [9, 10, 13].includes(code) || (code >= 0x20 && code <= 0xd7ff) || (code >= 0xe000 && code <= 0xfffd);
    const w = createStringWriter().writeStartElement('r');
    const wrong = [];
    let expected = '';
    for (let code = 0; code <= 0xffff; code += code < 0x100 || code > 0xff00 || padding < 100 ? 1 : 61) {
      const text = 'x'.repeat(padding) + String.fromCharCode(code);
      try {
        w.writeCharacters(text);
        expected += text;
        if (!isLegal(code)) wrong.push(code);
      } catch (error) {
        if (isLegal(code) || error.code !== 'invalid-character') wrong.push(code);
      }
    }
    expect(wrong).toEqual([]);
    expect(textOf(w.writeEndDocument().toString()) === expected).toBe(true);
  });
});

describe('illegal characters', () => {
  const everywhere = (w) =>
    w
      .writeAttribute('a', '\0')
      .writeCharacters('\ud800')
      .writeCData('\ufffe')
      .writeComment('\v')
      .writeProcessingInstruction('p', 'x\f');

  test('follow the policy in text, attributes, CDATA, comments and instructions', () => {
    expect(inRoot(everywhere, { invalidCharacters: 'remove' })).toBe('<r a=""><![CDATA[]]><!----><?p x?></r>');
    expect(inRoot(everywhere, { invalidCharacters: (code) => `_${code.toString(16)}` })).toBe(
      '<r a="_0">_d800<![CDATA[_fffe]]><!--_b--><?p x_c?></r>',
    );
  });

  test('are never mended in names or namespaces', () => {
    const options = { invalidCharacters: 'remove' };
    expect(codeOf(() => write((w) => w.writeEmptyElement('a\0'), options))).toBe('invalid-name');
    expect(codeOf(() => write((w) => w.writeEmptyElement('urn:\0', 'a'), options))).toBe('invalid-character');
  });

  test('cannot come back through the policy', () => {
    expect(codeOf(() => inRoot(everywhere, { invalidCharacters: () => '\0' }))).toBe('invalid-character');
    expect(codeOf(() => inRoot(everywhere, { invalidCharacters: () => undefined }))).toBe('invalid-value');
    expect(
      codeOf(() => inRoot((w) => w.writeProcessingInstruction('p', '?\0>'), { invalidCharacters: 'remove' })),
    ).toBe('invalid-processing-instruction');
  });

  test('hyphens in a comment get a space under any policy but error', () => {
    expect(inRoot((w) => w.writeComment('a---b-'), { invalidCharacters: 'replace' })).toBe('<r><!--a- - -b- --></r>');
    expect(codeOf(() => inRoot((w) => w.writeComment('a-')))).toBe('invalid-comment');
  });
});

describe('errors', () => {
  test('say what, where and what to do', () => {
    const error = faultOf(() =>
      write((w) => w.writeStartElement('feed').writeStartElement('entry').writeElement('title', 'ab\v')),
    );
    expect(error.message).toBe(
      "U+000B is not allowed in XML 1.0 (at /feed/entry/title, index 2). Remove it, or set invalidCharacters to 'replace' or 'remove'.",
    );
    expect(error).toMatchObject({ name: 'XMLError', code: 'invalid-character', path: '/feed/entry/title' });
  });

  test.each([
    [(w) => w.writeEmptyElement('a').writeAttribute('b', '\0'), '/r/a/@b'],
    [(w) => w.writeElement('a', 1, { b: '\0' }), '/r/a/@b'],
    [(w) => w.writeEmptyElement('a').writeCharacters('\0'), '/r'],
    [(w) => w.writeEmptyElement('p:a').writeCharacters('x'), '/r/p:a'],
    [(w) => w.writeEndElement().writeCharacters('x'), '/'],
  ])('have a path (%#)', (calls, path) => {
    expect(faultOf(() => inRoot(calls)).path).toBe(path);
  });
});

test.each([
  [(w) => w.writeStartElement('a', { b: 1 }), 'call writeAttributes'],
  [(w) => w.writeElement('http://a/b', 'b', 'text'), '{ namespaceURI, localName }'],
  [(w) => w.writeElement('urn:a', 'b', 'text'), 'a Name object'],
  [(w) => w.writeElement('a', new Map()), 'the class Map'],
])('a natural mistake is told its cure: %#', (call, cure) => {
  expect(() => write(call)).toThrow(cure);
});

test('an optional element is left out only for null and undefined', () => {
  const calls = (w) => {
    for (const value of [null, undefined, '', 0, false]) w.writeOptionalElement('a', value, { b: 1 });
  };
  expect(inRoot(calls)).toBe('<r><a b="1"/><a b="1">0</a><a b="1">false</a></r>');
});

test('a URL is written as its href', () => {
  const url = new URL('https://example.org/ü?a&b');
  const href = 'https://example.org/%C3%BC?a&amp;b';
  expect(inRoot((w) => w.writeAttribute('a', url).writeElement('b', url, { c: url }))).toBe(
    `<r a="${href}"><b c="${href}">${href}</b></r>`,
  );
});

test('writeCharacters takes a range only as two numbers, which must lie in the text', () => {
  expect(inRoot((w) => w.writeCharacters('abcdef', 1, 2).writeCharacters('x', 1, 0))).toBe('<r>bc</r>');
  expect(inRoot((w) => ['ab', 'cd'].forEach(w.writeCharacters, w))).toBe('<r>abcd</r>');
  for (const given of [
    ['ab', 1, 2],
    ['ab', -1, 1],
    ['ab', 0, 0.5],
    [12, 0, 1],
  ]) {
    expect(codeOf(() => inRoot((w) => w.writeCharacters(...given)))).toBe('invalid-value');
  }
});

test('cdataElements joins text that comes in pieces, but not sections that were asked for', () => {
  const options = { cdataElements: ['r'] };
  const pieces = (w) =>
    w.writeCharacters('a]').writeCharacters(']').writeCharacters('>').writeCharacters(Uint8Array.of(0));
  expect(inRoot(pieces, options)).toBe('<r><![CDATA[a]]]]><![CDATA[>AA==]]></r>');
  expect(inRoot((w) => w.writeCharacters('a').writeCData('b').writeElement('c', 1).writeCharacters('d'), options)).toBe(
    '<r><![CDATA[a]]><![CDATA[b]]><c>1</c><![CDATA[d]]></r>',
  );
});

test('a getter in a record is read once, whichever path takes the call', () => {
  let reads = 0;
  const record = {
    get a() {
      return `${++reads}\0`;
    },
  };
  expect(inRoot((w) => w.writeElement('e', '', record), { invalidCharacters: 'remove' })).toBe('<r><e a="1"/></r>');
});
