import type { PlainMarkup } from '../../contracts/backend.js';
import type { KnownName } from '../../syntax/known-name.js';
import { isRecord } from '../../syntax/records.js';
import type { CheckedRoute } from '../checked-route.js';
import type { DocumentState } from '../document-state.js';
import { scalarText } from '../values.js';
import { ATTRIBUTE, END, FULL_END, PlainLines, START, START_EMPTY, TEXT } from './plain-lines.js';
import { asGiven, PlainNames } from './plain-names.js';

/** The checked route has the document. */
const OFF = 0;
const IN_CONTENT = 1;
/** In the start tag of the innermost element. */
const IN_TAG = 2;
/** In the tag of an element that needs no end call. */
const IN_EMPTY_TAG = 3;

/** Past this, the scan for duplicates would cost more than the checked route's set. */
const MOST_ATTRIBUTES = 64;

/** Content that writes itself to the plain route, or returns false. `nesting` counts the blocks around it. */
export interface PlainBlock<Data> {
  write(markup: PlainMarkup, names: PlainNames, data: Data, nesting: number): boolean;
}

/**
 * The short way from a call to bytes, for ordinary elements, attributes and text whose namespaces are in scope.
 *
 * It decides nothing and never throws. Each method writes what the checked route would and returns true, or leaves
 * all as it was and returns false; the writer then calls `handOver` and repeats the call on the checked route.
 */
export class PlainRoute {
  /** The number of elements that this route has opened, on top of those of the checked route. */
  depth = 0;
  private mode: number = OFF;
  private readonly open: KnownName[] = [];
  private readonly names: PlainNames;
  /** Only when indenting. */
  private readonly lines: PlainLines | undefined;
  // The start tag that can still take attributes, and the position of its `<`.
  private tag: KnownName | undefined = undefined;
  private tagStart = 0;
  private attributeCount = 0;
  private attributeBits = 0;
  private readonly attributeNames: KnownName[] = [];
  private readonly attributeValues: string[] = [];

  constructor(
    private readonly state: DocumentState,
    private readonly checked: CheckedRoute,
    private readonly markup: PlainMarkup,
  ) {
    this.names = new PlainNames(state, markup);
    this.lines = state.backend.layout && new PlainLines(state.backend.layout);
  }

  /** The element that a call names, if this route can write it now. */
  elementName(name: unknown): KnownName | undefined {
    return this.mode !== OFF || this.takeOver() ? this.names.element(name) : undefined;
  }

  /** The same for a name in parts. */
  nameInNamespace(prefix: unknown, uri: unknown, localName: unknown, isAttribute: boolean): KnownName | undefined {
    if (this.mode === OFF && !this.takeOver()) return undefined;
    return this.names.inNamespace(prefix, uri, localName, isAttribute);
  }

  attributeName(name: unknown): KnownName | undefined {
    return this.mode !== OFF || this.takeOver() ? this.names.attribute(name) : undefined;
  }

  startElement(name: KnownName | undefined, isEmpty: boolean): boolean {
    const { markup, lines } = this;
    if (name === undefined || this.isFull || lines?.hasText) return false;
    this.closePrevious();
    this.tagStart = markup.position;
    if (lines !== undefined) {
      if (this.depth === 0) lines.startRecord(this.tagStart);
      lines.breakLine(this.depth);
      lines.keep(isEmpty ? START_EMPTY : START, name, '');
    }
    markup.startTag(name);
    this.tag = name;
    this.attributeCount = 0;
    this.attributeBits = 0;
    this.mode = isEmpty ? IN_EMPTY_TAG : IN_TAG;
    if (!isEmpty) this.open[this.depth++] = name;
    return true;
  }

  attribute(name: KnownName | undefined, value: unknown): boolean {
    if (name === undefined || this.mode < IN_TAG) return false;
    const text = typeof value === 'string' ? value : scalarText(value);
    const count = this.attributeCount;
    if (text === undefined || ((this.attributeBits & name.bit) !== 0 && this.mayRepeat(name, 0, count))) return false;
    if (!this.markup.attribute(name, text)) return false;
    this.attributeNames[count] = name;
    this.attributeValues[count] = text;
    this.attributeCount = count + 1;
    this.attributeBits |= name.bit;
    this.lines?.keep(ATTRIBUTE, name, text);
    return true;
  }

  attributes(record: unknown): boolean {
    if ((this.mode === OFF && !this.takeOver()) || this.mode < IN_TAG) return false;
    const { position } = this.markup;
    const { attributeCount } = this;
    const count = this.writeRecord(record, attributeCount, 0, this.attributeBits);
    if (count < 0) return this.takeBack(position);
    this.lines?.keepAttributes(this.attributeNames, this.attributeValues, attributeCount, count);
    for (let index = attributeCount; index < count; index++) this.attributeBits |= this.attributeNames[index].bit;
    this.attributeCount = count;
    return true;
  }

  text(value: unknown): boolean {
    const text = typeof value === 'string' ? value : scalarText(value);
    if (text === undefined || (this.mode === OFF && !this.takeOver())) return false;
    const { markup, lines } = this;
    if (text === '') return true;
    if (this.isFull || (lines !== undefined && this.mode !== IN_TAG && !lines.hasText)) return false;
    const { position } = markup;
    this.closePrevious();
    if (!markup.text(text)) return this.takeBack(position);
    lines?.keep(TEXT, undefined, text);
    this.mode = IN_CONTENT;
    return true;
  }

  element(name: KnownName | undefined, value: unknown, attributes: unknown): boolean {
    const { markup, lines } = this;
    const text = typeof value === 'string' ? value : scalarText(value);
    if (name === undefined || text === undefined || this.isFull || lines?.hasText) return false;
    const { position } = markup;
    this.closePrevious();
    lines?.breakLine(this.depth);
    markup.startTag(name);
    // The attributes of the tag before stay as they are, in case this call is refused.
    const first = this.attributeCount;
    const end = attributes === undefined ? first : this.writeRecord(attributes, first, first, 0);
    if (end < 0) return this.takeBack(position);
    if (text === '') markup.closeEmpty(name);
    else {
      markup.closeTag();
      if (!markup.text(text)) return this.takeBack(position);
      markup.endTag(name);
    }
    if (lines !== undefined && this.depth > 0) this.keepElement(lines, name, first, end, text);
    this.mode = IN_CONTENT;
    return true;
  }

  endElement(isFull: boolean): boolean {
    if (this.mode === OFF) this.takeOver();
    if (this.depth === 0) return false;
    const { markup, mode, lines } = this;
    const name = this.open[--this.depth];
    if (mode === IN_TAG && !isFull) markup.closeEmpty(name);
    else {
      this.closePrevious();
      if (lines !== undefined && mode !== IN_TAG && !lines.hasText) lines.breakLine(this.depth);
      markup.endTag(name);
    }
    lines?.keep(isFull ? FULL_END : END, undefined, '');
    this.mode = IN_CONTENT;
    return true;
  }

  block<Data>(block: PlainBlock<Data>, data: Data): boolean {
    if (this.lines !== undefined || (this.mode === OFF && !this.takeOver()) || this.isFull) return false;
    const { markup } = this;
    const { position } = markup;
    this.closePrevious();
    const start = markup.position;
    if (!block.write(markup, this.names, data, 0)) return this.takeBack(position);
    if (markup.position > start) this.mode = IN_CONTENT;
    else markup.position = position;
    return true;
  }

  /** Whether the element that an end call would end is one of this route's, and is written as `name`. */
  isInnermost(name: unknown): boolean {
    return this.depth > 0 && this.open[this.depth - 1].name === name;
  }

  /** Brings the checked route to where this one stands, by repeating there the calls that are still open. */
  handOver(): void {
    const { mode, depth, markup, checked, state, lines } = this;
    this.mode = OFF;
    this.depth = 0;
    if (mode === OFF || (mode === IN_CONTENT && depth === 0)) return;
    if (lines !== undefined) {
      markup.position = lines.recordStart;
      lines.repeat(checked);
      return;
    }
    const position = mode === IN_CONTENT ? markup.position : this.tagStart;
    const complete = mode === IN_TAG ? depth - 1 : depth;
    markup.position = position;
    if (complete > 0) {
      for (let index = 0; index < complete; index++) checked.startElement(this.open[index].name, false);
      state.commit(state.prepare());
      // Those tags are in the output already.
      markup.position = position;
    }
    if (mode === IN_CONTENT) return;
    checked.startElement(asGiven(this.tag as KnownName), mode === IN_EMPTY_TAG);
    for (let index = 0; index < this.attributeCount; index++) {
      checked.attribute(asGiven(this.attributeNames[index]), this.attributeValues[index]);
    }
  }

  private closePrevious(): void {
    if (this.mode === IN_TAG) this.markup.closeTag();
    else if (this.mode === IN_EMPTY_TAG) this.markup.closeEmpty(this.tag as KnownName);
  }

  private takeBack(position: number): false {
    this.markup.position = position;
    return false;
  }

  private keepElement(lines: PlainLines, name: KnownName, first: number, end: number, text: string): void {
    lines.keep(START, name, '');
    lines.keepAttributes(this.attributeNames, this.attributeValues, first, end);
    lines.keep(TEXT, undefined, text);
    lines.keep(END, undefined, '');
  }

  /** Whether the checked route must pass the buffer on. Nothing is passed on that may yet be taken back. */
  private get isFull(): boolean {
    return this.markup.isFull && !this.state.isAtomic;
  }

  /** Takes the document from the checked route, if that stands in ordinary content. */
  private takeOver(): boolean {
    const { state, markup } = this;
    const { open, pending } = state;
    if (!state.isOrdinary || !markup.isOrdinary(open.context) || this.lines?.begin() === false) return false;
    if (pending && (!state.isPendingBare || this.isFull)) return false;
    this.names.refresh();
    if (!pending) {
      this.mode = IN_CONTENT;
      return true;
    }
    // Without this, a run of tags that each end the one before would never get back here.
    const { prefix, namespaceURI, localName } = pending.request;
    const name =
      namespaceURI === undefined
        ? this.names.element(pending.request.name)
        : this.names.inNamespace(prefix, namespaceURI, localName, false);
    if (name === undefined) return false;
    state.withdrawPending();
    return this.startElement(name, pending.isEmpty);
  }

  /** Writes attributes into the slots from `start`, for a tag whose slots begin at `first`. Returns the end, or -1. */
  private writeRecord(record: unknown, start: number, first: number, usedBits: number): number {
    if (!isRecord(record)) return -1;
    let count = start;
    let bits = usedBits;
    for (const key of Object.keys(record)) {
      const value = record[key];
      if (value === null || value === undefined) continue;
      const name = this.names.attribute(key);
      const text = typeof value === 'string' ? value : scalarText(value);
      if (name === undefined || text === undefined) return -1;
      if (((bits & name.bit) !== 0 && this.mayRepeat(name, first, count)) || !this.markup.attribute(name, text))
        return -1;
      this.attributeNames[count] = name;
      this.attributeValues[count++] = text;
      bits |= name.bit;
    }
    return count;
  }

  /** Whether only the checked route can tell that `name` is new among the attributes in these slots. */
  private mayRepeat(name: KnownName, first: number, end: number): boolean {
    if (end - first >= MOST_ATTRIBUTES) return true;
    for (let index = first; index < end; index++) {
      if (this.attributeNames[index].localName === name.localName) return true;
    }
    return false;
  }
}
