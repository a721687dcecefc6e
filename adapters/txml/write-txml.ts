import type { ParseOptions } from 'txml/txml';
import { replaceEach } from '../../src/engine/text-builder.js';
import { createReader, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { normalizeLineEnds } from '../../src/syntax/line-ends.js';
import { NC_NAME } from '../../src/syntax/names.js';
import { checkOptions, checkWriter } from '../shared/check-arguments.js';
import { writeDoctype, writeInstruction } from '../shared/prolog.js';
import { pseudoAttribute, type Undecoded, writeUndecoded, writeUndecodedAttribute } from '../shared/references.js';
import { copyWithTxml } from './copy-with-txml.js';
import { fromSimplified, type Reading, type TxmlNode, walk } from './walk.js';

/**
 * Writes what txml's `parse` returned, or one node of it, and leaves the writer open. `parserOptions` are those that
 * it was parsed with: they say whether its strings still hold references, and whether one can be a comment.
 */
export function writeTxml(
  nodes: TxmlNode | string | readonly (TxmlNode | string)[],
  writer: XMLStreamWriter,
  parserOptions: Readonly<ParseOptions> = {},
): void {
  checkWriter(writer);
  const top = checkOptions(parserOptions).simplify ? fromSimplified(nodes) : [nodes].flat();
  walk(top, writer, new TreeReading(writer, parserOptions));
}

class TreeReading implements Reading {
  private readonly writer: XMLStreamWriter;
  private readonly undecoded: Undecoded;
  private readonly hasComments: boolean;
  private isInProlog = true;

  constructor(writer: XMLStreamWriter, { decodeEntities, keepComments }: Readonly<ParseOptions>) {
    this.writer = writer;
    this.undecoded = decodeEntities ? 'none' : 'all';
    this.hasComments = Boolean(keepComments);
  }

  string(node: string, parent: TxmlNode | undefined): void {
    const { writer } = this;
    // txml leaves the byte order mark and the line ends of the source as they are.
    const source = this.isInProlog ? node.replace(/^\ufeff/, '') : node;
    const text = source.includes('\r') ? replaceEach(source, /\r\n/g, () => '\n') : source;
    if (parent && isRawText(parent)) this.rawText(text);
    else if (this.hasComments && isComment(text)) writer.writeComment(text.slice(4, -3));
    else if (this.isInProlog && /^!DOCTYPE\s/i.test(text)) writeDoctype(`<!DOCTYPE${text.slice(8)}>`, writer);
    else if (this.undecoded === 'none') writer.writeCharacters(text);
    else writeUndecoded(normalizeLineEnds(source, '1.0'), 'all', writer, (name) => this.entity(name));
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
      if (typeof value === 'string') writeUndecodedAttribute(name, value, this.undecoded, writer);
      else if (value !== undefined) writer.writeAttribute(name, value ?? '');
    }
    return true;
  }

  /** In a well-formed document, what looks like a reference to an undeclared entity stood in CDATA. */
  private entity(name: string): void {
    try {
      this.writer.writeEntityRef(name);
    } catch (error) {
      if (!(error instanceof XMLError && error.code === 'undeclared-entity')) throw error;
      this.writer.writeCharacters(`&${name};`);
    }
  }

  /** In XML the source of a `script` or `style` is content like any other. In HTML, it need not be well-formed. */
  private rawText(source: string): void {
    if (/[<&]/.test(source) && isContent(source)) copyWithTxml(source, this.writer);
    else this.writer.writeCharacters(source);
  }

  private instructionData({ attributes = {}, children = [] }: TxmlNode): string {
    const pseudoAttributes = Object.entries(attributes).map(([name, value]) =>
      value === null ? withoutEnd(name) : pseudoAttribute(name, String(value), this.undecoded),
    );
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

/** Whether `source` is well-formed content, whatever prefixes and entities the document around it declares. */
function isContent(source: string): boolean {
  const prefixes = new Set(source.match(new RegExp(`(?<=[< \\t\\n])(?!xml(?:ns)?:)${NC_NAME}(?=:)`, 'gu')));
  const declarations = Array.from(prefixes, (prefix, index) => ` xmlns:${prefix}="urn:${index}"`).join('');
  // The source is in memory already. With an external subset, any entity may be declared.
  const limits = { depth: Infinity, attributes: Infinity, tokenLength: Infinity };
  try {
    const reader = createReader(`<!DOCTYPE a SYSTEM "a"><a${declarations}>${source}</a>`, { limits });
    while (reader.hasNext()) reader.next();
    return true;
  } catch (error) {
    if (error instanceof XMLError && error.code === 'not-well-formed') return false;
    throw error;
  }
}
