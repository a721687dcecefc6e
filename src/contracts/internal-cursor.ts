import { checkStringLength } from '../engine/text-builder.js';
import type { XMLError } from '../errors/errors.js';
import type { EventType, NamespaceBinding, ReaderLocation, XMLCursor } from './xml-reader.js';

/**
 * A name that the reader has checked and split. Its strings keep no input alive and are quick as property keys.
 * Equal names are mostly one object, so it can key a cache, but two objects can be the same name.
 */
export interface ParsedName {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  /** The prefix that an attribute of this name declares (`''` for the default), if it is a declaration. */
  readonly declares: string | undefined;
  /** A number below 4096 that few other names have, for a cache that is quicker than a map. */
  readonly slot?: number;
}

/** The attributes and namespace declarations of a start tag, in source order, in arrays that the next tag reuses. */
export interface TagAttributes {
  /** The arrays are valid up to here, and may be longer. */
  readonly count: number;
  /** Those from here on are defaults from the DOCTYPE. */
  readonly specifiedCount: number;
  /** Whether any has a prefix or is a declaration. */
  readonly usesNamespaces: boolean;
  readonly names: readonly ParsedName[];
  readonly values: readonly string[];
  /** The namespace of the attribute at `index`. As in the DOM, declarations have one of their own. */
  uriAt(index: number): string;
}

/**
 * What one element declares for its content, linked to the same of those around it. An element that declares nothing
 * has no link. It never changes, so it can be kept.
 */
export interface Declarations {
  /** The depth of the element, or 0 for bindings that are assumed by the option `prefixes` or `recover`. */
  readonly depth: number;
  readonly bindings: readonly NamespaceBinding[];
  /** Its attributes such as `xml:lang`, which the canonical form of a descendant inherits. */
  readonly xmlAttributes: readonly (readonly [name: string, value: string])[];
  readonly outer: Declarations | undefined;
}

/** Turns positions into places. It stays valid after the reader moves on, and keeps no input alive. */
export interface Lines {
  locate(position: number): ReaderLocation;
}

/** Where an attribute stands, as indexes in the `source` of its tag. The quotes are just outside the value. */
export interface AttributeSpan {
  readonly start: number;
  readonly nameEnd: number;
  readonly valueStart: number;
  readonly valueEnd: number;
}

/** A piece of an attribute value: normalised text, or a reference to an entity that is not predefined. */
export type ValuePart = string | { readonly entity: string };

/** With `allowsUnknownInValues`, stands for the `&` of an entity whose text is not known. No XML text can hold it. */
export const UNKNOWN_ENTITY_MARK = '\uffff';

/** Is told of each event of a move, and ends the move by returning its result. */
export type Move<Result> = (type: EventType) => Result | undefined;

/** What the layers above the reader know of the current event, beyond what a user does. */
export interface InternalCursor extends XMLCursor {
  /** `name`, `prefix` and `localName` in one. */
  readonly parsedName: ParsedName;
  /** The attributes of the last start tag. It is one object for the life of the reader. */
  readonly tag: TagAttributes;
  /** The namespace declarations of the open elements. */
  readonly declarationsInScope: Declarations | undefined;
  /** Where the event starts. `lines.locate(position)` is its `location`, at any later time. */
  readonly position: number;
  readonly lines: Lines;
  /** At an entity reference, whether `text` is what it stands for. */
  readonly hasEntityText: boolean;
  /** Whether the event starts or ends in the text of an entity. Its `source` then takes in the whole reference. */
  readonly isFromEntity: boolean;
  /** Whether the option `recover` has had to bind a prefix so far. */
  readonly hasUndeclaredPrefix: boolean;
  /** The event as it is written, with normalised line ends. It is `''` at the end of `<a/>`, and after a repair. */
  readonly source: string;

  /** Moves to the next event. Returns `undefined`, without moving, at the end or where a stream needs `fill`. */
  nextBuffered(): EventType | undefined;
  /** Lets the next move pass over indentation, for a caller that knows it to mean nothing here. Some may still come. */
  skipIndentation(): void;
  /**
   * Moves past the indentation that comes next in an element and returns it, which costs less than its event would.
   * It is a line feed and blanks, before markup. Where this returns `''`, some may still come as an event.
   * It gains 47% on the benchmark's `shape`, `statement`, without a shape.
   */
  takeIndentation(): string;
  /** As `takeIndentation`, for any text without references. Without `isWanted`, it spares the string and returns `''`. */
  takeText(isWanted: boolean): string;
  /** A number that tells the open element at `depth` from the other elements of the input. It is 0 before any. */
  serialAt(depth: number): number;
  /** What the event adds to the text of its element. An entity without a known text is `undeclared-entity`. */
  contentText(): string;
  /** The offset in the input, counted as `location` does, of an index in `source`. */
  offsetAt(index: number): number;
  /** The places of the specified attributes of `tag`, or `undefined` if the tag is from an entity or was repaired. */
  attributeSpans(): AttributeSpan[] | undefined;
  /** With `allowsUnknownInValues`, the values of `tag` that refer to entities, in their parts and by their index. */
  attributeParts(): (ValuePart[] | undefined)[] | undefined;
  /** Throws `invalid-state` unless the reader is at a start tag, which `caller` needs. */
  requireStartTag(caller: string): void;
  /** `error` with the line and column of the current event. */
  located(error: XMLError): XMLError;
}

/** `text` and the `piece` that `cursor` has read after it. On a stream, that can be more than a string can hold. */
export function joinText(cursor: Pick<InternalCursor, 'located'>, text: string, piece: string): string {
  if (text === '') return piece;
  checkTextLength(cursor, text.length + piece.length);
  return text + piece;
}

/** Throws `limit-exceeded` if the text that `cursor` is in has grown too long for a string. */
export function checkTextLength(cursor: Pick<InternalCursor, 'located'>, length: number): void {
  try {
    // To detach a text takes one character more.
    checkStringLength(length + 1, 'The text of the element', 'Read it in pieces, with the next of a reader.');
  } catch (error) {
    throw cursor.located(error as XMLError);
  }
}

/** The bindings that `declarations` leave in force, outermost prefix first. An empty `uri` undeclares its prefix. */
export function bindingsInForce(declarations: Declarations | undefined): Map<string, string> {
  const levels = outermostFirst(declarations);
  return new Map(levels.flatMap(({ bindings }) => bindings.map(({ prefix, uri }) => [prefix, uri] as const)));
}

/** The attributes such as `xml:lang` in `declarations`, from the outermost on. Each `xml:base` builds on those before. */
export function xmlAttributesInForce(declarations: Declarations | undefined): (readonly [string, string])[] {
  return outermostFirst(declarations).flatMap(({ xmlAttributes }) => xmlAttributes);
}

function outermostFirst(declarations: Declarations | undefined): Declarations[] {
  const levels: Declarations[] = [];
  for (let level = declarations; level; level = level.outer) levels.push(level);
  return levels.reverse();
}
