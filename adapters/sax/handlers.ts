import { XMLError } from '../../src/index.js';

/** An attribute of a SAX2 element. A source without namespace processing leaves `uri` and `localName` empty. */
export interface SAXAttribute {
  readonly uri: string;
  readonly localName: string;
  readonly qName: string;
  readonly value: string;
  /** `false` if the value is a default from the DTD. */
  readonly specified?: boolean | undefined;
}

/**
 * Where the source stands: `parseSAX` at the start of the event, saxes and sax where they have read to.
 * Lines and columns count from 1; -1 means unknown.
 */
export interface Locator {
  getLineNumber(): number;
  getColumnNumber(): number;
  getPublicId?(): string | null;
  getSystemId?(): string | null;
  /** The version in the XML declaration, as in SAX's `Locator2`. Known from `startDocument` on. */
  getXMLVersion?(): string | null;
  /** The encoding of the source, as in SAX's `Locator2`. */
  getEncoding?(): string | null;
  /** What the XML declaration says about `standalone`, if anything. */
  getStandalone?(): boolean | undefined;
}

/** The content of a document (SAX2). Without `start` and `length`, character data is the whole of `text`. */
export interface ContentHandler {
  setDocumentLocator?(locator: Locator): void;
  startDocument?(): void;
  endDocument?(): void;
  /** Comes before the `startElement` that declares it. The prefix `''` is the default namespace. */
  startPrefixMapping?(prefix: string, uri: string): void;
  endPrefixMapping?(prefix: string): void;
  startElement?(uri: string, localName: string, qName: string, attributes: readonly SAXAttribute[]): void;
  endElement?(uri: string, localName: string, qName: string): void;
  characters?(text: string, start?: number, length?: number): void;
  ignorableWhitespace?(text: string, start?: number, length?: number): void;
  processingInstruction?(target: string, data: string | null): void;
  /** A reference that was not expanded. The name of a parameter entity starts with `%`. */
  skippedEntity?(name: string): void;
}

/** Comments, and the bounds of the DTD, of entities and of CDATA sections (SAX2). */
export interface LexicalHandler {
  startDTD?(name: string, publicId: string | null, systemId: string | null): void;
  endDTD?(): void;
  /** The name of a parameter entity starts with `%`, and that of the external subset is `[dtd]`. */
  startEntity?(name: string): void;
  endEntity?(name: string): void;
  startCDATA?(): void;
  endCDATA?(): void;
  comment?(text: string, start?: number, length?: number): void;
}

/** The declarations of elements, attributes and parsed entities (SAX2). */
export interface DeclHandler {
  elementDecl?(name: string, model: string): void;
  /** `mode` is `#IMPLIED`, `#REQUIRED`, `#FIXED` or `null`, and `value` is the default, not escaped. */
  attributeDecl?(elementName: string, name: string, type: string, mode: string | null, value: string | null): void;
  /** `value` is the replacement text. The name of a parameter entity starts with `%`. */
  internalEntityDecl?(name: string, value: string): void;
  externalEntityDecl?(name: string, publicId: string | null, systemId: string): void;
}

/** The declarations of notations and unparsed entities (SAX2). */
export interface DTDHandler {
  notationDecl?(name: string, publicId: string | null, systemId: string | null): void;
  unparsedEntityDecl?(name: string, publicId: string | null, systemId: string, notationName: string): void;
}

/** The faults of a source (SAX2). No event follows a `fatalError`. */
export interface ErrorHandler {
  warning?(error: Error): void;
  error?(error: Error): void;
  fatalError?(error: Error): void;
}

/** The content of a document in SAX1, which knows nothing of namespaces. */
export interface DocumentHandler {
  setDocumentLocator?(locator: Locator): void;
  startDocument?(): void;
  endDocument?(): void;
  startElement?(name: string, attributes: readonly Pick<SAXAttribute, 'qName' | 'value'>[]): void;
  endElement?(name: string): void;
  characters?(text: string, start?: number, length?: number): void;
  ignorableWhitespace?(text: string, start?: number, length?: number): void;
  processingInstruction?(target: string, data: string | null): void;
}

/** One object that takes any of the SAX2 events. It implements only what it needs. */
export interface SAXHandler extends ContentHandler, LexicalHandler, DeclHandler, DTDHandler, ErrorHandler {
  /** Until `endNonEscaping`, character data is markup. */
  startNonEscaping?(): void;
  endNonEscaping?(): void;
  /** Until `endPreserving`, nothing is to be indented. */
  startPreserving?(): void;
  endPreserving?(): void;
  /** Tells a source that the handler wants references to entities, and not only their content. */
  readonly keepsEntityReferences?: boolean;
  /** Asks an asynchronous source to await `drain` before it goes on. */
  readonly needsDrain?: boolean;
  drain?(): Promise<void>;
}

/** Every method of a handler is optional, so without this check a wrong argument would swallow the document. */
export function checkHandler(handler: SAXHandler): SAXHandler {
  if (typeof handler !== 'object' || handler === null) {
    throw new XMLError('invalid-value', 'A SAX handler is missing', 'Pass an object with methods such as characters.');
  }
  if (!('writeStartElement' in handler)) return handler;
  throw new XMLError('invalid-value', 'A writer is not a SAX handler', 'Pass new SAX2XMLStreamWriter(writer).');
}
