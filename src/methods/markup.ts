import type { XMLDeclaration } from '../contracts/emitter.js';
import type { Settings } from '../options/writer-options.js';
import type { ByteBuffer } from '../output/byte-buffer.js';
import type { Escapes } from '../output/escapes.js';
import type { Output } from '../output/output.js';
import { writeEscaped } from '../output/write-escaped.js';
import type { XMLVersion } from '../syntax/characters.js';
import { XMLError } from '../syntax/errors.js';
import { normalizeLineEnds } from '../syntax/line-ends.js';
import type { Dialect, EscapeTables } from './dialect.js';
import { checkEncodable } from './encoding-checks.js';

/** An attribute to spell. Without a value, only its name is written, as HTML allows. */
export interface SpelledAttribute {
  readonly name: string;
  readonly value: string | undefined;
}

/** The pieces that the markup methods have in common, written to an output in one dialect. */
export class Markup {
  readonly buffer: ByteBuffer;
  /** Final after `begin`, since `writeStartDocument` can change the encoding and the version. */
  tables: EscapeTables;
  /** The blanks that start the current line, and the place in the output where they end. */
  margin = '';
  private marginEnd = 0;
  /** `Infinity` unless tags are wrapped. */
  private readonly lineWidth: number;

  constructor(
    readonly output: Output,
    private readonly settings: Settings,
    private readonly dialect: Dialect,
  ) {
    this.buffer = output.buffer;
    this.tables = dialect.tablesFor(output.charset, '1.0', settings.lineSeparator);
    this.lineWidth = settings.indent === undefined ? Infinity : (settings.lineWidth ?? Infinity);
  }

  /** Call it at the start of the document. */
  begin(version: XMLVersion): void {
    this.tables = this.dialect.tablesFor(this.output.charset, version, this.settings.lineSeparator);
  }

  /** Writes text as it is, apart from its line breaks. */
  literal(text: string): void {
    this.write(this.settings.lineSeparator === '\n' ? text : normalizeLineEnds(text, '1.0'), this.tables.literal);
  }

  text(text: string): void {
    this.write(text, this.tables.text);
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
  startTag(name: string, attributes: readonly SpelledAttribute[], end: string): void {
    const { buffer } = this;
    const isWrapped = this.lineWidth !== Infinity && this.marginEnd === this.output.passedOn + buffer.position;
    buffer.writeByte(0x3c);
    this.write(name, this.tables.literal);
    if (isWrapped) this.wrapAttributes(name, attributes, end);
    else {
      for (let index = 0; index < attributes.length; index++) {
        buffer.writeByte(0x20);
        this.attribute(attributes[index]);
      }
    }
    buffer.writeASCII(end);
  }

  endTag(name: string): void {
    this.buffer.writeASCII('</');
    this.write(name, this.tables.literal);
    this.buffer.writeByte(0x3e);
  }

  comment(text: string): void {
    this.literal(`<!--${text}-->`);
  }

  processingInstruction(target: string, data: string): void {
    this.literal(data === '' ? `<?${target}?>` : `<?${target} ${data}?>`);
  }

  /** One or more sections, with references between them for what a section cannot hold (XML 1.0 §2.7). */
  cdata(text: string): void {
    const { text: escapes } = this.tables;
    const section = (content: string): void =>
      this.literal(`<![CDATA[${content.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`);
    let start = 0;
    for (let index = 0; index < text.length; ) {
      const codePoint = text.codePointAt(index) as number;
      const next = index + (codePoint > 0xffff ? 2 : 1);
      const spelling = escapes.spell(codePoint);
      if (spelling?.startsWith('&#')) {
        if (index > start) section(text.slice(start, index));
        this.buffer.writeASCII(spelling);
        start = next;
      }
      index = next;
    }
    if (start < text.length || start === 0) section(text.slice(start));
  }

  private attribute({ name, value }: SpelledAttribute): void {
    this.write(name, this.tables.literal);
    if (value === undefined) return;
    this.buffer.writeASCII('="');
    this.write(value, this.tables.attribute);
    this.buffer.writeByte(0x22);
  }

  /** Fills lines with the attributes of a tag that starts a line. Later lines get one more indent. */
  private wrapAttributes(tagName: string, attributes: readonly SpelledAttribute[], end: string): void {
    const margin = this.margin + indentUnit(this.settings);
    let column = this.margin.length + 1 + tagName.length;
    for (const [index, attribute] of attributes.entries()) {
      const { name, value } = attribute;
      const width = name.length + (value === undefined ? 0 : 3 + this.tables.attribute.widthOf(value));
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
    // The checks keep this from the built-in methods. A user's method can get here.
    checkEncodable(text, this.output.charset, 'markup');
    throw new XMLError('invalid-character', 'An output method wrote a character that XML does not allow');
  }
}

/** The blanks of one level of indentation. */
export function indentUnit({ indent = '' }: Settings): string {
  return typeof indent === 'number' ? ' '.repeat(indent) : indent;
}
