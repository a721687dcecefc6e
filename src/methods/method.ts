import type { MethodTraits, PlainLayout, PlainMarkup } from '../contracts/backend.js';
import type { EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';

/** An output method: how it spells events, and what the writer and the wrappers need to know of it. */
export interface Method {
  readonly emitter: FullEmitter;
  readonly checks: EmitterChecks;
  readonly traits: MethodTraits;
  /** Absent if it is never indented. */
  readonly layout?: Layout | undefined;
  /** Absent if it must see every event. */
  readonly plain?: PlainMarkup | undefined;
  readonly plainLayout?: PlainLayout | undefined;
}

/** Where a method lets the indenter add whitespace. */
export interface Layout {
  /** Whether the XML declaration is written, if the writer asks for it. */
  readonly hasDeclaration: boolean;
  /** Whether whitespace around the element means nothing. If not, it makes its parent mixed. */
  isBlock(tag: StartTag): boolean;
  /** Whether whitespace between the children of the element means nothing. */
  canIndentInside(tag: StartTag): boolean;
}

/** In XML, only text and `xml:space` stand in the way. */
export const XML_LAYOUT: Layout = { hasDeclaration: true, isBlock: () => true, canIndentInside: () => true };

/** What XML output is to the writer. */
export const XML_TRAITS: MethodTraits = { mediaType: 'application/xml', keepsDoctype: true, allowsVersion11: true };
