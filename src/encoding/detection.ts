import { quote, XMLError } from '../errors/errors.js';
import { builtInName } from './labels.js';

/** The encoding of a document, and how many bytes of byte order mark to skip. */
export interface DetectedEncoding {
  /** For `createDecoder`. UTF-16 is named with its byte order. */
  readonly label: string;
  readonly markLength: number;
}

/** What the first bytes say, before the declaration is read. */
interface Signature extends DetectedEncoding {
  readonly bytes: ArrayLike<number>;
}

/** XML 1.0 appendix F.1, longest first. */
const SIGNATURES: readonly Signature[] = [
  { bytes: [0x00, 0x00, 0xfe, 0xff], label: 'UTF-32', markLength: 4 },
  { bytes: [0xff, 0xfe, 0x00, 0x00], label: 'UTF-32', markLength: 4 },
  { bytes: [0x00, 0x00, 0x00, 0x3c], label: 'UTF-32', markLength: 0 },
  { bytes: [0x3c, 0x00, 0x00, 0x00], label: 'UTF-32', markLength: 0 },
  { bytes: [0x4c, 0x6f, 0xa7, 0x94], label: 'EBCDIC', markLength: 0 },
  { bytes: [0xef, 0xbb, 0xbf], label: 'UTF-8', markLength: 3 },
  { bytes: [0xfe, 0xff], label: 'UTF-16BE', markLength: 2 },
  { bytes: [0xff, 0xfe], label: 'UTF-16LE', markLength: 2 },
  { bytes: [0x00, 0x3c], label: 'UTF-16BE', markLength: 0 },
  { bytes: [0x3c, 0x00], label: 'UTF-16LE', markLength: 0 },
];
const LONGEST_SIGNATURE = 4;
const NO_SIGNATURE: DetectedEncoding = { label: 'UTF-8', markLength: 0 };

/** The head is searched anew as each chunk arrives, so it must stay short. */
const LONGEST_DECLARATION = 4096;
/** Looser than the grammar, which the reader checks once it has text. */
const ENCODING_DECLARATION = /^<\?xml\s(?:.*?\s)?encoding\s*=\s*(["'])([A-Za-z][\w.-]*)\1/s;
const OPENING = '<?xml';
/** What most documents start with. Reading 1 KB (group `small-documents`) takes 17% longer without this short cut. */
const USUAL_START = Array.from('<?xml version="1.0" encoding="UTF-8"?>', (it) => it.charCodeAt(0));

/**
 * Finds the encoding from the first bytes of a document (XML 1.0 §4.3.3 and appendix F). Returns `undefined` if it
 * needs more of them, which it never does when `isAll` says that there are no more.
 */
export function detectEncoding(head: Uint8Array, isAll: boolean): DetectedEncoding | undefined {
  if (head.length < LONGEST_SIGNATURE && !isAll) return undefined;
  if (startsWith(head, USUAL_START)) return NO_SIGNATURE;
  const { label, markLength } = signatureOf(head);
  if (label === 'UTF-32' || label === 'EBCDIC') {
    throw fault('unsupported-encoding', `The input is in ${label}, which cannot be read`, 'Convert it to UTF-8.');
  }

  const declaration = readDeclaration(head, markLength, label, isAll);
  if (declaration === undefined) return undefined;
  const declared = ENCODING_DECLARATION.exec(declaration)?.[2];
  if (declared === undefined) {
    if (label === 'UTF-8' || markLength > 0) return { label, markLength };
    throw fault(
      'not-well-formed',
      `The input looks like ${label}, but has neither a byte order mark nor an encoding declaration`,
      'Save it with a byte order mark, or set the option encoding.',
    );
  }

  const name = builtInName(declared);
  if (name === label || (name === 'UTF-16' && label !== 'UTF-8')) return { label, markLength };
  if (label === 'UTF-8' && markLength === 0 && !/^(UTF-?(16|32)|(ISO-10646-)?UCS)/i.test(name ?? declared)) {
    return { label: declared, markLength };
  }
  const evidence =
    markLength > 0
      ? `the byte order mark is that of ${label}`
      : `the input ${label === 'UTF-8' ? 'has one byte for each ASCII character' : `is in ${label}`}`;
  throw fault(
    'not-well-formed',
    `The declaration names the encoding ${quote(declared)}, but ${evidence}`,
    'Correct the declaration, save the file in the encoding that it names, or set the option encoding.',
  );
}

/** The encoding that the mark or the first four bytes show, whatever the declaration says. */
export function signatureOf(head: Uint8Array): DetectedEncoding {
  return SIGNATURES.find(({ bytes }) => startsWith(head, bytes)) ?? NO_SIGNATURE;
}

function startsWith(head: Uint8Array, bytes: ArrayLike<number>): boolean {
  for (let at = 0; at < bytes.length; at++) if (head[at] !== bytes[at]) return false;
  return true;
}

/** The XML declaration up to its `>`, `''` if there is none, or `undefined` if more bytes must tell. */
function readDeclaration(head: Uint8Array, start: number, label: string, isAll: boolean): string | undefined {
  const width = label === 'UTF-8' ? 1 : 2;
  let text = '';
  for (let at = start; at + width <= head.length; at += width) {
    const code =
      width === 1 ? head[at] : label === 'UTF-16LE' ? head[at] | (head[at + 1] << 8) : (head[at] << 8) | head[at + 1];
    if (text.length < OPENING.length && code !== OPENING.charCodeAt(text.length)) return '';
    if (text.length === OPENING.length && code > 0x20) return '';
    if (code === 0x3e || code > 0x7e) return text;
    text += String.fromCharCode(code);
    if (text.length > LONGEST_DECLARATION) {
      const problem = `The XML declaration does not end within ${LONGEST_DECLARATION} characters`;
      throw fault('limit-exceeded', problem, 'End it with "?>", or set the option encoding.');
    }
  }
  return isAll ? text : undefined;
}

function fault(code: XMLError['code'], problem: string, advice: string): XMLError {
  return new XMLError(code, problem, advice, { line: 1, column: 1 });
}
