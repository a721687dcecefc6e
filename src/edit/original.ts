import type { ReaderLocation } from '../contracts/xml-reader.js';
import type { Charset } from '../encoding/charset.js';
import { findCharset, writableCharset } from '../encoding/charsets.js';
import { createDecoder, type Decoder, withByteOrder } from '../encoding/decoding.js';
import { indexOfUnencodable } from '../methods/encoding-checks.js';
import { lastAtOrBefore } from '../reader/input/locator.js';
import { concatenate, encodeInto } from '../syntax/bytes.js';
import type { XMLVersion } from '../syntax/characters.js';
import { describeCodePoint, XMLError } from '../syntax/errors.js';
import { LINE_END } from '../syntax/line-ends.js';

/** A stretch of the original, in UTF-16 code units of its text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A part of a document: what is kept of the original, or new markup. */
export type Piece = Span | string;

const BYTE_ORDER_MARK = '\ufeff';
/** Bytes are decoded in steps of this size, and only as far as the text is needed. */
const STEP = 1 << 15;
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
  private readonly decoder: Decoder | undefined;
  /** The text so far, and the offsets at which its pages start and the last one ends. */
  private readonly pages: string[] = [];
  private readonly pageStarts = [0];
  private lineStarts: number[] | undefined;

  constructor(
    private readonly input: string | Uint8Array,
    private readonly encoding: string,
    readonly version: XMLVersion,
  ) {
    this.decoder = typeof input === 'string' ? undefined : createDecoder(encoding);
    const charset = writableCharset(typeof input === 'string' ? encoding : withByteOrder(encoding, input));
    this.charset = charset ?? findCharset('US-ASCII');
    this.isReadOnlyEncoding = charset === undefined;
    this.markLength = firstCharacter(input, encoding) === BYTE_ORDER_MARK ? 1 : 0;
  }

  /** The text from `start` to `end`, or to its own end if that comes first. */
  slice(start: number, end: number): string {
    const { input, pages, pageStarts } = this;
    if (typeof input === 'string') return input.slice(start, end);
    this.decodeUpTo(end, input);
    let text = '';
    for (let page = lastAtOrBefore(pageStarts, start); page < pages.length && pageStarts[page] < end; page++) {
      text += pages[page].slice(Math.max(start - pageStarts[page], 0), end - pageStarts[page]);
    }
    return text;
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
    const { input } = this;
    if (typeof input === 'string') return this.encodeAll(this.toText(pieces));
    const byteAt = this.findBytes(pieces, input);
    const bytes = concatenate(
      pieces.map((piece) =>
        typeof piece === 'string' ? this.encode(piece) : input.subarray(byteAt(piece.start), byteAt(piece.end)),
      ),
    );
    if (this.isReadOnlyEncoding && pieces.length > 1) this.requireSameText(bytes, pieces);
    return bytes;
  }

  private decodeUpTo(offset: number, bytes: Uint8Array): void {
    const { pages, pageStarts } = this;
    for (let at = pages.length * STEP; pageStarts[pages.length] < offset && at < bytes.length; at += STEP) {
      const page = (this.decoder as Decoder).decode(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
      pageStarts.push(pageStarts[pages.length] + page.length);
      pages.push(page);
    }
  }

  /**
   * Where in `bytes` the spans start and end. A decoder is fed until it has given the text up to each offset, which
   * works for any encoding.
   */
  private findBytes(pieces: readonly Piece[], bytes: Uint8Array): (offset: number) => number {
    const offsets = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.start, piece.end]));
    const decoder = createDecoder(this.encoding);
    const places: number[] = [];
    let decoded = 0;
    let at = 0;
    for (const offset of offsets.sort((a, b) => a - b)) {
      if (offset === this.length) at = bytes.length;
      while (decoded < offset && at < bytes.length) {
        // No byte gives more than one code unit, except that the first can complete a surrogate pair.
        const count = Math.min(Math.max(offset - decoded - 1, 1), STEP);
        decoded += decoder.decode(bytes.subarray(at, at + count), false).length;
        at += count;
      }
      places.push(this.isReadOnlyEncoding ? afterShiftToASCII(bytes, at) : at);
    }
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
