import { afterEach, describe, expect, test, vi } from 'vitest';
import { createDecoder, DecodingError, detectEncoding } from '../../src/encoding/decoding.js';

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

/** Decodes in chunks of `size`, through one buffer that is overwritten each time. */
function decode(label: string, bytes: Uint8Array, size: number, create = createDecoder) {
  const decoder = create(label);
  const chunk = Buffer.alloc(size);
  let text = '';
  try {
    for (let at = 0; at < bytes.length; at += size) {
      const piece = bytes.subarray(at, at + size);
      chunk.fill(0).set(piece);
      text += decoder.decode(chunk.subarray(0, piece.length), false);
    }
    return { text: text + decoder.decode(new Uint8Array(0), true) };
  } catch (error) {
    if (!(error instanceof DecodingError)) throw error;
    return { text: text + error.decoded, byte: error.byte };
  }
}

describe('decoding, wherever the chunks are cut', () => {
  test.each([
    ['UTF-8', 'efbbbf 61 c3a9 efbfbd f09f9880', '\ufeffaé\ufffd😀'],
    ['UTF-16LE', 'fffe 3dd8 00de', '\ufeff😀'],
    ['UTF-16BE', '0061 d83d de00', 'a😀'],
    ['UTF-16', 'feff 0061', '\ufeffa'],
    ['UTF-16', '3c00 6100', '<a'],
    ['ISO-8859-1', '80 9f ff', '\x80\x9fÿ'],
    ['windows-1252', '80 93', '€“'],
    ['Shift_JIS', '93fa 967b b1 8740 5c', '日本ｱ①\\'],
    ['EUC-JP', 'c6fc 8fabb1 8eb1 61', '日éｱa'],
    ['EUC-KR', 'b0a1 8141', '가갂'],
    ['GB18030', 'd6d0 8431a437 90308130', '中\ufffd\u{10000}'],
    ['ISO-2022-JP', '1b2442 467c 4b5c 1b2842 61', '日本a'],
  ])('%s reads %s', (label, digits, text) => {
    for (let size = 1; size <= 16; size++) expect(decode(label, hex(digits), size)).toEqual({ text });
  });

  test.each([
    ['UTF-8', '61 c3a9 e9 20 62', 'aé', 0xe9],
    ['UTF-8', 'f09f9880 f09f9880 61 80', '😀😀a', 0x80],
    ['UTF-8', '61 eda080', 'a', 0xed],
    ['UTF-8', '61 c080', 'a', 0xc0],
    ['UTF-8', '61 e282', 'a', 0xe2],
    ['UTF-16BE', '0061 d83d 0062', 'a', 0xd8],
    ['UTF-16LE', '6100 62', 'a', 0x62],
    ['US-ASCII', '61 c3a9', 'a', 0xc3],
    ['windows-1252', '61 81', 'a', 0x81],
    ['Shift_JIS', '93fa 93 3c', '日', 0x93],
    ['Shift_JIS', '93fa 93', '日', 0x93],
    ['ISO-2022-JP', '1b2442 467c 1b2842 e9', '日', 0xe9],
  ])('%s refuses %s, and gives the text before the fault', (label, digits, text, byte) => {
    for (let size = 1; size <= 16; size++) expect(decode(label, hex(digits), size)).toEqual({ text, byte });
  });

  test('GB18030 refuses four bytes beyond its last character', () => {
    expect(decode('GB18030', hex('61 fe39fe39'), 8)).toEqual({ text: 'a', byte: expect.any(Number) });
  });

  test.each(['a', 'aé日😀\ufeff'])('long UTF-8 of %s is checked too', (unit) => {
    const text = `\ufeff${unit.repeat(9000)}`;
    expect(decode('UTF-8', Buffer.from(text), 4099)).toEqual({ text });
    expect(decode('UTF-8', Buffer.concat([Buffer.from(text), hex('eda080')]), 1e6)).toEqual({ text, byte: 0xed });
  });
});

test.each(['base64', 'hex', 'binary', 'utf-7', 'cesu-8', 'UTF-32', 'ucs-4', 'klingon', '', 'constructor', '__proto__'])(
  'the label "%s" cannot be read',
  (label) => {
    expect(() => createDecoder(label)).toThrow(expect.objectContaining({ code: 'unsupported-encoding' }));
  },
);

describe('without Node', () => {
  afterEach(() => {
    vi.restoreAllMocks();
    vi.doUnmock('#legacy-charsets');
  });

  test('the built-in encodings and those of TextDecoder are read', async () => {
    vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    vi.resetModules();
    vi.doMock('#legacy-charsets', () => vi.importActual('../../src/encoding/legacy-charsets.ts'));
    const { createDecoder: create } = await import('../../src/encoding/decoding.js');
    expect(decode('latin1', Buffer.alloc(20_000, 0x80), 20_000, create)).toEqual({ text: '\x80'.repeat(20_000) });
    expect(decode('utf-8', Buffer.from('é'.repeat(9000)), 4099, create)).toEqual({ text: 'é'.repeat(9000) });
    expect(decode('shift_jis', hex('93fa 967b'), 3, create)).toEqual({ text: '日本' });
  });
});

describe('detection', () => {
  const declare = (encoding: string) => `<?xml version='1.0'\r\n encoding = '${encoding}'?><r/>`;
  const le = (text: string) => Buffer.from(text, 'utf16le');
  const be = (text: string) => le(text).swap16();

  test.each([
    ['no declaration', Buffer.from('<root/>'), 'UTF-8', 0],
    ['no encoding', Buffer.from('<?xml version="1.0"?><r encoding="x"/>'), 'UTF-8', 0],
    ['another instruction', Buffer.from('<?xml-model encoding="x"?><r/>'), 'UTF-8', 0],
    ['a malformed name, which the reader reports', Buffer.from(declare('a/b')), 'UTF-8', 0],
    ['a UTF-8 mark', Buffer.from(`\ufeff${declare('utf-8')}`), 'UTF-8', 3],
    ['a declaration', Buffer.from(declare('Shift_JIS')), 'Shift_JIS', 0],
    ['a little-endian mark', le('\ufeff<r/>'), 'UTF-16LE', 2],
    ['a big-endian mark', be(`\ufeff${declare('utf-16')}`), 'UTF-16BE', 2],
    ['UTF-16 without a mark', be(declare('UTF-16BE')), 'UTF-16BE', 0],
  ])('%s gives one answer, however many bytes have come', (_, bytes, label, markLength) => {
    expect(detectEncoding(bytes, false)).toEqual({ label, markLength });
    for (let length = 0; length < bytes.length; length++) {
      expect([undefined, { label, markLength }]).toContainEqual(detectEncoding(bytes.subarray(0, length), false));
    }
  });

  test('input that ends early still gets an answer', () => {
    for (const text of ['', '<', '<?xml vers']) expect(detectEncoding(Buffer.from(text), true)?.label).toBe('UTF-8');
  });

  test.each([
    [Buffer.from(`\ufeff${declare('ISO-8859-1')}`), 'not-well-formed', /mark is that of UTF-8/],
    [le(`\ufeff${declare('UTF-8')}`), 'not-well-formed', /mark is that of UTF-16LE/],
    [le(`\ufeff${declare('UTF-16BE')}`), 'not-well-formed', /mark is that of UTF-16LE/],
    [Buffer.from(declare('utf-16')), 'not-well-formed', /one byte for each/],
    [le('<r/>'), 'not-well-formed', /neither a byte order mark/],
    [hex('fffe0000 3c000000'), 'unsupported-encoding', /UTF-32/],
    [hex('4c6fa794'), 'unsupported-encoding', /EBCDIC/],
    [Buffer.from(`<?xml${' '.repeat(5000)}`), 'limit-exceeded', /does not end/],
  ])('fault %# names its cause', (bytes, code, message) => {
    const error = expect.objectContaining({ code, message: expect.stringMatching(message) });
    expect(() => detectEncoding(bytes, true)).toThrow(error);
  });
});

// By JIS X 0208, GB 2312, HKSCS and Apple's table, as glibc and the JDK read them. iconv-lite has other look-alikes.
test.each([
  ['Shift_JIS', '31816033817c8191889f8160', '1〜3−¢亜〜'],
  ['EUC-JP', 'a1c1b0a1c1a18fa2b7', '〜亜繊～'],
  ['GB2312', 'a1a4a1aa', '・―'],
  ['Big5-HKSCS', 'a145a244', '•¥'],
  ['macintosh', 'dbbd', '€Ω'],
  ['Windows-31J', '8160', '～'],
])('%s reads %s as the standard says', (name, hex, text) => {
  expect(createDecoder(name).decode(Buffer.from(hex, 'hex'), true)).toBe(text);
});
