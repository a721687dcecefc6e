import { type StreamWriter, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { flag, OptionSet } from '../../src/options/option-set.js';
import { checkWriter } from '../shared/check-arguments.js';
import { writeDeclaration, writeDoctype } from '../shared/prolog.js';
import { CharacterData, rangeOf } from './character-data.js';
import { DoctypeBuilder } from './doctype-builder.js';
import type { Locator, SAXHandler } from './handlers.js';
import { type LooseAttribute, TagWriter } from './tag-writer.js';

/** The options of `SAX2XMLStreamWriter`. */
export interface SAX2XMLStreamWriterOptions {
  /** Write a reference for each `startEntity`, in place of the content of the entity. Default: `false`. */
  keepEntityReferences?: boolean | undefined;
}

/** What only a writer to a stream has. */
type OptionalBackPressure = Partial<Pick<StreamWriter, 'needsDrain' | 'drain'>>;

const OPTIONS = new OptionSet<{ keepEntityReferences: boolean }>({ keepEntityReferences: flag(false) });
const NO_ATTRIBUTES: readonly LooseAttribute[] = [];
const EXTERNAL_SUBSET = '[dtd]';

/** A SAX2 handler that writes the events that it is given. Whatever the writer refuses, the event throws. */
export class SAX2XMLStreamWriter<Writer extends XMLStreamWriter = XMLStreamWriter> implements SAXHandler {
  /** The option `keepEntityReferences`, for the source to see. */
  readonly keepsEntityReferences: boolean;
  readonly #writer: Writer;
  readonly #tags: TagWriter;
  readonly #text: CharacterData;
  #locator: Locator | null = null;
  #doctype: DoctypeBuilder | undefined;
  #inDTD = false;
  /** The number of open entities whose content is not written. */
  #hiddenEntities = 0;
  #isPreserving = false;
  #isStarted = false;
  #closing: Promise<void> | undefined;

  constructor(writer: Writer, options: SAX2XMLStreamWriterOptions = {}) {
    checkWriter(writer);
    this.#writer = writer;
    this.keepsEntityReferences = OPTIONS.resolve(options).keepEntityReferences;
    this.#tags = new TagWriter(writer);
    this.#text = new CharacterData(writer);
  }

  /** The writer that takes the events. */
  getWriter(): Writer {
    return this.#writer;
  }

  /** The locator that the source gave, or `null`. */
  getDocumentLocator(): Locator | null {
    return this.#locator;
  }

  /** Whether the writer is one to a stream, and wants the source to await `drain`. */
  get needsDrain(): boolean {
    return (this.#writer as OptionalBackPressure).needsDrain ?? false;
  }

  /** Waits until the target of the writer has room. */
  async drain(): Promise<void> {
    await (this.#writer as OptionalBackPressure).drain?.();
  }

  /** Closes the writer, and returns its promise. Later events are `invalid-state`. */
  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  /** Aborts the writer, so that its target never takes the output for whole. `close` then rejects with `error`. */
  fatalError(error: Error): void {
    if (this.#closing) return;
    this.#closing = this.#abort(error);
    // The source reports the error too, so nobody is bound to call close.
    this.#closing.catch(() => {});
  }

  /** Whether `close` or `fatalError` was called. */
  isClosed(): boolean {
    return this.#closing !== undefined;
  }

  setDocumentLocator(locator: Locator): void {
    this.#locator = locator;
  }

  /** Writes the XML declaration, unless the writer already has output. */
  startDocument(): void {
    this.#markup(() => {
      if (this.#isStarted) throw new XMLError('invalid-state', 'startDocument came twice', 'Send endDocument first.');
      const version = this.#locator?.getXMLVersion?.() === '1.1' ? '1.1' : undefined;
      writeDeclaration({ version, standalone: this.#locator?.getStandalone?.() }, this.#writer);
      this.#isStarted = true;
    });
  }

  /** Ends the document, unless the events went into an element that the writer already had open. */
  endDocument(): void {
    this.#markup(() => {
      this.#tags.endAll();
      this.#isStarted = false;
      if (this.#writer.depth === 0) this.#writer.writeEndDocument();
    });
  }

  startPrefixMapping(prefix: string, uri: string): void {
    this.#markup(() => this.#tags.map(prefix, uri));
  }

  endPrefixMapping(prefix: string): void {
    this.#event(() => this.#tags.unmap(prefix));
  }

  // The three frequent events make no closure, which gains 20% on writing SAX events.
  startElement(uri: string, localName: string, qName: string, attributes?: readonly LooseAttribute[] | null): void {
    if (!this.#takesEvent()) return;
    try {
      this.#text.flush();
      if (this.#doctype) this.#writeDoctype(qName || localName);
      this.#tags.start(uri, localName, qName, attributes ?? NO_ATTRIBUTES);
      if (this.#isPreserving) this.#writer.preserveSpace();
    } catch (error) {
      throw atLocator(error, this.#locator);
    }
  }

  endElement(uri: string, localName: string, qName: string): void {
    if (!this.#takesEvent()) return;
    try {
      this.#text.flush();
      this.#tags.end(uri, localName, qName);
    } catch (error) {
      throw atLocator(error, this.#locator);
    }
  }

  characters(text: string, start?: number, length?: number): void {
    if (!this.#takesEvent()) return;
    try {
      this.#text.add(rangeOf(text, start, length));
    } catch (error) {
      throw atLocator(error, this.#locator);
    }
  }

  ignorableWhitespace(text: string, start?: number, length?: number): void {
    if (!this.#inDTD) this.characters(text, start, length);
  }

  processingInstruction(target: string, data?: string | null): void {
    this.#anywhere((writer) => writer.writeProcessingInstruction(target, data || undefined));
  }

  comment(text: string, start?: number, length?: number): void {
    this.#anywhere((writer) => writer.writeComment(rangeOf(text, start, length)));
  }

  startCDATA(): void {
    this.#event(() => this.#text.startSection());
  }

  endCDATA(): void {
    this.#event(() => this.#text.endSection());
  }

  /** Writes a reference to the entity. */
  skippedEntity(name: string): void {
    this.#markup(() => {
      if (name.startsWith('%')) this.#declarations().parameterReference(name);
      else if (name !== EXTERNAL_SUBSET) this.#writer.writeEntityRef(name);
    });
  }

  startEntity(name: string): void {
    this.#checkOpen();
    // The DOCTYPE names the external subset, so its declarations do not belong in the internal one.
    if (this.#hiddenEntities > 0 || this.keepsEntityReferences || name === EXTERNAL_SUBSET) {
      this.skippedEntity(name);
      this.#hiddenEntities++;
    }
  }

  endEntity(_name: string): void {
    this.#checkOpen();
    if (this.#hiddenEntities > 0) this.#hiddenEntities--;
  }

  startDTD(name: string, publicId?: string | null, systemId?: string | null): void {
    this.#markup(() => {
      const head = {
        name,
        publicId: publicId || undefined,
        systemId: publicId ? (systemId ?? undefined) : systemId || undefined,
      };
      this.#doctype = new DoctypeBuilder(this.#writer, head);
      this.#inDTD = true;
    });
  }

  endDTD(): void {
    this.#markup(() => {
      if (!this.#inDTD) throw new XMLError('invalid-state', 'endDTD has no start', 'Send startDTD first.');
      this.#writeDoctype('');
    });
  }

  elementDecl(name: string, model: string): void {
    this.#markup(() => this.#declarations().element(name, model));
  }

  attributeDecl(elementName: string, name: string, type: string, mode: string | null, value: string | null): void {
    this.#markup(() => this.#declarations().attribute(elementName, name, type, mode, value));
  }

  internalEntityDecl(name: string, value: string): void {
    this.#markup(() => this.#declarations().internalEntity(name, value));
  }

  externalEntityDecl(name: string, publicId: string | null, systemId: string): void {
    this.#markup(() => this.#declarations().externalEntity(name, publicId, systemId));
  }

  notationDecl(name: string, publicId: string | null, systemId: string | null): void {
    this.#markup(() => this.#declarations().notation(name, publicId, systemId));
  }

  unparsedEntityDecl(name: string, publicId: string | null, systemId: string, notationName: string): void {
    this.#markup(() => this.#declarations().externalEntity(name, publicId, systemId, notationName));
  }

  /** Until `endNonEscaping`, writes character data as it is, unchecked. */
  startNonEscaping(): void {
    this.#markup(() => {
      this.#text.isRaw = true;
    });
  }

  endNonEscaping(): void {
    this.#markup(() => {
      this.#text.isRaw = false;
    });
  }

  /** Turns indentation off in the open element, and in those that start before `endPreserving`. */
  startPreserving(): void {
    this.#markup(() => {
      this.#isPreserving = true;
      if (this.#writer.depth > 0) this.#writer.preserveSpace();
    });
  }

  endPreserving(): void {
    this.#markup(() => {
      this.#isPreserving = false;
    });
  }

  /** Whether events are written now. Throws if the handler is closed. */
  #takesEvent(): boolean {
    if (this.#closing) this.#checkOpen();
    return this.#hiddenEntities === 0;
  }

  #event(write: () => void): void {
    if (!this.#takesEvent()) return;
    try {
      write();
    } catch (error) {
      throw atLocator(error, this.#locator);
    }
  }

  /** An event that ends the character data before it. */
  #markup(write: () => void): void {
    this.#event(() => {
      this.#text.flush();
      write();
    });
  }

  /** An event that can stand both in content and in the DTD. */
  #anywhere(write: (writer: XMLStreamWriter) => void): void {
    this.#markup(() => (this.#inDTD ? this.#declarations().markup(write) : write(this.#writer)));
  }

  #declarations(): DoctypeBuilder {
    if (!this.#inDTD && this.#tags.depth > 0) {
      throw new XMLError('invalid-state', 'A declaration came inside an element', 'Send it after startDTD.');
    }
    this.#doctype ??= new DoctypeBuilder(this.#writer);
    return this.#doctype;
  }

  #writeDoctype(rootName: string): void {
    const doctype = this.#doctype;
    this.#doctype = undefined;
    this.#inDTD = false;
    if (!doctype) return;
    // Inside an element of the source it is misplaced, which the writer says.
    if (this.#tags.depth > 0) this.#writer.writeDTD(doctype.build(rootName));
    else writeDoctype(doctype.build(rootName), this.#writer);
  }

  #checkOpen(): void {
    if (!this.#closing) return;
    throw atLocator(
      new XMLError('invalid-state', 'The handler is closed', 'Make a new one for each document.'),
      this.#locator,
    );
  }

  #close(): Promise<void> {
    try {
      this.#text.flush();
    } catch (error) {
      return this.#abort(atLocator(error, this.#locator));
    }
    return this.#writer.close();
  }

  async #abort(error: unknown): Promise<void> {
    await this.#writer.abort(error);
    throw error;
  }
}

/** `error` with the place that a source's locator gives, if it is an `XMLError` without one. */
export function atLocator(error: unknown, locator: Locator | null): unknown {
  if (!(error instanceof XMLError) || error.line !== undefined || !locator) return error;
  const line = locator.getLineNumber();
  const column = locator.getColumnNumber();
  return line > 0 ? error.at({ line, column: column > 0 ? column : undefined }) : error;
}
