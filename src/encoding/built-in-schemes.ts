import { createTextDecoder, nodeBuffers, nodeTranscoderFor } from '../engine/platform.js';
import { type Scheme, WRONG_BYTES } from './decoder.js';
import type { BuiltInName } from './labels.js';

/** Arguments that one call can safely take. */
const LONGEST_CALL = 8192;

const decodeUTF8 = strictly('utf-8');

const UTF_8: Scheme = {
  name: 'UTF-8',
  wholeLength(bytes) {
    for (let back = 1; back <= 3 && back <= bytes.length; back++) {
      const byte = bytes[bytes.length - back];
      if (byte < 0x80) break;
      if (byte >= 0xc0) return back < (byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4) ? bytes.length - back : bytes.length;
    }
    return bytes.length;
  },
  convert(bytes) {
    const native = nodeTranscoderFor(bytes);
    if (!native) return decodeUTF8(bytes);
    if (native.isAscii(bytes)) return decodeLatin1(bytes);
    return native.isUtf8(bytes) ? native.transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : undefined;
  },
  convertDamaged: leniently('UTF-8', [0xef, 0xbf, 0xbd]),
};

/** How to decode each built-in encoding whose byte order is known. */
export const BUILT_IN_SCHEMES: Readonly<Record<Exclude<BuiltInName, 'UTF-16'>, Scheme>> = {
  'UTF-8': UTF_8,
  'UTF-16LE': utf16('UTF-16LE', 1),
  'UTF-16BE': utf16('UTF-16BE', 0),
  'ISO-8859-1': { name: 'ISO-8859-1', wholeLength: (bytes) => bytes.length, convert: decodeLatin1 },
  'US-ASCII': {
    name: 'US-ASCII',
    wholeLength: (bytes) => bytes.length,
    convert(bytes) {
      const text = decodeLatin1(bytes);
      return /[\x80-\xff]/.test(text) ? undefined : text;
    },
  },
};

/** `highByte` is the index of the more significant byte in a code unit. */
function utf16(name: string, highByte: 0 | 1): Scheme {
  return {
    name,
    wholeLength(bytes) {
      const even = bytes.length - (bytes.length % 2);
      const endsInHighSurrogate = even > 0 && (bytes[even - 2 + highByte] & 0xfc) === 0xd8;
      return endsInHighSurrogate ? even - 2 : even;
    },
    convert: strictly(name),
    convertDamaged: leniently(name, highByte ? [0xfd, 0xff] : [0xff, 0xfd]),
  };
}

function strictly(label: string): Scheme['convert'] {
  let decoder: TextDecoder | undefined;
  return (bytes) => {
    decoder ??= createTextDecoder(label);
    try {
      return decoder.decode(bytes);
    } catch (error) {
      // Anything else, such as text too long for a string, is no fault of the bytes.
      if ((error as Error).name !== 'TypeError') throw error;
      decoder = undefined;
      return undefined;
    }
  };
}

/** `TextDecoder` gives U+FFFD for wrong bytes, so the text is decoded in pieces between the `genuine` bytes of one. */
function leniently(label: string, genuine: readonly number[]): (bytes: Uint8Array) => string {
  const width = label === 'UTF-8' ? 1 : 2;
  let decoder: TextDecoder | undefined;
  return (bytes) => {
    decoder ??= createTextDecoder(label, false);
    const pieces: string[] = [];
    let from = 0;
    for (let at = 0; at < bytes.length; at += width) {
      if (bytes[at] !== genuine[0] || genuine.some((byte, offset) => bytes[at + offset] !== byte)) continue;
      pieces.push(decoder.decode(bytes.subarray(from, at)));
      from = at + genuine.length;
    }
    pieces.push(decoder.decode(bytes.subarray(from)));
    return pieces.map((piece) => piece.replaceAll('\ufffd', WRONG_BYTES)).join('\ufffd');
  };
}

/** `TextDecoder` cannot do this: it takes ISO-8859-1 for windows-1252. */
function decodeLatin1(bytes: Uint8Array): string {
  const native = nodeBuffers();
  if (native) return native.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  let text = '';
  for (let at = 0; at < bytes.length; at += LONGEST_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + LONGEST_CALL));
  }
  return text;
}
