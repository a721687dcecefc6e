import { codeAt, lengthOf } from '../../src/engine/strings.js';
import { XMLError, type XMLStreamWriter } from '../../src/index.js';

/** Past this length a CDATA section that comes in pieces is written as several, so that memory stays flat. */
const LONGEST_SECTION = 64 * 1024;

/** The part of `text` that a SAX event means. */
export function rangeOf(text: string, start = 0, length?: number): string {
  if (typeof text !== 'string') throw new XMLError('invalid-value', 'Character data is not a string', 'Pass a string.');
  if (start === 0 && length === undefined) return text;
  const end = length === undefined ? text.length : start + length;
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= text.length) {
    return text.slice(start, end);
  }
  const problem = `The range from ${start} to ${end} does not lie in a text of length ${text.length}`;
  throw new XMLError('invalid-value', problem, 'A filter that changes the text must not pass on its old range.');
}

/** Joins the pieces in which a parser reports character data, as far as the writer needs them whole. */
export class CharacterData {
  /** Whether text is written as markup. */
  isRaw = false;
  /** The first half of a surrogate pair, or the start of a CDATA section. */
  private held = '';
  private inSection = false;
  private isSectionEmpty = false;

  constructor(private readonly writer: XMLStreamWriter) {}

  add(piece: string): void {
    if (piece === '') return;
    const text = this.held === '' ? piece : this.held + piece;
    if (this.inSection && text.length < LONGEST_SECTION) {
      this.held = text;
    } else if ((codeAt(piece, lengthOf(piece) - 1) & 0xfc00) === 0xd800) {
      this.write(text.slice(0, -1));
      this.held = piece.slice(-1);
    } else {
      this.write(text);
    }
  }

  /** Writes what is held back. Half a pair then meets the writer's rule for illegal characters. */
  flush(): void {
    if (this.held !== '') this.write(this.held);
  }

  startSection(): void {
    this.flush();
    this.inSection = true;
    this.isSectionEmpty = true;
  }

  endSection(): void {
    try {
      this.flush();
      if (this.inSection && this.isSectionEmpty) this.writer.writeCData('');
    } finally {
      this.inSection = false;
    }
  }

  private write(text: string): void {
    this.held = '';
    if (this.inSection) {
      this.isSectionEmpty = false;
      this.writer.writeCData(text);
    } else if (this.isRaw) this.writer.writeRaw(text);
    else this.writer.writeCharacters(text);
  }
}
