import type { Doctype, FullEmitter, StartTag, XMLDeclaration } from '../contracts/emitter.js';
import { codeAt, extend, lengthOf } from '../engine/strings.js';
import type { Settings } from '../options/writer-options.js';
import type { LookAhead } from '../output/output.js';
import { isBlank } from '../syntax/characters.js';
import { type IndenterMark, type IndenterState, type Level, listOf, newLevel } from './indenter-state.js';
import type { Change, Tape } from './tapes.js';

/** Where a method lets the indenter add whitespace. */
export interface Layout {
  /** Whether the XML declaration is written, if the writer asks for it. */
  readonly hasDeclaration: boolean;
  /** Whether whitespace around the element means nothing. If not, it makes its parent mixed. */
  isBlock(tag: StartTag): boolean;
  /** Whether whitespace between the children of the element means nothing. */
  canIndentInside(tag: StartTag): boolean;
  /** Whether the element goes out unchanged if it holds only comments and instructions. */
  needsChildElement(tag: StartTag): boolean;
}

/** How far past its first child text still counts for an element. Blank text is left out, so a second pass agrees. */
const LOOK_AHEAD = 1 << 16;
const MOST_BLANKS_HELD = 1 << 22;

/**
 * Gives each child a line in elements that hold no text. It writes its line breaks at once, and remembers where they
 * are until their element ends or the look-ahead is used up. If text turns up by then, it takes them out again.
 *
 * The general path drives it by events. The fast path writes its own bytes, and reports them by the methods below those.
 */
export class Indenter implements FullEmitter, LookAhead {
  /** `levels[0]` is the top level. */
  private readonly levels: Level[] = [newLevel()];
  private readonly at: IndenterState;
  private readonly out: FullEmitter;
  private readonly minifies: boolean;

  constructor(
    readonly tape: Tape,
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    this.out = tape.emitter;
    this.minifies = settings.minify === true;
    // Only a fragment can have text at the top.
    const undecided = settings.fragment ? 0 : 1;
    this.at = {
      top: 0,
      undecided,
      isHolding: false,
      unchanged: 0,
      last: undefined,
      undone: undefined,
      size: 0,
      blankSize: 0,
    };
  }

  startDocument(declaration: XMLDeclaration, declared: boolean): void {
    this.out.startDocument(declaration, declared);
    if (declared && this.layout.hasDeclaration) {
      this.beforeChild();
      this.afterChild(0);
    } else this.count(0);
  }

  doctype(doctype: Doctype, markup: string): void {
    this.beforeChild();
    this.out.doctype(doctype, markup);
    this.afterChild(markup.length);
  }

  startElement(tag: StartTag, empty: boolean): void {
    const { at, layout } = this;
    if (at.unchanged === 0 && this.canHoldText && !layout.isBlock(tag)) this.markMixed(at.top);
    this.beforeChild(true);
    this.out.startElement(tag, empty);
    this.enter(sizeOfTag(tag));
    if (at.unchanged === 0) {
      if (layout.canIndentInside(tag)) this.levels[at.top].lacksElement = layout.needsChildElement(tag);
      else this.markMixed(at.top);
    }
    this.tape.release?.(this.finalize());
  }

  endElement(tag: StartTag, empty: boolean): void {
    this.beforeEndTag();
    this.out.endElement(tag, empty);
    this.afterEndTag();
  }

  text(text: string): void {
    if (this.isLayout(text)) {
      this.holdLayout(text);
      return;
    }
    this.beforeText();
    this.out.text(text);
    this.count(text.length);
  }

  /** Holds back text that `isLayout`. */
  holdLayout(text: string): void {
    const { at } = this;
    const level = this.levels[at.top];
    level.blank = level.blank === '' ? text : extend(level.blank, text);
    if (level.blanks !== 'layout') {
      const hasLineBreak = codeAt(text, 0) === 0x0a || /[\n\r]/.test(text);
      level.blanks = hasLineBreak || this.settings.blankIsLayout ? 'layout' : 'word space';
    }
    if (at.isHolding) at.blankSize += lengthOf(text);
    if (lengthOf(level.blank) > MOST_BLANKS_HELD) this.passText(0);
  }

  space(): void {}

  lineBreak(margin: string): void {
    this.text(`\n${margin}`);
  }

  cdata(text: string): void {
    this.beforeText();
    this.out.cdata(text);
    this.passCData(text);
  }

  entityReference(name: string, text: string | undefined): void {
    this.beforeText();
    this.out.entityReference(name, text);
    this.count(name.length + '&;'.length);
  }

  /** Raw markup may be text, except outside the root. */
  raw(markup: string): void {
    if (this.canHoldText) this.beforeText();
    this.out.raw(markup);
    this.afterChild(markup.length);
  }

  comment(text: string): void {
    this.beforeChild();
    this.out.comment(text);
    this.passComment(text);
  }

  processingInstruction(target: string, data: string): void {
    this.beforeChild();
    this.out.processingInstruction(target, data);
    this.afterChild(target.length + data.length + '<??>'.length);
  }

  preserveSpace(): void {
    this.beforeText();
    this.out.preserveSpace();
    this.count(0);
  }

  flush(): void {
    if (this.at.top === 0) this.beforeEndTag();
    while (this.at.isHolding) this.decideOutermost();
    this.out.flush();
    this.count(0);
  }

  endDocument(): void {
    this.beforeEndTag();
    this.at.isHolding = false;
    this.out.endDocument();
    this.count(0);
  }

  /** Whether the next child shows that the blank text of an element that was taken for layout separates words. */
  get endsLayout(): boolean {
    const { top, undecided, unchanged } = this.at;
    return top < undecided && unchanged === 0 && this.levels[top].blanks === 'word space';
  }

  /** Whether blank text is held back, which has to come before any other text. */
  get holdsBlank(): boolean {
    return this.levels[this.at.top].blank !== '';
  }

  /** Whether blank text may be layout here. */
  get takesLayout(): boolean {
    return this.at.unchanged === 0;
  }

  /** Whether `text` may be layout, and so is held back. */
  isLayout(text: string): boolean {
    return this.takesLayout && isBlank(text) && lengthOf(text) <= MOST_BLANKS_HELD;
  }

  /** Writes the line break before a child at `depth`, and changes nothing else. `noteChild` makes it count. */
  startLine(depth: number): void {
    if (this.at.unchanged > 0) return;
    // At the top level the line break comes after a node, so that the last one has it too.
    if (depth > 0) this.breakLine(depth);
    else this.out.text('');
  }

  /** Notes a child, whose line break stands from `start` to `end` in place of the blank text before it. */
  noteChild(start: number, end: number, isElement = true): void {
    const { at } = this;
    const level = this.levels[at.top];
    if (at.unchanged > 0) {
      if (end !== start) this.undoLateBreak(start, end);
      return;
    }
    if (!level.hasChild && at.top >= at.undecided) {
      if (!at.isHolding) at.size = at.blankSize = 0;
      at.isHolding = true;
      level.size = at.size;
      level.blankSize = at.blankSize;
    }
    this.noteChange(start, end, level);
    if (!level.hasChild) level.first = at.last;
    level.hasChild = true;
    if (isElement) level.hasOnlyComments = false;
  }

  /** Goes into the element whose start tag, of `size` characters, was just written. */
  enter(size: number): void {
    const { at, levels } = this;
    if (at.isHolding) at.size += size;
    if (at.unchanged > 0) at.unchanged++;
    else {
      levels[at.top].lacksElement = false;
      levels[++at.top] = newLevel();
    }
  }

  /** Stands for `enter` and the rest of an element that holds only `text`, which was written with it. */
  passLeaf(tagSize: number, text: string): void {
    const isLayout = this.isLayout(text);
    if (isLayout && this.at.isHolding) this.at.blankSize += lengthOf(text);
    this.count(isLayout ? tagSize : tagSize + lengthOf(text));
  }

  /** Notes text that was written where no blank text was held back. */
  passText(length: number): void {
    this.beforeText();
    this.count(length);
  }

  /** The same for a CDATA section. */
  passCData(text: string): void {
    this.passText(text.length + '<![CDATA[]]>'.length);
  }

  /** Notes a comment that was written as a child. */
  passComment(text: string): void {
    this.afterChild(text.length + '<!---->'.length);
  }

  /** Deals with the blank text before an end tag, or at the end of the output. */
  beforeEndTag(): void {
    const { top, unchanged } = this.at;
    if (unchanged > 0) return;
    const level = this.levels[top];
    const isUnfit = level.hasChild
      ? level.lacksElement || (level.hasOnlyComments && this.isBare(level))
      : level.blanks !== 'none';
    if (isUnfit || level.blanks === 'word space') this.markMixed(top);
    else if (top > 0 && level.hasChild) {
      const start = this.tape.position;
      this.breakLine(top - 1);
      this.noteChange(start, this.tape.position, level);
    }
  }

  afterEndTag(): void {
    const { at } = this;
    if (at.unchanged > 1) {
      at.unchanged--;
      this.count(0);
      return;
    }
    at.unchanged = 0;
    if (at.undecided >= at.top) {
      at.isHolding = false;
      at.undecided = at.top;
    }
    at.top--;
    this.afterChild(0);
  }

  /** Counts content that was just written, and decides on the outermost levels while too much is held. */
  private count(size: number): void {
    const { at } = this;
    if (at.isHolding) at.size += size;
    while (at.isHolding) {
      const level = this.levels[at.undecided];
      if (at.size - level.size <= LOOK_AHEAD && at.blankSize - level.blankSize <= MOST_BLANKS_HELD) break;
      this.decideOutermost();
    }
    this.tape.release?.(this.finalize());
  }

  /** Calls that end what they start change no level but the innermost, and the tape only by adding to it. */
  save(): IndenterMark {
    return [{ ...this.at }, { ...this.levels[this.at.top] }];
  }

  restore([state, level]: IndenterMark): void {
    Object.assign(this.at, state);
    this.levels[state.top] = level;
  }

  finalize(): number {
    const { at } = this;
    const first = at.isHolding ? this.levels[at.undecided].first : undefined;
    if (first) first.previous = undefined;
    else at.last = undefined;
    if (at.undone) this.tape.takeOut(listOf(at.undone), at.last);
    at.undone = undefined;
    return first ? first.start : this.tape.position;
  }

  shift(count: number): void {
    for (let change = this.at.last; change; change = change.previous) {
      change.start -= count;
      change.end -= count;
    }
  }

  /** Whether the innermost level, which has only comments, is to stay without whitespace. */
  private isBare({ blanks }: Level): boolean {
    return this.settings.keepsBareComments === true && blanks === 'none' && this.at.top > 0;
  }

  private get canHoldText(): boolean {
    return this.at.top > 0 || this.settings.fragment;
  }

  private breakLine(depth: number): void {
    if (this.minifies) this.out.text('');
    else this.tape.breakLine(depth);
  }

  /** Lets the open element go out unchanged, since text comes. */
  private beforeText(): void {
    if (this.at.unchanged === 0) this.markMixed(this.at.top);
  }

  private beforeChild(isElement = false): void {
    if (this.endsLayout) this.beforeText();
    const start = this.tape.position;
    this.startLine(this.at.top);
    this.noteChild(start, this.tape.position, isElement);
  }

  private afterChild(size: number): void {
    const { at, tape } = this;
    if (at.top === 0 && at.unchanged === 0 && !this.minifies) {
      const start = tape.position;
      this.out.space('\n');
      if (at.isHolding) at.last = { start, end: tape.position, blank: '', previous: at.last };
    }
    this.count(size);
  }

  /** The fast path wrote this line break just before the end of the look-ahead made an outer element mixed. */
  private undoLateBreak(start: number, end: number): void {
    const change = { start, end, blank: '', previous: undefined };
    this.at.undone = { first: change, last: change, previous: this.at.undone };
  }

  private noteChange(start: number, end: number, level: Level): void {
    const { at } = this;
    if (at.isHolding) at.last = { start, end, blank: level.blank, previous: at.last };
    level.blank = '';
  }

  /** Lets the level at `index` go out unchanged from here on, and from its start as far as that is still held. */
  private markMixed(index: number): void {
    const { at, levels } = this;
    const { first } = levels[index];
    if (first && index >= at.undecided) {
      at.undone = { first, last: at.last as Change, previous: at.undone };
      at.last = first.previous;
    }
    const innermost = levels[at.top];
    if (innermost.blank !== '') this.out.text(innermost.blank);
    innermost.blank = '';
    at.unchanged = Math.max(at.unchanged, 1) + at.top - index;
    at.top = index;
    if (index <= at.undecided) at.isHolding = false;
  }

  private decideOutermost(): void {
    const { at, levels } = this;
    if (levels[at.undecided].blanks === 'word space') this.markMixed(at.undecided);
    else {
      const index = ++at.undecided;
      at.isHolding = index <= at.top && levels[index].hasChild && (index < at.top || at.unchanged === 0);
    }
  }
}

/** The characters of a start tag, before escaping. */
export function sizeOfTag({ name, attributes }: StartTag): number {
  let size = name.length + '<>'.length;
  for (const attribute of attributes) size += attribute.name.length + attribute.value.length + ' =""'.length;
  return size;
}
