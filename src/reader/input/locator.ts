import type { ReaderLocation } from '../../contracts/xml-reader.js';

/** A stretch of input in which line ends of two characters became one. */
interface Shortened {
  /** The offsets of its start and end after normalisation. */
  readonly start: number;
  readonly end: number;
  readonly original: string;
  next: Shortened | undefined;
}

/** Finds lines, columns and offsets on request, so that the tokenizer counts nothing. It is fastest going forward. */
export class Locator {
  private segment = '';
  /** The offset of `segment`, after normalisation. */
  start = 0;
  /** The line at the start of `segment`, and the offset at which that line starts. */
  private firstLine = 1;
  private firstLineStart = 0;
  private line = 1;
  private lineStart = 0;
  /** The index in `segment` of the line feed that ends `line`, or -1. */
  private lineEnd = -1;

  // A list, since a long token in small chunks has so many that shifting an array would take quadratic time.
  private first: Shortened | undefined = undefined;
  private last: Shortened | undefined = undefined;
  /** The characters that normalisation removed before `first`. */
  private removed = 0;
  /** How far `first` has been walked, after and before normalisation. */
  private walked = 0;
  private walkedOriginal = 0;
  /** Whether U+0085 after a carriage return belongs to it, as in XML 1.1. */
  joinsNextLine = false;

  /** Notes that the text from `start` to `end` was `original` before its line ends were normalised. */
  noteShortened(start: number, end: number, original: string): void {
    const stretch: Shortened = { start, end, original, next: undefined };
    if (this.last) this.last.next = stretch;
    else this.first = stretch;
    this.last = stretch;
  }

  /** Moves on to the text that follows the current segment. */
  advance(segment: string): void {
    this.seek(this.segment.length);
    this.start += this.segment.length;
    this.segment = segment;
    this.firstLine = this.line;
    this.firstLineStart = this.lineStart;
    this.lineEnd = segment.indexOf('\n');
    this.dropShortened(this.start);
  }

  /** The line and column of an index in the current segment. */
  lineAndColumn(index: number): { line: number; column: number } {
    this.seek(index);
    return { line: this.line, column: this.start + index - this.lineStart + 1 };
  }

  /** The place of an index in the current segment, which must not lie before one that was asked for earlier. */
  locate(index: number): ReaderLocation {
    const { line, column } = this.lineAndColumn(index);
    return { line, column, offset: this.originalOffset(this.start + index) };
  }

  private seek(index: number): void {
    const { segment } = this;
    if (this.start + index < this.lineStart) {
      this.line = this.firstLine;
      this.lineStart = this.firstLineStart;
      this.lineEnd = segment.indexOf('\n');
    }
    while (this.lineEnd >= 0 && this.lineEnd < index) {
      this.line++;
      this.lineStart = this.start + this.lineEnd + 1;
      this.lineEnd = segment.indexOf('\n', this.lineEnd + 1);
    }
  }

  private originalOffset(offset: number): number {
    this.dropShortened(offset);
    if (!this.first) return offset + this.removed;
    const { start, original } = this.first;
    for (; this.walked < offset - start; this.walked++) {
      if (original[this.walkedOriginal++] !== '\r') continue;
      const next = original[this.walkedOriginal];
      if (next === '\n' || (next === '\x85' && this.joinsNextLine)) this.walkedOriginal++;
    }
    return offset + this.removed + this.walkedOriginal - this.walked;
  }

  /** Forgets the stretches that end at or before `offset`. */
  private dropShortened(offset: number): void {
    for (; this.first && this.first.end <= offset; this.first = this.first.next) {
      const { start, end, original } = this.first;
      this.removed += original.length - (end - start);
      this.walked = 0;
      this.walkedOriginal = 0;
    }
    if (!this.first) this.last = undefined;
  }
}
