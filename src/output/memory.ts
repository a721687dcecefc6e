import { type Charset, piecesOf } from '../encoding/charset.js';
import { UTF_8 } from '../encoding/charsets.js';
import { concatenate, decode, encodeInto } from '../engine/bytes.js';
import { checkStringLength } from '../engine/text-builder.js';
import type { Receiver } from './output.js';

const LONGEST_KEPT_TEXT = 1 << 15;

/** Keeps the output of a string writer. */
export class Memory implements Receiver {
  /** Set while a string is asked for. A small document is then decoded without a copy, which gains 4% on messages. */
  keepsText = false;
  private text = '';
  private chunks: Uint8Array[] | undefined = undefined;
  private charset: Charset = UTF_8;
  private mark: Uint8Array | undefined = undefined;

  receive(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void {
    if (this.keepsText && !this.chunks && utf8.length <= LONGEST_KEPT_TEXT) this.text += decode(utf8);
    else for (const piece of piecesOf(utf8)) this.allChunks().push(new Uint8Array(piece));
    this.charset = charset;
    this.mark ??= mark;
  }

  toString(): string {
    if (!this.chunks) return this.text;
    let length = 0;
    const pieces = this.chunks.map((chunk) => {
      const piece = decode(chunk);
      length += piece.length;
      checkStringLength(length, 'The document', 'Use toBytes, or write to a stream.');
      return piece;
    });
    return pieces.join('');
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    const { charset, mark } = this;
    const encoded = charset === UTF_8 ? this.allChunks() : this.allChunks().map((chunk) => charset.fromUTF8(chunk));
    return concatenate(mark ? [mark, ...encoded] : encoded);
  }

  private allChunks(): Uint8Array[] {
    if (this.chunks) return this.chunks;
    const bytes = this.text === '' ? undefined : new Uint8Array(this.text.length * 3);
    this.chunks = bytes ? [bytes.subarray(0, encodeInto(this.text, bytes).written)] : [];
    this.text = '';
    return this.chunks;
  }

  deliver(): void {}
  checkRoom(): void {}
  throwIfFailed(): void {}
  async flush(): Promise<void> {}
  async close(): Promise<void> {}
  async abort(): Promise<void> {}
}
