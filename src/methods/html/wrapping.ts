import type { FullEmitter, StartTag } from '../../contracts/emitter.js';
import { piecesOfText } from '../../engine/text-builder.js';
import { LONGEST_PIECE } from '../../output/write-escaped.js';
import { emitterOf, send } from '../../wrappers/forwarding.js';
import { sizeOfTag } from '../../wrappers/indenter.js';
import { indentUnit } from '../../wrappers/tapes.js';
import { parsedName } from './elements.js';
import { createHTMLLayout, keepsWhitespace } from './layout.js';
import type { Page } from './page.js';

/** Next to a zero-width space or in Chinese and Japanese, a line break may not show as a space (CSS Text 3 §4.1.3). */
const HIDES_LINE_BREAK = /[\u200b\u2e80-\uabff\ud800-\uffff]/;
const LONGEST_HELD = 1024;

/**
 * Turns spaces in running text into line breaks, where the next word would pass `lineWidth`. Line breaks that the
 * text has are kept, so a second pass changes nothing. `inner` writes to the page.
 */
export function wrapText(inner: FullEmitter, { markup, settings }: Page): FullEmitter {
  const { indent, lineWidth, characterMap } = settings;
  // A line feed that is written as a reference starts no line.
  if (indent === undefined || lineWidth === undefined || characterMap?.['\n']) return inner;
  const { buffer } = markup;
  const layout = createHTMLLayout('html');
  let column = 0;
  let depth = 0;
  /** The depth from which text goes out as it is. */
  let keptFrom = Infinity;
  /** The last blanks and word, which the next call may continue, and the character before them. */
  let held = '';
  let previous = '';

  /** Counts in the output, so that escapes and tags count as they are written. */
  const measured = (write: () => void): void => {
    const start = buffer.position;
    write();
    for (const byte of buffer.bytes.subarray(start, buffer.position)) {
      if (byte === 0x0a || byte === 0x0d) column = 0;
      else if ((byte & 0xc0) !== 0x80) column++;
    }
  };

  /** `piece` is blanks and a word, either of which may be missing. `extra` is the width of a tag in the word's place. */
  const write = (piece: string, extra = 0): void => {
    if (piece === '') return;
    const word = piece.replace(/^[ \t]+/, '');
    const margin = markup.margin + (depth > 0 ? indentUnit(settings) : '');
    const canBreak = word !== piece && (word ? !/\n/.test(word) : extra > 0) && column > margin.length;
    const width = piece.length - word.length + (markup.tables.text.widthOf(word) || extra);
    const breaks = canBreak && column + width > lineWidth && !HIDES_LINE_BREAK.test(previous + word.slice(0, 1));
    measured(() => inner.text(breaks ? `\n${margin}${word}` : piece));
    previous = piece.slice(-1);
  };

  const text = (added: string): void => {
    const pieces = (held + added).match(/[ \t\n]*[^ \t\n]+|[ \t\n]+/g) ?? [''];
    held = pieces.pop() as string;
    for (const piece of pieces) write(piece);
    if (held.length <= LONGEST_HELD) return;
    write(held);
    held = '';
  };

  return emitterOf((event) => (first, second) => {
    if ((event === 'text' || event === 'cdata') && depth < keptFrom) {
      for (const piece of piecesOfText(first as string, LONGEST_PIECE)) text(piece);
      return;
    }
    const tag = first as StartTag;
    // Between blocks, a new line break would make the next pass indent them.
    write(held, event === 'startElement' && held && !layout.isBlock(tag) ? sizeOfTag(tag) : 0);
    held = '';
    measured(() => send(inner, event, first, second));
    if (event === 'startElement') depth++;
    if (event === 'preserveSpace' || (event === 'startElement' && keepsWhitespace(parsedName(tag, 'html'), tag))) {
      keptFrom = Math.min(keptFrom, depth);
    }
    if (event === 'endElement' && depth-- === keptFrom) keptFrom = Infinity;
  });
}
