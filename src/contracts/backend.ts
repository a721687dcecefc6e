import type { KnownName } from '../syntax/known-name.js';
import type { EmitterChecks, FullEmitter } from './emitter.js';

/** All that the writer knows of what follows it: a method, its wrappers and an output. */
export interface Backend {
  readonly emitter: FullEmitter;
  readonly checks: EmitterChecks;
  readonly traits: MethodTraits;
  readonly destination: Destination;
  /** Absent where every event must go through `emitter`. */
  readonly plain: PlainMarkup | undefined;
  /** Present where the plain route has to indent. */
  readonly layout: PlainLayout | undefined;
  /** What a user's code threw during an event. */
  readonly failure: { readonly error: unknown } | undefined;
}

/** What the writer needs to know of a method. */
export interface MethodTraits {
  readonly mediaType: string;
  /** Whether a parser of the output applies the DOCTYPE. */
  readonly keepsDoctype: boolean;
  /** Whether the output can hold the characters that only XML 1.1 allows. */
  readonly allowsVersion11: boolean;
}

/** The end of the line, where the bytes go. */
export interface Destination {
  /** The IANA name of the encoding. */
  readonly encoding: string;
  readonly byteOrderMark: boolean;
  /** Changes the encoding before any output, or throws and changes nothing. */
  useEncoding(label: string): void;
  /** Runs before a call, never during one. Passes a full buffer on, or throws `limit-exceeded`. */
  makeRoom(): void;
  /** Throws the target's error, if it has one. */
  throwIfFailed(): void;
  flush(): Promise<void>;
  close(): Promise<void>;
  abort(reason: unknown): Promise<void>;
}

/** What the plain route needs of the indenter. */
export interface PlainLayout {
  /** The depth of the next child, if that is sure to get a line of its own and nothing is held. Else 0. */
  readonly settledDepth: number;
  breakLine(depth: number): void;
}

/** UTF-8 as `size` bytes, four to a number, the first one lowest. */
export interface Encoded {
  readonly words: readonly number[];
  readonly size: number;
}

/**
 * Spells ordinary elements, attributes and text straight into bytes, as the emitter would. It checks characters
 * while it escapes them: a method that returns false met one that it cannot write, and left the position as it was.
 */
export interface PlainMarkup {
  /** Where the next byte goes. Setting it back takes output back. */
  position: number;
  /** Whether the buffer is due to be passed on. */
  readonly isFull: boolean;
  /** Whether the emitter keeps no state, so that setting the position back undoes its events too. */
  readonly isRewindable: boolean;
  /** Whether the last thing written is a tag. */
  readonly endsInTag: boolean;
  /** Where these two are the same, so is the spelling. */
  readonly tables: unknown;
  readonly emptyElements: string;
  /** Whether ordinary content can be written in `context`, which the checks gave, without the emitter's knowing. */
  isOrdinary(context: unknown): boolean;
  /** Whether the method treats the element or attribute like any other. If so, the name has its bytes afterwards. */
  approve(name: KnownName, isAttribute: boolean): boolean;
  /** `<a`. */
  startTag(name: KnownName): void;
  attribute(name: KnownName, value: string): boolean;
  /** The three parts of `attribute`, and the way to take the first back. */
  openAttribute(name: KnownName): void;
  attributeText(text: string): boolean;
  closeAttribute(): void;
  dropAttribute(name: KnownName): void;
  text(text: string): boolean;
  /** Ends a start tag that content follows. */
  closeTag(): void;
  /** Ends a start tag and its element. */
  closeEmpty(name: KnownName): void;
  endTag(name: KnownName): void;
  /** Removes what was written from `position` on, and returns it for `put`. */
  takeBack(position: number): Encoded;
  put(encoded: Encoded): void;
}
