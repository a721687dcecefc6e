import { XMLError } from '../errors/errors.js';
import { detach } from './strings.js';

const PIECES_PER_BATCH = 1024;
/** The longest string that V8 can make. Other engines allow more. */
const LONGEST_STRING = 2 ** 29 - 24;

/** Throws `limit-exceeded` if `what` would be a string of more characters than a string can have. */
export function checkStringLength(length: number, what: string, advice: string): void {
  if (length <= LONGEST_STRING) return;
  throw new XMLError(
    'limit-exceeded',
    `${what} would pass ${LONGEST_STRING} characters, the most for a string`,
    advice,
  );
}

/** `text` in pieces of at most `length` characters, which never part a surrogate pair. */
export function* piecesOfText(text: string, length: number): Generator<string> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + length;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end--;
    yield text.slice(start, end);
  }
}

/** Collects text. A string grown by `+=` from millions of small pieces would take many times its length in memory. */
export class TextBuilder {
  length = 0;
  /** A single piece needs no array. */
  private first = '';
  private pieces: string[] | undefined = undefined;
  /** The pieces before this index are batches, each joined from many. */
  private batches = 0;

  append(piece: string): void {
    if (piece === '') return;
    this.length += piece.length;
    if (this.first === '') {
      this.first = piece;
      return;
    }
    this.pieces ??= [this.first];
    if (this.pieces.push(piece) - this.batches < PIECES_PER_BATCH) return;
    const batch = this.pieces.splice(this.batches).join('');
    this.batches = this.pieces.push(batch);
  }

  /** Returns the text and starts anew. */
  take(): string {
    const text = this.pieces?.join('') ?? this.first;
    this.first = '';
    this.pieces = undefined;
    this.length = this.batches = 0;
    return text;
  }

  /** As `take`, but the text keeps none of its pieces alive. Joining has copied them, if there were several. */
  takeDetached(): string {
    return this.pieces ? this.take() : detach(this.take());
  }
}

/** As `text.replace` with a global `pattern`, which would hold dozens of bytes for every match. */
export function replaceEach(text: string, pattern: RegExp, replace: (found: string, index: number) => string): string {
  const result = new TextBuilder();
  let from = 0;
  for (const { 0: found, index } of text.matchAll(pattern)) {
    const replacement = replace(found, index);
    const length = result.length + text.length - from + replacement.length - found.length;
    checkStringLength(length, 'The text with its replacements', 'Give it in pieces.');
    result.append(text.slice(from, index) + replacement);
    from = index + found.length;
  }
  return result.take() + text.slice(from);
}
