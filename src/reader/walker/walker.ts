import type { Lines } from '../../contracts/internal-cursor.js';
import type { EventType, NamespaceBinding, ReaderDoctype, ReaderLocation } from '../../contracts/xml-reader.js';
import { attributeText } from '../../elements/foreign-content.js';
import { isOwnKey } from '../../engine/records.js';
import { describeCodePoint, quote, XMLError } from '../../errors/errors.js';
import { declarationName } from '../../namespaces/bindings.js';
import { ANY_ELEMENT, type NavigatorNode } from '../../navigator/node.js';
import type { WrittenPiece } from '../../navigator/written.js';
import { hasOwnLimits, type ReaderSettings } from '../../options/reader-options.js';
import { ILLEGAL } from '../../syntax/characters.js';
import { NO_DECLARATION } from '../../syntax/xml-declaration.js';
import type { Faults } from '../input/input.js';
import { AttributeList } from '../tokenizer/attribute-list.js';
import type { CurrentEvent, EventPlace, EventSource } from '../tokenizer/current-event.js';
import { isKnownIndentation } from '../tokenizer/indentations.js';
import { findName, NO_NAME, TableName } from '../tokenizer/name-table.js';
import { OpenElements } from '../tokenizer/open-elements.js';

/** The depth at which the open elements are first searched for one that contains itself. */
const FIRST_CIRCLE_SEARCH = 1024;
const NO_LIMITS = { depth: Infinity, attributes: Infinity, tokenLength: Infinity, entityExpansion: Infinity };
const NO_PIECES: readonly WrittenPiece[] = [];

/**
 * Gives a document or an element of the navigator as the reader's events. A user can change a tree in place, so names
 * and namespaces pass the tokenizer's own checks: whoever takes the events relies on those.
 */
export class Walker implements CurrentEvent, EventSource, EventPlace, Faults {
  name: TableName = NO_NAME;
  text = '';
  isEmptyElement = false;
  hasEntityText = false;
  isFinished = false;
  declaration = NO_DECLARATION;
  doctype: ReaderDoctype | undefined = undefined;
  encoding: string | undefined = undefined;
  node: NavigatorNode;
  readonly attributes: AttributeList;
  readonly elements: OpenElements;
  readonly settings: ReaderSettings;
  readonly isReady = true;
  readonly position = 0;
  readonly isFromEntity = false;
  readonly markup = '';
  /** The innermost open element, and the child of it that comes next. */
  private parent: NavigatorNode | undefined = undefined;
  private upcoming: NavigatorNode | undefined = undefined;
  /** The text before `upcoming`, where the navigator gave that without a node. */
  private upcomingText = '';
  /** What is left of the root and of all beside it, the next one last. It is `undefined` before the first event. */
  private outer: (NavigatorNode | WrittenPiece)[] | undefined = undefined;
  /** The pieces of the current text node, and how many of them have been given. */
  private pieces = NO_PIECES;
  private pieceCount = 0;
  /** What the last tag says about the name in the next. */
  private context = NO_NAME.afterStart;
  private nextSearch = FIRST_CIRCLE_SEARCH;
  private rootBindings: readonly NamespaceBinding[] | undefined = undefined;
  /** A writer refuses an illegal character by itself, but a validator would call the document valid. */
  private readonly checksCharacters: boolean;

  /** Without `declared`, the root declares all that is in scope. */
  constructor(node: NavigatorNode, settings: ReaderSettings, declared: readonly NamespaceBinding[] | undefined) {
    // A node has passed the limits that it was read under, which may be wider than the defaults.
    const limits = hasOwnLimits(settings) ? settings.limits : NO_LIMITS;
    this.node = node;
    this.settings = settings;
    this.checksCharacters = settings.schema !== undefined && !settings.recover;
    if (node.kind === 'element') {
      this.rootBindings = declared ?? Array.from(node.bindingsInScope(), ([prefix, uri]) => ({ prefix, uri }));
    }
    this.attributes = new AttributeList(this, limits);
    this.elements = new OpenElements(this, { ...settings, limits });
    if (declared) this.elements.standAt(node);
    // A tree does not say which version it was read in, and XML 1.1 can undeclare a prefix.
    this.elements.version = '1.1';
  }

  get place(): EventPlace {
    return this;
  }

  get lines(): Lines {
    const { node } = this;
    return { locate: () => node.location };
  }

  get endLocation(): ReaderLocation {
    return this.node.location;
  }

  next(): EventType {
    if (this.pieceCount < this.pieces.length) return this.piece(this.pieces[this.pieceCount++]);
    const { upcoming, parent } = this;
    if (this.upcomingText !== '') return this.characters();
    if (upcoming !== undefined) return this.enter(upcoming);
    return parent === undefined ? this.nextOuter() : this.endElement(parent);
  }

  takeIndentation(): string {
    const text = this.peekText();
    return text !== '' && isKnownIndentation(text) ? this.takeText(true) : '';
  }

  takeText(isWanted: boolean): string {
    const text = this.peekText();
    this.upcomingText = '';
    return isWanted ? text : '';
  }

  locate(error: XMLError): XMLError {
    const { line, column } = this.node.location;
    return error.at({ line, column });
  }

  fail(problem: string, advice: string): never {
    throw this.locate(new XMLError('not-well-formed', problem, advice));
  }

  repair(problem: string, advice: string): void {
    this.fail(problem, advice);
  }

  countIfLong(): void {
    // The names of a node were counted when it was read.
  }

  /** The text that comes next, if that has no CDATA or references. It is then in `upcomingText`. */
  private peekText(): string {
    const { upcoming } = this;
    if (upcoming?.kind === 'text' && this.pieceCount === this.pieces.length && upcoming.pieces?.() === undefined) {
      this.upcomingText = upcoming.text;
      this.upcoming = upcoming.nextSibling();
    }
    return this.upcomingText;
  }

  private characters(): EventType {
    const text = this.upcomingText;
    this.upcomingText = '';
    this.node = this.parent as NavigatorNode;
    this.isEmptyElement = false;
    return this.event('characters', '', this.checked(text));
  }

  private nextOuter(): EventType {
    if (this.outer === undefined) return this.startDocument();
    const item = this.outer.pop();
    if (item !== undefined) return 'kind' in item ? this.enter(item) : this.piece(item);
    this.isFinished = true;
    return this.event('endDocument', '', '');
  }

  private startDocument(): EventType {
    const { node } = this;
    const written = node.kind === 'document' ? node.written?.() : undefined;
    this.outer = [];
    if (written) {
      this.outer = [...written.content].reverse();
      this.declaration = written.declaration;
      this.encoding = written.encoding;
    } else if (node.kind === 'document') {
      for (let child = node.lastChild(); child; child = child.previousSibling()) this.outer.push(child);
    } else {
      const inherited = [...node.inheritedXMLAttributes()];
      if (inherited.length > 0) this.elements.inherit([...inherited]);
      this.outer.push(node);
    }
    return this.event('startDocument', '', this.declaration.text);
  }

  private enter(node: NavigatorNode): EventType {
    this.node = node;
    const { kind } = node;
    if (kind === 'element') return this.startElement(node);
    this.upcoming = this.parent && node.nextSibling();
    if (kind !== 'text') return this.event(kind as 'comment' | 'processingInstruction', node.name, node.text);
    const pieces = node.pieces?.();
    if (pieces === undefined) return this.event('characters', '', this.textOf(node));
    this.pieces = pieces;
    this.pieceCount = 0;
    return this.next();
  }

  private piece(piece: WrittenPiece): EventType {
    if (piece.type === 'entityReference') {
      this.hasEntityText = piece.text !== undefined;
      return this.event(piece.type, piece.name, piece.text ?? '');
    }
    if (piece.type !== 'doctype') return this.event(piece.type, '', piece.text);
    this.doctype = piece.doctype;
    return this.event(piece.type, piece.doctype.name, piece.text);
  }

  private startElement(node: NavigatorNode): EventType {
    const { attributes, elements } = this;
    const name = this.nameOf(node.name, this.context);
    if (name.localName !== node.localName) {
      this.fail(
        `The element ${quote(node.name)} has the local name ${quote(node.localName)}`,
        'Change both or neither.',
      );
    }
    const plain = this.rootBindings === undefined ? node.plainAttributes : undefined;
    if (plain === undefined || !this.takePlainAttributes(plain, name)) this.takeAttributes(node, name);
    elements.open(name, attributes, 0);
    if (elements.depth === this.nextSearch) this.searchForCircle(node);
    this.parent = node;
    const text = node.plainTextAtStart?.();
    this.upcomingText = text ?? '';
    this.upcoming = text === undefined ? node.firstChild() : node.firstElement(ANY_ELEMENT);
    this.isEmptyElement = this.upcoming === undefined && this.upcomingText === '' && node.isEmptyTag;
    this.context = this.isEmptyElement ? name.afterEnd : name.afterStart;
    this.name = name;
    this.text = '';
    return 'startElement';
  }

  private takeAttributes(element: NavigatorNode, name: TableName): void {
    const { attributes } = this;
    const bindings = this.rootBindings ?? element.declaredBindings();
    this.rootBindings = undefined;
    if (attributes.count > 0) attributes.clear();
    let last = name;
    for (const { prefix, uri } of bindings) last = this.addAttribute(declarationName(prefix), uri, last);
    attributes.specifiedCount = attributes.count;
    for (const attribute of element.attributes()) {
      last = this.addAttribute(attribute.name, this.textOf(attribute), last);
      if (!attribute.isDefault) attributes.specifiedCount = attributes.count;
    }
  }

  /** Gives up at a declaration, and returns false. */
  private takePlainAttributes(values: Readonly<Record<string, string>>, name: TableName): boolean {
    const { attributes } = this;
    if (attributes.count > 0) attributes.clear();
    let last = name;
    for (const key in values) {
      if (!isOwnKey(values, key)) continue;
      last = this.addAttribute(key, this.checked(attributeText(values[key], this.node)), last);
      if (last.declares !== undefined) return false;
    }
    attributes.specifiedCount = attributes.count;
    return true;
  }

  private addAttribute(text: string, value: string, previous: TableName): TableName {
    const name = this.nameOf(text, previous.inTag);
    this.attributes.add(name, value, 0);
    return name;
  }

  private endElement(node: NavigatorNode): EventType {
    const { elements } = this;
    const { name } = elements.stack[elements.depth--];
    this.isEmptyElement &&= this.node === node;
    this.node = node;
    this.parent = elements.depth === 0 ? undefined : node.parent;
    const text = this.parent && node.plainTextAfter?.();
    this.upcomingText = text ?? '';
    this.upcoming = text === undefined ? this.parent && node.nextSibling() : node.nextElement(ANY_ELEMENT);
    this.context = name.afterEnd;
    this.name = name;
    this.text = '';
    return 'endElement';
  }

  private nameOf(text: string, context: number): TableName {
    return (
      findName(text, context) ?? this.fail(`${quote(text)} is not a name`, 'Correct it where the tree is changed.')
    );
  }

  private textOf(node: NavigatorNode): string {
    try {
      return this.checked(this.settings.allowsUnknownInValues ? (node.markedText ?? node.text) : node.text);
    } catch (error) {
      throw error instanceof XMLError ? this.locate(error) : error;
    }
  }

  private checked(text: string): string {
    if (this.checksCharacters) this.checkCharacters(text);
    return text;
  }

  private checkCharacters(text: string): void {
    const { version } = this.declaration;
    const index = ILLEGAL[version].indexIn(text);
    if (index >= 0)
      this.fail(`${describeCodePoint(text.charCodeAt(index))} is not allowed in XML ${version}`, 'Remove it.');
  }

  /** Searches at each doubling of the depth, so that the time stays linear. */
  private searchForCircle(node: NavigatorNode): void {
    const open = new Set<unknown>();
    let element = node;
    for (let depth = this.elements.depth; depth > 0; depth--, element = element.parent as NavigatorNode) {
      open.add(element.identity);
    }
    if (open.size < this.elements.depth) this.fail('An element contains itself', 'Take it out of those children.');
    this.nextSearch *= 2;
  }

  private event(type: EventType, name: string, text: string): EventType {
    this.name = name === '' ? NO_NAME : new TableName(name);
    this.text = text;
    return type;
  }
}
