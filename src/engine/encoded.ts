import { putUTF8 } from './bytes.js';

/** UTF-8 as `size` bytes, eight to a double, so that one store copies most tags. No UTF-8 has the bits of a NaN. */
export interface Encoded {
  readonly size: number;
  readonly first: number;
  /** The words after the first. */
  readonly rest: readonly number[];
}

/** Room for a tag with a name of 256 characters. */
const SCRATCH_SIZE = 1024;
/** Fills the last word. None of its bytes can be part of a NaN. */
const PADDING = 2.5;
let scratch: { readonly bytes: Uint8Array; readonly view: DataView } | undefined;

/** The strings in succession, which have to be short and whole characters. */
export function encode(...parts: readonly string[]): Encoded {
  if (!scratch) {
    const bytes = new Uint8Array(SCRATCH_SIZE);
    scratch = { bytes, view: new DataView(bytes.buffer) };
  }
  const { bytes, view } = scratch;
  let size = 0;
  for (const text of parts) {
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index) as number;
      if (code < 0x80) bytes[size++] = code;
      else size = putUTF8(bytes, size, code);
      if (code > 0xffff) index++;
    }
  }
  return encodedIn(view, 0, size);
}

/** The bytes of `view` from `start` to `end`. It overwrites the eight after those. */
export function encodedIn(view: DataView, start: number, end: number): Encoded {
  view.setFloat64(end, PADDING, true);
  // Most tags fit in two words, and an array that grows takes room for many more.
  const rest = [end > start + 8 ? view.getFloat64(start + 8, true) : PADDING];
  for (let at = start + 16; at < end; at += 8) rest.push(view.getFloat64(at, true));
  return { size: end - start, first: view.getFloat64(start, true), rest };
}
