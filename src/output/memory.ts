import { type Charset, piecesOf } from '../encoding/charset.js';
import { UTF_8 } from '../encoding/charsets.js';
import { concatenate, decode, encodeInto } from '../engine/bytes.js';
import { checkStringLength } from '../engine/text-builder.js';
import type { Receiver } from './output.js';

const SLAB_SIZE = 1 << 15;

/** Small chunks share memory, since an allocation costs as much as writing a record. No user ever sees it. */
let slab: ArrayBuffer | undefined;
let slabUsed = 0;

function keep(utf8: Uint8Array): Uint8Array {
  const { length } = utf8;
  // Unlike `slice`, this does not fill the new memory with zeros first.
  if (length > SLAB_SIZE / 4) return new Uint8Array(utf8);
  if (!slab || slabUsed + length > SLAB_SIZE) {
    slab = new ArrayBuffer(SLAB_SIZE);
    slabUsed = 0;
  }
  const copy = new Uint8Array(slab, slabUsed, length);
  slabUsed += length;
  copy.set(utf8);
  return copy;
}

/** Keeps the output of a string writer. */
export class Memory implements Receiver {
  /** Set while a string is asked for. A small document then becomes that string, and its bytes are never copied. */
  keepsText = false;
  private text = '';
  private chunks: Uint8Array[] | undefined = undefined;
  private charset: Charset = UTF_8;
  private mark: Uint8Array | undefined = undefined;

  receive(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void {
    if (this.keepsText && !this.chunks && utf8.length <= SLAB_SIZE) this.text += decode(utf8);
    else for (const piece of piecesOf(utf8)) this.allChunks().push(keep(piece));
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
