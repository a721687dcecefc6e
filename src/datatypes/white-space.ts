import { detach } from '../engine/strings.js';
import { isSpace } from '../syntax/characters.js';
import type { WhiteSpace } from './simple-type.js';

const TAB_OR_BREAK = /[\t\n\r]/;
const TABS_AND_BREAKS = /[\t\n\r]/g;
const BLANKS = /[ \t\n\r]+/g;
/** The engine holds some 64 bytes for each match until a replacement is done, so a long text is done in pieces. */
const PIECE_LENGTH = 1 << 16;

/** `text` with its blanks treated as the facet says (Part 2 §4.3.6). */
export function normalize(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === 'collapse') return collapse(text);
  return whiteSpace === 'replace' && TAB_OR_BREAK.test(text) ? replaceInPieces(text, TABS_AND_BREAKS, ' ') : text;
}

/** `text` without blanks at its ends, and with one space for each other stretch of them. */
export function collapse(text: string): string {
  const last = text.length - 1;
  for (let index = 0; index <= last; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x20) continue;
    if (code < 0x20 || index === 0 || index === last || text.charCodeAt(index + 1) === 0x20)
      return collapseBlanks(text);
  }
  return text;
}

// `trim` would also take blanks that XML does not count, such as U+00A0.
function collapseBlanks(text: string): string {
  const spaced = replaceInPieces(text, BLANKS, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

/** `text` with `replacement` for each `character`, in memory that does not depend on how many there are. */
export function replaceEach(text: string, character: string, replacement: string): string {
  return text.includes(character) ? replaceInPieces(text, character, replacement) : text;
}

function replaceInPieces(text: string, sought: string | RegExp, replacement: string): string {
  if (text.length <= PIECE_LENGTH) return text.replaceAll(sought, replacement);
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    while (sought === BLANKS && isSpace(text.charCodeAt(end))) end++;
    pieces.push(detach(text.slice(start, end).replaceAll(sought, replacement)));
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
