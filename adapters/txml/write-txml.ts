import type { ParseOptions } from 'txml/txml';
import type { XMLStreamWriter } from '../../src/index.js';
import { copyWithTxml } from './copy-with-txml.js';
import { isContent, writeInstruction } from './markup.js';
import { sourceValue, writeSourceText } from './source-text.js';
import { type Reading, type TxmlNode, walk } from './walk.js';

/**
 * Writes what txml's `parse` returned, or one node of it, and leaves the writer open. `parserOptions` are those that
 * it was parsed with: they say whether its strings still hold references, and whether one can be a comment.
 */
export function writeTxml(
  nodes: TxmlNode | string | readonly (TxmlNode | string)[],
  writer: XMLStreamWriter,
  parserOptions: Readonly<ParseOptions> = {},
): void {
  walk(Array.isArray(nodes) ? nodes : [nodes], writer, new TreeReading(writer, parserOptions));
}

class TreeReading implements Reading {
  private readonly writer: XMLStreamWriter;
  private readonly isDecoded: boolean;
  private readonly hasComments: boolean;
  private isInProlog: boolean;

  constructor(writer: XMLStreamWriter, { decodeEntities, keepComments }: Readonly<ParseOptions>) {
    this.writer = writer;
    this.isDecoded = Boolean(decodeEntities);
    this.hasComments = Boolean(keepComments);
    this.isInProlog = true;
  }

  string(node: string, parent: TxmlNode | undefined): void {
    const { writer } = this;
    // txml leaves the byte order mark and the line ends of the source as they are.
    const text = (this.isInProlog ? node.replace(/^\ufeff/, '') : node).replaceAll('\r\n', '\n');
    if (parent && isRawText(parent)) this.rawText(text);
    else if (this.hasComments && isComment(text)) writer.writeComment(text.slice(4, -3));
    else if (this.isInProlog && /^!DOCTYPE\s/i.test(text)) writer.writeDTD(`<!DOCTYPE${text.slice(8)}>`);
    else if (this.isDecoded) writer.writeCharacters(text);
    else writeSourceText(text, writer);
  }

  start(node: TxmlNode): boolean {
    const { writer } = this;
    if (node.tagName.startsWith('?')) {
      writeInstruction(withoutEnd(node.tagName.slice(1)), this.instructionData(node), writer);
      return false;
    }
    this.isInProlog = false;
    writer.writeStartElement(node.tagName);
    for (const [name, value] of Object.entries(node.attributes ?? {})) {
      if (typeof value === 'string') writer.writeAttribute(name, this.isDecoded ? value : sourceValue(name, value));
      else if (value !== undefined) writer.writeAttribute(name, value ?? '');
    }
    return true;
  }

  /** In XML the source of a `script` or `style` is content like any other. In HTML, it need not be well-formed. */
  private rawText(source: string): void {
    if (/[<&]/.test(source) && isContent(source)) copyWithTxml(source, this.writer);
    else this.writer.writeCharacters(source);
  }

  private instructionData({ attributes = {}, children = [] }: TxmlNode): string {
    const pseudoAttributes = Object.entries(attributes).map(([name, value]) => {
      if (value === null) return withoutEnd(name);
      const source = this.isDecoded ? String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;') : String(value);
      return `${name}="${source.replaceAll('"', '&quot;')}"`;
    });
    return [...pseudoAttributes, ...children].join(' ');
  }
}

/** txml does not parse what is in these two elements, whatever its options. */
function isRawText({ tagName, children }: TxmlNode): boolean {
  return (tagName === 'script' || tagName === 'style') && children?.length === 1;
}

/** A name at the end of an instruction takes the `?` of `?>` with it. */
function withoutEnd(name: string): string {
  return name.replace(/\?$/, '');
}

function isComment(text: string): boolean {
  return text.startsWith('<!--') && text.length >= 7 && text.indexOf('-->', 4) === text.length - 3;
}
