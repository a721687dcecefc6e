import { concatenate } from '../syntax/bytes.js';
import { type Decoder, DecodingError } from './decoder.js';

/** An encoding in which each character can be decoded on its own. `bytes` always starts at a character. */
export interface Scheme {
  /** The length of `bytes` without an unfinished character at its end. */
  wholeLength(bytes: Uint8Array): number;
  /** The text of whole characters, or `undefined` if any byte is wrong. */
  convert(bytes: Uint8Array): string | undefined;
}

const NO_BYTES = new Uint8Array(0);
const LONGEST_CHARACTER = 4;

/** Streams a `Scheme`. Carrying the unfinished character here lets it use the platform's one-shot fast paths. */
export class StatelessDecoder implements Decoder {
  readonly name: string;
  private readonly scheme: Scheme;
  private unfinished: Uint8Array = NO_BYTES;

  constructor(name: string, scheme: Scheme) {
    this.name = name;
    this.scheme = scheme;
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    const bytes = this.unfinished.length === 0 ? chunk : concatenate([this.unfinished, chunk]);
    const length = this.scheme.wholeLength(bytes);
    const isWhole = length === bytes.length;
    const text = this.scheme.convert(isWhole ? bytes : bytes.subarray(0, length));
    if (text === undefined) throw this.findFault(bytes);
    if (isLast && !isWhole) throw new DecodingError(this.name, text, bytes[length], true);
    // Not `slice`, which makes no copy of a Buffer.
    this.unfinished = isWhole ? NO_BYTES : new Uint8Array(bytes.subarray(length));
    return text;
  }

  /** Closes in on the first fault with ever shorter steps, so that finding it takes linear time. */
  private findFault(bytes: Uint8Array): DecodingError {
    let decoded = '';
    let at = 0;
    for (let step = bytes.length; step > 0; ) {
      const length = this.scheme.wholeLength(bytes.subarray(at, at + step));
      const text = length > 0 ? this.scheme.convert(bytes.subarray(at, at + length)) : undefined;
      if (text === undefined) {
        step = step > 2 * LONGEST_CHARACTER ? step >>> 1 : step - 1;
      } else {
        decoded += text;
        at += length;
      }
    }
    return new DecodingError(this.name, decoded, bytes[at], false);
  }
}
