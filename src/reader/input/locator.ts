import type { Lines } from '../../contracts/internal-cursor.js';
import type { ReaderLocation } from '../../contracts/xml-reader.js';

/** Shorter stretches of input are joined, so that tiny chunks do not cost an object each. */
const SHORTEST_STRETCH = 1024;

/** The start of the input. */
export const START: ReaderLocation = Object.freeze({ line: 1, column: 1, offset: 0 });
/** The lines before anything is read. */
export const START_LINES: Lines = { locate: () => START };

/** A stretch of input. Once its lines are counted, it keeps their starts and lets go of the text. */
class Stretch implements Lines {
  /** The number of the line that it starts in, or 0 until its lines are counted. */
  private firstLine = 0;
  /** The positions at which its lines start. The first line may start in an earlier stretch. */
  private readonly lineStarts: number[] = [];
  /** By line, how many characters normalisation removed from the stretch before it. Empty if it removed none. */
  private readonly removedInside: number[] = [];

  constructor(
    readonly start: number,
    /** The characters that normalisation removed before it. */
    private readonly removed: number,
    public text: string,
    public original: string,
  ) {}

  get isCounted(): boolean {
    return this.firstLine > 0;
  }

  count(previous: Stretch | undefined): void {
    const { start, text, original, lineStarts, removedInside } = this;
    this.firstLine = previous ? previous.firstLine + previous.lineStarts.length - 1 : 1;
    lineStarts.push(previous ? previous.lineStarts[previous.lineStarts.length - 1] : 0);
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) lineStarts.push(start + end + 1);
    this.text = this.original = '';
    if (original.length === text.length) return;
    let removed = 0;
    removedInside.push(0);
    for (let line = 1; line < lineStarts.length; line++) {
      const index = lineStarts[line] - start;
      const second = original[index + removed];
      // U+0085 belongs to the line end only in XML 1.1, where none is left after normalisation.
      if (
        original[index + removed - 1] === '\r' &&
        (second === '\n' || (second === '\x85' && text[index] !== second))
      ) {
        removed++;
      }
      removedInside.push(removed);
    }
  }

  locate(position: number): ReaderLocation {
    const { lineStarts, removedInside } = this;
    const line = lastAtOrBefore(lineStarts, position);
    const offset = position + this.removed + (removedInside.length > 0 ? removedInside[line] : 0);
    return { line: this.firstLine + line, column: position - lineStarts[line] + 1, offset };
  }
}

/**
 * Finds lines, columns and offsets on request, so that the tokenizer counts nothing. A position is an offset in the
 * input after its line ends are normalised.
 */
export class LineLocator {
  /** The position after the text added so far. */
  length = 0;
  private readonly stretches: Stretch[] = [];
  private readonly starts: number[] = [];
  /** The stretches before this index have their lines counted. */
  private counted = 0;
  private removed = 0;

  /** Adds the next `text`, which was `original` before its line ends were normalised. */
  add(text: string, original: string): void {
    const last = this.stretches.at(-1);
    if (last && !last.isCounted && last.text.length < SHORTEST_STRETCH) {
      last.text += text;
      last.original += original;
    } else {
      this.stretches.push(new Stretch(this.length, this.removed, text, original));
      this.starts.push(this.length);
    }
    this.length += text.length;
    this.removed += original.length - text.length;
  }

  /** The lines around `position`, which must not have been forgotten. */
  linesAt(position: number): Lines {
    const index = lastAtOrBefore(this.starts, position);
    this.countUpTo(index);
    return this.stretches[index];
  }

  locate(position: number): ReaderLocation {
    return this.linesAt(position).locate(position);
  }

  /** Lets go of the input before `position`. */
  forget(position: number): void {
    // The stretch before stays, since the next one is counted from it.
    const passed = lastAtOrBefore(this.starts, position) - 1;
    if (passed < 0) return;
    this.countUpTo(passed);
    this.stretches.splice(0, passed);
    this.starts.splice(0, passed);
    this.counted -= passed;
  }

  private countUpTo(index: number): void {
    const { stretches } = this;
    for (; this.counted <= index; this.counted++) {
      stretches[this.counted].count(this.counted > 0 ? stretches[this.counted - 1] : undefined);
    }
  }
}

/** The index of the last of the rising `positions` that is at most `position`, or 0. */
export function lastAtOrBefore(positions: readonly number[], position: number): number {
  let low = 0;
  for (let high = positions.length - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if (positions[middle] <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}
