import type { EventType } from '../../contracts/xml-reader.js';
import { TextBuilder } from '../../engine/text-builder.js';
import { quote, XMLError } from '../../errors/errors.js';
import { isBlank } from '../../syntax/characters.js';
import type { Input } from '../input/input.js';
import { START, START_LINES } from '../input/locator.js';
import { BYTE_ORDER_MARK, CDATA_END } from '../input/punctuation.js';
import type { RepairLog } from '../input/repair-log.js';
import { LONGEST_PASSAGE } from '../input/segmenter.js';
import type { EventPlace, EventSource } from '../tokenizer/current-event.js';
import { skipSpace } from '../tokenizer/name-table.js';
import type { Tokenizer } from '../tokenizer/tokenizer.js';
import { Lookahead } from './lookahead.js';
import { repairDoctype, shortestDoctype } from './loose-doctype.js';
import type { LooseMarkup } from './loose-markup.js';

/** The events of a tokenizer: its own, or under the option `recover` those of a recovery. */
export function eventsOf(tokenizer: Tokenizer): EventSource {
  const { repairs } = tokenizer.source;
  return repairs ? new Recovery(tokenizer, repairs) : tokenizer;
}

/**
 * Steers the tokenizer through damaged input. It passes over what is left out, and where markup is malformed it gives
 * the tokenizer a well-formed version to read, so every event has passed the checks of strict reading. Faults that
 * leave the markup whole, such as a bare `&` or an undeclared prefix, the tokenizer repairs where it finds them.
 *
 * It looks ahead until an event is sure to come, and leaves the current event as it is meanwhile.
 */
class Recovery implements EventSource {
  place: EventPlace = { lines: START_LINES, endLocation: START, isFromEntity: false, markup: '' };
  private readonly input: Input;
  private readonly lookahead: Lookahead;
  /** Gives the next event, once that is known. */
  private due: (() => EventType) | undefined = undefined;
  private isWaiting = false;
  private isBusy = false;
  private isStarted = false;
  /** Text waits here, so that it is one event across what is left out of it. */
  private readonly text = new TextBuilder();
  private textPosition = 0;
  private textPlace = this.place;
  /** The position at which the passage being read ends, and whether it is cut there for its length. */
  private passageEnd = 0;
  private isPassagePiece = false;
  private isInCData = false;
  /** How many elements of each name are open, so that a stray end tag needs no search. */
  private readonly openCounts = new Map<string, number>();
  /** The number of open elements in a second root, which is left out. */
  private leftOutDepth = 0;
  /** The markup that is being acted on. It can take several events, such as the ends of the elements that it skips. */
  private markup: LooseMarkup | undefined = undefined;
  private isMarkupReported = false;
  /** No DOCTYPE before this position is cut short, or the text that it gives back could be scanned again and again. */
  private doctypesScanned = 0;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly log: RepairLog,
  ) {
    this.input = tokenizer.input;
    this.lookahead = new Lookahead(this.input, tokenizer.settings.limits);
  }

  get isReady(): boolean {
    if (this.due !== undefined || this.isBusy || this.tokenizer.isFinished) return true;
    this.isBusy = true;
    try {
      while (this.due === undefined && (!this.isWaiting || this.lookahead.extend())) this.isWaiting = !this.proceed();
    } catch (error) {
      this.due = () => {
        throw error;
      };
    }
    this.isBusy = false;
    return this.due !== undefined;
  }

  next(): EventType {
    if (this.isBusy) throw new XMLError('invalid-state', 'The function of the option recover moved the reader');
    const due = this.due as () => EventType;
    this.due = undefined;
    this.isBusy = true;
    const type = due();
    this.isBusy = false;
    return type;
  }

  private get isOutsideRoot(): boolean {
    return this.tokenizer.elements.depth === 0 && !this.tokenizer.settings.fragment;
  }

  /** Moves past something that gives no event, or makes an event due. Returns false if it needs more input. */
  private proceed(): boolean {
    const { input, tokenizer } = this;
    if (tokenizer.isEndDue) this.due = () => this.count(tokenizer.next());
    else if (tokenizer.texts.unexpanded) this.plan(() => tokenizer.unexpandedReference());
    else if (this.isInCData) return this.cdata(input.index);
    else if (input.index === input.length && input.frames.length === 0) {
      if (!this.lookahead.isFinal) return false;
      this.endDocument('The input');
    } else if (input.text[input.index] !== '<') return this.readText();
    else {
      this.markup ??= this.lookahead.markup();
      return this.markup !== undefined && this.takeMarkup(this.markup);
    }
    return true;
  }

  private readText(): boolean {
    const { input, tokenizer } = this;
    const { text, index } = input;
    if (input.frames.length === 0 && this.passageEnd <= input.positionOf(index)) {
      const passage = this.lookahead.passage(index, '<');
      if (!passage) return false;
      input.markupAt = passage.end;
      this.passageEnd = input.positionOf(passage.end);
      this.isPassagePiece = passage.isPiece;
    }
    if (!this.isOutsideRoot) this.addText(() => tokenizer.texts.read());
    else if (index === text.length) input.leaveEntity();
    else this.readOuterText();
    const isCut = this.isPassagePiece && input.readPosition === this.passageEnd && input.frames.length === 0;
    if (isCut || this.text.length > LONGEST_PASSAGE) this.planEarlierEvent();
    return true;
  }

  private readOuterText(): void {
    const { input, tokenizer } = this;
    const { text, index } = input;
    const found = input.frames.length === 0 ? input.markupAt : text.indexOf('<', index);
    const end = found < 0 ? text.length : found;
    const blankEnd = Math.min(skipSpace(text, index), end);
    const isAtMark = text.charCodeAt(blankEnd) === BYTE_ORDER_MARK && tokenizer.allowsNextDocument(false);
    if (this.leftOutDepth > 0) this.skipTo(end);
    else if (isAtMark && blankEnd === index) this.endDocument('The document');
    else if (isAtMark || blankEnd === end) {
      this.addText(() => {
        input.index = blankEnd;
        return text.slice(index, blankEnd);
      });
    } else {
      input.repair(`Text stands ${input.hasRoot ? 'after' : 'before'} the root element`, 'Remove it.', blankEnd);
      this.skipTo(end);
    }
  }

  /** Adds what `read` returns to the text that waits. */
  private addText(read: () => string): void {
    const { input, text } = this;
    const isFirst = text.length === 0;
    const position = input.positionOf(input.index);
    const startsInEntity = input.frames.length > 0;
    const repairs = this.log.count;
    const piece = read();
    if (piece === '') return;
    text.append(piece);
    const place = this.placeFrom(position, repairs, startsInEntity);
    if (isFirst) this.textPosition = position;
    this.textPlace = isFirst ? place : { ...place, lines: this.textPlace.lines, markup: '' };
  }

  private takeMarkup(markup: LooseMarkup): boolean {
    const { input, tokenizer } = this;
    const { kind, end } = markup;
    if (kind === 'cdata') {
      // It may have to wait for more input, which moves the indexes.
      this.markup = undefined;
      return this.cdata(end);
    }
    const isTag = kind === 'startTag';
    if (
      (isTag || kind === 'doctype' || kind === 'declaration') &&
      tokenizer.allowsNextDocument(kind === 'declaration')
    ) {
      this.endDocument('The document');
    } else if (this.leftOutDepth > 0 || (isTag && this.isOutsideRoot && input.hasRoot)) this.leaveOutSecondRoot(markup);
    else if (kind === 'endTag') this.endTag(markup);
    else if (kind === 'declaration') this.declaration(end);
    else if (kind === 'doctype') this.doctype(end);
    else if (kind === 'text' && !this.isOutsideRoot) {
      this.addText(() => {
        this.leaveOut(markup);
        return '<';
      });
      if (this.text.length > LONGEST_PASSAGE) this.planEarlierEvent();
    } else if (kind === 'text' || kind === 'leftOut') this.leaveOut(markup);
    else this.planMarkup(markup);
    return true;
  }

  private leaveOutSecondRoot({ kind, end, name, isEmpty }: LooseMarkup): void {
    const { input } = this;
    if (this.leftOutDepth === 0) {
      const advice = 'A document has one root: set the option fragment or multipleDocuments.';
      input.repair(`The element ${quote(name)} is a second root`, advice, input.index);
    }
    if (kind === 'endTag') this.leftOutDepth--;
    else if (kind === 'startTag' && !isEmpty) this.leftOutDepth++;
    this.skipTo(end);
  }

  private endTag(markup: LooseMarkup): void {
    const { input } = this;
    const { name = '', end } = markup;
    const { depth, innermostName } = this.tokenizer.elements;
    if (!this.openCounts.has(name)) {
      input.repair(`The end tag of ${quote(name)} has no start tag`, 'Remove it.', input.index);
      this.skipTo(end);
    } else if (name !== innermostName) {
      this.endElement(`Expected the end tag of ${quote(innermostName)} but found that of ${quote(name)}`);
    } else if (depth > input.floor) this.planMarkup(markup);
    else {
      const problem = `The element ${quote(name)} starts outside the entity that it ends in`;
      this.planMarkup({ ...markup, repaired: `</${name}>`, faults: [[problem, '', input.index]] });
    }
  }

  /** Ends the innermost element, which has no end tag. One repair is reported, however many end in a row. */
  private endElement(problem: string): void {
    const { input } = this;
    this.plan(() => {
      if (!this.isMarkupReported) input.repair(problem, 'In XML every element is ended, innermost first.', input.index);
      this.isMarkupReported = true;
      return this.tokenize(`</${this.tokenizer.elements.innermostName}>`, input.index);
    }, true);
  }

  private declaration(end: number): void {
    const { input, text } = this;
    const waiting = this.isStarted ? '' : text.take();
    const isFirst = !this.isStarted && isBlank(waiting);
    if (!isFirst || waiting !== '' || input.positionOf(input.index) > this.tokenizer.documentPosition) {
      const advice = isFirst ? 'Remove what stands before it, also blank lines and spaces.' : 'Remove it.';
      input.repair('The XML declaration is not at the very start of the input', advice, input.index);
    }
    if (isFirst) {
      this.isStarted = true;
      this.markup = undefined;
      this.plan(() => this.tokenizer.startDocument(true));
    } else {
      text.append(waiting);
      this.skipTo(end);
    }
  }

  private doctype(end: number): void {
    const { input, tokenizer } = this;
    const { index } = input;
    const isInPlace = !tokenizer.settings.fragment && !input.hasRoot && !(this.isStarted && tokenizer.doctype);
    if (isInPlace && this.planEarlierEvent()) return;
    const repair = (markup: string): LooseMarkup => {
      if (isInPlace) {
        return repairDoctype(markup, index, (text, hooks) =>
          tokenizer.entities.tryDoctype(text, index, tokenizer.declaration, hooks),
        );
      }
      const problem = 'A DOCTYPE can only stand once, before the root element';
      return { kind: 'leftOut', end: index + markup.length, faults: [[problem, 'Move or remove it.', index]] };
    };
    const written = input.slice(index, end);
    let doctype = repair(written);
    if (doctype.faults.length > 0 && input.positionOf(index) >= this.doctypesScanned) {
      const shortest = written.slice(0, shortestDoctype(written));
      if (shortest.length < written.length && (doctype.kind === 'leftOut' || !written.endsWith('>')))
        doctype = repair(shortest);
      this.doctypesScanned = input.positionOf(index) + written.length;
    }
    if (doctype.kind === 'leftOut') this.leaveOut(doctype);
    else this.planMarkup(doctype);
  }

  /** Takes the CDATA section, or the piece of one, whose text starts at `from`. */
  private cdata(from: number): boolean {
    const { input, tokenizer } = this;
    const passage = this.lookahead.passage(from, CDATA_END);
    if (!passage) return false;
    const take = (): string => {
      const isCutOff = !passage.isPiece && passage.end === input.length;
      if (isCutOff) input.repair('A CDATA section has no "]]>"', 'The input may be cut off.', passage.end);
      this.isInCData = passage.isPiece;
      this.skipTo(passage.isPiece || isCutOff ? passage.end : passage.end + CDATA_END.length);
      return input.text.slice(from, passage.end);
    };
    if (!this.isOutsideRoot) {
      this.plan(() => {
        tokenizer.position = input.positionOf(input.index);
        return tokenizer.event('cdata', '', take());
      });
      return true;
    }
    if (!this.isInCData && this.leftOutDepth === 0) {
      input.repair('A CDATA section stands outside the root element', 'Move it inside.', input.index);
    }
    take();
    return true;
  }

  /** At the end of the input or before the next document, which `what` says. */
  private endDocument(what: 'The input' | 'The document'): void {
    const { input, tokenizer } = this;
    const { depth, innermostName } = tokenizer.elements;
    // A fault that no repair can get past ends the reading, and not just the document.
    if (input.source.fault && what === 'The input') input.fail('', '', input.index);
    if (depth > 0) {
      this.endElement(`${what} ends inside the element ${quote(innermostName)}`);
      return;
    }
    this.plan(() => {
      this.isStarted = this.isMarkupReported = false;
      this.leftOutDepth = 0;
      return what === 'The input' ? tokenizer.endInput() : tokenizer.endDocument();
    });
  }

  private planMarkup(markup: LooseMarkup): void {
    this.plan(() => {
      const { input } = this;
      for (const fault of markup.faults) input.repair(...fault);
      const type =
        markup.repaired === undefined ? this.count(this.tokenizer.next()) : this.tokenize(markup.repaired, markup.end);
      this.skipTo(markup.end);
      return type;
    });
  }

  /** Has the tokenizer read `markup` in place of the input up to `end`. */
  private tokenize(markup: string, end: number): EventType {
    const { input } = this;
    const start = input.index;
    input.index = end;
    input.enterEntity('', markup, start, 0);
    const type = this.tokenizer.next();
    input.leaveEntity();
    return this.count(type);
  }

  private count(type: EventType): EventType {
    if (type !== 'startElement' && type !== 'endElement') return type;
    const { name } = this.tokenizer.name;
    const count = (this.openCounts.get(name) ?? 0) + (type === 'startElement' ? 1 : -1);
    if (count > 0) this.openCounts.set(name, count);
    else this.openCounts.delete(name);
    return type;
  }

  private leaveOut({ faults, end }: LooseMarkup): void {
    for (const fault of faults) this.input.repair(...fault);
    this.skipTo(end);
  }

  private skipTo(end: number): void {
    this.input.index = end;
    this.markup = undefined;
    this.isMarkupReported = false;
    this.log.reportUpTo(this.input.readPosition);
  }

  /** Makes `read` give the next event, unless another must come first. Then the caller comes round again. */
  private plan(read: () => EventType, isRepair = false): void {
    if (this.planEarlierEvent()) return;
    this.due = () => {
      const repairs = isRepair ? -1 : this.log.count;
      const type = read();
      this.place = this.placeFrom(this.tokenizer.position, repairs, this.input.frames.length > 0);
      return type;
    };
  }

  /** Makes the start of the document due, or the text that waits, if either is still to come. */
  private planEarlierEvent(): boolean {
    const { tokenizer } = this;
    if (this.due !== undefined) return true;
    if (!this.isStarted) {
      this.isStarted = true;
      this.due = () => tokenizer.startDocument(false);
    } else if (this.text.length > 0) {
      this.due = () => {
        tokenizer.position = this.textPosition;
        this.place = this.textPlace;
        return tokenizer.event(this.isOutsideRoot ? 'space' : 'characters', '', this.text.take());
      };
    }
    return this.due !== undefined;
  }

  /** The place of what runs from `position` to where the input is. `repairs` is their number before it. */
  private placeFrom(position: number, repairs: number, startsInEntity: boolean): EventPlace {
    const { input, log } = this;
    const { locator } = input.source;
    const end = input.readPosition;
    log.reportUpTo(end);
    const lines = locator.linesAt(position);
    const markup = log.count === repairs ? input.between(position, end) : '';
    return { lines, endLocation: locator.locate(end), isFromEntity: startsInEntity || input.isInEntity, markup };
  }
}
