import type { XMLVersion } from '../syntax/characters.js';
import type { DTDDeclaration, NotationDeclaration } from './declarations.js';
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

/** A prefix and its namespace. The prefix `''` is the default namespace. */
export interface NamespaceBinding {
  readonly prefix: string;
  readonly uri: string;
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
  /** Where the event ends. For what comes out of an entity, where the reference ends. */
  readonly endLocation: ReaderLocation;
  /** The version of XML. Like `encoding` and `standalone`, it is known from `startDocument` on. */
  readonly version: XMLVersion;
  /** The IANA name of the encoding in which bytes are read. For strings, the one declared, or `UTF-8`. */
  readonly encoding: string;
  /** What the XML declaration says, if anything. */
  readonly standalone: boolean | undefined;
  /** The DOCTYPE, from its event on. */
  readonly doctype: ReaderDoctype | undefined;

  /** The current event as a frozen plain object, which outlives the cursor. */
  toEvent(): XMLEvent;
  /** The value of the attribute with this qualified name, or `null`. */
  getAttributeValue(name: string): string | null;
  /** The value of the attribute with this namespace (`''` for none) and local name, or `null`. */
  getAttributeValue(namespaceURI: string, localName: string): string | null;
  /** The namespace of `prefix` (`''` for the default), or `null` if it has none. */
  getNamespaceURI(prefix: string): string | null;
  /** Throws `invalid-state` unless the current event has this type, and this namespace and local name if given. */
  require(type: EventType, namespaceURI?: string | null, localName?: string | null): void;
}

/** An event of one `Type`, with its place and with these further properties of the cursor. */
type EventWith<Type extends EventType, Properties extends keyof XMLCursor = never> = { readonly type: Type } & Pick<
  XMLCursor,
  Properties | 'depth' | 'location' | 'endLocation'
>;

/** What both tags of an element tell. */
type TagProperty = 'name' | 'localName' | 'prefix' | 'namespaceURI' | 'namespaces' | 'isEmptyElement';

/** An event as an object. Its `type` says which of the cursor's properties it has. */
export type XMLEvent =
  | EventWith<'startDocument', 'text' | 'version' | 'encoding' | 'standalone'>
  | (EventWith<'doctype', 'name' | 'text'> & { readonly doctype: ReaderDoctype })
  | EventWith<'startElement', TagProperty | 'attributes'>
  | EventWith<'endElement', TagProperty>
  | EventWith<'characters', 'text' | 'isWhitespace'>
  | EventWith<'cdata', 'text' | 'isWhitespace'>
  | EventWith<'space', 'text' | 'isWhitespace'>
  | EventWith<'comment', 'text'>
  | EventWith<'processingInstruction', 'name' | 'text'>
  | EventWith<'entityReference', 'name' | 'text'>
  | EventWith<'endDocument'>;
