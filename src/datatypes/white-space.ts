import type { WhiteSpace } from './simple-type.js';

const TAB_OR_BREAK = /[\t\n\r]/;
const TABS_AND_BREAKS = /[\t\n\r]/g;
const BLANKS = /[ \t\n\r]+/g;

/** `text` with its blanks treated as the facet says (Part 2 §4.3.6). */
export function normalize(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === 'collapse') return collapse(text);
  return whiteSpace === 'replace' && TAB_OR_BREAK.test(text) ? text.replace(TABS_AND_BREAKS, ' ') : text;
}

/** `text` without blanks at its ends, and with one space for each other run of them. */
export function collapse(text: string): string {
  const last = text.length - 1;
  for (let index = 0; index <= last; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x20) continue;
    if (code < 0x20 || index === 0 || index === last || text.charCodeAt(index + 1) === 0x20) return collapseRuns(text);
  }
  return text;
}

// `trim` would also take blanks that XML does not count, such as U+00A0.
function collapseRuns(text: string): string {
  const spaced = text.replace(BLANKS, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

/** The items of a list. */
export function itemsOf(text: string): string[] {
  const collapsed = collapse(text);
  return collapsed === '' ? [] : collapsed.split(' ');
}
