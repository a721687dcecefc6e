import type { Fail, Repair } from '../../dtd/entity-references.js';
import { LONGEST_HASHED, LongNames } from '../../engine/long-names.js';
import { describeCodePoint, quote, XMLError } from '../../errors/errors.js';
import { CodeUnits } from './code-units.js';
import type { SourceText } from './source-text.js';

/** The text that waits while an entity that it refers to is read. */
interface EntityFrame {
  /** `''` for repaired markup, which is read as if it were an entity. */
  readonly entityName: string;
  /** The number of elements that were open at the reference. */
  readonly depth: number;
  /** The index of the reference. */
  readonly start: number;
  readonly text: string;
  readonly index: number;
  readonly markupAt: number;
  readonly ampersandAt: number;
  readonly cdataEndAt: number;
}

/** How the checks of a tag report a fault at an index. The walker makes the same checks, and has no text. */
export type Faults = Pick<Input, 'fail' | 'repair' | 'locate' | 'countIfLong'>;

/** The text that the tokenizer is in, a segment of the document or an entity, and its place there. */
export class Input {
  text = '';
  /** The length of `text`. */
  length = 0;
  /** The units of `text`. */
  units = CodeUnits.take();
  index = 0;
  /** The position of the current segment. */
  segmentStart = 0;
  // The next `<`, `&` and `]]>`, or the length. Each is searched for again only once `index` has passed it.
  markupAt = -1;
  ampersandAt = -1;
  cdataEndAt = -1;
  /** The entities being read, outermost first. */
  readonly frames: EntityFrame[] = [];
  /** The number of open elements that the current entity cannot end. */
  floor = 0;
  /** Whether the root of the current document has started. */
  hasRoot = false;
  private longNames: LongNames | undefined = undefined;
  private isPiece = false;
  /** The units of the segment and of each open entity. */
  private readonly levels: CodeUnits[] = [this.units];
  private openEntities: Set<string> | undefined = undefined;

  constructor(
    readonly source: SourceText,
    private readonly advisesRecover: boolean,
  ) {}

  /** Whether the end of `text` is a cut in a long passage of text or CDATA. */
  get endsInPassage(): boolean {
    return this.isPiece && this.frames.length === 0;
  }

  /** Whether the end of `text` is the end of the input. */
  get isLast(): boolean {
    return this.frames.length === 0 && this.source.isEnded && this.source.segments.length === 0;
  }

  /** Moves on to the next segment, if there is one. */
  nextSegment(): boolean {
    const segment = this.source.segments.shift();
    if (!segment) return false;
    this.segmentStart += this.length;
    this.source.locator.forget(this.segmentStart);
    this.isPiece = segment.isPiece;
    this.start(segment.text);
    return true;
  }

  /** Drops what is read of the segment, and adds `text` to the rest. */
  append(text: string): void {
    this.segmentStart += this.index;
    this.source.locator.forget(this.segmentStart);
    this.start([this.text.slice(this.index), text].join(''));
  }

  /** A part of `text`. */
  slice(start: number, end: number): string {
    return this.text.substring(start, end);
  }

  /** The index of the next `wanted` in `text`, or the length. */
  find(wanted: string, from: number): number {
    const index = this.text.indexOf(wanted, from);
    return index < 0 ? this.length : index;
  }

  isOpen(entityName: string): boolean {
    return this.openEntities?.has(entityName) ?? false;
  }

  /** Reads on in the text of an entity whose reference runs from `start` to `index`. */
  enterEntity(entityName: string, value: string, start: number, depth: number): void {
    const { text, index, markupAt, ampersandAt, cdataEndAt } = this;
    this.frames.push({ entityName, depth, start, text, index, markupAt, ampersandAt, cdataEndAt });
    this.openEntities ??= new Set();
    this.openEntities.add(entityName);
    this.floor = depth;
    this.start(value);
  }

  leaveEntity(): void {
    const frame = this.frames.pop() as EntityFrame;
    this.openEntities?.delete(frame.entityName);
    this.floor = this.frames.at(-1)?.depth ?? 0;
    this.text = frame.text;
    this.length = frame.text.length;
    this.units = this.levels[this.frames.length];
    this.index = frame.index;
    this.markupAt = frame.markupAt;
    this.ampersandAt = frame.ampersandAt;
    this.cdataEndAt = frame.cdataEndAt;
  }

  /** The position that stands for `index`: inside an entity, that of the outermost reference. */
  positionOf(index: number): number {
    return this.segmentStart + (this.frames.length === 0 ? index : this.frames[0].start);
  }

  /** The position up to which the input is read. Once anything of an entity is read, that is past its reference. */
  get readPosition(): number {
    return this.isInEntity ? this.segmentStart + this.frames[0].index : this.positionOf(this.index);
  }

  /** Whether an entity is open, and something of it has been read. */
  get isInEntity(): boolean {
    const { frames } = this;
    return frames.length > 0 && (this.index > 0 || frames.some(({ start }, at) => at > 0 && start > 0));
  }

  /** The document between two positions in the current segment. */
  between(start: number, end: number): string {
    return (this.frames[0] ?? this).text.slice(start - this.segmentStart, end - this.segmentStart);
  }

  /** `error` with the line and column of `index`. */
  locate(error: XMLError, index: number): XMLError {
    const { line, column } = this.source.locator.locate(this.positionOf(index));
    return error.at({ line, column });
  }

  /** Throws `not-well-formed`; but at the end of the input, whatever ended it early. */
  readonly fail: Fail = (problem, advice, index) => {
    const isAtEnd = index >= this.length && this.isLast;
    const cure = advice || (isAtEnd ? 'The input may be cut off.' : '');
    const error = (isAtEnd && this.source.fault) || new XMLError('not-well-formed', this.inEntity(problem), cure);
    if (error.code !== 'not-well-formed' || !this.advisesRecover || this.source.repairs)
      throw this.locate(error, index);
    const withRecover = `${error.advice} If the input is not yours to correct, set the option recover.`.trimStart();
    throw this.locate(new XMLError(error.code, error.problem, withRecover), index);
  };

  /** Under the option `recover`, reports a fault that the caller goes on to repair. Otherwise fails. */
  readonly repair: Repair = (problem, advice, index) => {
    const { repairs } = this.source;
    if (repairs) repairs.report([this.inEntity(problem), advice, this.positionOf(index)]);
    else this.fail(problem, advice, index);
  };

  /** Applies the limit on long names to the name or URI at `index`. */
  countIfLong(name: string, index: number): void {
    if (name.length <= LONGEST_HASHED) return;
    this.longNames ??= new LongNames();
    const error = this.longNames.add(name);
    if (error) throw this.locate(error, index);
  }

  /** Fails because `wanted` is not at `index`. `advice` is for a wrong character, not for the end. */
  expected(wanted: string, index: number, advice = ''): never {
    const code = this.text.codePointAt(index);
    if (code === undefined) this.fail(`Expected ${wanted} but found the end`, '', index);
    const character = String.fromCodePoint(code);
    const found = code < 0x7f ? quote(character) : `${quote(character)} (${describeCodePoint(code)})`;
    return this.fail(`Expected ${wanted} but found ${found}`, advice, index);
  }

  private inEntity(problem: string): string {
    const entityName = this.frames.at(-1)?.entityName;
    return entityName ? `${problem}, in the entity ${quote(entityName)}` : problem;
  }

  private start(text: string): void {
    const level = this.frames.length;
    this.text = text;
    this.length = text.length;
    this.units = this.levels[level] = (this.levels[level] ?? CodeUnits.take()).fill(text);
    this.index = 0;
    this.markupAt = -1;
    this.ampersandAt = -1;
    this.cdataEndAt = -1;
  }
}
