import { findLegacyCharset, LEGACY_ADVICE } from '#legacy-charsets';
import { concatenate, decode } from '../engine/bytes.js';
import { quote, XMLError } from '../errors/errors.js';
import { type Charset, createMappedCharset, LACKING, piecesOf } from './charset.js';
import { type BuiltInName, builtInName, withLegacyTables } from './labels.js';

/** The default charset, which is also that of the output buffer. */
export const UTF_8: Charset = unicode('UTF-8', [0xef, 0xbb, 0xbf], (utf8) => new Uint8Array(utf8));

const BUILT_IN: Readonly<Record<BuiltInName, Charset>> = {
  'UTF-8': UTF_8,
  'UTF-16': unicode('UTF-16', [0xff, 0xfe], (utf8) => toUTF16(utf8, true)),
  'UTF-16LE': unicode('UTF-16LE', [0xff, 0xfe], (utf8) => toUTF16(utf8, true)),
  'UTF-16BE': unicode('UTF-16BE', [0xfe, 0xff], (utf8) => toUTF16(utf8, false)),
  'ISO-8859-1': createMappedCharset('ISO-8859-1', (codePoint) => (codePoint <= 0xff ? codePoint : LACKING), 1),
  'US-ASCII': createMappedCharset('US-ASCII', (codePoint) => (codePoint <= 0x7f ? codePoint : LACKING), 1),
};

/** The charset that `label` names, in any case: always the same object. Throws `unsupported-encoding`. */
export function findCharset(label: string): Charset {
  const charset = writableCharset(label);
  if (charset) return charset;
  throw new XMLError('unsupported-encoding', `The encoding ${quote(label)} cannot be written`, LEGACY_ADVICE);
}

/** The charset that `label` names, if it can be written. */
export function writableCharset(label: string): Charset | undefined {
  const name = builtInName(label);
  return name ? BUILT_IN[name] : withLegacyTables(findLegacyCharset, label);
}

function unicode(name: string, mark: number[], fromUTF8: Charset['fromUTF8']): Charset {
  return { name, isUnicode: true, byteOrderMark: new Uint8Array(mark), has: () => true, fromUTF8 };
}

function toUTF16(utf8: Uint8Array, littleEndian: boolean): Uint8Array {
  const pieces = piecesOf(utf8);
  if (pieces.length > 1) return concatenate(pieces.map((piece) => toUTF16(piece, littleEndian)));
  const text = decode(utf8);
  const output = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) output.setUint16(index * 2, text.charCodeAt(index), littleEndian);
  return new Uint8Array(output.buffer);
}
