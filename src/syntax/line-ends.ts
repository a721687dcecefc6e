import type { XMLVersion } from './characters.js';

/** The line ends other than a line feed. */
export const LINE_END: Readonly<Record<XMLVersion, RegExp>> = { '1.0': /\r\n?/g, '1.1': /\r[\n\x85]?|[\x85\u2028]/g };

/** `text` with each line end as one line feed, as a parser sees it (XML 1.0 and 1.1 §2.11). */
export function normalizeLineEnds(text: string, version: XMLVersion): string {
  // Not `replace`, whose result is a tree of pieces that takes many times its length in memory.
  return version === '1.0' && !text.includes('\r') ? text : text.split(LINE_END[version]).join('\n');
}
