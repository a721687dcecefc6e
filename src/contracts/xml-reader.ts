import type { DTDDeclaration, NotationDeclaration } from '../dtd/declarations.js';
import type { NamespaceBinding } from '../namespaces/bindings.js';
import type { XMLVersion } from '../syntax/characters.js';
import type { XMLElement } from '../tree/elements/element-tree.js';
import type { Doctype, ResolvedName } from './emitter.js';

/** The kinds of event. `space` is whitespace outside the root; `endElement` also follows `<a/>`. */
export type EventType =
  | 'startDocument'
  | 'doctype'
  | 'startElement'
  | 'endElement'
  | 'characters'
  | 'cdata'
  | 'space'
  | 'comment'
  | 'processingInstruction'
  | 'entityReference'
  | 'endDocument';

/** An attribute that was read. */
export interface ReaderAttribute extends ResolvedName {
  /** The value, with references replaced and whitespace normalised. */
  readonly value: string;
  /** False where the value is a default from the DOCTYPE. */
  readonly specified: boolean;
}

/** A place in the input. Columns and offsets count UTF-16 code units, and not a byte order mark. */
export interface ReaderLocation {
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
  /** From 0. */
  readonly offset: number;
}

/** A DOCTYPE that was read. `writeDTD` takes it as it is. */
export interface ReaderDoctype extends Doctype {
  readonly notations: readonly NotationDeclaration[];
  /** What the internal subset holds, in order. Of an entity or attribute, only the first declaration is listed. */
  readonly declarations: readonly DTDDeclaration[];
}

/** What both readers tell of the current event. Strings, arrays and objects stay valid after the reader moves on. */
export interface XMLCursor {
  /** The current event, or `undefined` before the first. */
  readonly eventType: EventType | undefined;
  /** The qualified name of an element, the target of an instruction, or the name of an entity or DOCTYPE. */
  readonly name: string;
  /** `name` without its prefix. */
  readonly localName: string;
  /** The prefix of an element, or `''`. */
  readonly prefix: string;
  /** The namespace of an element, or `''`. */
  readonly namespaceURI: string;
  /**
   * The text of character data, CDATA, space or a comment; the data of an instruction; the source of the XML
   * declaration or DOCTYPE; the text of an entity, where that is known and holds no markup. Otherwise `''`.
   */
  readonly text: string;
  /** The attributes of a start tag, without its namespace declarations. */
  readonly attributes: readonly ReaderAttribute[];
  /** The namespaces that an element declares, at its start and at its end. */
  readonly namespaces: readonly NamespaceBinding[];
  /** Whether the element that starts or ends was written as `<a/>`. */
  readonly isEmptyElement: boolean;
  /** Whether the event is character data, CDATA or space that holds only spaces, tabs and line breaks. */
  readonly isWhitespace: boolean;
  /** The number of open elements, counting the one that starts or ends: 1 at both tags of the root. */
  readonly depth: number;
  /** Where the event starts. For what comes out of an entity, where the reference starts. */
  readonly location: ReaderLocation;
  /** The version of XML. Like `encoding` and `standalone`, it is known from `startDocument` on. */
  readonly version: XMLVersion;
  /** The IANA name of the encoding in which bytes are read. For strings, the one declared, or `UTF-8`. */
  readonly encoding: string;
  /** What the XML declaration says, if anything. */
  readonly standalone: boolean | undefined;
  /** The DOCTYPE, from its event on. */
  readonly doctype: ReaderDoctype | undefined;

  /** The value of the attribute with this qualified name, or `null`. */
  getAttributeValue(name: string): string | null;
  /** The value of the attribute with this namespace (`''` for none) and local name, or `null`. */
  getAttributeValue(namespaceURI: string, localName: string): string | null;
  /** The namespace of `prefix` (`''` for the default), or `null` if it has none. */
  getNamespaceURI(prefix: string): string | null;
  /** Throws `invalid-state` unless the current event has this type, and this namespace and local name if given. */
  require(type: EventType, namespaceURI?: string | null, localName?: string | null): void;
}

/** A pull reader over a document in memory. Iterating it calls `next`. */
export interface XMLReader extends XMLCursor, Iterable<EventType> {
  /** Whether `endDocument` is still to come. */
  hasNext(): boolean;
  /** Moves to the next event. After an error, throws that error again. */
  next(): EventType;
  /** Moves to the next start or end tag. Text on the way that is not blank is `invalid-content`. */
  nextTag(): 'startElement' | 'endElement';
  /** From a start tag, moves to its end and returns the text between. A child element is `invalid-content`. */
  getElementText(): string;
  /** From a start tag, moves to its end. What is skipped is still checked. */
  skipElement(): void;
  /** From a start tag, moves to its end and returns the element as a tree. */
  readElement(): XMLElement;
}

/**
 * A pull reader over a stream. The fast loop is `while (await reader.fill()) while (reader.hasBuffered())
 * reader.next()`; `for await` works too. Moving while another move is pending is `invalid-state`.
 */
export interface XMLStreamReader extends XMLCursor, AsyncIterable<EventType> {
  /** Reads until an event is buffered, without moving. False once `endDocument` has been returned. */
  fill(): Promise<boolean>;
  /** Whether `next` can be called. */
  hasBuffered(): boolean;
  /** Moves to the next event, which must be buffered. After an error, throws that error again. */
  next(): EventType;
  /** Moves to the next start or end tag. Text on the way that is not blank is `invalid-content`. */
  nextTag(): Promise<'startElement' | 'endElement'>;
  /** From a start tag, moves to its end and returns the text between. A child element is `invalid-content`. */
  getElementText(): Promise<string>;
  /** From a start tag, moves to its end. What is skipped is still checked. */
  skipElement(): Promise<void>;
  /** From a start tag, moves to its end and returns the element as a tree. */
  readElement(): Promise<XMLElement>;
  /** Releases the source, as the end of input, an error and leaving `for await` do by themselves. */
  close(): Promise<void>;
}
