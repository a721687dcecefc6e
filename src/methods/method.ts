import type { Doctype, EmitterChecks, FullEmitter, StartTag } from '../contracts/emitter.js';
import type { MethodTraits } from '../contracts/methods.js';
import type { Layout } from '../wrappers/indenter.js';
import type { CanonicalTags } from './canonical-tags.js';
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
  /** Present if the writer has to give its tags a canonical form. */
  readonly canonicalTags?: CanonicalTags | undefined;
  /** Present if the emitter writes XML with other elements or attributes than it is given. */
  readonly changes?: MethodChanges | undefined;
  /** All that an emitter remembers whose events are written at once. A call that fails puts `value` back. */
  readonly memory?: { value: unknown } | undefined;
  /** Present if its checks have to remember a DOCTYPE. */
  contextAfterDoctype?(context: unknown, doctype: Doctype): unknown;
}

/** An open element, and those around it. The one of depth 0 stands for the top level. */
export interface TagPlace {
  readonly tag: StartTag | undefined;
  readonly parent: TagPlace;
  readonly depth: number;
}

/** What a method changes, for a validator to see. `context` is that of the method's checks. */
export interface MethodChanges {
  /** Whether only the complete tag tells what is written for an element or attribute of this name. */
  mayChange(context: unknown, name: string, isAttribute: boolean): boolean;
  /** No tag if the element is dropped. Else its tag, and then that of an empty first child, if one is added. */
  asWritten(context: unknown, place: TagPlace): readonly StartTag[] | undefined;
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
