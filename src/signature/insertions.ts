import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { Original, type Piece } from '../edit/tokens/original.js';
import { XMLError } from '../errors/errors.js';
import { indexOfUnencodable } from '../methods/encoding-checks.js';
import { createStringWriter } from '../writer/string-writer.js';
import type { SignatureDocument } from './document.js';

/** Markup that is added to a document, which keeps every other byte. */
export class Insertions {
  private readonly original: Original;
  private readonly changes: { offset: number; markup: string; replaced: number }[] = [];

  constructor(private readonly document: SignatureDocument) {
    this.original = new Original(document.input, document.encoding, document.version);
    this.original.length = this.original.markLength + document.length;
  }

  /** What `calls` write, with references for the characters that the document's encoding lacks. */
  write(calls: (writer: XMLStreamWriter) => void): string {
    const { charset, version } = this.original;
    const encoding = charset.isUnicode ? undefined : charset.name;
    const writer = createStringWriter({ encoding, version, fragment: true, omitXMLDeclaration: true });
    calls(writer);
    return writer.toString();
  }

  /** Markup without text, with references in its values for the characters that the document's encoding lacks. */
  encodable(markup: string): string {
    const { charset } = this.original;
    const lacks = (text: string): boolean => !charset.isUnicode && indexOfUnencodable(text, charset) >= 0;
    if (!lacks(markup)) return markup;
    const toReference = (character: string): string => `&#${character.codePointAt(0)};`;
    const escaped = markup.replace(/"[^"]*"/g, (value) => value.replace(/\P{ASCII}/gu, toReference));
    if (!lacks(escaped)) return escaped;
    throw new XMLError('unencodable', `The prefix cannot be written in ${charset.name}`, 'Choose one in ASCII.');
  }

  /** Adds markup at an offset of the reader, in place of `replaced` characters. */
  add(offset: number, markup: string, replaced = 0): void {
    this.changes.push({ offset: this.original.markLength + offset, markup, replaced });
  }

  /** The document with the markup: bytes for bytes, and otherwise a string. */
  apply(): string | Uint8Array<ArrayBuffer> {
    const { original } = this;
    const pieces: Piece[] = [];
    let start = 0;
    for (const { offset, markup, replaced } of this.changes.sort((a, b) => a.offset - b.offset)) {
      pieces.push({ start, end: offset }, markup);
      start = offset + replaced;
    }
    pieces.push({ start, end: original.length });
    return typeof this.document.input === 'string' ? original.toText(pieces) : original.toBytes(pieces);
  }
}
