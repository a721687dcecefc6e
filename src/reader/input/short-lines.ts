import { createTextDecoder } from '../../engine/platform.js';
import type { XMLVersion } from '../../syntax/characters.js';
import { CARRIAGE_RETURN, LINE_FEED } from './punctuation.js';

const NEXT_LINE = 0x85;
const LINE_SEPARATOR = 0x2028;

/** Below this mean length of a line, copying each character costs less than cutting out each line. */
const SHORTEST_CUT = 8;
/** Shorter text is not worth a buffer. */
const SHORTEST_COPIED = 1024;
const SAMPLES = 64;

/** Whether line ends other than line feeds are so dense in `text` that `normalizeShortLines` pays. */
export function hasShortLines(text: string): boolean {
  if (text.length < SHORTEST_COPIED) return false;
  let found = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    // The last term keeps the samples out of step with lines of one length.
    const code = text.charCodeAt(sample * Math.floor(text.length / SAMPLES) + ((sample * sample) % 13));
    if (code === CARRIAGE_RETURN || code === NEXT_LINE || code === LINE_SEPARATOR) found++;
  }
  return found * SHORTEST_CUT > SAMPLES;
}

/** As `normalizeLineEnds`, for text without lone surrogates, in a time that does not depend on the number of lines. */
export function normalizeShortLines(text: string, version: XMLVersion): string {
  const isVersion11 = version === '1.1';
  const units = new DataView(new ArrayBuffer(2 * text.length));
  let size = 0;
  let previous = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const isFeed = code === LINE_FEED || (isVersion11 && code === NEXT_LINE);
    if (!isFeed || previous !== CARRIAGE_RETURN) {
      const endsLine = isFeed || code === CARRIAGE_RETURN || (isVersion11 && code === LINE_SEPARATOR);
      units.setUint16(size, endsLine ? LINE_FEED : code, true);
      size += 2;
    }
    previous = code;
  }
  return createTextDecoder('utf-16le').decode(new Uint8Array(units.buffer, 0, size));
}
