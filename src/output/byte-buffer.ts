const EMPTY = new Uint8Array(0);
const EMPTY_VIEW = new DataView(EMPTY.buffer);
const SMALLEST = 4096;
const LARGEST_KEPT = 1 << 19;
/** Room past the capacity, since whole words are stored where fewer bytes are meant. */
const WORD_SLACK = 16;

/** The memory of a finished writer, since allocating it is much of what a small document costs. */
let spare: { bytes: Uint8Array; view: DataView } | undefined;

/** UTF-8 on its way out. It grows within a call, and is emptied only between calls. */
export class ByteBuffer {
  position = 0;
  bytes: Uint8Array = EMPTY;
  view: DataView = EMPTY_VIEW;
  private capacity = -1;

  /** What is written. The next write may change it. */
  get contents(): Uint8Array {
    return this.bytes.subarray(0, this.position);
  }

  /** Makes room for `count` more bytes. It can replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.position + count > this.capacity) this.grow(this.position + count);
  }

  clear(): void {
    this.position = 0;
    if (this.capacity > LARGEST_KEPT) this.use(EMPTY, EMPTY_VIEW);
  }

  /** Empties it and lets the next buffer have its memory. It can still be written to. */
  release(): void {
    this.clear();
    if (this.bytes !== EMPTY) spare = { bytes: this.bytes, view: this.view };
    this.use(EMPTY, EMPTY_VIEW);
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.position++] = byte;
  }

  /** For markup that is known to be ASCII. */
  writeASCII(text: string): void {
    this.reserve(text.length);
    const { bytes } = this;
    let { position } = this;
    for (let index = 0; index < text.length; index++) bytes[position++] = text.charCodeAt(index);
    this.position = position;
  }

  private grow(needed: number): void {
    if (this.bytes === EMPTY && spare) {
      this.use(spare.bytes, spare.view);
      spare = undefined;
      if (needed <= this.capacity) return;
    }
    const bytes = new Uint8Array(Math.max(SMALLEST, this.bytes.length * 2, needed + WORD_SLACK));
    bytes.set(this.contents);
    this.use(bytes, new DataView(bytes.buffer));
  }

  private use(bytes: Uint8Array, view: DataView): void {
    this.bytes = bytes;
    this.view = view;
    this.capacity = bytes.length - WORD_SLACK;
  }
}
