import type { XMLVersion } from '../syntax/characters.js';

/** What an XML declaration says. */
export interface XMLDeclaration {
  readonly version: XMLVersion;
  /** The IANA name of the encoding. */
  readonly encoding: string;
  readonly standalone: boolean | undefined;
}

/** A document type declaration, by its parts. */
export interface Doctype {
  readonly name: string;
  readonly publicId?: string | undefined;
  readonly systemId?: string | undefined;
  /** The text between the square brackets. */
  readonly internalSubset?: string | undefined;
}

/** The name of an element or attribute, with its prefix chosen. `prefix` and `namespaceURI` are `''` for none. */
export interface ResolvedName {
  /** The qualified name, such as `p:a`. */
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
}

/**
 * An attribute of a start tag. As in the DOM, a namespace declaration is one too: `xmlns` or `xmlns:p`, in the
 * namespace `http://www.w3.org/2000/xmlns/`.
 */
export interface TagAttribute extends ResolvedName {
  /** The value, not escaped. */
  readonly value: string;
  /** Whether the caller gave a boolean, which `value` has as `true` or `false`. */
  readonly isBoolean: boolean;
  /** Set on a declaration that the writer added, and the caller did not write. */
  readonly isRepair?: true;
}

/** A complete start tag. It never changes, so an emitter may keep it for as long as it likes, but not modify it. */
export interface StartTag extends ResolvedName {
  /** Attributes and namespace declarations, in the order in which to write them. */
  readonly attributes: readonly TagAttribute[];
}

/**
 * Receives a document from the writer and serializes it. The events are well-formed, their prefixes are declared and
 * their strings are not escaped. Every method is optional. A throw fails the writer for good; to refuse content
 * harmlessly, use `checks`.
 */
export interface Emitter<Context = unknown> {
  /** What this emitter cannot carry. */
  readonly checks?: EmitterChecks<Context> | undefined;
  /** Always the first event. `declared` says whether the XML declaration is to be written. */
  startDocument?(declaration: XMLDeclaration, declared: boolean): void;
  /** `markup` is the whole declaration, from `<!DOCTYPE` to `>`. */
  doctype?(doctype: Doctype, markup: string): void;
  /** With `empty`, the element has no content and may take the short form. `endElement` follows all the same. */
  startElement?(tag: StartTag, empty: boolean): void;
  /** Has the same arguments as its `startElement`. */
  endElement?(tag: StartTag, empty: boolean): void;
  /** Never empty. Text can come in several calls. */
  text?(text: string): void;
  /** Whitespace before or after the root element. */
  space?(text: string): void;
  /** May hold `]]>`. */
  cdata?(text: string): void;
  comment?(text: string): void;
  /** `data` is `''` for none. */
  processingInstruction?(target: string, data: string): void;
  /** `text` is what the entity stands for, where that is known and holds no markup. */
  entityReference?(name: string, text: string | undefined): void;
  /** Markup that was not checked. */
  raw?(markup: string): void;
  /** The open element is not to be indented. */
  preserveSpace?(): void;
  /** Pass on whatever is held back. */
  flush?(): void;
  /** The last event of a complete document. */
  endDocument?(): void;
}

/**
 * Refuses what an emitter cannot carry, by throwing an `XMLError`. The emitter gets the events of a call only once
 * all its checks have passed, so the call stays harmless. Checks must keep no state, since a later check may refuse the call.
 * What they need to remember goes in a `Context`: an immutable value that the writer keeps for each open element.
 */
export interface EmitterChecks<Context = unknown> {
  /** The context outside all elements. */
  readonly top?: Context;
  doctype?(context: Context, doctype: Doctype): void;
  /**
   * Runs in the call that starts an element, before its prefix is chosen (`name` has one only if the caller gave
   * it). Returns the context of the parent from here on.
   */
  element?(context: Context, name: string): Context;
  /**
   * Runs in the call that adds an attribute or a declaration; `context` is that of the element's parent. May return
   * the name as a parser will see it, by which duplicates are then found.
   */
  attribute?(context: Context, name: string, value: string): string | undefined;
  /** Runs when a start tag is complete. Returns the context of its content. */
  enter?(context: Context, tag: StartTag): Context;
  /** Runs for text and for CDATA. Like those below, returns the context of the open element from here on. */
  text?(context: Context, text: string): Context;
  comment?(context: Context, text: string): Context;
  processingInstruction?(context: Context, target: string, data: string): Context;
  entityReference?(context: Context, name: string, text: string | undefined): Context;
  raw?(context: Context, markup: string): Context;
}

/** An emitter that has every event, as the writer and the wrappers call it. */
export interface FullEmitter extends Required<Omit<Emitter, 'checks'>> {
  /** A line break that the indenter adds inside an element, and the blanks that start the next line. */
  lineBreak(margin: string): void;
}
