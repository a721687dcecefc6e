import { TextBuilder } from '../../engine/text-builder.js';
import { APOSTROPHE, CDATA, CDATA_END, COMMENT, DOCTYPE, GREATER_THAN, LESS_THAN, QUOTE } from './punctuation.js';

/** A passage of text or CDATA comes in pieces past this length, so that it needs no more memory than this. */
export const LONGEST_PASSAGE = 2 ** 20;

/** Text that the tokenizer can read to its end without needing more. */
export interface Segment {
  readonly text: string;
  /** Whether it ends inside a passage of text or CDATA that the next segment continues. */
  readonly isPiece: boolean;
}

type Mode = 'text' | 'tag' | 'doctype' | 'subset';

/** Markup that ends at a fixed string, whatever it holds. */
const DELIMITED = [
  [COMMENT, '-->'],
  ['<?', '?>'],
  [CDATA, CDATA_END],
] as const;
/** How far the cut of a long passage looks past `LONGEST_PASSAGE`. */
const LOOKAHEAD = CDATA_END.length;

// What can be passed over in one match: all that is whole and changes no mode.
const SKIPPED_IN_DOCTYPE = /(?:[^"'[>]+|"[^"]*"|'[^']*')*/y;
const SKIPPED_IN_SUBSET = /(?:[^"'\]<]+|"[^"]*"|'[^']*'|<\?.*?\?>|<!--.*?-->|<(?=[^!?]|![^-]|!-[^-]))*/sy;

/**
 * Cuts text that arrives in any chunks into segments that end after whole markup. So the tokenizer never waits in the
 * middle of a token, and a long token is scanned once however small its chunks are. It checks nothing: malformed
 * markup only has to reach the tokenizer. A DOCTYPE always ends its segment.
 */
export class Segmenter {
  readonly segments: Segment[] = [];
  /** The text that is in no segment yet, apart from `chunk`. */
  private readonly held = new TextBuilder();
  /** What is not yet held or released of the chunk being scanned. */
  private chunk = '';
  // Offsets count from the start of the input.
  private released = 0;
  private received = 0;
  /** The offset after the last whole markup. */
  private safe = 0;
  /** The offset of the markup that is open. */
  private markupStart = 0;
  /** The end of the last chunk, where that may be the start of a delimiter. */
  private unscanned = '';
  private mode: Mode = 'text';
  /** The string that ends the open comment, instruction, CDATA section or literal; or `''`. */
  private closer = '';
  /** The quote of the open attribute value, or 0. */
  private quote = 0;
  /** The index of the next `<!` or `<?` in the text being scanned. */
  private special = -1;

  /** The length of the markup that is still open. CDATA does not count, since it comes in pieces. */
  get openLength(): number {
    const isOpen = this.mode !== 'text' || (this.closer !== '' && this.closer !== CDATA_END);
    return isOpen ? this.received - this.markupStart : 0;
  }

  /** Takes the next chunk, which must be shorter than `LONGEST_PASSAGE`. */
  push(chunk: string): void {
    const text = this.unscanned + chunk;
    this.chunk = chunk;
    this.received += chunk.length;
    this.special = -1;
    if (this.mode === 'text') this.cutLongPassage(text);
    this.unscanned = '';
    for (let index = 0; index < text.length; ) {
      if (this.closer !== '') index = this.scanToCloser(text, index);
      else if (this.mode === 'text') index = this.scanText(text, index);
      else index = this.mode === 'tag' ? this.scanTag(text, index) : this.scanDoctype(text, index);
    }
    if (this.safe > this.released) this.release(this.safe);
    this.held.append(this.chunk);
    this.chunk = '';
  }

  /**
   * Takes the last chunk. It needs no scan unless it may hold a DOCTYPE, a long passage or too long a token, which gains
   * 9% on the benchmark's `documents`, `UBL`.
   */
  pushLast(chunk: string, longestToken: number): void {
    const isPlain = this.mode === 'text' && this.unscanned === '' && !chunk.includes(DOCTYPE.slice(1));
    if (isPlain && this.held.length + chunk.length <= Math.min(longestToken, LONGEST_PASSAGE)) this.held.append(chunk);
    else this.push(chunk);
  }

  /** Releases what is left as the last segment; with `dropsOpen`, only up to the markup that is open. */
  end(dropsOpen: boolean): void {
    const text = this.held.take();
    this.segments.push({ text: dropsOpen ? text.slice(0, this.markupStart - this.released) : text, isPiece: false });
  }

  /** No tag holds a `<`, so all tags but the last two can be skipped unseen, up to the next other markup. */
  private scanText(text: string, from: number): number {
    if (this.special < from) this.special = Math.min(findOpener(text, '!', from), findOpener(text, '?', from));
    const last = this.special < text.length ? this.special : text.lastIndexOf('<');
    if (last < from) return text.length;
    const previous = last > from ? text.lastIndexOf('<', last - 1) : -1;
    const start = previous >= from ? previous : last;
    this.markupStart = this.offsetOf(text, start);
    if (start < last) {
      this.mode = 'tag';
      return start + 1;
    }
    const next = this.enterDelimited(text, start);
    if (next >= 0) return next;
    if (DOCTYPE.length > text.length - start && DOCTYPE.startsWith(text.slice(start))) return this.wait(text, start);
    this.mode = text.startsWith(DOCTYPE, start) ? 'doctype' : 'tag';
    return start + 1;
  }

  /** Returns the index to go on from if delimited markup starts at `start`, or may once more has come; else -1. */
  private enterDelimited(text: string, start: number): number {
    for (const [opener, closer] of DELIMITED) {
      if (text.startsWith(opener, start)) {
        this.closer = closer;
        return start + opener.length;
      }
      if (opener.length > text.length - start && opener.startsWith(text.slice(start))) return this.wait(text, start);
    }
    return -1;
  }

  private scanToCloser(text: string, from: number): number {
    const { closer } = this;
    const found = text.indexOf(closer, from);
    if (found < 0) return this.wait(text, Math.max(from, text.length - closer.length + 1));
    this.closer = '';
    if (this.mode === 'text') this.safe = this.offsetOf(text, found + closer.length);
    return found + closer.length;
  }

  private scanTag(text: string, from: number): number {
    for (let index = from; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > GREATER_THAN) continue;
      // A `<` makes the tag malformed, and the tokenizer will stop there.
      if (code === LESS_THAN || (code === GREATER_THAN && this.quote === 0)) return this.endMarkup(text, index + 1);
      if (code === this.quote) this.quote = 0;
      else if (this.quote === 0 && (code === QUOTE || code === APOSTROPHE)) this.quote = code;
    }
    return text.length;
  }

  private scanDoctype(text: string, from: number): number {
    const pattern = this.mode === 'subset' ? SKIPPED_IN_SUBSET : SKIPPED_IN_DOCTYPE;
    pattern.lastIndex = from;
    pattern.test(text);
    if (pattern.lastIndex === text.length) return text.length;
    const next = pattern.lastIndex + 1;
    const found = text[next - 1];
    if (found === '<') return this.enterDelimited(text, next - 1);
    if (found === '>') {
      this.endMarkup(text, next);
      this.release(this.safe);
    } else if (found === '[') this.mode = 'subset';
    else if (found === ']') this.mode = 'doctype';
    else this.closer = found;
    return next;
  }

  private endMarkup(text: string, end: number): number {
    this.mode = 'text';
    this.quote = 0;
    this.safe = this.offsetOf(text, end);
    return end;
  }

  /** Leaves `text` from `index` on for the next chunk. */
  private wait(text: string, index: number): number {
    this.unscanned = text.slice(index);
    return text.length;
  }

  /** Cuts a passage that has grown too long, at a place that depends on the passage alone and not on its chunks. */
  private cutLongPassage(text: string): void {
    const isCData = this.closer === CDATA_END;
    if (this.received - this.released <= LONGEST_PASSAGE || (this.closer !== '' && !isCData)) return;
    const found = text.indexOf(isCData ? CDATA_END : '<');
    const end = this.offsetOf(text, found >= 0 ? found : text.length - (isCData ? LOOKAHEAD : 0));
    for (;;) {
      const isFirstCData = isCData && this.markupStart >= this.released;
      const start = isFirstCData ? this.markupStart + CDATA.length - this.released : 0;
      if (!isLongPassage(end - this.released - start)) return;
      const passage = this.held.take() + this.chunk;
      const cut = cutOfPassage(passage, start, isCData);
      this.segments.push({ text: passage.slice(0, cut), isPiece: true });
      this.released += cut;
      this.chunk = passage.slice(cut);
    }
  }

  /** Makes a segment of all up to `offset`, which lies in the current chunk. */
  private release(offset: number): void {
    const length = offset - this.released - this.held.length;
    this.held.append(this.chunk.slice(0, length));
    this.segments.push({ text: this.held.take(), isPiece: false });
    this.chunk = this.chunk.slice(length);
    this.released = offset;
  }

  private offsetOf(text: string, index: number): number {
    return this.received - text.length + index;
  }
}

/** The index of the next `<` with `mark` after it, or the length. The mark is searched for, being far rarer. */
function findOpener(text: string, mark: string, from: number): number {
  for (let index = text.indexOf(mark, from + 1); index >= 0; index = text.indexOf(mark, index + 1)) {
    if (text[index - 1] === '<') return index - 1;
  }
  return text.length;
}

/** Whether a passage of text or CDATA that is at least this long comes in pieces. */
export function isLongPassage(length: number): boolean {
  return length > LONGEST_PASSAGE + LOOKAHEAD;
}

/** Where to cut the long passage at `start`: not inside a surrogate pair, nor in text inside a reference or `]]>`. */
export function cutOfPassage(text: string, start: number, isCData: boolean): number {
  const passage = text.slice(start);
  let cut = (passage.codePointAt(LONGEST_PASSAGE - 1) as number) > 0xffff ? LONGEST_PASSAGE - 1 : LONGEST_PASSAGE;
  if (isCData) return start + cut;
  const forbidden = passage.slice(cut - 2, cut + 2).indexOf(CDATA_END);
  if (forbidden >= 0) cut += forbidden - 2;
  const ampersand = passage.lastIndexOf('&', cut - 1);
  return start + (ampersand > 0 && ampersand > passage.lastIndexOf(';', cut - 1) ? ampersand : cut);
}
