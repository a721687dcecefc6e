import type { InternalCursor } from '../../contracts/internal-cursor.js';
import type { EventType, ReaderDoctype } from '../../contracts/xml-reader.js';
import { detach } from '../../engine/strings.js';
import type { WrittenPiece } from '../../navigator/written.js';
import { NO_NAME } from '../../reader/tokenizer/name-table.js';
import { isSpace } from '../../syntax/characters.js';
import { Flag, Kind, type Tokens } from '../tokens/tokens.js';
import { DOCUMENT, type ElementId, type Outline, Trait } from './outline.js';

/** Which way a text leans where XML has two spellings. Each count is the uses of one less those of the other. */
export interface Habits {
  /** `'` against `"`. */
  singleQuotes: number;
  /** `<a />` against `<a/>`. */
  spacedEnds: number;
}

/** What `Tokens` cannot resolve by itself. */
const ENTITY_REFERENCE = /&(?!#|(?:amp|lt|gt|quot|apos);)/;

/** Adds the events of a reader to an outline, as the content of a new element without a name: their holder. */
export class OutlineBuilder {
  readonly habits: Habits = { singleQuotes: 0, spacedEnds: 0 };
  /** The DOCTYPE's event, once it has come. */
  doctype: WrittenPiece | undefined;
  private readonly tokens: Tokens;
  private current: ElementId = DOCUMENT;
  /** The offset after the last event, if that was markup outside any entity. */
  private markupEnd: number | undefined;

  /** The cursor stands at `startDocument`. Its offsets leave out the mark, and those of the tokens do not. */
  constructor(
    private readonly outline: Outline,
    private readonly cursor: InternalCursor,
    private readonly markLength: number,
  ) {
    this.tokens = outline.tokens;
    this.markupEnd = markLength;
  }

  /** Reads to the end, and returns the holder. */
  build(): ElementId {
    const { outline, tokens, cursor } = this;
    const holder = outline.open(NO_NAME, DOCUMENT, 0);
    this.current = holder;
    outline.endStartTag(holder, this.markLength);
    if (cursor.text !== '') this.addMarkup(Kind.prolog);
    for (let type = cursor.nextBuffered(); type !== 'endDocument'; type = cursor.nextBuffered()) {
      this.add(type as EventType);
    }
    const length = this.offsetAt(0);
    outline.close(holder, length);
    // A token ends where the next one starts, so the last needs one more.
    tokens.add(Kind.text, 0, length);
    return holder;
  }

  private add(type: EventType): void {
    const { outline, cursor } = this;
    if (type === 'characters' || type === 'space') this.addText();
    else if (type === 'startElement') this.addStartTag();
    else if (type === 'endElement') this.addEndTag();
    else if (type === 'cdata') this.addContent(Kind.cdata, cursor.text);
    else if (type === 'entityReference') this.addReference();
    else if (type === 'comment') this.addMarkup(Kind.comment, cursor.text);
    else if (type === 'processingInstruction') {
      this.addMarkup(Kind.instruction, cursor.text, outline.numberOf(cursor.parsedName));
    } else {
      this.addMarkup(Kind.prolog);
      const doctype = cursor.doctype as ReaderDoctype;
      this.doctype = { type: 'doctype', text: detach(cursor.text), doctype };
      for (const item of doctype.declarations) if (item.type === 'attribute') outline.declare(item);
    }
  }

  private addText(): void {
    const { cursor, tokens } = this;
    const token = tokens.add(Kind.text, 0, this.markupEnd ?? this.offsetAt(0));
    this.markupEnd = undefined;
    const { isFromEntity } = cursor;
    if (isFromEntity) tokens.mark(token, Flag.fromEntity);
    if (isFromEntity || ENTITY_REFERENCE.test(cursor.source)) tokens.setValue(token, detach(cursor.text));
    if (!cursor.isWhitespace) this.outline.mark(this.current, Trait.mixed);
  }

  /** The reader leaves XHTML's named characters unexpanded, although it knows their text. */
  private addReference(): void {
    const { cursor } = this;
    if (cursor.hasEntityText) this.addContent(Kind.text, cursor.text);
    else this.addContent(Kind.reference, cursor.name);
  }

  private addContent(kind: Kind, value: string): void {
    this.addMarkup(kind, value);
    this.outline.mark(this.current, Trait.mixed);
  }

  private addMarkup(kind: Kind, value?: string, owner = 0): void {
    const start = this.startMarkup();
    const token = this.tokens.add(kind, owner, start);
    if (value !== undefined) this.tokens.setValue(token, detach(value));
    if (this.cursor.isFromEntity) this.tokens.mark(token, Flag.fromEntity);
    this.endMarkup(this.cursor.source, start);
  }

  private addStartTag(): void {
    const { outline, tokens, cursor, habits } = this;
    const { source, tag, parsedName, isFromEntity } = cursor;
    const start = this.startMarkup();
    const element = outline.open(parsedName, this.current, start);
    this.current = element;
    if (isFromEntity) outline.mark(element, Trait.fromEntity);

    const spans = tag.specifiedCount > 0 ? cursor.attributeSpans() : undefined;
    const base = oneLineFrom(source, start);
    let index = '<'.length + parsedName.name.length;
    for (let at = 0; at < tag.specifiedCount; at++) {
      const span = spans?.[at];
      const value = tag.values[at];
      tokens.add(Kind.attribute, outline.numberOf(tag.names[at]), span ? this.offsetIn(base, index) : start);
      const token = tokens.add(Kind.value, 0, span ? this.offsetIn(base, span.valueStart) : start);
      // A line end of two characters is one in `source`, but never equals the space that it becomes.
      if (!span || source.slice(span.valueStart, span.valueEnd) !== value) tokens.setValue(token, detach(value));
      if (!span) continue;
      habits.singleQuotes += source[span.valueEnd] === "'" ? 1 : -1;
      index = span.valueEnd + 1;
    }
    outline.endStartTag(element, isFromEntity ? start : this.offsetIn(base, index));
    if (cursor.isEmptyElement && !isFromEntity) habits.spacedEnds += isSpace(source.charCodeAt(index)) ? 1 : -1;
    this.endMarkup(source, start);
  }

  private addEndTag(): void {
    const { outline, cursor, current } = this;
    if (cursor.isEmptyElement) outline.close(current, this.markupEnd ?? this.offsetAt(0));
    else {
      const start = this.startMarkup();
      outline.close(current, start);
      this.endMarkup(cursor.source, start);
    }
    this.current = outline.parent(current);
  }

  /** The offset of the event. An empty entity before it has had no event, and gets a token here. */
  private startMarkup(): number {
    const { markupEnd, tokens } = this;
    const start = this.offsetAt(0);
    if (markupEnd !== undefined && markupEnd < start) tokens.setValue(tokens.add(Kind.text, 0, markupEnd), '');
    return start;
  }

  private endMarkup(source: string, start: number): void {
    this.markupEnd = this.cursor.isFromEntity ? undefined : this.offsetIn(oneLineFrom(source, start), source.length);
  }

  /** The offset of an index in the event's source. `base` is what `oneLineFrom` gives for it. */
  private offsetIn(base: number | undefined, index: number): number {
    return base === undefined ? this.offsetAt(index) : base + index;
  }

  private offsetAt(index: number): number {
    return this.markLength + this.cursor.offsetAt(index);
  }
}

/** `start`, if the offsets in `source` can be counted from it. A line end in it may have been two characters. */
function oneLineFrom(source: string, start: number): number | undefined {
  return source.includes('\n') ? undefined : start;
}
