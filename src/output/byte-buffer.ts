import { AS_ITSELF, type Escapes } from './escapes.js';

const EMPTY = new Uint8Array(0);
const EMPTY_VIEW = new DataView(EMPTY.buffer);
const SMALLEST = 4096;
const LARGEST_KEPT = 1 << 19;

/** The memory of a finished writer, since allocating it is much of what a small document costs. */
let spare: { bytes: Uint8Array; view: DataView } | undefined;

/** UTF-8 on its way out. It grows within a call, and is emptied only between calls. */
export class ByteBuffer {
  position = 0;
  bytes: Uint8Array = EMPTY;
  view: DataView = EMPTY_VIEW;
  private capacity = 0;

  /** What is written. The next write may change it. */
  get contents(): Uint8Array {
    return this.bytes.subarray(0, this.position);
  }

  /** Makes room for `count` more bytes, and a few to spare for stores of whole words. */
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
    if (this.capacity > 0) spare = { bytes: this.bytes, view: this.view };
    this.use(EMPTY, EMPTY_VIEW);
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.position++] = byte;
  }

  /** For markup that is known to be ASCII without line breaks. */
  writeASCII(text: string): void {
    this.reserve(text.length);
    const { bytes } = this;
    let { position } = this;
    for (let index = 0; index < text.length; index++) bytes[position++] = text.charCodeAt(index);
    this.position = position;
  }

  /** Checks, escapes and encodes in one pass. Returns false, with the position unchanged, if `escapes` refuses. */
  writeEscaped(text: string, escapes: Escapes): boolean {
    const { length } = text;
    this.reserve(length * 3);
    const { bytes } = this;
    const { kinds } = escapes;
    let { position } = this;
    // Most text is ASCII with nothing to escape. This loop is small enough to be inlined.
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80 || kinds[code] !== AS_ITSELF) return this.writeRest(text, index, position, escapes);
      bytes[position++] = code;
    }
    this.position = position;
    return true;
  }

  private writeRest(text: string, from: number, at: number, escapes: Escapes): boolean {
    const start = this.position;
    const { kinds } = escapes;
    const { length } = text;
    let { bytes } = this;
    let position = at;
    for (let index = from; index < length; index++) {
      let code = text.charCodeAt(index);
      if (kinds[code] !== AS_ITSELF) {
        code = text.codePointAt(index) as number;
        if (code > 0xffff) index++;
        const spelling = escapes.spell(code);
        if (spelling === null) {
          this.position = start;
          return false;
        }
        if (spelling !== undefined) {
          this.position = position;
          this.reserve(spelling.length + (length - index) * 3);
          this.writeASCII(spelling);
          ({ bytes, position } = this);
          continue;
        }
      }
      if (code < 0x80) bytes[position++] = code;
      else position = putUTF8(bytes, position, code);
    }
    this.position = position;
    return true;
  }

  private grow(needed: number): void {
    if (this.capacity === 0 && spare) {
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
    this.capacity = Math.max(0, bytes.length - WORD_SLACK);
  }
}

const WORD_SLACK = 16;

/** Encodes a code point beyond ASCII at `position`, and returns the position after it. */
function putUTF8(bytes: Uint8Array, position: number, code: number): number {
  let at = position;
  if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
  else {
    if (code < 0x10000) bytes[at++] = 0xe0 | (code >> 12);
    else {
      bytes[at++] = 0xf0 | (code >> 18);
      bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
    }
    bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
  }
  bytes[at++] = 0x80 | (code & 0x3f);
  return at;
}
