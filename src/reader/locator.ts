import type { ReaderLocation } from './xml-reader.js';

/** A stretch of input in which line ends of two characters became one. */
interface Shortened {
  /** The offsets of its start and end after normalisation. */
  readonly start: number;
  readonly end: number;
  readonly original: string;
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

  private readonly shortened: Shortened[] = [];
  /** The characters that normalisation removed before the first of `shortened`. */
  private removed = 0;
  /** How far the first of `shortened` has been walked, after and before normalisation. */
  private walked = 0;
  private walkedOriginal = 0;
  /** Whether U+0085 after a carriage return belongs to it, as in XML 1.1. */
  joinsNextLine = false;

  /** Notes that the text from `start` to `end` was `original` before its line ends were normalised. */
  noteShortened(start: number, end: number, original: string): void {
    this.shortened.push({ start, end, original });
  }

  /** Moves on to the text that follows the current segment. */
  advance(segment: string): void {
    this.seek(this.segment.length);
    this.start += this.segment.length;
    this.segment = segment;
    this.firstLine = this.line;
    this.firstLineStart = this.lineStart;
    this.lineEnd = segment.indexOf('\n');
    while (this.shortened.length > 0 && this.shortened[0].end <= this.start) this.dropShortened();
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
    while (this.shortened.length > 0 && this.shortened[0].end <= offset) this.dropShortened();
    if (this.shortened.length === 0) return offset + this.removed;
    const { start, original } = this.shortened[0];
    for (; this.walked < offset - start; this.walked++) {
      if (original[this.walkedOriginal++] !== '\r') continue;
      const next = original[this.walkedOriginal];
      if (next === '\n' || (next === '\x85' && this.joinsNextLine)) this.walkedOriginal++;
    }
    return offset + this.removed + this.walkedOriginal - this.walked;
  }

  private dropShortened(): void {
    const { start, end, original } = this.shortened.shift() as Shortened;
    this.removed += original.length - (end - start);
    this.walked = 0;
    this.walkedOriginal = 0;
  }
}
