import type { ResolvedName } from '../contracts/emitter.js';
import type { InternalCursor } from '../contracts/internal-cursor.js';
import { Aside } from '../elements/asides.js';
import { TreeBuilder } from '../elements/tree-builder.js';
import { treeContext } from '../elements/tree-context.js';
import type { TreeElement } from '../elements/tree-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { NAVIGATE, type NavigatorNode } from '../navigator/node.js';
import { READER_OPTIONS, type ReaderOptions, toReaderSettings } from '../options/reader-options.js';
import { findMatches, noMatch } from '../path/find.js';
import { type CompiledPath, NAMESPACES_RULE, type PathOptions, toPathNamespaces } from '../path/path.js';
import { openReader } from '../reader/cursors/memory-reader.js';
import { asChunk } from '../reader/input/chunks.js';
import type { XMLVersion } from '../syntax/characters.js';
import { DS } from './algorithms.js';

/** What signing and verifying take of the reader's options, and `namespaces`. */
export interface DocumentOptions extends Pick<ReaderOptions, 'encoding' | 'limits'>, PathOptions {}

/** The rules of `DocumentOptions`. */
export const DOCUMENT_OPTIONS = READER_OPTIONS.only('encoding', 'limits').with<PathOptions>({
  namespaces: NAMESPACES_RULE,
});

/** For reading what this package has just written. */
export const NO_LIMITS = { depth: Infinity, attributes: Infinity, tokenLength: Infinity };

/** Where the tags of an element stand, in offsets as the reader counts them. */
export interface TagPlaces {
  readonly start: number;
  readonly contentStart: number;
  contentEnd: number;
  end: number;
}

/** The name of an attribute that is an ID. Without a DOCTYPE or a schema, only its name can say so. */
export const ID_NAME = /(?:^|:)(?:Id|ID|id)$/;

/** A document without a DOCTYPE, read once: its tree, and what references and signatures need besides. */
export class SignatureDocument {
  readonly input: string | Uint8Array;
  readonly root: TreeElement;
  /** The root, with the comments and instructions around it. */
  readonly topNodes: (TreeElement | Aside)[] = [];
  readonly encoding: string;
  readonly version: XMLVersion;
  /** The length of its text. */
  readonly length: number;
  /** Every `ds:Signature`, in document order. */
  readonly signatures: TreeElement[] = [];
  private readonly byId = new Map<string, TreeElement[]>();
  private readonly placesByStart = new Map<number, TagPlaces>();

  /** `caller` is the function that the user called. `placesOf` will know the root, and what `needsPlaces` picks. */
  constructor(
    input: string | Uint8Array,
    options: DocumentOptions,
    caller: string,
    needsPlaces?: (tag: InternalCursor) => boolean,
  ) {
    const chunk = asChunk(input);
    if (chunk === undefined) {
      throw new XMLError('invalid-value', `${caller} takes a document only as a string or bytes`, 'Give its XML.');
    }
    const { encoding, limits } = options;
    const cursor = openReader(chunk, { ...toReaderSettings({ encoding, limits }), advisesRecover: false }, caller);
    for (let type = cursor.next(); type !== 'endDocument'; type = cursor.next()) {
      if (type === 'startElement') this.topNodes.push(this.readRoot(cursor, options, needsPlaces));
      else if (type === 'comment') this.topNodes.push(new Aside(undefined, cursor.text, 0));
      else if (type === 'processingInstruction') this.topNodes.push(new Aside(cursor.name, cursor.text, 0));
      else if (type === 'doctype') {
        const advice = 'Its entities and defaults can make two parsers see different content, so leave it out.';
        throw cursor.located(new XMLError('invalid-doctype', `${caller} takes no document with a DOCTYPE`, advice));
      }
    }
    this.input = chunk;
    this.root = this.topNodes.find((node) => !(node instanceof Aside)) as TreeElement;
    this.encoding = cursor.encoding;
    this.version = cursor.version;
    this.length = cursor.offsetAt(0);
    forEachElement(this.root, (element) => this.index(element));
  }

  /** The one match of a path. None is `not-found`, and several are `invalid-content`. */
  onlyMatch(path: CompiledPath): TreeElement {
    const top = this.root[NAVIGATE]().parent as NavigatorNode;
    const [first, second] = findMatches(top, path, 2);
    if (!first) throw new XMLError('not-found', noMatch(top, path).problem, 'Check the path and its namespaces.');
    if (!second) return first.toItem() as TreeElement;
    const advice = 'Reject the document, or narrow the path if it may have several.';
    throw new XMLError('invalid-content', `The path ${quote(path.text)} has a second match`, advice, second.location);
  }

  /** The elements that have this ID. */
  withId(id: string): readonly TreeElement[] {
    return this.byId.get(id) ?? [];
  }

  /** Where the tags of an element stand. */
  placesOf(element: TreeElement): TagPlaces {
    return this.placesByStart.get(element.location.offset) as TagPlaces;
  }

  private readRoot(
    cursor: InternalCursor,
    { namespaces }: DocumentOptions,
    needsPlaces: ((tag: InternalCursor) => boolean) | undefined,
  ): TreeElement {
    const builder = new TreeBuilder(cursor, undefined, treeContext(toPathNamespaces(namespaces), 'whole'));
    const open = [this.noteStartTag(cursor)];
    if (!needsPlaces) {
      builder.readOn();
      noteEndTag(cursor, open.pop());
    }
    while (open.length > 0) {
      const type = cursor.nextBuffered() ?? 'endDocument';
      builder.add(type);
      if (type === 'startElement') open.push(needsPlaces?.(cursor) ? this.noteStartTag(cursor) : undefined);
      else if (type === 'endElement') noteEndTag(cursor, open.pop());
    }
    return builder.root;
  }

  private noteStartTag(cursor: InternalCursor): TagPlaces | undefined {
    const end = cursor.offsetAt(cursor.source.length);
    const places = { start: cursor.offsetAt(0), contentStart: end, contentEnd: end, end };
    this.placesByStart.set(places.start, places);
    return places;
  }

  private index(element: TreeElement): void {
    if (isNamed(element, DS, 'Signature')) this.signatures.push(element);
    for (const id of idsOf(element)) {
      const holders = this.byId.get(id);
      if (!holders) this.byId.set(id, [element]);
      else if (holders.at(-1) !== element) holders.push(element);
    }
  }
}

function noteEndTag(cursor: InternalCursor, places: TagPlaces | undefined): void {
  if (!places || cursor.isEmptyElement) return;
  places.contentEnd = cursor.offsetAt(0);
  places.end = cursor.offsetAt(cursor.source.length);
}

/** The values of an element's IDs. */
export function idsOf({ attributes }: TreeElement): string[] {
  const ids: string[] = [];
  for (const name of Object.keys(attributes)) if (ID_NAME.test(name)) ids.push(attributes[name]);
  return ids;
}

/** Visits an element and all those in it, in document order. */
export function forEachElement(top: TreeElement, visit: (element: TreeElement) => void): void {
  const waiting = [top];
  for (let element = waiting.pop(); element; element = waiting.pop()) {
    visit(element);
    const { children } = element;
    for (let at = children.length - 1; at >= 0; at--) {
      if (typeof children[at] !== 'string') waiting.push(children[at] as TreeElement);
    }
  }
}

/** An element and those around it, the innermost first. */
export function selfAndAncestors(element: TreeElement): TreeElement[] {
  const elements: TreeElement[] = [];
  for (let each: TreeElement | undefined = element; each; each = each.parent) elements.push(each);
  return elements;
}

/** Whether `inner` is `outer`, or lies in it. */
export function contains(outer: TreeElement, inner: TreeElement): boolean {
  return selfAndAncestors(inner).includes(outer);
}

/** Whether an element has this expanded name. */
export function isNamed(element: ResolvedName, namespaceURI: string, localName: string): boolean {
  return element.localName === localName && element.namespaceURI === namespaceURI;
}

/** The elements that these steps lead to, each to the children of one local name in `namespaceURI`. */
export function elementsAt(top: TreeElement, namespaceURI: string, ...localNames: string[]): TreeElement[] {
  return localNames.reduce(
    (parents, localName) =>
      parents.flatMap(({ elements }) => elements.filter((child) => isNamed(child, namespaceURI, localName))),
    [top],
  );
}
