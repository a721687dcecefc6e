import type { Doctype, EmitterChecks, FullEmitter } from '../contracts/emitter.js';
import type { Layout } from '../wrappers/indenter.js';
import type { FastMarkup } from './fast-markup.js';

/** An output method: how it serializes events, and what the writer and the wrappers need to know of it. */
export interface Method {
  readonly emitter: FullEmitter;
  readonly checks: EmitterChecks;
  readonly traits: MethodTraits;
  /** Absent if it is never indented. */
  readonly layout?: Layout | undefined;
  /** Absent if the emitter must see every event. */
  readonly fast?: FastMarkup | undefined;
  /** Present if its checks have to remember a DOCTYPE. */
  contextAfterDoctype?(context: unknown, doctype: Doctype): unknown;
}

/** What the writer needs to know of a method. */
export interface MethodTraits {
  readonly mediaType: string;
  /** Whether a parser of the output applies the DOCTYPE. */
  readonly keepsDoctype: boolean;
  /** Whether the output can hold the characters that only XML 1.1 allows. */
  readonly allowsVersion11: boolean;
}

/** In XML, only text and `xml:space` stand in the way of indentation. */
export const XML_LAYOUT: Layout = {
  hasDeclaration: true,
  isBlock: () => true,
  canIndentInside: () => true,
  needsChildElement: () => false,
};

/** What XML output is to the writer. */
export const XML_TRAITS: MethodTraits = { mediaType: 'application/xml', keepsDoctype: true, allowsVersion11: true };

/** Whether raw markup, which is not read, may hold an element, and so the root. */
export function mayHoldElement(markup: string): boolean {
  return /<[^!?]/.test(markup);
}
