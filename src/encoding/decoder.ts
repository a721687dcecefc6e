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
