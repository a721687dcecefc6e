/** An encoding that can be written. The output buffer holds UTF-8, which a charset converts chunk by chunk. */
export interface Charset {
  /** The IANA name, for the declaration. */
  readonly name: string;
  /** Whether it has every character, so that `has` need not be asked. */
  readonly isUnicode: boolean;
  /** Its byte order mark, if it has one. */
  readonly byteOrderMark: Uint8Array | undefined;
  /** Whether every parser reads `codePoint` back from its bytes. Can be false for ASCII. Fast. */
  has(codePoint: number): boolean;
  /** Converts whole UTF-8 characters that it `has`, into new memory. It keeps no state and writes no mark. */
  fromUTF8(utf8: Uint8Array): Uint8Array;
}

/** What `bytesOf` returns for a character that the charset lacks. */
export const LACKING = -1;

/**
 * A charset in which ASCII is itself. `bytesOf` packs the one to four bytes of a character into an integer, the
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
      // Markup is ASCII, so most bytes move here, eight at a time. Writing ISO-8859-1 (group `options`) is some 20% slower without it.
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

/** One call can write more than a string holds, or than a system call takes. This is far below both. */
const LARGEST_PIECE = 1 << 24;

/** Cuts UTF-8, between its characters, into pieces that are safe to turn into a string or to hand to a target. */
export function piecesOf(utf8: Uint8Array): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let rest = utf8;
  while (rest.length > LARGEST_PIECE) {
    let cut = LARGEST_PIECE;
    while ((rest[cut] & 0xc0) === 0x80) cut--;
    pieces.push(rest.subarray(0, cut));
    rest = rest.subarray(cut);
  }
  return [...pieces, rest];
}
