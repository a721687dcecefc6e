import type { Doctype, EmitterChecks, FullEmitter } from '../contracts/emitter.js';
import type { MethodTraits } from '../contracts/methods.js';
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

/** In XML, only text and `xml:space` stand in the way of indentation. */
export const XML_LAYOUT: Layout = {
  hasDeclaration: true,
  isBlock: () => true,
  canIndentInside: () => true,
  needsChildElement: () => false,
};

/** Whether raw markup, which is not read, may hold an element, and so the root. */
export function mayHoldElement(markup: string): boolean {
  return /<[^!?]/.test(markup);
}
