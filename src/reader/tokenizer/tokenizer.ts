import type { Lines } from '../../contracts/internal-cursor.js';
import type { EventType, ReaderDoctype, ReaderLocation } from '../../contracts/xml-reader.js';
import { Scanner } from '../../dtd/scanner.js';
import { detach } from '../../engine/strings.js';
import { quote, XMLError } from '../../errors/errors.js';
import { type ReaderSettings, tokenTooLong } from '../../options/reader-options.js';
import { isSpace } from '../../syntax/characters.js';
import { isReservedTarget } from '../../syntax/names.js';
import { NO_DECLARATION, parseDeclaration } from '../../syntax/xml-declaration.js';
import { Input } from '../input/input.js';
import {
  BYTE_ORDER_MARK,
  CDATA,
  COMMENT,
  DOCTYPE,
  EXCLAMATION,
  GREATER_THAN,
  LESS_THAN,
  LITERAL_LESS_THAN,
  QUESTION,
  SLASH,
} from '../input/punctuation.js';
import { SourceText } from '../input/source-text.js';
import { AttributeList } from './attribute-list.js';
import { AttributeReader } from './attribute-reader.js';
import type { CurrentEvent, EventPlace, EventSource } from './current-event.js';
import { Entities } from './entities.js';
import { failAtDeclaration, failAtUnknownMarkup, requireSameText } from './markup-faults.js';
import { isNameAt, NO_NAME, nameEnd, readName, skipSpace, TableName } from './name-table.js';
import { OpenElements } from './open-elements.js';
import { TextReader, type UnexpandedReference } from './text-reader.js';

/** Turns segments into events, and checks the grammar of a document. Its fields describe the current event. */
export class Tokenizer implements CurrentEvent, EventSource, EventPlace {
  name: TableName = NO_NAME;
  text = '';
  isEmptyElement = false;
  hasEntityText = false;
  position = 0;
  /** The position at which the current document starts. */
  documentPosition = 0;
  /** Whether the end of `<a/>` is the next event. */
  isEndDue = false;
  isFinished = false;
  declaration = NO_DECLARATION;
  doctype: ReaderDoctype | undefined = undefined;
  readonly source: SourceText;
  readonly attributes: AttributeList;
  readonly elements: OpenElements;
  readonly settings: ReaderSettings;
  readonly input: Input;
  readonly entities: Entities;
  readonly texts: TextReader;
  private readonly attributeReader: AttributeReader;
  private readonly longestToken: number;
  private isStarted = false;
  /** What the last tag says about the name in the next. */
  private context = NO_NAME.afterStart;
  /** Whether the start of a later document is the next event. */
  private isStartDue = false;
  /** The position of the last event that started in an entity. */
  private positionInEntity = -1;
  /** Whether the next segment continues a CDATA section. */
  private isInCData = false;

  constructor(settings: ReaderSettings) {
    this.settings = settings;
    this.longestToken = settings.limits.tokenLength;
    this.source = new SourceText(settings);
    this.input = new Input(this.source, settings.advisesRecover);
    this.entities = new Entities(this.input, settings);
    this.elements = new OpenElements(this.input, settings);
    this.attributes = new AttributeList(this.input, settings.limits);
    this.attributeReader = new AttributeReader(this.input, this.entities, this.attributes);
    this.texts = new TextReader(this.input, this.entities, this.elements);
  }

  get isReady(): boolean {
    const { input } = this;
    return input.index < input.length || this.isReadyAfterText;
  }

  private get isReadyAfterText(): boolean {
    const { input, source } = this;
    return this.isEndDue || input.frames.length > 0 || source.segments.length > 0 || source.isEnded;
  }

  get place(): EventPlace {
    return this;
  }

  get lines(): Lines {
    return this.source.locator.linesAt(this.position);
  }

  get endLocation(): ReaderLocation {
    return this.source.locator.locate(this.input.readPosition);
  }

  get isFromEntity(): boolean {
    return this.position === this.positionInEntity || this.input.isInEntity;
  }

  get markup(): string {
    return this.input.between(this.position, this.input.readPosition);
  }

  get encoding(): string | undefined {
    return this.source.encoding;
  }

  offsetAt(index: number): number {
    return this.source.locator.locate(this.position + index).offset;
  }

  next(): EventType {
    if (this.isEndDue) {
      this.isEndDue = false;
      this.elements.depth--;
      return 'endElement';
    }
    if (this.isStartDue) return this.startDocument(true);
    const { input } = this;
    const { index } = input;
    if (index >= input.length) return this.afterText();
    if (input.frames.length === 0) this.position = input.segmentStart + index;
    else this.position = this.positionInEntity = input.positionOf(index);
    const { array } = input.units;
    if (array[index] !== LESS_THAN) return this.characters();
    const second = array[index + 1];
    if (second === SLASH) return this.endTag(array, index);
    return second === EXCLAMATION || second === QUESTION
      ? this.otherMarkup(input.text, index)
      : this.startTag(array, index);
  }

  /** Passes over blanks before markup, so that they make no event. */
  skipIndentation(): void {
    const { input } = this;
    if (this.isEndDue || this.isInCData || input.index >= input.length) return;
    const { array } = input.units;
    if (!isSpace(array[input.index])) return;
    let end = input.units.afterSpaces(input.index + 1);
    while (isSpace(array[end])) end++;
    if (array[end] === LESS_THAN) input.index = end;
  }

  /** Reads the indentation that comes next in an element, so that it makes no event. */
  takeIndentation(): string {
    return this.canTakeText ? this.texts.readIndentation() : '';
  }

  /** The same for any text without references. */
  takeText(isWanted: boolean): string {
    return this.canTakeText ? this.texts.readPlain(isWanted) : '';
  }

  private get canTakeText(): boolean {
    return !this.isEndDue && !this.isInCData && this.input.index < this.input.length && this.elements.depth > 0;
  }

  private startTag(units: Uint16Array, start: number): EventType {
    const { input, attributes, elements, entities } = this;
    const name = readName(input, start + 1, this.context, 'a name after "<"', LITERAL_LESS_THAN);
    if (elements.depth === 0 && !this.startRoot(name, start)) return this.endDocument();

    if (attributes.count > 0) attributes.clear();
    if (entities.isUsedInTag) entities.startTag();
    let end = start + 1 + name.length;
    let isEmpty = false;
    if (units[end] !== GREATER_THAN) {
      end = this.attributeReader.read(name, end);
      isEmpty = units[end] === SLASH;
      if (isEmpty && units[++end] !== GREATER_THAN) input.expected('">" after "/"', end);
    }
    this.endMarkup(start, end + 1);
    const declared = entities.documentType?.attributes.get(name.name);
    if (declared !== undefined) this.attributeReader.applyDeclarations(declared, start);
    elements.open(name, attributes, start);
    this.name = name;
    this.context = isEmpty ? name.afterEnd : name.afterStart;
    this.isEmptyElement = this.isEndDue = isEmpty;
    this.text = '';
    return 'startElement';
  }

  /** Returns false if the element at the top is the root of the next document. */
  private startRoot({ name }: TableName, index: number): boolean {
    const { input } = this;
    if (this.allowsNextDocument(false)) return false;
    if (input.hasRoot && !this.settings.fragment) {
      const advice =
        'A document has one root: wrap the elements in another, or set the option fragment or multipleDocuments.';
      input.fail(`The element ${quote(name)} is a second root`, advice, index);
    }
    input.hasRoot = true;
    return true;
  }

  private endTag(units: Uint16Array, start: number): EventType {
    const { input, elements } = this;
    const { name } = elements.stack[elements.depth];
    let end = start + 2 + name.length;
    const isUsual = end < input.length && units[end] === GREATER_THAN && isNameAt(input, start + 2, name);
    if (!isUsual || elements.depth === input.floor) end = this.unusualEndTag(start, name);
    this.endMarkup(start, end + 1);
    elements.depth--;
    this.name = name;
    this.context = name.afterEnd;
    this.isEmptyElement = false;
    this.text = '';
    return 'endElement';
  }

  /** Returns the index of the `>` of an end tag with a space in it, and fails for any other. */
  private unusualEndTag(start: number, open: TableName): number {
    const { input } = this;
    const { name } = readName(input, start + 2, NO_NAME.afterEnd, 'a name after "</"', '');
    const end = start + 2 + name.length;
    if (this.elements.depth === input.floor) {
      input.fail(`The end tag of ${quote(name)} has no start tag`, 'Remove it.', start);
    }
    if (name !== open.name && end < input.length) {
      const advice = 'In XML every element is ended, innermost first, and names are case-sensitive.';
      input.fail(`Expected the end tag of ${quote(open.name)} but found that of ${quote(name)}`, advice, start);
    }
    const close = skipSpace(input.text, end);
    return input.text.charCodeAt(close) === GREATER_THAN ? close : input.expected('">"', close);
  }

  private endMarkup(start: number, end: number): void {
    if (end - start > this.longestToken) throw this.input.locate(tokenTooLong(this.settings.limits), start);
    this.input.index = end;
  }

  private characters(): EventType {
    this.name = NO_NAME;
    if (this.elements.depth === 0 && !this.settings.fragment) return this.space();
    this.text = this.texts.read();
    return this.text === '' ? this.afterNoText() : 'characters';
  }

  /** A passage of text gave nothing: it met an unexpanded reference, or its entities were empty or began with markup. */
  private afterNoText(): EventType {
    const { input } = this;
    if (this.texts.unexpanded) return this.unexpandedReference();
    return input.endsInPassage && input.index === input.length ? 'characters' : this.next();
  }

  /** The event of the reference at which the text reader stopped. */
  unexpandedReference(): EventType {
    const unexpanded = this.texts.unexpanded as UnexpandedReference;
    this.texts.unexpanded = undefined;
    this.position = unexpanded.position;
    this.hasEntityText = unexpanded.text !== undefined;
    return this.event('entityReference', unexpanded.name, unexpanded.text ?? '');
  }

  private space(): EventType {
    const { input } = this;
    const { text, index } = input;
    const end = skipSpace(text, index);
    if (input.units.array[end] === BYTE_ORDER_MARK && this.allowsNextDocument(false)) {
      if (end === index) return this.endDocument();
    } else if (end < text.length && text.charCodeAt(end) !== LESS_THAN) {
      const isBefore = !input.hasRoot;
      const advice = `${isBefore ? 'Check that the input is XML. ' : ''}Remove the text, or set the option fragment.`;
      input.expected(isBefore ? 'the root element' : 'no text after the root element', end, advice);
    }
    input.index = end;
    this.text = text.slice(index, end);
    return 'space';
  }

  private otherMarkup(text: string, start: number): EventType {
    if (text.startsWith(CDATA, start)) return this.cdata(start, start + CDATA.length);
    if (text.startsWith(DOCTYPE, start)) return this.readDoctype(start);
    const { input } = this;
    const scanner = new Scanner(text, input.fail);
    scanner.index = start;
    if (scanner.take(COMMENT)) {
      const comment = scanner.comment();
      this.endMarkup(start, scanner.index);
      return this.event('comment', '', comment);
    }
    if (!scanner.take('<?')) failAtUnknownMarkup(input, start);
    if (isReservedTarget(text.slice(start + 2, nameEnd(text, start + 2)))) {
      if (this.elements.depth === 0 && this.allowsNextDocument(true)) return this.endDocument();
      failAtDeclaration(input, start, this.documentPosition, this.declaration);
    }
    const { target, data } = scanner.instruction();
    this.endMarkup(start, scanner.index);
    return this.event('processingInstruction', target, data);
  }

  private cdata(start: number, from: number): EventType {
    const { input } = this;
    const { text } = input;
    if (this.elements.depth === 0 && !this.settings.fragment) {
      input.fail('A CDATA section stands outside the root element', 'Move it inside.', start);
    }
    const end = text.indexOf(']]>', from);
    this.isInCData = end < 0;
    if (end < 0 && !input.endsInPassage) input.expected('the "]]>" that ends a CDATA section', text.length);
    input.index = end < 0 ? text.length : end + 3;
    return this.event('cdata', '', text.slice(from, end < 0 ? text.length : end));
  }

  private readDoctype(start: number): EventType {
    const { input } = this;
    if (this.allowsNextDocument(false)) return this.endDocument();
    // A template is read as a fragment, and may start with a prolog.
    if (this.settings.fragment && !this.settings.allowsUnbound) {
      input.fail('A fragment cannot have a DOCTYPE', 'Unset the option fragment.', start);
    }
    if (this.doctype || input.hasRoot) {
      input.fail('A DOCTYPE can only stand once, before the root element', 'Move or remove it.', start);
    }
    this.endMarkup(start, input.length);
    const { markup, documentType } = this.entities.readDoctype(start, this.declaration);
    const { doctype, declarations } = documentType;
    this.doctype = { ...doctype, notations: declarations.filter((item) => item.type === 'notation'), declarations };
    return this.event('doctype', doctype.name, markup);
  }

  /** At the end of a segment or an entity. */
  private afterText(): EventType {
    const { input } = this;
    if (input.frames.length > 0) {
      this.position = this.positionInEntity = input.positionOf(input.index);
      return this.characters();
    }
    if (!input.nextSegment()) return this.endInput();
    this.position = input.segmentStart;
    // Values left over from earlier tags would keep their segments alive.
    this.attributes.values.fill('');
    if (!this.isStarted) return this.startDocument(true);
    return this.isInCData ? this.cdata(0, 0) : this.next();
  }

  /** Starts a document, with the XML declaration at the input's index if there is one and `takesDeclaration`. */
  startDocument(takesDeclaration: boolean): EventType {
    const { input, source } = this;
    this.isStartDue = false;
    const declaration = (takesDeclaration && parseDeclaration(input.text.slice(input.index))) || NO_DECLARATION;
    // Where not even the encoding could be found, there is nothing true to tell of the document.
    if (source.locator.length === 0 && source.fault) input.fail('', '', 0);
    this.position = takesDeclaration ? input.positionOf(input.index) : this.documentPosition;
    if (this.isStarted) requireSameText(declaration, input, this.settings);
    this.isStarted = true;
    this.declaration =
      declaration.version === source.version ? declaration : { ...NO_DECLARATION, version: source.version };
    this.doctype = undefined;
    this.elements.version = source.version;
    this.entities.startDocument(source.version);
    this.endMarkup(input.index, input.index + declaration.text.length);
    return this.event('startDocument', '', this.declaration.text);
  }

  /** Whether the next document may start here: with a declaration, or else with a DOCTYPE, a root or a mark. */
  allowsNextDocument(isAtDeclaration: boolean): boolean {
    const { input, settings } = this;
    if (!settings.multipleDocuments || !input.hasRoot || input.frames.length > 0) return false;
    return isAtDeclaration || (this.elements.depth === 0 && !settings.fragment);
  }

  /** Ends a document that another follows. A byte order mark between them is passed over. */
  endDocument(): EventType {
    const { input } = this;
    if (input.text.charCodeAt(input.index) === BYTE_ORDER_MARK) input.index++;
    input.hasRoot = false;
    this.position = this.documentPosition = input.positionOf(input.index);
    this.isStartDue = true;
    return this.event('endDocument', '', '');
  }

  /** Ends the last document. */
  endInput(): EventType {
    const { input, elements, source } = this;
    const end = input.length;
    if (elements.depth > 0) input.fail(`The input ends inside the element ${quote(elements.innermostName)}`, '', end);
    if (source.fault) input.fail('', '', end);
    if (!input.hasRoot && !this.settings.fragment) {
      const problem = input.positionOf(end) === 0 ? 'The input is empty' : 'The input has no root element';
      const advice = 'A document needs one element; check that the file was written whole.';
      throw input.locate(new XMLError('not-well-formed', problem, advice), end);
    }
    this.position = input.positionOf(end);
    this.isFinished = true;
    input.units.release();
    return this.event('endDocument', '', '');
  }

  /** Makes an event of a name and a text. */
  event(type: EventType, name: string, text: string): EventType {
    this.name = name === '' ? NO_NAME : new TableName(detach(name));
    this.text = text;
    return type;
  }
}
