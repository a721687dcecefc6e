import type { Charset } from '../encoding/charset.js';
import { UTF_8 } from '../encoding/charsets.js';
import { concatenate, decode, type Receiver } from './output.js';

/** Keeps the output of a string writer. */
export class Memory implements Receiver {
  private readonly chunks: Uint8Array[] = [];
  private charset: Charset = UTF_8;
  private mark: Uint8Array | undefined = undefined;

  receive(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void {
    this.chunks.push(utf8.slice());
    this.charset = charset;
    this.mark ??= mark;
  }

  toString(): string {
    return this.chunks.map(decode).join('');
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    const { chunks, charset, mark } = this;
    const encoded = charset === UTF_8 ? chunks : chunks.map((chunk) => charset.fromUTF8(chunk));
    return concatenate(mark ? [mark, ...encoded] : encoded);
  }

  checkRoom(): void {}
  throwIfFailed(): void {}
  async flush(): Promise<void> {}
  async close(): Promise<void> {}
  async abort(): Promise<void> {}
}
