import { nodeTranscoderFor } from './platform.js';

/** All of `chunks` in new memory. */
export function concatenate(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    all.set(chunk, at);
    at += chunk.length;
  }
  return all;
}

let decoder: Pick<TextDecoder, 'decode'> | undefined;
let encoder: Pick<TextEncoder, 'encodeInto'> | undefined;

/** The characters of UTF-8 that is known to be whole, a byte order mark included. */
export function decode(utf8: Uint8Array): string {
  const native = nodeTranscoderFor(utf8);
  if (native && !native.isAscii(utf8)) return native.transcode(utf8, 'utf8', 'utf16le').toString('utf16le');
  decoder ??= globalThis.TextDecoder ? new TextDecoder('utf-8', { ignoreBOM: true }) : { decode: decodeByEscapes };
  return decoder.decode(utf8);
}

/** Encodes as many whole characters as fit, as `TextEncoder` does, also on a platform that has none. */
export function encodeInto(text: string, bytes: Uint8Array): { read: number; written: number } {
  encoder ??= globalThis.TextEncoder ? new TextEncoder() : { encodeInto: encodeByCharacter };
  return encoder.encodeInto(text, bytes);
}

/** Encodes a code point beyond ASCII at `position`, and returns the position after it. */
export function putUTF8(bytes: Uint8Array, position: number, code: number): number {
  let at = position;
  if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
  else {
    if (code < 0x10000) bytes[at++] = 0xe0 | (code >> 12);
    else {
      bytes[at++] = 0xf0 | (code >> 18);
      bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
    }
    bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
  }
  bytes[at++] = 0x80 | (code & 0x3f);
  return at;
}

function decodeByEscapes(utf8: Uint8Array): string {
  return decodeURIComponent(Array.from(utf8, (byte) => `%${byte.toString(16).padStart(2, '0')}`).join(''));
}

function encodeByCharacter(text: string, bytes: Uint8Array): { read: number; written: number } {
  let read = 0;
  let written = 0;
  for (const character of text) {
    const code = character.codePointAt(0) as number;
    if (written + (code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4) > bytes.length) break;
    if (code < 0x80) bytes[written++] = code;
    else written = putUTF8(bytes, written, code >= 0xd800 && code <= 0xdfff ? 0xfffd : code);
    read += character.length;
  }
  return { read, written };
}
