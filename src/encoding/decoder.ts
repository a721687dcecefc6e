import { concatenate } from '../engine/bytes.js';

/** Turns a stream of bytes into text. The text does not depend on where the chunks are cut. */
export interface Decoder {
  /** The name of the encoding: IANA's, where it is known. */
  readonly name: string;
  /**
   * The text of the characters that `bytes` completes, a byte order mark included. It keeps no reference to `bytes`.
   * Throws `DecodingError`, after which the decoder is spent.
   */
  decode(bytes: Uint8Array, isLast: boolean): string;
}

/** What a lenient decoder gives for wrong bytes. Unlike U+FFFD, it is in no well-formed document. */
export const WRONG_BYTES = '\uffff';

/** Bytes that are wrong for their encoding. The reader, which knows the place, turns it into an `XMLError`. */
export class DecodingError extends Error {
  /** The good text of this call, up to the fault. */
  readonly decoded: string;
  /** The offending byte: the first of its sequence, or in a `TextDecoder` the one at which the fault showed. */
  readonly byte: number;
  /** Whether the input ended in the middle of a character. */
  readonly isTruncated: boolean;

  constructor(encoding: string, decoded: string, byte: number, isTruncated: boolean) {
    const hex = byte.toString(16).toUpperCase().padStart(2, '0');
    super(isTruncated ? `The input ends inside a character of ${encoding}` : `Byte 0x${hex} is not valid ${encoding}`);
    this.decoded = decoded;
    this.byte = byte;
    this.isTruncated = isTruncated;
  }
}

/** An encoding in which each character can be decoded on its own. `bytes` always starts at a character. */
export interface Scheme {
  readonly name: string;
  /** The length of `bytes` without an unfinished character at its end. */
  wholeLength(bytes: Uint8Array): number;
  /** The text of whole characters, or `undefined` if any byte is wrong. */
  convert(bytes: Uint8Array): string | undefined;
  /** The text of any bytes, with `WRONG_BYTES` for those that are. Where `convert` fails cheaply, it is not needed. */
  convertDamaged?(bytes: Uint8Array): string;
}

const NO_BYTES = new Uint8Array(0);
const LONGEST_CHARACTER = 4;

/** Streams a `Scheme`. Carrying the unfinished character here lets it use the platform's one-shot fast paths. */
export class StatelessDecoder implements Decoder {
  readonly name: string;
  private unfinished: Uint8Array = NO_BYTES;

  constructor(private readonly scheme: Scheme) {
    this.name = scheme.name;
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    const bytes = this.unfinished.length === 0 ? chunk : concatenate([this.unfinished, chunk]);
    const length = this.scheme.wholeLength(bytes);
    const isWhole = length === bytes.length;
    const text = this.scheme.convert(isWhole ? bytes : bytes.subarray(0, length));
    if (text === undefined) throw this.findFault(bytes);
    if (isLast && !isWhole) throw new DecodingError(this.name, text, bytes[length], true);
    // The source may reuse its memory, and the `slice` of a Buffer would not copy it.
    this.unfinished = isWhole ? NO_BYTES : new Uint8Array(bytes.subarray(length));
    return text;
  }

  /** Closes in on the first fault with ever shorter strides, so that finding it takes linear time. */
  private findFault(bytes: Uint8Array): DecodingError {
    let decoded = '';
    let at = 0;
    for (let stride = bytes.length; stride > 0; ) {
      const length = this.scheme.wholeLength(bytes.subarray(at, at + stride));
      const text = length > 0 ? this.scheme.convert(bytes.subarray(at, at + length)) : undefined;
      if (text === undefined) {
        stride = stride > 2 * LONGEST_CHARACTER ? stride >>> 1 : stride - 1;
      } else {
        decoded += text;
        at += length;
      }
    }
    return new DecodingError(this.name, decoded, bytes[at], false);
  }
}
