import type { StartTag } from '../contracts/emitter.js';
import type { EncodedName } from '../name-cache/known-name.js';
import type { Settings } from '../options/writer-options.js';
import type { ByteBuffer } from '../output/byte-buffer.js';
import type { Escapes } from '../output/escapes.js';
import { writeEscaped } from '../output/write-escaped.js';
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

const GREATER_THAN = 0x3e;
const QUOTE = 0x22;

/**
 * Writes ordinary tags and text as the method's emitter would, from names that were encoded once. It checks text
 * while it escapes it: a method that returns false met what it cannot write, and the caller has to take its bytes back.
 */
export class FastMarkup {
  readonly buffer: ByteBuffer;
  /** Those of the method when `refresh` last ran. */
  private textEscapes: Escapes;
  private attributeEscapes: Escapes;

  /** Without `rules`, all content is ordinary, and the emitter remembers nothing from one event to the next. */
  constructor(
    readonly markup: Markup,
    readonly emptyElements: Settings['emptyElements'],
    readonly rules?: FastRules,
  ) {
    this.buffer = markup.buffer;
    this.textEscapes = markup.tables.text;
    this.attributeEscapes = markup.tables.attribute;
  }

  /** Takes up the tables that the prolog has left the method with. */
  refresh(): void {
    this.textEscapes = this.markup.tables.text;
    this.attributeEscapes = this.markup.tables.attribute;
  }

  attribute(name: EncodedName, value: string): boolean {
    const { buffer } = this;
    buffer.put(name.attribute);
    if (!writeEscaped(buffer, value, this.attributeEscapes)) return false;
    buffer.writeByte(QUOTE);
    return true;
  }

  attributeText(text: string): boolean {
    return writeEscaped(this.buffer, text, this.attributeEscapes);
  }

  closeAttribute(): void {
    this.buffer.writeByte(QUOTE);
  }

  text(text: string): boolean {
    return writeEscaped(this.buffer, text, this.textEscapes);
  }

  /** Ends a start tag that content follows. */
  closeTag(): void {
    this.buffer.writeByte(GREATER_THAN);
  }

  /** Ends a start tag and its element. */
  closeEmpty(name: EncodedName): void {
    const { buffer, emptyElements } = this;
    if (emptyElements === 'spaced') buffer.writeByte(0x20);
    if (emptyElements !== 'expanded') buffer.writeByte(0x2f);
    buffer.writeByte(GREATER_THAN);
    if (emptyElements === 'expanded') buffer.put(name.endTag);
  }
}
