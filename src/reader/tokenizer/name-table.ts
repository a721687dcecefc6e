import type { ParsedName } from '../../contracts/internal-cursor.js';
import { intern, isSpace } from '../../syntax/characters.js';
import { quote } from '../../syntax/errors.js';
import { isNCName, NAME_CHARACTERS } from '../../syntax/names.js';
import type { Input } from '../input/input.js';

const MOST_NAMES = 4096;
const LONGEST_KEPT = 128;

/** A name that has been checked and split, with a guess at the names that come after it. */
export class TableName implements ParsedName {
  readonly name: string;
  readonly length: number;
  /** Its code units, which are quicker to load from an array than from a string. Empty unless it is short. */
  readonly codes: number[] = [];
  readonly prefix: string;
  readonly localName: string;
  readonly declares: string | undefined;
  /** Whether it is in the table. Only such names hold guesses or are guessed, so that memory stays bounded. */
  isKept = false;
  /** The element that last started after one of this name had started, and after one had ended. */
  afterStart: TableName | undefined = undefined;
  afterEnd: TableName | undefined = undefined;
  /** The attribute that last came after this name in a tag. */
  nextAttribute: TableName | undefined = undefined;

  constructor(name: string) {
    const colon = name.indexOf(':');
    this.name = name;
    this.length = name.length;
    if (name.length <= LONGEST_KEPT) for (let at = 0; at < name.length; at++) this.codes.push(name.charCodeAt(at));
    this.prefix = colon < 0 ? '' : intern(name.slice(0, colon));
    this.localName = colon < 0 ? name : intern(name.slice(colon + 1));
    this.declares = name === 'xmlns' ? '' : this.prefix === 'xmlns' ? this.localName : undefined;
  }
}

/** The name of an event that has none. */
export const NO_NAME = new TableName('');

/** Shared by all readers, so that a small document finds its names checked already. */
const table = new Map<string, TableName>();

const NOT_IN_NAME = new RegExp(`[^:${NAME_CHARACTERS}]`, 'gu');
const IS_IN_NAME = Uint8Array.from({ length: 0x80 }, (_, code) => +(String.fromCharCode(code).search(NOT_IN_NAME) < 0));

/** Whether the whole name at `index` is `name`. It may say no where a character beyond ASCII follows. */
export function isNameAt(text: string, index: number, { name, length, codes }: TableName): boolean {
  if (index + length >= text.length) return false;
  for (let at = 0; at < codes.length; at++) if (text.charCodeAt(index + at) !== codes[at]) return false;
  if (length > LONGEST_KEPT && !text.startsWith(name, index)) return false;
  return IS_IN_NAME[text.charCodeAt(index + length)] === 0;
}

/** The index after the run of name characters and colons at `index`. */
export function nameEnd(text: string, index: number): number {
  for (let end = index; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code >= 0x80) {
      NOT_IN_NAME.lastIndex = end;
      return NOT_IN_NAME.exec(text)?.index ?? text.length;
    }
    if (IS_IN_NAME[code] === 0) return end;
  }
  return text.length;
}

/** The index of the first character from `index` on that is not whitespace. */
export function skipSpace(text: string, index: number): number {
  let at = index;
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Whether a name can start at `index`. */
export function startsName(text: string, index: number): boolean {
  const code = text.codePointAt(index);
  return code !== undefined && isNCName(String.fromCodePoint(code));
}

/** Whether a run of name characters and colons is a qualified name. A pattern would run out of stack on a huge one. */
export function isQualifiedRun(run: string): boolean {
  const colon = run.indexOf(':');
  return startsName(run, 0) && (colon < 0 || (startsName(run, colon + 1) && !run.includes(':', colon + 1)));
}

/** Reads the qualified name at `index`. `wanted` and `advice` are for the message if there is none. */
export function readName(input: Input, index: number, wanted: string, advice = ''): TableName {
  const { text } = input;
  const end = nameEnd(text, index);
  const written = text.slice(index, end);
  const known = table.get(written);
  if (known) return known;
  if (!isQualifiedRun(written)) {
    if (!startsName(written, 0)) input.expected(wanted, index, advice);
    if (end === text.length) input.expected('the rest of a name', end);
    input.fail(`${quote(written)} is not a name`, 'A name has at most one colon, with a name on each side.', index);
  }
  input.countIfLong(written, index);
  const name = new TableName(intern(written));
  if (written.length <= LONGEST_KEPT) keep(name);
  return name;
}

function keep(name: TableName): void {
  if (table.size >= MOST_NAMES) {
    for (const old of table.values()) {
      old.isKept = false;
      old.afterStart = old.afterEnd = old.nextAttribute = undefined;
    }
    table.clear();
  }
  name.isKept = true;
  table.set(name.name, name);
}
