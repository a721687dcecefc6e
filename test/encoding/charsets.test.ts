import { expect, test } from 'vitest';
import { findCharset, UTF_8 } from '../../src/encoding/charsets.js';

const encode = (text: string, label: string) =>
  Buffer.from(findCharset(label).fromUTF8(Buffer.from(text))).toString('hex');
const has = (label: string, character: string) => findCharset(label).has(character.codePointAt(0) as number);

test.each([
  ['utf8', 'UTF-8'],
  ['Utf-16le', 'UTF-16LE'],
  ['latin1', 'ISO-8859-1'],
  ['ISO_8859-1:1987', 'ISO-8859-1'],
  ['ANSI_X3.4-1968', 'US-ASCII'],
  ['iso8859_15', 'ISO-8859-15'],
  ['Latin-9', 'ISO-8859-15'],
  ['CP1252', 'windows-1252'],
  ['sjis', 'Shift_JIS'],
  ['cp932', 'Windows-31J'],
  ['cp866', 'IBM866'],
])('the label %s names %s', (label, name) => {
  expect(findCharset(label).name).toBe(name);
  expect(findCharset(label)).toBe(findCharset(name));
});

test.each(['base64', 'hex', 'binary', 'utf-7', 'UTF-32', 'ISO-2022-JP', 'cp949', '', 'constructor', '__proto__'])(
  'the label "%s" cannot be written',
  (label) => {
    expect(() => findCharset(label)).toThrow(expect.objectContaining({ code: 'unsupported-encoding' }));
  },
);

test.each([
  ['UTF-16', '\ufeffa😀', 'fffe61003dd800de'],
  ['UTF-16BE', 'a😀', '0061d83dde00'],
  ['ISO-8859-1', 'a\x80ÿ', '6180ff'],
  ['windows-1252', '€', '80'],
  ['Shift_JIS', '日aｱ', '93fa61b1'],
  ['EUC-JP', 'éé', '8fabb18fabb1'],
  ['GB18030', '\x80\u{10000}\ufffd', '81308130903081308431a437'],
])('%s has the bytes of its standard', (label, text, bytes) => {
  expect(encode(text, label)).toBe(bytes);
});

test.each([
  ['US-ASCII', '\x80'],
  ['ISO-8859-1', '€'],
  ['windows-1252', '\ufffd'],
  ['windows-1258', '\u0301'],
  ['Shift_JIS', '\\'],
  ['Shift_JIS', '¥'],
  ['Shift_JIS', '①'],
  ['Shift_JIS', '😀'],
  ['EUC-KR', '갂'],
  ['GB2312', '丂'],
  ['Big5', '①'],
])('%s lacks %s', (label, character) => {
  expect(has(label, character)).toBe(false);
});

test('a character is converted wherever it stands in a run of ASCII', () => {
  for (let before = 0; before < 20; before++) {
    for (let after = 0; after < 20; after++) {
      const text = `${'a'.repeat(before)}é${'b'.repeat(after)}`;
      expect(encode(text, 'latin1')).toBe(Buffer.from(text, 'latin1').toString('hex'));
    }
  }
});

test('the result is new memory, also for a Buffer', () => {
  const input = Buffer.from('a');
  const output = UTF_8.fromUTF8(input);
  input.fill(0);
  expect([...output]).toEqual([0x61]);
});
