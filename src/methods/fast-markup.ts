import type { StartTag } from '../contracts/emitter.js';
import type { Settings } from '../options/writer-options.js';
import type { ByteBuffer } from '../output/byte-buffer.js';
import { writeEscaped } from '../output/write-escaped.js';
import type { Encoded } from '../syntax/known-name.js';
import type { Markup } from './markup.js';

/** What a method with special cases leaves to the fast path. Its emitter and checks do not see that content. */
export interface FastRules {
  /** Whether ordinary elements and text need nothing but escaping in `context`, which the checks gave. */
  isOrdinaryContext(context: unknown): boolean;
  /** Whether the method treats an element or attribute of this qualified name as XML does. */
  isOrdinaryName(name: string, isAttribute: boolean): boolean;
  /** Tells the emitter of an open element that the fast path wrote, before it gets an event inside. */
  enter(tag: StartTag): void;
}

const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SPACE = 0x20;
const QUOTE = 0x22;
// Pairs of bytes, the first one low.
const END_TAG_OPEN = 0x2f3c;
const EMPTY_TAG_CLOSE = 0x3e2f;
const EQUALS_QUOTE = 0x223d;

/**
 * Writes ordinary tags and text as the method's emitter would, from names that were encoded once. It checks text
 * while it escapes it: a method that returns false met what it cannot write, and the caller has to take its bytes back.
 */
export class FastMarkup {
  readonly buffer: ByteBuffer;

  /** Without `rules`, all content is ordinary, and the emitter remembers nothing from one event to the next. */
  constructor(
    readonly markup: Markup,
    readonly emptyElements: Settings['emptyElements'],
    readonly rules?: FastRules,
  ) {
    this.buffer = markup.buffer;
  }

  /** `<a`. */
  startTag(name: Encoded): void {
    const { buffer } = this;
    buffer.reserve(name.size + 1);
    const { view, position } = buffer;
    view.setUint8(position, LESS_THAN);
    buffer.position = putWords(view, position + 1, name);
  }

  attribute(name: Encoded, value: string): boolean {
    this.openAttribute(name);
    if (!this.attributeText(value)) return false;
    this.closeAttribute();
    return true;
  }

  /** ` a="`. */
  openAttribute(name: Encoded): void {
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

  text(text: string): boolean {
    return writeEscaped(this.buffer, text, this.markup.tables.text);
  }

  /** Ends a start tag that content follows. */
  closeTag(): void {
    this.buffer.writeByte(GREATER_THAN);
  }

  /** Ends a start tag and its element. */
  closeEmpty(name: Encoded): void {
    const { buffer, emptyElements } = this;
    if (emptyElements === 'expanded') {
      this.closeTag();
      this.endTag(name);
      return;
    }
    if (emptyElements === 'spaced') buffer.writeByte(SPACE);
    buffer.reserve(2);
    buffer.view.setUint16(buffer.position, EMPTY_TAG_CLOSE, true);
    buffer.position += 2;
  }

  endTag(name: Encoded): void {
    const { buffer } = this;
    buffer.reserve(name.size + 3);
    const { view, position } = buffer;
    view.setUint16(position, END_TAG_OPEN, true);
    const at = putWords(view, position + 2, name);
    view.setUint8(at, GREATER_THAN);
    buffer.position = at + 1;
  }
}

/** Copies four bytes at a time. What it writes past the end is overwritten next. */
function putWords(view: DataView, at: number, { words, size }: Encoded): number {
  for (let index = 0; index < words.length; index++) view.setInt32(at + index * 4, words[index], true);
  return at + size;
}
