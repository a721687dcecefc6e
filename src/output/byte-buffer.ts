import type { Encoded } from '../engine/encoded.js';
import { codeAt, lengthOf } from '../engine/strings.js';
import { XMLError } from '../errors/errors.js';

const EMPTY = new Uint8Array(0);
const EMPTY_VIEW = new DataView(EMPTY.buffer);
const SMALLEST = 4096;
const LARGEST_KEPT = 1 << 20;
const LARGEST = 2 ** 31 - 1;
/** Room past the capacity, since whole words are stored where fewer bytes are meant. */
const WORD_SLACK = 16;

/** The memory of a finished writer, for the next one. Not to allocate it anew gains 18% on messages. */
let spare: { bytes: Uint8Array; view: DataView } | undefined;

/** UTF-8 on its way out. It grows within a call, and is emptied only between calls. */
export class ByteBuffer {
  position = 0;
  bytes: Uint8Array = EMPTY;
  view: DataView = EMPTY_VIEW;
  /** Whether the last longer text was far from ASCII, as the next is then likely to be. It picks the quicker loop. */
  wasWide = false;
  private capacity = -1;

  /** What is written. The next write may change it. */
  get contents(): Uint8Array {
    return this.bytes.subarray(0, this.position);
  }

  /** Makes room for `count` more bytes. It can replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.position + count > this.capacity) this.grow(this.position + count);
  }

  /** Removes the first `count` bytes. */
  drop(count: number): void {
    const { bytes, position } = this;
    this.position = 0;
    if (this.capacity > LARGEST_KEPT && position - count < this.capacity / 4) this.use(EMPTY, EMPTY_VIEW);
    if (count < position) this.writeBytes(bytes.subarray(count, position));
  }

  /** Empties it and lets the next buffer have its memory. It can still be written to. */
  release(): void {
    this.drop(this.position);
    if (this.bytes !== EMPTY) spare = { bytes: this.bytes, view: this.view };
    this.use(EMPTY, EMPTY_VIEW);
  }

  writeBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.position);
    this.position += bytes.length;
  }

  /**
   * Writes the first `size` bytes of `encoded`. Eight at a time gains 25% on writing records. What it writes past the
   * end is overwritten next.
   */
  put(encoded: Encoded, size = encoded.size): void {
    const { position } = this;
    if (position + size > this.capacity) this.grow(position + size);
    this.view.setFloat64(position, encoded.first, true);
    for (let at = 8; at < size; at += 8) this.view.setFloat64(position + at, encoded.rest[(at >> 3) - 1], true);
    this.position = position + size;
  }

  writeByte(byte: number): void {
    const { position } = this;
    if (position >= this.capacity) this.grow(position + 1);
    this.view.setUint8(position, byte);
    this.position = position + 1;
  }

  /** For markup that is known to be ASCII. */
  writeASCII(text: string): void {
    const length = lengthOf(text);
    this.reserve(length);
    const { bytes } = this;
    let { position } = this;
    for (let index = 0; index < length; index++) bytes[position++] = codeAt(text, index);
    this.position = position;
  }

  private grow(needed: number): void {
    if (this.bytes === EMPTY && spare) {
      this.use(spare.bytes, spare.view);
      spare = undefined;
      if (needed <= this.capacity) return;
    }
    if (needed + WORD_SLACK > LARGEST) {
      throw new XMLError('limit-exceeded', 'One call can write at most 2 GiB', 'Write it in several calls.');
    }
    const bytes = new Uint8Array(Math.min(LARGEST, Math.max(SMALLEST, this.bytes.length * 2, needed + WORD_SLACK)));
    bytes.set(this.contents);
    this.use(bytes, new DataView(bytes.buffer));
  }

  private use(bytes: Uint8Array, view: DataView): void {
    this.bytes = bytes;
    this.view = view;
    this.capacity = bytes.length - WORD_SLACK;
  }
}
