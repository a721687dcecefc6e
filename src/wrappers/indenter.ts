import type { Doctype, FullEmitter, StartTag, XMLDeclaration } from '../contracts/emitter.js';
import { EventQueue } from '../contracts/event-queue.js';
import type { Layout } from '../methods/method.js';
import { isBlank } from '../syntax/characters.js';
import { sizeOfTag } from './tag-size.js';

/** How far past its first child text still counts for an element. Blank text is left out, so a second pass agrees. */
const LOOK_AHEAD = 1 << 16;
const MOST_BLANKS_HELD = 1 << 22;
/** Margins past this depth are made anew each time, or they would take memory by the square of the depth. */
export const MOST_MARGINS_KEPT = 64;

/** An open element, or the top level, that is not known to be mixed. */
class Level {
  hasChild = false;
  /** The blank text since its last child. */
  blank = '';
  sawBlank = false;
  sawLineBreak = false;
  // Where things stood at its first child.
  firstEvent = 0;
  firstChange = 0;
  size = 0;
  blankSize = 0;

  /** Blank text that has no line break separates words, as in `<b>a</b> <i>b</i>`. */
  get hasWordSpace(): boolean {
    return this.sawBlank && !this.sawLineBreak;
  }
}

/**
 * Puts a child a line in elements that hold no text. Since text can come after a child, events wait in a queue
 * until their element ends or the look-ahead is used up. If text comes, the changes to its element are taken back.
 */
export class Indenter implements FullEmitter {
  /** `levels[0]` is the top level. Those past `top` are kept for reuse. */
  private readonly levels: Level[] = [new Level()];
  private top = 0;
  /** The levels before this one are indented for good. */
  private undecided: number;
  /** 0, or how many open elements go out unchanged, counted from the mixed one at `top`. */
  private unchanged = 0;
  /** The events that are held back. */
  readonly queue = new EventQueue();
  /** The queue while anything is held, else the target. */
  private out: FullEmitter;
  /** The changes that can be taken back: their places in the queue, and the text that each replaced. */
  private changedEvents: number[] = [];
  private replacedTexts: string[] = [];
  private changeCount = 0;
  // Running totals of what was held: the content, and the blank text.
  private size = 0;
  private blankSize = 0;
  private readonly margins: string[] = [];

  constructor(
    private readonly target: FullEmitter,
    private readonly layout: Layout,
    private readonly unit: string,
    private readonly isFragment: boolean,
  ) {
    this.out = target;
    // Only a fragment can have text at the top.
    this.undecided = isFragment ? 0 : 1;
  }

  /** The depth of the next child, if that is sure to get a line of its own and nothing is held. Else 0. */
  get settledDepth(): number {
    const level = this.levels[this.top];
    const isSettled = this.top < this.undecided && this.unchanged === 0 && level.blank === '' && !level.hasWordSpace;
    return isSettled ? this.top : 0;
  }

  marginAt(depth: number): string {
    const margin = this.margins[depth] ?? this.unit.repeat(depth);
    if (depth < MOST_MARGINS_KEPT) this.margins[depth] = margin;
    return margin;
  }

  startDocument(declaration: XMLDeclaration, declared: boolean): void {
    this.target.startDocument(declaration, declared);
    if (!declared || !this.layout.hasDeclaration) return;
    this.beforeChild();
    this.afterChild(0);
  }

  doctype(doctype: Doctype, markup: string): void {
    this.beforeChild();
    this.out.doctype(doctype, markup);
    this.afterChild(markup.length);
  }

  startElement(tag: StartTag, empty: boolean): void {
    if (this.unchanged === 0 && (this.top > 0 || this.isFragment) && !this.layout.isBlock(tag))
      this.markMixed(this.top);
    this.beforeChild();
    this.out.startElement(tag, empty);
    if (this.unchanged > 0) this.unchanged++;
    else {
      this.enterLevel();
      if (!this.layout.canIndentInside(tag)) this.markMixed(this.top);
    }
    if (this.out !== this.target) this.count(sizeOfTag(tag));
  }

  endElement(tag: StartTag, empty: boolean): void {
    if (this.unchanged === 0) this.finishLevel();
    this.out.endElement(tag, empty);
    if (this.unchanged > 1) {
      this.unchanged--;
      return;
    }
    this.unchanged = 0;
    if (this.undecided >= this.top) {
      this.releaseAll();
      this.undecided = this.top;
    }
    this.top--;
    this.afterChild(0);
  }

  text(text: string): void {
    if (this.unchanged === 0 && isBlank(text)) {
      const level = this.levels[this.top];
      level.blank += text;
      level.sawBlank = true;
      level.sawLineBreak ||= text.includes('\n') || text.includes('\r');
      this.blankSize += text.length;
      if (level.blank.length > MOST_BLANKS_HELD) this.markMixed(this.top);
      return;
    }
    this.markMixed(this.top);
    this.out.text(text);
    this.count(text.length);
  }

  space(): void {}

  lineBreak(margin: string): void {
    this.text(`\n${margin}`);
  }

  cdata(text: string): void {
    this.markMixed(this.top);
    this.out.cdata(text);
    this.count(text.length + '<![CDATA[]]>'.length);
  }

  entityReference(name: string, text: string | undefined): void {
    this.markMixed(this.top);
    this.out.entityReference(name, text);
    this.count(name.length + 2);
  }

  /** Raw markup may be text, except outside the root. */
  raw(markup: string): void {
    if (this.top > 0 || this.isFragment) this.markMixed(this.top);
    this.out.raw(markup);
    this.afterChild(markup.length);
  }

  comment(text: string): void {
    this.beforeChild();
    this.out.comment(text);
    this.afterChild(text.length + '<!---->'.length);
  }

  processingInstruction(target: string, data: string): void {
    this.beforeChild();
    this.out.processingInstruction(target, data);
    this.afterChild(target.length + data.length + '<??>'.length);
  }

  preserveSpace(): void {
    this.markMixed(this.top);
    this.out.preserveSpace();
  }

  flush(): void {
    if (this.top === 0 && this.unchanged === 0) this.finishLevel();
    while (this.out !== this.target) this.decideOutermost();
    this.target.flush();
  }

  endDocument(): void {
    if (this.unchanged === 0) this.finishLevel();
    this.releaseAll();
    this.target.endDocument();
  }

  private enterLevel(): void {
    this.levels[++this.top] ??= new Level();
    const level = this.levels[this.top];
    level.hasChild = level.sawBlank = level.sawLineBreak = false;
    level.blank = '';
  }

  /** Starts a line for a child, in place of the blank text before it. */
  private beforeChild(): void {
    if (this.unchanged > 0) return;
    const { top } = this;
    const level = this.levels[top];
    if (top < this.undecided && level.hasWordSpace) {
      this.markMixed(top);
      return;
    }
    if (!level.hasChild) {
      level.hasChild = true;
      level.firstEvent = this.queue.end;
      level.firstChange = this.changeCount;
      level.size = this.size;
      level.blankSize = this.blankSize;
      if (top >= this.undecided) this.out = this.queue;
    }
    if (top > 0) this.breakLine(level, top);
    else if (level.blank !== '') this.dropBlank(level);
  }

  /** At the top level, the line break comes after a node, so that the last one has it too. */
  private afterChild(size: number): void {
    if (this.top === 0 && this.unchanged === 0) {
      this.noteChange('');
      this.out.space('\n');
    }
    this.count(size);
  }

  /** Deals with the blank text before an end tag, or at the end of the output. */
  private finishLevel(): void {
    const { top } = this;
    const level = this.levels[top];
    if (level.hasWordSpace || (level.sawBlank && !level.hasChild)) this.markMixed(top);
    else if (top > 0 && level.hasChild) this.breakLine(level, top - 1);
  }

  private breakLine(level: Level, depth: number): void {
    const margin = this.marginAt(depth);
    this.noteChange(level.blank);
    level.blank = '';
    this.out.lineBreak(margin);
  }

  private dropBlank(level: Level): void {
    this.noteChange(level.blank);
    level.blank = '';
    if (this.out === this.queue) this.queue.text('');
  }

  /** Records that the next event stands in place of `text`. */
  private noteChange(text: string): void {
    if (this.out !== this.queue) return;
    this.changedEvents[this.changeCount] = this.queue.end;
    this.replacedTexts[this.changeCount++] = text;
  }

  /** Lets the level at `index` go out unchanged from here on, and from its start as far as that is still held. */
  private markMixed(index: number): void {
    const level = this.levels[index];
    if (this.unchanged > 0 && index === this.top) return;
    if (level.hasChild && index >= this.undecided) {
      while (this.changeCount > level.firstChange) {
        this.changeCount--;
        this.queue.replaceWithText(this.changedEvents[this.changeCount], this.replacedTexts[this.changeCount]);
      }
    }
    const innermost = this.levels[this.top];
    if (innermost.blank !== '') this.out.text(innermost.blank);
    innermost.blank = '';
    this.unchanged = Math.max(this.unchanged, 1) + this.top - index;
    this.top = index;
    if (index <= this.undecided) this.releaseAll();
  }

  /** Counts content that was just emitted, and decides on the outermost levels while too much is held. */
  private count(size: number): void {
    if (this.out === this.target) return;
    this.size += size;
    while (this.out !== this.target) {
      const level = this.levels[this.undecided];
      if (this.size - level.size <= LOOK_AHEAD && this.blankSize - level.blankSize <= MOST_BLANKS_HELD) return;
      this.decideOutermost();
    }
  }

  private decideOutermost(): void {
    if (this.levels[this.undecided].hasWordSpace) {
      this.markMixed(this.undecided);
      return;
    }
    const index = ++this.undecided;
    const next = this.levels[index];
    if (index > this.top || !next.hasChild || (index === this.top && this.unchanged > 0)) this.releaseAll();
    else {
      this.queue.release(this.target, next.firstEvent);
      if (next.firstChange * 2 > this.changeCount) this.forgetChanges(next.firstChange);
    }
  }

  /** Forgets the first `count` changes, which are out. */
  private forgetChanges(count: number): void {
    this.changedEvents = this.changedEvents.slice(count, this.changeCount);
    this.replacedTexts = this.replacedTexts.slice(count, this.changeCount);
    this.changeCount -= count;
    for (let index = this.undecided; index <= this.top; index++) this.levels[index].firstChange -= count;
  }

  private releaseAll(): void {
    if (this.out === this.target) return;
    this.out = this.target;
    this.changeCount = 0;
    this.queue.release(this.target);
  }
}
