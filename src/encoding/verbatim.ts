import { writableCharset } from './charsets.js';
import { detectEncoding } from './detection.js';
import { VERBATIM } from './labels.js';

/**
 * Parsers disagree on some bytes of legacy encodings, so no reference can replace those in a file that is only copied.
 * Read and written under the label that this gives, they pass as stand-ins, and come out as they were. There is none
 * for a file that starts with `head` if it has no such bytes, or is to be converted to another `encoding`.
 */
export function verbatimLabelOf(head: Uint8Array, encoding: string | undefined): string | undefined {
  try {
    const own = writableCharset(detectEncoding(head, false)?.label ?? 'UTF-8');
    if (!own || (encoding !== undefined && writableCharset(encoding) !== own)) return undefined;
    return writableCharset(own.name + VERBATIM) && own.name + VERBATIM;
  } catch {
    // The reader meets the same fault, and reports it in its place.
    return undefined;
  }
}
