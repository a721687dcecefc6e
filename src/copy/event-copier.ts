import {
  bindingsInForce,
  type Declarations,
  type InternalCursor,
  type TagAttributes,
  UNKNOWN_ENTITY_MARK,
  type ValuePart,
  xmlAttributesInForce,
} from '../contracts/internal-cursor.js';
import { asInternalWriter, type InternalWriter } from '../contracts/internal-writer.js';
import type { EventType } from '../contracts/xml-reader.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { inheritBindings, inheritXMLAttributes } from '../namespaces/inheritance.js';
import { unknownEntity } from '../reader/tokenizer/entities.js';
import { asksToPreserveSpace } from '../syntax/xml-space.js';

/** What a copier reads of an event: a cursor has it, and so does a stand-in for an event object. */
export type CopySource = Pick<
  InternalCursor,
  | ('name' | 'prefix' | 'localName' | 'namespaceURI' | 'tag' | 'isEmptyElement' | 'text' | 'hasEntityText')
  | ('version' | 'standalone' | 'depth' | 'declarationsInScope' | 'serialAt' | 'located' | 'attributeParts')
>;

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
  /** The writer, unless it is a user's stand-in for one. */
  private readonly internal: InternalWriter | undefined;
  private copied: CopiedStart | undefined = undefined;
  private hasCopiedDoctype = false;

  /** `base` is the number of the writer's elements that are around the document, and not the copy's to end. */
  constructor(
    private readonly reader: CopySource,
    readonly writer: XMLStreamWriter,
    private readonly base: number,
  ) {
    this.internal = asInternalWriter(writer);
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

  /**
   * A function like `copy`, for a caller that gives it every event from here on and writes nothing itself. The tags of
   * elements that start from here on are sure to match, and each can go to the writer in one piece.
   */
  copyEvery(cursor: InternalCursor): (type: EventType) => void {
    const { writer } = this;
    const internal = this.internal?.takesShortcuts(writer) ? this.internal : undefined;
    let open = 0;
    let isEndWritten = false;
    return (type) => {
      if (type === 'startElement') {
        const { tag } = cursor;
        const isPlain = tag.count === 0 || (tag.count === tag.specifiedCount && cursor.attributeParts() === undefined);
        const isWritten = isPlain && internal?.writeReadTag(cursor) === true;
        if (!isWritten) this.writeStartTag(undefined);
        isEndWritten = isWritten && cursor.isEmptyElement;
        open++;
      } else if (type === 'endElement' && open > 0) {
        if (!cursor.isEmptyElement) writer.writeFullEndElement();
        else if (!isEndWritten) writer.writeEndElement();
        open--;
      } else if (type === 'characters') writer.writeCharacters(cursor.text);
      else this.copy(type);
      const indentation = open > 0 ? cursor.takeIndentation() : '';
      if (indentation !== '' && !internal?.writeReadIndentation(indentation)) writer.writeCharacters(indentation);
    };
  }

  /** With `bringsInherited`, also writes what it has from the elements around it, where the writer lacks that. */
  copyStartTag(bringsInherited: boolean): void {
    const { reader, writer } = this;
    const { depth, declarationsInScope: declarations } = reader;
    const outer = this.innermostCopied(depth - 1);
    const inherited = declarations?.depth === depth ? declarations.outer : declarations;
    const hasInherited = !inherited || (inherited === outer?.declarations && writer.depth === outer.writerDepth);

    this.writeStartTag(bringsInherited && !hasInherited ? inherited : undefined);
    this.copied = {
      outer,
      readerDepth: depth,
      serial: reader.serialAt(depth),
      writerDepth: writer.depth,
      declarations: hasInherited || bringsInherited ? declarations : undefined,
    };
  }

  private writeStartTag(inherited: Declarations | undefined): void {
    const { reader, writer } = this;
    const { tag } = reader;
    writer.writeStartElement(reader.prefix, reader.localName, reader.namespaceURI);
    const replaced = inherited && this.bringInherited(inherited, tag);
    // The method auto knows only after the root's start tag whether the DOCTYPE is there to stand for the defaults.
    const count = this.hasCopiedDoctype && this.internal?.keepsDoctype ? tag.specifiedCount : tag.count;
    const parts = count > 0 ? reader.attributeParts() : undefined;
    for (let at = 0; at < count; at++) {
      const { name, prefix, localName, declares } = tag.names[at];
      if (name === replaced) continue;
      if (parts?.[at] && this.keepReferences(name, tag.values[at], parts[at] as ValuePart[])) continue;
      if (prefix === '' || declares !== undefined) writer.writeAttribute(name, tag.values[at]);
      else writer.writeAttribute(prefix, tag.uriAt(at), localName, tag.values[at]);
    }
    if (count < tag.count) this.completeDefaults(tag);
  }

  /** Writes an attribute with its references, where the DOCTYPE goes with them. Elsewhere their text must be known. */
  private keepReferences(name: string, value: string, parts: readonly ValuePart[]): boolean {
    const { internal } = this;
    const isKept = this.hasCopiedDoctype && internal?.takesShortcuts(this.writer) === true;
    if (isKept) internal.writeAttributeWithReferences(name, value, parts);
    else if (value.includes(UNKNOWN_ENTITY_MARK)) {
      const start = value.indexOf(UNKNOWN_ENTITY_MARK) + 1;
      throw this.reader.located(unknownEntity(value.slice(start, value.indexOf(';', start))));
    }
    return isKept;
  }

  /**
   * The DOCTYPE stands for the defaults. But the indenter has to hear of `xml:space`, and a prefix that the reader only
   * assumed needs a declaration.
   */
  private completeDefaults(tag: TagAttributes): void {
    const { writer } = this;
    let declared: Set<string | undefined> | undefined;
    for (let at = tag.specifiedCount; at < tag.count; at++) {
      const { name, prefix, declares } = tag.names[at];
      if (asksToPreserveSpace(name, tag.values[at])) writer.preserveSpace();
      if (prefix === '' || prefix === 'xml' || declares !== undefined) continue;
      declared ??= new Set(tag.names.slice(0, tag.count).map((name) => name.declares));
      if (declared.has(prefix) || writer.getNamespaceContext().getNamespaceURI(prefix) === tag.uriAt(at)) continue;
      writer.writeNamespace(prefix, tag.uriAt(at));
    }
  }

  /** Returns the name of an attribute of `tag` that this has replaced, if there is one. */
  private bringInherited(inherited: Declarations, tag: TagAttributes): string | undefined {
    const own = tag.names.slice(0, tag.count);
    const bindings = bindingsInForce(inherited);
    for (const { declares } of own) if (declares !== undefined) bindings.delete(declares);
    inheritBindings(this.writer, bindings);
    return inheritXMLAttributes(this.writer, () => ({
      outer: xmlAttributesInForce(inherited),
      own: own.map(({ name }, at) => [name, tag.values[at]]),
    }));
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
    const { reader } = this;
    let start = this.copied;
    while (start && (start.readerDepth > depth || reader.serialAt(start.readerDepth) !== start.serial)) {
      start = start.outer;
    }
    return start;
  }

  /** Away from its DOCTYPE, a name could mean something else, or nothing. */
  private copyReference(): void {
    const { reader, writer } = this;
    if (!this.hasCopiedDoctype && reader.hasEntityText) writer.writeCharacters(reader.text);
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
    } else if (reader.text !== '' && this.internal?.canStartDocument !== false) {
      writer.writeStartDocument({ version: reader.version, standalone: reader.standalone });
    }
  }
}
