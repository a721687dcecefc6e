import { UNKNOWN_ENTITY_MARK } from '../contracts/internal-cursor.js';
import { quote, XMLError } from '../errors/errors.js';
import type { WrittenPiece } from '../navigator/written.js';
import type { ReaderSettings } from '../options/reader-options.js';
import type { PathNamespaces } from '../path/path.js';
import { openReader } from '../reader/cursors/memory-reader.js';
import { asChunk } from '../reader/input/chunks.js';
import type { XMLVersion } from '../syntax/characters.js';
import { type Declaration, NO_DECLARATION, parseDeclaration } from '../syntax/xml-declaration.js';
import { Style } from './layout/style.js';
import { AttributeIndex } from './outline/attribute-index.js';
import { DOCUMENT, type ElementId, Outline, Trait } from './outline/outline.js';
import { OutlineBuilder } from './outline/outline-builder.js';
import { Siblings } from './outline/siblings.js';
import { requireKnown } from './outline/text.js';
import { Original, type Piece } from './tokens/original.js';
import { type Stretch, type Token, Tokens } from './tokens/tokens.js';

/** Why a node of any kind cannot be edited, and what to do. */
export const REMOVED = ['has been removed', 'Edit what stands in its place.'] as const;
/** The other reason. */
export const FROM_ENTITY = ['comes from an entity', 'Its text is in the DOCTYPE, which cannot be edited.'] as const;

/** What has been worked out about the children of an element. It holds until one of them changes. */
export interface ChildLists {
  ranks?: Map<Token, number>;
  children?: unknown[];
  nodes?: unknown[];
}

/** A document that is open for editing: what was read, what it has become, and how it is written. */
export class EditedDocument {
  readonly original: Original;
  readonly tokens: Tokens;
  readonly outline: Outline;
  readonly siblings: Siblings;
  readonly attributeIndex: AttributeIndex;
  readonly style: Style;
  readonly version: XMLVersion;
  readonly declaration: Declaration;
  readonly encoding: string;
  readonly doctype: WrittenPiece | undefined;
  /** Whether no content has been edited, so that the numbers of the tokens are their order. */
  isInOrder = true;
  /** The attributes of wide tags as a user gets them, until one of them changes. */
  readonly attributeRecords = new Map<ElementId, Record<string, string>>();
  /** The same for other tags, while a sort compares. That makes the benchmark's `editing by sorting` 1.5× as fast. */
  comparedRecords: Map<ElementId, Record<string, string>> | undefined;
  /** The element that the last edit of content moved another beside, with its comments, which may be thousands. */
  lastTarget: { readonly element: ElementId; readonly stretch: Stretch } | undefined;
  private readonly childLists = new Map<ElementId, ChildLists>();
  private isCallingOut = false;

  constructor(
    input: string | Uint8Array,
    readonly settings: ReaderSettings,
    readonly namespaces: PathNamespaces,
  ) {
    const cursor = openReader(input, settings, 'editXML');
    cursor.next();
    const chunk = asChunk(input) as string | Uint8Array;
    this.version = cursor.version;
    this.declaration = parseDeclaration(cursor.text) ?? NO_DECLARATION;
    this.encoding = cursor.encoding;
    const encoding = typeof chunk === 'string' ? (settings.encoding ?? cursor.encoding) : cursor.encoding;
    this.original = new Original(chunk, encoding, this.version);
    this.tokens = new Tokens(this.original);
    this.outline = new Outline(this.tokens, new Map(settings.assumed.map(({ prefix, uri }) => [prefix, uri])));

    const { outline } = this;
    this.siblings = new Siblings(outline);
    this.attributeIndex = new AttributeIndex(outline);
    const builder = new OutlineBuilder(outline, cursor, this.original.markLength);
    builder.build();
    this.doctype = builder.doctype;
    outline.forEachInside(DOCUMENT, (element) => outline.updateScope(element));
    this.original.length = this.tokens.span(outline.end(DOCUMENT)).start;
    this.style = new Style(this.original, outline, builder.habits);
  }

  get root(): ElementId {
    return this.siblings.first(DOCUMENT) as ElementId;
  }

  /** The whole document. */
  pieces(): Piece[] {
    return this.tokens.pieces(this.outline.start(DOCUMENT), this.outline.end(DOCUMENT));
  }

  /** The lists that are kept for `parent`, to be read or filled in. */
  listsOf(parent: ElementId): ChildLists {
    if (!this.childLists.has(parent)) this.childLists.set(parent, {});
    return this.childLists.get(parent) as ChildLists;
  }

  /** The same, if any are kept. */
  keptLists(parent: ElementId): ChildLists | undefined {
    return this.childLists.get(parent);
  }

  /** Notes that the children of `parent` change. Every edit of content must do so. */
  touch(parent: ElementId): void {
    if (this.isInOrder) this.style.noteIndent();
    this.isInOrder = false;
    this.lastTarget = undefined;
    this.childLists.delete(parent);
  }

  /** The result of `calls`, which can run the caller's code. That must not edit. */
  callOut<Result>(calls: () => Result): Result {
    this.isCallingOut = true;
    try {
      return calls();
    } finally {
      this.isCallingOut = false;
    }
  }

  /** `callOut` for a sort, whose comparison asks for the same attributes again and again. */
  callOutToSort<Result>(sort: () => Result): Result {
    this.comparedRecords = new Map();
    try {
      return this.callOut(sort);
    } finally {
      this.comparedRecords = undefined;
    }
  }

  /** The result of `work`. An error that has no place in the input gets that of `element`. */
  at<Result>(element: ElementId, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof XMLError && error.line === undefined ? this.located(error, element) : error;
    }
  }

  /** A text or a value of `element`, unless it needs an entity that is not known. */
  known(element: ElementId, text: string): string {
    return text.includes(UNKNOWN_ENTITY_MARK) ? this.at(element, () => requireKnown(text)) : text;
  }

  /** `error` with the line and column at which `element` was read. */
  located(error: XMLError, element: ElementId): XMLError {
    const { line, column } = this.original.locate(this.outline.offset(element));
    return error.at({ line, column });
  }

  /** Throws `invalid-state` unless `element` can be edited. */
  requireEditable(element: ElementId): void {
    const { outline } = this;
    const refuse = (problem: string, advice: string): never => {
      const subject = `The element ${quote(outline.name(element).name)}`;
      throw this.located(new XMLError('invalid-state', `${subject} ${problem}`, advice), element);
    };
    if (outline.has(element, Trait.removed)) refuse(...REMOVED);
    if (outline.has(element, Trait.fromEntity)) refuse(...FROM_ENTITY);
    if (this.isCallingOut) {
      refuse('is edited in the middle of another edit', 'An iterable in a template, or a comparison, must not edit.');
    }
  }
}
