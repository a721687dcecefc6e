import { isSpace } from '../syntax/characters.js';
import type { WhiteSpace } from './simple-type.js';

const TAB_OR_BREAK = /[\t\n\r]/;
/** `replace` holds some 64 bytes for each match until it is done, so a text is rewritten in pieces of this length. */
const PIECE_LENGTH = 1 << 13;

/** `text` with its blanks treated as the facet says (Part 2 §4.3.6). */
export function normalize(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === 'collapse') return collapse(text);
  return whiteSpace === 'replace' && TAB_OR_BREAK.test(text) ? rewriteBlanks(text, false) : text;
}

/** `text` without blanks at its ends, and with one space for each other stretch of them. */
export function collapse(text: string): string {
  const last = text.length - 1;
  for (let index = 0; index <= last; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x20) continue;
    if (code < 0x20 || index === 0 || index === last || text.charCodeAt(index + 1) === 0x20)
      return rewriteBlanks(text, true);
  }
  return text;
}

function rewriteBlanks(text: string, collapses: boolean): string {
  const pieces: string[] = [];
  let owesSpace = false;
  let isAtStart = true;
  for (let start = 0; start < text.length; start += PIECE_LENGTH) {
    const codes: number[] = [];
    for (let index = start, end = Math.min(start + PIECE_LENGTH, text.length); index < end; index++) {
      const code = text.charCodeAt(index);
      if (!isSpace(code)) {
        if (owesSpace) codes.push(0x20);
        codes.push(code);
        owesSpace = isAtStart = false;
      } else if (collapses) owesSpace = !isAtStart;
      else codes.push(0x20);
    }
    pieces.push(String.fromCharCode(...codes));
  }
  return pieces.join('');
}

/** `text` with `replacement` for each `character`. */
export function replaceEach(text: string, character: string, replacement: string): string {
  if (!text.includes(character)) return text;
  const pieces: string[] = [];
  for (let start = 0; start < text.length; start += PIECE_LENGTH) {
    pieces.push(
      text
        .slice(start, start + PIECE_LENGTH)
        .split(character)
        .join(replacement),
    );
  }
  return pieces.join('');
}

/** The number of items in a list. */
export function countItems(text: string): number {
  const collapsed = collapse(text);
  let count = collapsed === '' ? 0 : 1;
  for (let space = collapsed.indexOf(' '); space >= 0; space = collapsed.indexOf(' ', space + 1)) count++;
  return count;
}

/** The items of a list. */
export function itemsOf(text: string): string[] {
  const collapsed = collapse(text);
  return collapsed === '' ? [] : collapsed.split(' ');
}
