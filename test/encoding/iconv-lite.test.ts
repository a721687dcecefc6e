// What iconv-lite really does. src/encoding works around each of these; a failure means that an upgrade changed one.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';

const encode = (text: string, label: string) => iconv.encode(text, label).toString('hex');
const decode = (hex: string, label: string) => iconv.decode(Buffer.from(hex, 'hex'), label);

test('it writes a question mark for what it cannot encode', () => {
  expect(encode('€', 'ISO-8859-2')).toBe('3f');
});

test('it never throws on decoding', () => {
  expect(decode('81', 'windows-1252')).toBe('\ufffd');
  expect(decode('93', 'Shift_JIS')).toBe('\ufffd');
});

test.each(['windows-1252', 'windows-1250', 'ISO-8859-3'])('U+FFFD falsely survives a round trip in %s', (label) => {
  expect(decode(encode('\ufffd', label), label)).toBe('\ufffd');
});

test.each([
  ['EUC-KR', '갂', '8141'],
  ['GB2312', '丂', '8140'],
  ['Shift_JIS', '①', '8740'],
  ['EUC-JP', '①', 'ada1'],
  ['Big5', '①', 'c6a1'],
])('its %s is a vendor superset', (label, character, bytes) => {
  expect(encode(character, label)).toBe(bytes);
});

test('its Shift_JIS has the mappings of Windows', () => {
  expect(encode('\\~\uff5e', 'Shift_JIS')).toBe('5c7e8160');
});

test('it takes base64 and hex as labels', () => {
  expect([iconv.encodingExists('base64'), iconv.encodingExists('hex')]).toEqual([true, true]);
});

test('it lacks ISO-2022-JP, which TextDecoder reads', () => {
  expect(iconv.encodingExists('ISO-2022-JP')).toBe(false);
  expect(new TextDecoder('ISO-2022-JP').decode(Buffer.from('\x1b$BF|\x1b(B'))).toBe('日');
});

test('its streaming encoder holds a character back until end(), which encode() calls', () => {
  expect(iconv.getEncoder('Big5-HKSCS').write('Ê')).toHaveLength(0);
  expect(encode('Ê', 'Big5-HKSCS')).toBe('8866');
});
