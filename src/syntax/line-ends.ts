import { replaceEach } from '../engine/text-builder.js';
import type { XMLVersion } from './characters.js';

/** The line ends other than a line feed. */
export const LINE_END: Readonly<Record<XMLVersion, RegExp>> = { '1.0': /\r\n?/g, '1.1': /\r[\n\x85]?|[\x85\u2028]/g };

/** A longer text could have more lines than an array can hold. */
const LONGEST_SPLIT = 1 << 22;

/** `text` with each line end as one line feed, as a parser sees it (XML 1.0 and 1.1 §2.11). */
export function normalizeLineEnds(text: string, version: XMLVersion): string {
  if (version === '1.0' && !text.includes('\r')) return text;
  // The result of `replace` would be a tree of pieces that takes many times its length in memory.
  if (text.length > LONGEST_SPLIT) return replaceEach(text, LINE_END[version], () => '\n');
  // Nearly all such text has only CRLF, and a string splits it in less than half the time of a pattern.
  const usual = version === '1.0' ? text.split('\r\n').join('\n') : '\r';
  return usual.includes('\r') ? text.split(LINE_END[version]).join('\n') : usual;
}
