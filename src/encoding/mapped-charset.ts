import type { Charset } from './charset.js';

/** What `bytesOf` returns for a character that the charset lacks. */
export const LACKING = -1;

/**
 * A charset that spells ASCII as ASCII. `bytesOf` packs the one to four bytes of a character into an integer, the
 * first byte lowest. `growth` is the most bytes that one byte of UTF-8 can become.
 */
export function createMappedCharset(name: string, bytesOf: (codePoint: number) => number, growth: number): Charset {
  return {
    name,
    isUnicode: false,
    byteOrderMark: undefined,
    has: (codePoint) => bytesOf(codePoint) !== LACKING,
    fromUTF8: (utf8) => convert(utf8, new Uint8Array(utf8.length * growth), bytesOf),
  };
}

function convert(utf8: Uint8Array, output: Uint8Array, bytesOf: (codePoint: number) => number): Uint8Array {
  const length = utf8.length;
  const source = new DataView(utf8.buffer, utf8.byteOffset, length);
  const target = new DataView(output.buffer);
  let from = 0;
  let to = 0;
  while (from < length) {
    let code = utf8[from++];
    if (code < 0x80) {
      output[to++] = code;
      // Markup is ASCII, so most bytes move here, eight at a time.
      for (; from + 8 <= length; from += 8, to += 8) {
        const first = source.getInt32(from, true);
        const second = source.getInt32(from + 4, true);
        if ((first | second) & 0x80808080) break;
        target.setInt32(to, first, true);
        target.setInt32(to + 4, second, true);
      }
      while (from < length && utf8[from] < 0x80) output[to++] = utf8[from++];
    } else {
      const second = utf8[from++] & 0x3f;
      if (code < 0xe0) code = ((code & 0x1f) << 6) | second;
      else if (code < 0xf0) code = ((code & 0x0f) << 12) | (second << 6) | (utf8[from++] & 0x3f);
      else code = ((code & 0x07) << 18) | (second << 12) | ((utf8[from++] & 0x3f) << 6) | (utf8[from++] & 0x3f);
      for (let bytes = bytesOf(code); bytes !== 0; bytes = (bytes >> 8) & 0xffffff) output[to++] = bytes;
    }
  }
  return output.subarray(0, to);
}
