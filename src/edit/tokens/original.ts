import type { ReaderLocation } from '../../contracts/xml-reader.js';
import type { Charset } from '../../encoding/charset.js';
import { findCharset, writableCharset } from '../../encoding/charsets.js';
import { createDecoder, withByteOrder } from '../../encoding/decoding.js';
import { concatenate, encodeInto } from '../../engine/bytes.js';
import { describeCodePoint, XMLError } from '../../errors/errors.js';
import { indexOfUnencodable } from '../../methods/encoding-checks.js';
import { lastAtOrBefore } from '../../reader/input/locator.js';
import type { XMLVersion } from '../../syntax/characters.js';
import { LINE_END } from '../../syntax/line-ends.js';
import { ByteText } from './byte-text.js';

/** A stretch of the original, in UTF-16 code units of its text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A part of a document: what is kept of the original, or new markup. */
export type Piece = Span | string;

const BYTE_ORDER_MARK = '\ufeff';
const SHIFTS_TO_ASCII = ['\x1b(B', '\x1b(J'];

/** The input of an edit, as text with its byte order mark and line ends, and the way back from that text to bytes. */
export class Original {
  /** The length of the text, once the reader has come to its end. */
  length = 0;
  /** The length of the byte order mark in the text. */
  readonly markLength: number;
  /** What new markup is written in. It is US-ASCII where the file's encoding can only be read. */
  readonly charset: Charset;
  private readonly isReadOnlyEncoding: boolean;
  private readonly text: string | ByteText;
  private lineStarts: number[] | undefined;

  constructor(
    input: string | Uint8Array,
    private readonly encoding: string,
    readonly version: XMLVersion,
  ) {
    this.text = typeof input === 'string' ? input : new ByteText(input, encoding);
    const charset = writableCharset(typeof input === 'string' ? encoding : withByteOrder(encoding, input));
    this.charset = charset ?? findCharset('US-ASCII');
    this.isReadOnlyEncoding = charset === undefined;
    this.markLength = firstCharacter(input, encoding) === BYTE_ORDER_MARK ? 1 : 0;
  }

  /** The text from `start` to `end`, or to its own end if that comes first. */
  slice(start: number, end: number): string {
    return this.text.slice(start, end);
  }

  /** The place of an offset, as the reader gave it. The lines are counted when the first place is asked for. */
  locate(offset: number): ReaderLocation {
    if (this.lineStarts === undefined) {
      const lineEnds = this.slice(0, this.length).matchAll(new RegExp(`${LINE_END[this.version].source}|\\n`, 'g'));
      this.lineStarts = [this.markLength, ...Array.from(lineEnds, (found) => found.index + found[0].length)];
    }
    const line = lastAtOrBefore(this.lineStarts, offset);
    return { line: line + 1, column: offset - this.lineStarts[line] + 1, offset: offset - this.markLength };
  }

  /** The text of `pieces`. */
  toText(pieces: readonly Piece[]): string {
    return pieces.map((piece) => (typeof piece === 'string' ? piece : this.slice(piece.start, piece.end))).join('');
  }

  /** The bytes of `pieces`, which are a whole document. Those of a span are copied. */
  toBytes(pieces: readonly Piece[]): Uint8Array<ArrayBuffer> {
    const { text } = this;
    if (typeof text === 'string') return this.encodeAll(this.toText(pieces));
    const byteAt = this.findBytes(pieces, text);
    const bytes = concatenate(
      pieces.map((piece) =>
        typeof piece === 'string' ? this.encode(piece) : text.bytes.subarray(byteAt(piece.start), byteAt(piece.end)),
      ),
    );
    if (this.isReadOnlyEncoding && pieces.length > 1) this.requireSameText(bytes, pieces);
    return bytes;
  }

  /** Where in the bytes the spans start and end. */
  private findBytes(pieces: readonly Piece[], text: ByteText): (offset: number) => number {
    const offsets: number[] = [];
    for (const piece of pieces) if (typeof piece !== 'string') offsets.push(piece.start, piece.end);
    offsets.sort((a, b) => a - b);
    const found = text.bytesAt(offsets, this.length);
    const places = this.isReadOnlyEncoding ? found.map((at) => afterShiftToASCII(text.bytes, at)) : found;
    return (offset) => places[lastAtOrBefore(offsets, offset)];
  }

  private encode(text: string): Uint8Array {
    const utf8 = new Uint8Array(text.length * 3);
    return this.charset.fromUTF8(utf8.subarray(0, encodeInto(text, utf8).written));
  }

  /** A document that came as a string is encoded as it says of itself. */
  private encodeAll(markedText: string): Uint8Array<ArrayBuffer> {
    const { charset } = this;
    const text = markedText.slice(this.markLength);
    const lacking = indexOfUnencodable(text, charset);
    if (lacking >= 0) {
      const character = describeCodePoint(text.codePointAt(lacking) as number);
      const problem = `The string that was opened holds ${character}, which cannot be written in ${this.encoding}`;
      throw new XMLError('unencodable', problem, 'Open the bytes of the file instead, or use toString.');
    }
    // UTF-16 must start with a mark (XML 1.0 §4.3.3).
    const mark = this.markLength > 0 || charset.name === 'UTF-16' ? charset.byteOrderMark : undefined;
    return concatenate(mark ? [mark, this.encode(text)] : [this.encode(text)]);
  }

  /** An encoding that can only be read may have shift states, or other characters at the bytes of ASCII. */
  private requireSameText(bytes: Uint8Array, pieces: readonly Piece[]): void {
    const problem = `The edits cannot be written in ${this.encoding}, which this package can only read`;
    const refuse = (cause?: unknown) => new XMLError('unencodable', problem, 'Convert the file to UTF-8.', { cause });
    let text: string;
    try {
      text = createDecoder(this.encoding).decode(bytes, true);
    } catch (cause) {
      throw refuse(cause);
    }
    if (text !== this.toText(pieces)) throw refuse();
  }
}

/** Decodes no more than that, since the reader has not yet checked the rest. */
function firstCharacter(input: string | Uint8Array, encoding: string): string {
  if (typeof input === 'string') return input.slice(0, 1);
  const decoder = createDecoder(encoding);
  let text = '';
  for (let at = 0; text === '' && at < input.length; at++) text = decoder.decode(input.subarray(at, at + 1), false);
  return text;
}

/** ISO-2022-JP returns to ASCII or its Roman variant by three bytes, which belong with the text before them. */
function afterShiftToASCII(bytes: Uint8Array, at: number): number {
  return SHIFTS_TO_ASCII.includes(String.fromCharCode(...bytes.subarray(at, at + 3))) ? at + 3 : at;
}
