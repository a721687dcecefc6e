import type { XMLDeclaration } from '../contracts/emitter.js';
import type { ValuePart } from '../contracts/internal-cursor.js';
import { type Encoded, encode } from '../engine/encoded.js';
import { piecesOfText } from '../engine/text-builder.js';
import { XMLError } from '../errors/errors.js';
import type { Settings } from '../options/writer-options.js';
import type { ByteBuffer } from '../output/byte-buffer.js';
import type { Escapes } from '../output/escapes.js';
import type { Output } from '../output/output.js';
import { LONGEST_PIECE, writeEscaped } from '../output/write-escaped.js';
import type { XMLVersion } from '../syntax/characters.js';
import { normalizeLineEnds } from '../syntax/line-ends.js';
import { indentUnit } from '../wrappers/tapes.js';
import type { Dialect, EscapeTables } from './dialect.js';
import { checkEncodable } from './encoding-checks.js';

const CDATA_START = encode('<![CDATA[');
const CDATA_END = encode(']]>');
const COMMENT_START = encode('<!--');
const COMMENT_END = encode('-->');

/** An attribute to write. Without a value, only its name is written, as HTML allows. */
export interface SerializedAttribute {
  readonly name: string;
  readonly value: string | undefined;
  /** The value with the entity references that are to be kept in it. */
  readonly parts?: readonly ValuePart[] | undefined;
}

/** The pieces that the markup methods have in common, written to an output in one dialect. */
export class Markup {
  readonly buffer: ByteBuffer;
  /** They are final after `begin`, since `writeStartDocument` can change the encoding and the version. */
  tables: EscapeTables;
  /** The blanks that start the current line, and the place in the output where they end. */
  margin = '';
  private marginEnd = 0;
  /** `Infinity` unless tags are wrapped. */
  private readonly lineWidth: number;
  private readonly indentUnit: string;

  constructor(
    readonly output: Output,
    private readonly settings: Settings,
    private readonly dialect: Dialect,
  ) {
    this.buffer = output.buffer;
    this.tables = dialect.tablesFor(output.charset, '1.0', settings);
    this.lineWidth = settings.indent === undefined ? Infinity : (settings.lineWidth ?? Infinity);
    this.indentUnit = this.lineWidth === Infinity ? '' : indentUnit(settings);
  }

  /** Takes up the version and the encoding, at the start of the document. */
  begin(version: XMLVersion): void {
    this.tables = this.dialect.tablesFor(this.output.charset, version, this.settings);
  }

  /** Writes text as it is, apart from its line breaks. */
  literal(text: string): void {
    this.write(this.settings.lineSeparator === '\n' ? text : normalizeLineEnds(text, '1.0'), this.tables.literal);
  }

  text(text: string): void {
    this.write(text, this.tables.text);
  }

  /** Writes text without regard to the option `characterMap`. */
  unmappedText(text: string): void {
    this.write(text, this.tables.unmappedText);
  }

  attributeValue(value: string): void {
    this.write(value, this.tables.attribute);
  }

  /** Whitespace outside the root. */
  space(text: string): void {
    this.literal(text);
    this.startLine('');
  }

  lineBreak(margin: string): void {
    this.buffer.writeASCII(this.settings.lineSeparator);
    this.buffer.writeASCII(margin);
    this.startLine(margin);
  }

  declaration({ version, encoding, standalone }: XMLDeclaration): void {
    const rest = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    this.buffer.writeASCII(`<?xml version="${version}" encoding="${encoding}"${rest}?>`);
  }

  /** `end` is `>`, `/>` or ` />`. */
  startTag(name: string, attributes: readonly SerializedAttribute[], end: string): void {
    const { buffer } = this;
    const isWrapped = this.lineWidth !== Infinity && this.marginEnd === this.output.passedOn + buffer.position;
    buffer.writeByte(0x3c);
    this.write(name, this.tables.literal);
    if (isWrapped && attributes.length > 0) this.wrapAttributes(name, attributes, end);
    else {
      for (let index = 0; index < attributes.length; index++) {
        buffer.writeByte(0x20);
        this.attribute(attributes[index]);
      }
    }
    buffer.writeASCII(end);
  }

  endTag(name: string): void {
    this.buffer.writeByte(0x3c);
    this.buffer.writeByte(0x2f);
    this.write(name, this.tables.literal);
    this.buffer.writeByte(0x3e);
  }

  comment(text: string): void {
    this.enclosed('<!--', text, '-->');
  }

  processingInstruction(target: string, data: string): void {
    this.literal(`<?${target}`);
    this.enclosed(data === '' ? '' : ' ', data, '?>');
  }

  /** One or more sections, with references between them for what a section cannot hold (XML 1.0 §2.7). */
  cdata(text: string): void {
    if (this.wholeCData(text)) return;
    const escapes = this.tables.unmappedText;
    let start = 0;
    for (let index = 0; index < text.length; ) {
      const codePoint = text.codePointAt(index) as number;
      const next = index + (codePoint > 0xffff ? 2 : 1);
      const escaped = escapes.escapeOf(codePoint);
      const isReference = escaped?.startsWith('&#');
      if (isReference || (codePoint === 0x3e && index - start >= 2 && text.startsWith(']]', index - 2))) {
        if (index > start) this.enclosed('<![CDATA[', text.slice(start, index), ']]>');
        if (isReference) this.buffer.writeASCII(escaped as string);
        start = isReference ? next : index;
      }
      index = next;
    }
    if (start < text.length || start === 0) this.enclosed('<![CDATA[', text.slice(start), ']]>');
  }

  /** Writes `text` as one CDATA section, in one pass. If that cannot hold it, writes nothing and returns false. */
  wholeCData(text: string): boolean {
    return !text.includes(']]>') && this.section(CDATA_START, text, CDATA_END);
  }

  /** The same for a comment, whose hyphens the caller has checked. */
  wholeComment(text: string): boolean {
    return this.section(COMMENT_START, text, COMMENT_END);
  }

  private section(start: Encoded, text: string, end: Encoded): boolean {
    const { buffer } = this;
    const { position } = buffer;
    buffer.put(start);
    const isWritten = writeEscaped(buffer, text, this.tables.section);
    if (isWritten) buffer.put(end);
    else buffer.position = position;
    return isWritten;
  }

  /** Writes the three apart, since `text` may already be as long as a string can be. */
  private enclosed(open: string, text: string, close: string): void {
    this.buffer.writeASCII(open);
    this.literal(text);
    this.buffer.writeASCII(close);
  }

  attribute({ name, value, parts }: SerializedAttribute): void {
    this.write(name, this.tables.literal);
    if (value === undefined) return;
    this.buffer.writeASCII('="');
    if (!parts) this.attributeValue(value);
    else
      for (const part of parts) typeof part === 'string' ? this.attributeValue(part) : this.literal(`&${part.entity};`);
    this.buffer.writeByte(0x22);
  }

  /** Fills lines with the attributes of a tag that starts a line. Later lines get one more indent. */
  private wrapAttributes(tagName: string, attributes: readonly SerializedAttribute[], end: string): void {
    const margin = this.margin + this.indentUnit;
    let column = this.margin.length + 1 + tagName.length;
    for (let index = 0; index < attributes.length; index++) {
      const attribute = attributes[index];
      const { name, value, parts = value === undefined ? [] : [value] } = attribute;
      let width = name.length + (value === undefined ? 0 : '=""'.length);
      for (const part of parts)
        width += typeof part === 'string' ? this.tables.attribute.widthOf(part) : part.entity.length + 2;
      const needed = index === attributes.length - 1 ? width + end.length : width;
      // The first attribute leaves the name only for a line that it fits on.
      const breaks = column + 1 + needed > this.lineWidth && (index > 0 || margin.length + needed <= this.lineWidth);
      this.buffer.writeASCII(breaks ? this.settings.lineSeparator + margin : ' ');
      column = (breaks ? margin.length : column + 1) + width;
      this.attribute(attribute);
    }
  }

  private startLine(margin: string): void {
    this.margin = margin;
    this.marginEnd = this.output.passedOn + this.buffer.position;
  }

  private write(text: string, escapes: Escapes): void {
    if (writeEscaped(this.buffer, text, escapes)) return;
    if (text.length > LONGEST_PIECE) {
      for (const piece of piecesOfText(text, LONGEST_PIECE)) this.write(piece, escapes);
      return;
    }
    // The checks keep this from the built-in methods. A user's method can get here.
    checkEncodable(text, this.output.charset, 'markup');
    throw new XMLError('invalid-character', 'An output method wrote a character that XML does not allow');
  }
}
