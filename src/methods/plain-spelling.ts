import type { Encoded, PlainMarkup } from '../contracts/backend.js';
import type { Settings } from '../options/writer-options.js';
import type { ByteBuffer } from '../output/byte-buffer.js';
import { CHUNK_SIZE } from '../output/output.js';
import { writeEscaped } from '../output/write-escaped.js';
import type { KnownName } from '../syntax/known-name.js';
import { indexOfUnencodable } from './encoding-checks.js';
import type { Markup } from './markup.js';

/** What a method leaves to the plain route. Its emitter and checks never learn of that content. */
export interface PlainRules {
  /** How an ordinary element without content is written. */
  readonly emptyElements: Settings['emptyElements'];
  /** Whether the emitter remembers nothing from one event to the next. */
  readonly isStateless?: boolean;
  isOrdinaryContext(context: unknown): boolean;
  /** `name` is the qualified name. */
  isOrdinaryName(name: string, isAttribute: boolean): boolean;
}

const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SPACE = 0x20;
const QUOTE = 0x22;
// Pairs of bytes, the first one low.
const END_TAG_OPEN = 0x2f3c;
const EMPTY_TAG_CLOSE = 0x3e2f;
const EQUALS_QUOTE = 0x223d;

/** Writes the tags of the plain route, from names that were encoded once. */
export class PlainSpelling implements PlainMarkup {
  private readonly buffer: ByteBuffer;
  private readonly isSelfClosing: boolean;

  constructor(
    private readonly markup: Markup,
    private readonly rules: PlainRules,
  ) {
    this.buffer = markup.buffer;
    this.isSelfClosing = rules.emptyElements !== 'expanded';
  }

  get position(): number {
    return this.buffer.position;
  }

  set position(position: number) {
    this.buffer.position = position;
  }

  get isFull(): boolean {
    return this.buffer.position >= CHUNK_SIZE;
  }

  get isRewindable(): boolean {
    return this.rules.isStateless === true;
  }

  /** Text has its ">" escaped. */
  get endsInTag(): boolean {
    return this.buffer.bytes[this.buffer.position - 1] === GREATER_THAN;
  }

  get tables(): unknown {
    return this.markup.tables;
  }

  get emptyElements(): string {
    return this.rules.emptyElements;
  }

  isOrdinary(context: unknown): boolean {
    return this.rules.isOrdinaryContext(context);
  }

  approve(name: KnownName, isAttribute: boolean): boolean {
    const { charset } = this.markup.output;
    if (!this.rules.isOrdinaryName(name.name, isAttribute)) return false;
    if (!charset.isUnicode && indexOfUnencodable(name.name, charset) >= 0) return false;
    if (name.size === 0) this.encode(name);
    return true;
  }

  startTag(name: KnownName): void {
    const { buffer } = this;
    buffer.reserve(name.size + 1);
    const { view, position } = buffer;
    view.setUint8(position, LESS_THAN);
    buffer.position = putWords(view, position + 1, name);
  }

  attribute(name: KnownName, value: string): boolean {
    this.openAttribute(name);
    const isWritten = this.attributeText(value);
    if (isWritten) this.closeAttribute();
    else this.dropAttribute(name);
    return isWritten;
  }

  openAttribute(name: KnownName): void {
    const { buffer } = this;
    buffer.reserve(name.size + 3);
    const { view, position } = buffer;
    view.setUint8(position, SPACE);
    const at = putWords(view, position + 1, name);
    view.setUint16(at, EQUALS_QUOTE, true);
    buffer.position = at + 2;
  }

  attributeText(text: string): boolean {
    return writeEscaped(this.buffer, text, this.markup.tables.attribute);
  }

  closeAttribute(): void {
    this.buffer.writeByte(QUOTE);
  }

  dropAttribute(name: KnownName): void {
    this.buffer.position -= name.size + 3;
  }

  text(text: string): boolean {
    return writeEscaped(this.buffer, text, this.markup.tables.text);
  }

  closeTag(): void {
    this.buffer.writeByte(GREATER_THAN);
  }

  closeEmpty(name: KnownName): void {
    const { buffer } = this;
    if (!this.isSelfClosing) {
      this.closeTag();
      this.endTag(name);
      return;
    }
    if (this.rules.emptyElements === 'spaced') buffer.writeByte(SPACE);
    buffer.reserve(2);
    buffer.view.setUint16(buffer.position, EMPTY_TAG_CLOSE, true);
    buffer.position += 2;
  }

  endTag(name: KnownName): void {
    const { buffer } = this;
    buffer.reserve(name.size + 3);
    const { view, position } = buffer;
    view.setUint16(position, END_TAG_OPEN, true);
    const at = putWords(view, position + 2, name);
    view.setUint8(at, GREATER_THAN);
    buffer.position = at + 1;
  }

  takeBack(position: number): Encoded {
    const { buffer } = this;
    const words: number[] = [];
    const size = buffer.position - position;
    for (let at = position; at < buffer.position; at += 4) words.push(buffer.view.getInt32(at, true));
    buffer.position = position;
    return { words, size };
  }

  put(encoded: Encoded): void {
    const { buffer } = this;
    buffer.reserve(encoded.size);
    buffer.position = putWords(buffer.view, buffer.position, encoded);
  }

  private encode(name: KnownName): void {
    const { position } = this.buffer;
    this.markup.literal(name.name);
    ({ words: name.words, size: name.size } = this.takeBack(position));
  }
}

/** Copies four bytes at a time. What it writes past the end is overwritten next. */
function putWords(view: DataView, at: number, { words, size }: Encoded): number {
  for (let index = 0; index < words.length; index++) view.setInt32(at + index * 4, words[index], true);
  return at + size;
}
