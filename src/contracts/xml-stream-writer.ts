import type { XMLVersion } from '../syntax/characters.js';
import type { Name } from '../syntax/names.js';
import type { Doctype } from './emitter.js';

/** What can be written as text. Numbers are plain decimals, a `Date` is its ISO string, and bytes are base64. */
export type Value = string | number | bigint | boolean | Date | URL | Uint8Array;

/** Attributes by name. Those that are `null` or `undefined` are skipped. */
export type AttributeRecord = Readonly<Record<string, Value | null | undefined>>;

/** Looks up namespace bindings. The prefix `''` is the default namespace. */
export interface NamespaceContext {
  /** The namespace of `prefix`, or `null`. */
  getNamespaceURI(prefix: string): string | null;
  /** A prefix of `namespaceURI`, or `null`. */
  getPrefix(namespaceURI: string): string | null;
  /** Every prefix of `namespaceURI`. */
  getPrefixes(namespaceURI: string): Iterable<string>;
}

/** The parts of an XML declaration. */
export interface StartDocumentOptions {
  version?: XMLVersion | undefined;
  encoding?: string | undefined;
  standalone?: boolean | undefined;
}

/**
 * The StAX writer. Its output is well-formed, or the call throws an `XMLError`; a call that throws has written
 * nothing and changed nothing. Do not implement this interface, since it can grow: implement `Emitter`.
 */
export interface XMLStreamWriter {
  /** The number of open elements. */
  readonly depth: number;

  /** Writes the XML declaration. It must be the first call. */
  writeStartDocument(version?: XMLVersion): this;
  /** Writes the XML declaration, and sets the encoding and version where the options name none. */
  writeStartDocument(encoding: string, version: XMLVersion): this;
  /** Writes the XML declaration, and sets those of its parts that the options do not name. */
  writeStartDocument(declaration: StartDocumentOptions): this;
  /** Checks and writes the DOCTYPE, given as its whole text or by its parts. */
  writeDTD(doctype: string | Doctype): this;

  /** Starts an element. A string is written as typed, and takes the default namespace in scope. */
  writeStartElement(name: Name): this;
  /** Starts an element in a namespace, with a prefix that the writer chooses. */
  writeStartElement(namespaceURI: string, localName: string): this;
  /** Starts an element in a namespace, with this prefix. */
  writeStartElement(prefix: string, localName: string, namespaceURI: string): this;
  /** Writes an element without content. It takes attributes, and needs no end call. */
  writeEmptyElement(name: Name): this;
  /** Writes an empty element in a namespace, with a prefix that the writer chooses. */
  writeEmptyElement(namespaceURI: string, localName: string): this;
  /** Writes an empty element in a namespace, with this prefix. */
  writeEmptyElement(prefix: string, localName: string, namespaceURI: string): this;
  /** Writes a whole element: its start, attributes, text and end. */
  writeElement(name: Name, value: Value, attributes?: AttributeRecord): this;
  /** Like `writeElement`, but writes nothing for `null` and `undefined`. */
  writeOptionalElement(name: Name, value: Value | null | undefined, attributes?: AttributeRecord): this;
  /** Ends the open element. Given a `name`, throws `invalid-state` unless that is the open element. */
  writeEndElement(name?: Name): this;
  /** Ends the open element with an end tag, also when it is empty. */
  writeFullEndElement(): this;
  /** Ends every open element, and the document. */
  writeEndDocument(): this;

  /** Adds an attribute to the start tag just written. `xmlns` and `xmlns:p` declare a namespace. */
  writeAttribute(name: Name, value: Value): this;
  /** Adds an attribute in a namespace, with a prefix that the writer chooses. */
  writeAttribute(namespaceURI: string, localName: string, value: Value): this;
  /** Adds an attribute in a namespace, with this prefix unless the tag uses it for another. */
  writeAttribute(prefix: string, namespaceURI: string, localName: string, value: Value): this;
  /** Adds all of the attributes, or none. */
  writeAttributes(attributes: AttributeRecord): this;
  /** Declares a prefix on the start tag just written. */
  writeNamespace(prefix: string, namespaceURI: string): this;
  /** Declares the default namespace on the start tag just written. */
  writeDefaultNamespace(namespaceURI: string): this;

  /** Writes `length` characters of `text` from the index `start`, as StAX does. */
  writeCharacters(text: string, start: number, length: number): this;
  /** Writes text. Bytes written in succession are one base64 value. An empty string writes nothing. */
  writeCharacters(value: Value): this;
  /** Writes a CDATA section, split around whatever it cannot hold. */
  writeCData(text: string): this;
  /** Writes a comment. */
  writeComment(text: string): this;
  /** Writes a processing instruction. */
  writeProcessingInstruction(target: string, data?: string): this;
  /** Writes a reference to a predefined entity, or to one that the DOCTYPE declares. */
  writeEntityRef(name: string): this;
  /** Writes markup as it is. It is not checked, and so is refused under a schema. */
  writeRaw(markup: string): this;
  /** Turns indentation off inside the open element. */
  preserveSpace(): this;
  /**
   * Runs `calls`, which must be synchronous and end the elements that it starts. If it throws, nothing was written,
   * and the error passes on.
   */
  atomically(calls: (writer: this) => unknown): this;

  /** Prefers `prefix` for a namespace until the open element ends. It is declared where it is first needed. */
  setPrefix(prefix: string, namespaceURI: string): this;
  /** Prefers to write a namespace without a prefix until the open element ends. */
  setDefaultNamespace(namespaceURI: string): this;
  /** The prefix that is bound to a namespace or preferred for it, or `null`. */
  getPrefix(namespaceURI: string): string | null;
  /** Gives the bindings that surround the output, which then need no declaration. Call it before any element. */
  setNamespaceContext(context: NamespaceContext): this;
  /** A live view of the bound and the preferred prefixes. */
  getNamespaceContext(): NamespaceContext;
  /** The value of an option that is in force. */
  getProperty(name: 'encoding' | 'mediaType' | 'version'): string;
  /** The value of an option that is in force. An unknown name is `invalid-option`. */
  getProperty(name: string): unknown;

  /** Hands on what is written so far, except a start tag that can still take attributes. */
  flush(): Promise<void>;
  /** Ends the document and the target. With elements open, aborts and rejects with `incomplete-document`. */
  close(): Promise<void>;
  /** Gives the document up, so that a target never takes it for whole. */
  abort(reason?: unknown): Promise<void>;
}

/** A writer that keeps its output in memory. */
export interface StringWriter extends XMLStreamWriter {
  /** The output. Throws `incomplete-document` while an element is open or there is no root. */
  toString(): string;
  /** The output in its encoding. Throws as `toString` does. */
  toBytes(): Uint8Array<ArrayBuffer>;
}

/** A writer to a stream. Write calls are synchronous; between them, `if (writer.needsDrain) await writer.drain()`. */
export interface StreamWriter extends XMLStreamWriter {
  /** Whether the target is full or has failed, or timers and I/O are due a turn. */
  readonly needsDrain: boolean;
  /** The size of the output so far, with what is still buffered. */
  readonly bytesWritten: number;
  /** Waits until the target has room. Rejects with the target's error. */
  drain(): Promise<void>;
}
