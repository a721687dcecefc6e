import { encodeInto, putUTF8 } from '../engine/bytes.js';
import { codeAt, lengthOf } from '../engine/strings.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Escapes } from './escapes.js';
import { SCRATCH_SIZE, simdCopy } from './simd-copy.js';
import { END_MARK } from './stop-bytes.js';

/** From this length, the platform's encoder gains more than the call to it costs: 18% on writing records. */
const SHORTEST_BULK = 24;
/** The same for text beyond ASCII, which the platform encodes several times more slowly: 3% on namespaced. */
const SHORTEST_WIDE_BULK = 256;
/** From this length, the same holds for a call into WebAssembly: 30% on writing prose. */
const SHORTEST_SIMD = 256;
/** `writeEscaped` takes no more, so that the room that it reserves stays small. */
export const LONGEST_PIECE = 1 << 20;

/** `scratch` is followed by room for an end mark and the rest of its word. */
const scratchView = new DataView(new ArrayBuffer(SCRATCH_SIZE + 8));
const scratch = new Uint8Array(scratchView.buffer, 0, SCRATCH_SIZE);

/** Checks, escapes and encodes `text`. Returns false, with the position unchanged, if it is refused or too long. */
export function writeEscaped(buffer: ByteBuffer, given: string, escapes: Escapes): boolean {
  // The template tells the compiler that it has a string, which gains 2% on writing records.
  const text = `${given}`;
  const { length } = text;
  if (length >= SHORTEST_BULK && (length >= SHORTEST_WIDE_BULK || !buffer.wasWide)) {
    return length <= LONGEST_PIECE && writeInBulk(buffer, text, escapes);
  }
  buffer.reserve(length * 3);
  const { view, position } = buffer;
  const { utf8 } = escapes;
  let at = position;
  // One look-up checks and encodes a character, with no branch on its size that the processor could guess wrong.
  for (let index = 0; index < length; index++) {
    const bytes = utf8[codeAt(text, index)];
    if (bytes === 0) return writeRest(buffer, text, index, at, escapes);
    view.setInt32(at, bytes, true);
    at += bytes >> 24;
  }
  if (length >= SHORTEST_BULK) buffer.wasWide = at - position > length + (length >> 3);
  buffer.position = at;
  return true;
}

/** Goes on at the index `done` of `text` and the position `at`. What comes before is in the buffer already. */
function writeRest(buffer: ByteBuffer, text: string, done: number, at: number, escapes: Escapes): boolean {
  const start = buffer.position;
  const length = lengthOf(text);
  buffer.position = at;
  for (let index = done; index < length; index++) {
    buffer.reserve(4);
    const bytes = escapes.utf8[codeAt(text, index)];
    if (bytes !== 0) {
      buffer.view.setInt32(buffer.position, bytes, true);
      buffer.position += bytes >> 24;
      continue;
    }
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    const escaped = escapes.escapeOf(code);
    if (escaped === null) {
      buffer.position = start;
      return false;
    }
    if (escaped !== undefined) buffer.writeASCII(escaped);
    else buffer.position = putUTF8(buffer.bytes, buffer.position, code);
  }
  return true;
}

function writeInBulk(buffer: ByteBuffer, text: string, escapes: Escapes): boolean {
  const start = buffer.position;
  for (let rest = text; ; ) {
    const length = lengthOf(rest);
    const simd = length >= SHORTEST_SIMD ? simdCopy() : undefined;
    const { read, written } = encodeInto(rest, simd ? simd.input : scratch);
    const left = simd ? simd.copy(buffer, written, escapes, scratch) : written;
    if (left > 0 && !copyEscaped(buffer, left, escapes)) {
      buffer.position = start;
      return writeRest(buffer, text, 0, start, escapes);
    }
    buffer.wasWide = written > read + (read >> 3);
    if (read === length) return true;
    rest = rest.slice(read);
  }
}

/**
 * Copies `size` bytes from the scratch area, a word at a time between the characters that need a look. Gives up at
 * what is refused, and at U+FFFD, which the encoder also makes of half a surrogate pair.
 */
function copyEscaped(buffer: ByteBuffer, size: number, escapes: Escapes): boolean {
  const { stops } = escapes;
  const isStop = stops.bytes;
  scratchView.setUint8(size, END_MARK);
  for (let from = 0; ; ) {
    buffer.reserve(size - from);
    const { view } = buffer;
    const shift = buffer.position - from;
    for (; ; from += 4) {
      const word = scratchView.getInt32(from, true);
      view.setInt32(from + shift, word, true);
      if ((isStop[word & 0xff] | isStop[(word >> 8) & 0xff] | isStop[(word >> 16) & 0xff] | isStop[word >>> 24]) !== 0)
        break;
    }
    while (isStop[scratchView.getUint8(from)] === 0) from++;
    buffer.position = from + shift;
    if (from === size) return true;

    const lead = scratch[from++];
    let code = lead;
    if (lead >= 0x80) {
      const following = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      code &= 0x3f >> following;
      for (const end = from + following; from < end; from++) code = (code << 6) | (scratch[from] & 0x3f);
      stops.learn(lead);
    }
    const escaped = escapes.escapeOf(code);
    if (escaped === null || code === 0xfffd) return false;
    if (escaped !== undefined) buffer.writeASCII(escaped);
    else buffer.position = putUTF8(buffer.bytes, buffer.position, code);
  }
}
