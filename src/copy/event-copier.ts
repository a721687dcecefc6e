import { bindingsInForce, type Declarations } from '../contracts/internal-cursor.js';
import type { EventType } from '../contracts/xml-reader.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { declarationName } from '../namespaces/bindings.js';
import type { Cursor } from '../reader/cursors/cursor.js';
import { quote, XMLError } from '../syntax/errors.js';
import type { Writer } from '../writer/writer.js';

/** A start tag that was copied and whose end is still to come. */
interface CopiedStart {
  readonly outer: CopiedStart | undefined;
  readonly readerDepth: number;
  readonly serial: number;
  /** The writer's depth inside the element. */
  readonly writerDepth: number;
  /** The reader's declarations in scope, if the writer has them all. */
  readonly declarations: Declarations | undefined;
}

/**
 * Writes the events of one reader to one writer. The caller may write some events itself and drop others, so it
 * keeps track of the start tags that it copied: an end tag must never end the wrong element.
 */
export class EventCopier {
  private readonly reader: Cursor;
  private readonly writer: XMLStreamWriter & Partial<Pick<Writer, 'isPristine' | 'keepsDoctype'>>;
  /** The number of the writer's elements that are around the document, and not the copy's to end. */
  private base = 0;
  private copied: CopiedStart | undefined = undefined;
  private hasCopiedDoctype = false;

  constructor(reader: Cursor, writer: XMLStreamWriter) {
    this.reader = reader;
    this.writer = writer;
    if (reader.tokenizer.elements.started === 0) this.base = writer.depth;
  }

  /** Writes the current event. */
  copy(type: EventType | undefined): void {
    const { reader, writer } = this;
    if (type === 'characters') writer.writeCharacters(reader.text);
    else if (type === 'startElement') this.copyStartTag(false);
    else if (type === 'endElement') this.copyEndTag();
    else if (type === 'cdata') writer.writeCData(reader.text);
    else if (type === 'comment') writer.writeComment(reader.text);
    else if (type === 'processingInstruction') writer.writeProcessingInstruction(reader.name, reader.text);
    else if (type === 'entityReference') this.copyReference();
    else if (type !== undefined) this.copyOuter(type);
    else throw new XMLError('invalid-state', 'The reader is before its first event', 'Call next first.');
  }

  /** With `bringsBindings`, also declares the namespaces of the elements around it that the writer lacks. */
  copyStartTag(bringsBindings: boolean): void {
    const { reader, writer } = this;
    const { attributes, elements } = reader.tokenizer;
    const { depth, declarationsInScope: declarations } = reader;
    const outer = this.innermostCopied(depth - 1);
    const inherited = declarations?.depth === depth ? declarations.outer : declarations;
    const hasInherited = !inherited || (inherited === outer?.declarations && writer.depth === outer.writerDepth);

    writer.writeStartElement(reader.prefix, reader.localName, reader.namespaceURI);
    if (bringsBindings && !hasInherited) this.bringBindings(inherited);
    const count = this.hasCopiedDoctype && writer.keepsDoctype ? attributes.specifiedCount : attributes.count;
    for (let at = 0; at < count; at++) {
      const { name, prefix, localName, declares } = attributes.names[at];
      if (prefix === '' || declares !== undefined) writer.writeAttribute(name, attributes.values[at]);
      else writer.writeAttribute(prefix, attributes.uris[at], localName, attributes.values[at]);
    }
    this.copied = {
      outer,
      readerDepth: depth,
      serial: elements.started,
      writerDepth: writer.depth,
      declarations: hasInherited || bringsBindings ? declarations : undefined,
    };
  }

  private bringBindings(inherited: Declarations | undefined): void {
    const bindings = bindingsInForce(inherited);
    for (const { prefix } of this.reader.namespaces) bindings.delete(prefix);
    for (const [prefix, uri] of bindings) {
      if (uri !== '') this.writer.writeAttribute(declarationName(prefix), uri);
    }
  }

  private copyEndTag(): void {
    const { reader, writer } = this;
    const { depth } = reader;
    const start = this.innermostCopied(depth);
    const isOwn = start?.readerDepth === depth;
    // Where the caller wrote a start tag in place of the one that was read, this ends the caller's.
    if (isOwn ? writer.depth !== start.writerDepth : writer.depth <= (start?.writerDepth ?? this.base)) {
      const problem = isOwn
        ? `The end tag of ${quote(reader.name)} does not match the element that the writer has open`
        : `The end tag of ${quote(reader.name)} is copied, but no start tag was written for it`;
      const advice =
        'Copy or leave out both tags of an element, and end what you start. ' +
        'To drop or replace a whole element, move past it with skipElement, getElementText or readElement.';
      throw reader.located(new XMLError('invalid-state', problem, advice));
    }
    if (reader.isEmptyElement) writer.writeEndElement();
    else writer.writeFullEndElement();
    this.copied = isOwn ? start.outer : start;
  }

  /** The innermost copied start tag, up to `depth`, whose element the reader is still in. */
  private innermostCopied(depth: number): CopiedStart | undefined {
    const { stack } = this.reader.tokenizer.elements;
    let start = this.copied;
    while (start && (start.readerDepth > depth || stack[start.readerDepth].serial !== start.serial)) {
      start = start.outer;
    }
    return start;
  }

  /** Away from its DOCTYPE, a name could mean something else, or nothing. */
  private copyReference(): void {
    const { reader, writer } = this;
    if (!this.hasCopiedDoctype && reader.tokenizer.hasEntityText) writer.writeCharacters(reader.text);
    else writer.writeEntityRef(reader.name);
  }

  /** What only a whole document has is left out of an open element or a fragment. */
  private copyOuter(type: EventType): void {
    const { reader, writer } = this;
    if (writer.depth > 0 || writer.getProperty('fragment')) return;
    if (type === 'space') writer.writeCharacters(reader.text);
    else if (type === 'endDocument') writer.writeEndDocument();
    else if (type === 'doctype') {
      writer.writeDTD(reader.text);
      this.hasCopiedDoctype = true;
    } else if (reader.text !== '' && writer.isPristine !== false) {
      writer.writeStartDocument({ version: reader.version, standalone: reader.standalone });
    }
  }
}
