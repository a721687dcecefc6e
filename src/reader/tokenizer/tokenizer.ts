import type { Lines } from '../../contracts/internal-cursor.js';
import type { EventType, ReaderDoctype, ReaderLocation } from '../../contracts/xml-reader.js';
import { Scanner } from '../../dtd/scanner.js';
import { type ReaderSettings, tokenTooLong } from '../../options/reader-options.js';
import { detach } from '../../syntax/characters.js';
import { quote } from '../../syntax/errors.js';
import { isReservedTarget } from '../../syntax/names.js';
import { NO_DECLARATION, parseDeclaration } from '../../syntax/xml-declaration.js';
import { EXCLAMATION, GREATER_THAN, LESS_THAN, QUESTION, SLASH } from '../input/character-codes.js';
import { Input } from '../input/input.js';
import { SourceText } from '../input/source-text.js';
import { AttributeList } from './attribute-list.js';
import { Entities } from './entities.js';
import { isNameAt, NO_NAME, nameEnd, readName, skipSpace, TableName } from './name-table.js';
import { OpenElements } from './open-elements.js';
import { TextReader } from './text-reader.js';

const COMMENT = '<!--';
const CDATA = '<![CDATA[';
const DOCTYPE = '<!DOCTYPE';
const LITERAL_LESS_THAN = 'Write a literal "<" as &lt;.';

/** Where a cursor gets its events and their places: the tokenizer, or the recovery around it. */
export interface EventSource {
  /** Whether `next` has the text that it needs. */
  readonly isReady: boolean;
  readonly lines: Lines;
  readonly endLocation: ReaderLocation;
  readonly isFromEntity: boolean;
  /** The current event as it is written, or `''` where it was repaired. */
  readonly markup: string;
  next(): EventType;
}

/** The engine compares these spaces four at a time, where it would match a counted repeat one by one. */
// biome-ignore lint/complexity/noAdjacentSpacesInRegex: see above
const INDENTATION = /\n(?:        )*(?:    )?(?:  )?\t*</y;

/** Turns segments into events, and checks the grammar of a document. Its fields describe the current event. */
export class Tokenizer implements EventSource {
  name: TableName = NO_NAME;
  text = '';
  /** At a start or end tag, whether it is `<a/>`. */
  isEmptyElement = false;
  /** At an entity reference, whether `text` is what it stands for. */
  hasEntityText = false;
  position = 0;
  /** Whether the last event has been given. */
  isFinished = false;
  declaration = NO_DECLARATION;
  doctype: ReaderDoctype | undefined = undefined;
  readonly source: SourceText;
  readonly attributes: AttributeList;
  readonly elements: OpenElements;
  readonly settings: ReaderSettings;
  readonly input: Input;
  readonly entities: Entities;
  private readonly texts: TextReader;
  private readonly longestToken: number;
  private isStarted = false;
  /** The position of the last event that started in an entity. */
  private positionInEntity = -1;
  /** Whether the end of `<a/>` is the next event. */
  private isEndDue = false;
  /** Whether the next segment continues a CDATA section. */
  private isInCData = false;
  /** The name in the last tag, and whether that tag ended its element: together they predict the next name. */
  private lastTag: TableName = NO_NAME;
  private lastTagEnded = false;

  constructor(settings: ReaderSettings) {
    this.settings = settings;
    this.longestToken = settings.limits.tokenLength;
    this.source = new SourceText(settings);
    this.input = new Input(this.source);
    this.entities = new Entities(this.input, settings);
    this.elements = new OpenElements(this.input, settings);
    this.attributes = new AttributeList(this.input, this.entities, settings.limits);
    this.texts = new TextReader(this.input, this.entities, this.elements);
  }

  get isReady(): boolean {
    const { input, source } = this;
    if (input.index < input.text.length || this.isEndDue) return true;
    return input.frames.length > 0 || source.segments.length > 0 || source.isEnded;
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
    return this.input.slice(this.position, this.input.readPosition);
  }

  next(): EventType {
    if (this.isEndDue) {
      this.isEndDue = false;
      this.elements.depth--;
      return 'endElement';
    }
    const { input } = this;
    const { text, index } = input;
    if (index >= text.length) return this.afterText();
    if (input.frames.length === 0) this.position = input.segmentStart + index;
    else this.position = this.positionInEntity = input.positionOf(index);
    if (text.charCodeAt(index) !== LESS_THAN) return this.characters();
    const second = text.charCodeAt(index + 1);
    if (second === SLASH) return this.endTag(text, index);
    return second === EXCLAMATION || second === QUESTION ? this.otherMarkup(text, index) : this.startTag(text, index);
  }

  /** Passes over indentation before a tag, so that it makes no event. It may leave some that is unusual. */
  skipIndentation(): void {
    const { input } = this;
    if (this.isEndDue || this.isInCData || input.index >= input.text.length) return;
    if (input.text.charCodeAt(input.index) !== 0x0a) return;
    INDENTATION.lastIndex = input.index;
    if (INDENTATION.test(input.text)) input.index = INDENTATION.lastIndex - 1;
  }

  private startTag(text: string, start: number): EventType {
    const { input, attributes, elements, lastTag } = this;
    let name = this.lastTagEnded ? lastTag.afterEnd : lastTag.afterStart;
    if (name === undefined || !isNameAt(text, start + 1, name)) name = this.unexpectedName(start + 1);
    if (elements.depth === 0) this.checkRoot(name, start);

    attributes.clear();
    let end = start + 1 + name.length;
    let isEmpty = false;
    if (text.charCodeAt(end) !== GREATER_THAN) {
      end = attributes.read(name, end);
      isEmpty = text.charCodeAt(end) === SLASH;
      if (isEmpty && text.charCodeAt(++end) !== GREATER_THAN) input.expected('">" after "/"', end);
    }
    this.endMarkup(start, end + 1);
    const declared = this.entities.documentType?.attributes.get(name.name);
    if (declared !== undefined) attributes.applyDeclarations(declared, start);
    elements.open(name, attributes, start);
    this.name = this.lastTag = name;
    this.isEmptyElement = this.isEndDue = this.lastTagEnded = isEmpty;
    this.text = '';
    return 'startElement';
  }

  private unexpectedName(index: number): TableName {
    const name = readName(this.input, index, 'a name after "<"', LITERAL_LESS_THAN);
    const { lastTag } = this;
    if (!lastTag.isKept || !name.isKept) return name;
    if (this.lastTagEnded) lastTag.afterEnd = name;
    else lastTag.afterStart = name;
    return name;
  }

  private checkRoot({ name }: TableName, index: number): void {
    if (this.elements.started === 0 || this.settings.fragment) return;
    const advice = 'A document has one root: wrap the elements in another, or set the option fragment.';
    this.input.fail(`The element ${quote(name)} is a second root`, advice, index);
  }

  private endTag(text: string, start: number): EventType {
    const { input, elements } = this;
    const { name } = elements.stack[elements.depth];
    if (elements.depth === input.floor || !isNameAt(text, start + 2, name)) this.wrongEndTag(start, name);
    let end = start + 2 + name.length;
    if (text.charCodeAt(end) !== GREATER_THAN) {
      end = skipSpace(text, end);
      if (text.charCodeAt(end) !== GREATER_THAN) input.expected('">"', end);
    }
    this.endMarkup(start, end + 1);
    elements.depth--;
    this.name = this.lastTag = name;
    this.lastTagEnded = true;
    this.isEmptyElement = false;
    this.text = '';
    return 'endElement';
  }

  private wrongEndTag(start: number, open: TableName): never {
    const { input } = this;
    const { name } = readName(input, start + 2, 'a name after "</"');
    const end = start + 2 + name.length;
    if (this.elements.depth === input.floor) {
      input.fail(`The end tag of ${quote(name)} has no start tag`, 'Remove it.', start);
    }
    if (end === input.text.length || name === open.name) input.expected('">"', end);
    const advice = 'In XML every element is ended, innermost first, and names are case-sensitive.';
    return input.fail(`Expected the end tag of ${quote(open.name)} but found that of ${quote(name)}`, advice, start);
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

  /** A run of text gave nothing: it met an unexpanded reference, or its entities were empty or began with markup. */
  private afterNoText(): EventType {
    const { input, texts } = this;
    const { unexpanded } = texts;
    if (!unexpanded) return input.endsInRun && input.index === input.text.length ? 'characters' : this.next();
    texts.unexpanded = undefined;
    this.position = unexpanded.position;
    this.hasEntityText = unexpanded.text !== undefined;
    return this.event('entityReference', detach(unexpanded.name), unexpanded.text ?? '');
  }

  private space(): EventType {
    const { input } = this;
    const { text, index } = input;
    const end = skipSpace(text, index);
    if (end < text.length && text.charCodeAt(end) !== LESS_THAN) {
      const isBefore = this.elements.started === 0;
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
    if (!scanner.take('<?')) this.unknownMarkup(start);
    if (isReservedTarget(text.slice(start + 2, nameEnd(text, start + 2)))) this.wrongDeclaration(start);
    const { target, data } = scanner.instruction();
    this.endMarkup(start, scanner.index);
    return this.event('processingInstruction', target, data);
  }

  private unknownMarkup(start: number): never {
    const { input } = this;
    const rest = input.text.slice(start, start + DOCTYPE.length);
    if ([COMMENT, CDATA, DOCTYPE].some((opener) => opener.startsWith(rest))) {
      input.expected(`more after ${quote(rest)}`, input.text.length);
    }
    const advice = rest.toUpperCase() === DOCTYPE ? 'In XML, DOCTYPE is in upper case.' : LITERAL_LESS_THAN;
    return input.fail('"<!" starts no comment, CDATA section or DOCTYPE', advice, start);
  }

  private wrongDeclaration(start: number): never {
    const { input } = this;
    if (input.positionOf(start) > 0 || input.frames.length > 0) {
      const advice =
        this.elements.started === 0 && this.declaration === NO_DECLARATION
          ? 'Remove what stands before it, also blank lines and spaces.'
          : 'Remove it. If documents were joined, read each on its own.';
      input.fail('The XML declaration is not at the very start of the input', advice, start);
    }
    if (!input.text.includes('?>')) input.expected('"?>"', input.text.length);
    const advice = 'Write it as <?xml version="1.0" encoding="UTF-8"?>: in that order and case, in straight quotes.';
    return input.fail('The XML declaration is malformed', advice, start);
  }

  private cdata(start: number, from: number): EventType {
    const { input } = this;
    const { text } = input;
    if (this.elements.depth === 0 && !this.settings.fragment) {
      input.fail('A CDATA section stands outside the root element', 'Move it inside.', start);
    }
    const end = text.indexOf(']]>', from);
    this.isInCData = end < 0;
    if (end < 0 && !input.endsInRun) input.expected('the "]]>" that ends a CDATA section', text.length);
    input.index = end < 0 ? text.length : end + 3;
    return this.event('cdata', '', text.slice(from, end < 0 ? text.length : end));
  }

  private readDoctype(start: number): EventType {
    const { input } = this;
    if (this.settings.fragment) input.fail('A fragment cannot have a DOCTYPE', 'Unset the option fragment.', start);
    if (this.doctype || this.elements.started > 0) {
      input.fail('A DOCTYPE can only stand once, before the root element', 'Move or remove it.', start);
    }
    this.endMarkup(start, input.text.length);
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
    if (!input.nextSegment()) return this.endDocument();
    this.position = input.segmentStart;
    // Values left over from earlier tags would keep their segments alive.
    this.attributes.values.length = 0;
    if (!this.isStarted) return this.startDocument();
    return this.isInCData ? this.cdata(0, 0) : this.next();
  }

  private startDocument(): EventType {
    const { input } = this;
    const declaration = parseDeclaration(input.text) ?? NO_DECLARATION;
    // Where not even the encoding could be found, there is nothing true to tell of the document.
    if (this.source.locator.length === 0 && this.source.fault) input.fail('', '', 0);
    this.isStarted = true;
    this.declaration = declaration;
    this.elements.version = declaration.version;
    this.entities.startDocument(declaration.version);
    this.endMarkup(0, declaration.text.length);
    return this.event('startDocument', '', declaration.text);
  }

  private endDocument(): EventType {
    const { input, elements, source } = this;
    const end = input.text.length;
    if (elements.depth > 0) {
      input.fail(`The input ends inside the element ${quote(elements.stack[elements.depth].name.name)}`, '', end);
    }
    if (source.fault || (elements.started === 0 && !this.settings.fragment)) {
      const problem = input.positionOf(end) === 0 ? 'The input is empty' : 'The input has no root element';
      input.fail(problem, 'A document needs one element; check that the file was written whole.', end);
    }
    this.position = input.positionOf(end);
    this.isFinished = true;
    return this.event('endDocument', '', '');
  }

  private event(type: EventType, name: string, text: string): EventType {
    this.name = name === '' ? NO_NAME : new TableName(name);
    this.text = text;
    return type;
  }
}
