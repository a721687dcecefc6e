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
