import { concatenate } from '../engine/bytes.js';
import { createTextDecoder } from '../engine/platform.js';

type LineSeparator = '\n' | '\r\n' | '\r';

/** How a file was saved, which a reader's events do not tell. */
export interface Conventions {
  readonly hasMark: boolean;
  /** For UTF-16, its name with the byte order. */
  readonly utf16: 'UTF-16LE' | 'UTF-16BE' | undefined;
  /** The first line end, if there is one. */
  readonly lineSeparator: LineSeparator | undefined;
}

/** How much to look through for a line end. A file with a longer first line gets line feeds. */
const LONGEST_FIRST_LINE = 1 << 23;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** The bytes that a line end can take, and so the most that can follow its first. */
const LONGEST_LINE_END = 4;

/** The conventions of a document, or of as much of it as `head` is. */
export function conventionsOf(head: string | Uint8Array): Conventions {
  if (typeof head === 'string') {
    return { hasMark: head.startsWith('\ufeff'), utf16: undefined, lineSeparator: firstLineEnd(head) };
  }
  const start = String.fromCharCode(head[0], head[1], head[2]);
  const utf16 = /^(\xff\xfe|<\0)/.test(start) ? 'UTF-16LE' : /^(\xfe\xff|\0<)/.test(start) ? 'UTF-16BE' : undefined;
  const searched = head.subarray(0, LONGEST_FIRST_LINE);
  // The head may end inside a character, and wrong bytes are for the reader to report.
  const lineSeparator = utf16
    ? firstLineEnd(createTextDecoder(utf16, false).decode(searched))
    : firstLineEndIn(searched);
  return { hasMark: /^(\xff\xfe|\xfe\xff|\xef\xbb\xbf)/.test(start), utf16, lineSeparator };
}

/** Reads as much of `chunks` as tells their conventions. Returns those, all of the chunks again, and what it has read. */
export async function findConventions(
  chunks: AsyncGenerator<Uint8Array>,
): Promise<[Conventions, AsyncGenerator<Uint8Array>, Uint8Array]> {
  const head: Uint8Array[] = [];
  let length = 0;
  /** The length from which a line end that has begun must be whole. */
  let decisive = Infinity;
  while (length < LONGEST_FIRST_LINE) {
    const { done, value } = await chunks.next();
    if (done) break;
    head.push(value);
    const found = indexOfLineEnd(value);
    if (found >= 0) decisive = Math.min(decisive, length + found + LONGEST_LINE_END);
    length += value.length;
    if (length < decisive) continue;
    // In UTF-16, such a byte can be half of another character, and a line end after it can still be cut.
    const { lineSeparator, utf16 } = conventionsOf(concatenate(head));
    if (!utf16 || lineSeparator?.endsWith('\n')) break;
    decisive = 2 * length;
  }
  const bytes = concatenate(head);
  return [conventionsOf(bytes), replay(head, chunks), bytes];
}

async function* replay(head: Uint8Array[], rest: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* head.splice(0);
  yield* rest;
}

function firstLineEnd(text: string): LineSeparator | undefined {
  return /\r\n?|\n/.exec(text.slice(0, LONGEST_FIRST_LINE))?.[0] as LineSeparator | undefined;
}

/** In every encoding but UTF-16 that can be read, the bytes of CR and LF mean nothing else. */
function firstLineEndIn(bytes: Uint8Array): LineSeparator | undefined {
  const index = indexOfLineEnd(bytes);
  return index < 0 ? undefined : firstLineEnd(String.fromCharCode(bytes[index], bytes[index + 1]));
}

function indexOfLineEnd(bytes: Uint8Array): number {
  const lineFeed = bytes.indexOf(LINE_FEED);
  const carriageReturn = (lineFeed < 0 ? bytes : bytes.subarray(0, lineFeed)).indexOf(CARRIAGE_RETURN);
  return carriageReturn < 0 ? lineFeed : carriageReturn;
}
