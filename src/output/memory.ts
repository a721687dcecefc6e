import type { Charset } from '../encoding/charset.js';
import { UTF_8 } from '../encoding/charsets.js';
import { concatenate, decode } from '../syntax/bytes.js';
import type { Receiver } from './output.js';

const SLAB_SIZE = 1 << 15;

/** Small chunks share memory, since an allocation costs as much as writing a record. No user ever sees it. */
let slab = new ArrayBuffer(0);
let slabUsed = 0;

function keep(utf8: Uint8Array): Uint8Array {
  const { length } = utf8;
  if (length > SLAB_SIZE / 4) return utf8.slice();
  if (slabUsed + length > slab.byteLength) {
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
  private readonly chunks: Uint8Array[] = [];
  private charset: Charset = UTF_8;
  private mark: Uint8Array | undefined = undefined;

  receive(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void {
    this.chunks.push(keep(utf8));
    this.charset = charset;
    this.mark ??= mark;
  }

  toString(): string {
    const { chunks } = this;
    return chunks.length === 1 ? decode(chunks[0]) : chunks.map(decode).join('');
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    const { chunks, charset, mark } = this;
    const encoded = charset === UTF_8 ? chunks : chunks.map((chunk) => charset.fromUTF8(chunk));
    return concatenate(mark ? [mark, ...encoded] : encoded);
  }

  deliver(): void {}
  checkRoom(): void {}
  throwIfFailed(): void {}
  async flush(): Promise<void> {}
  async close(): Promise<void> {}
  async abort(): Promise<void> {}
}
