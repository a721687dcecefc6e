import type { ParsedName } from '../../contracts/internal-cursor.js';
import { intern } from '../../engine/strings.js';
import { quote } from '../../errors/errors.js';
import { isSpace } from '../../syntax/characters.js';
import { isNCName, isQualifiedName, NAME_CHARACTERS } from '../../syntax/names.js';
import type { Input } from '../input/input.js';

const MOST_NAMES = 4096;
const LONGEST_KEPT = 128;

/** A name that has been checked and split. It never changes, so all readers share it. */
export class TableName implements ParsedName {
  readonly name: string;
  readonly length: number;
  readonly prefix: string;
  readonly localName: string;
  readonly declares: string | undefined;
  /** Whether an attribute of this name has a prefix or is a declaration. */
  readonly usesNamespaces: boolean;
  /** Its code units, unless it is too long to be kept. */
  readonly units: number[];
  // The contexts in which the next name is guessed: after a start tag or end tag of this name, and after it in a tag.
  readonly afterStart: number;
  readonly afterEnd: number;
  readonly inTag: number;

  constructor(
    name: string,
    readonly slot = 0,
  ) {
    const colon = name.indexOf(':');
    this.name = name;
    this.length = name.length;
    this.prefix = colon < 0 ? '' : intern(name.slice(0, colon));
    this.localName = colon < 0 ? name : intern(name.slice(colon + 1));
    this.declares = name === 'xmlns' ? '' : this.prefix === 'xmlns' ? this.localName : undefined;
    this.afterStart = 3 * slot;
    this.afterEnd = 3 * slot + 1;
    this.inTag = 3 * slot + 2;
    this.units = [];
    if (name.length <= LONGEST_KEPT) for (let at = 0; at < name.length; at++) this.units.push(name.charCodeAt(at));
    this.usesNamespaces = colon >= 0 || name === 'xmlns';
  }
}

/** The name of an event that has none. */
export const NO_NAME = new TableName('');

/** Shared by all readers, so that a small document finds its names checked already. */
const table = new Map<string, TableName>();
/** The last name with each hash. It is found without making a string, which the table needs. */
const byHash = new Array<TableName>(MOST_NAMES).fill(NO_NAME);
/** By context, the name that was last read there. */
const guesses = new Array<TableName>(3 * MOST_NAMES).fill(NO_NAME);

const NOT_IN_NAME = new RegExp(`[^:${NAME_CHARACTERS}]`, 'gu');
const IS_IN_NAME = Uint8Array.from({ length: 0x80 }, (_, code) => +(String.fromCharCode(code).search(NOT_IN_NAME) < 0));

/** Whether the input's text has `name` at `index`, where there must be room for it. */
export function isNameAt(input: Input, index: number, { name, length, units }: TableName): boolean {
  if (length > LONGEST_KEPT) return input.text.startsWith(name, index);
  const { array } = input.units;
  for (let at = 0; at < length; at++) if (array[index + at] !== units[at]) return false;
  return true;
}

/** The index after the name characters and colons at `index`. */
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

/** Whether name characters and colons are a qualified name. A pattern would run out of stack on a huge one. */
export function hasQualifiedForm(text: string): boolean {
  const colon = text.indexOf(':');
  return startsName(text, 0) && (colon < 0 || (startsName(text, colon + 1) && !text.includes(':', colon + 1)));
}

/**
 * Reads the qualified name at `index`. `wanted` and `advice` are for the message if there is none. `context` is one of
 * those of the name before: documents repeat themselves, so the name that came there last time is tried first. That
 * gains 13% on the benchmark's `read`, `records`.
 */
export function readName(input: Input, index: number, context: number, wanted: string, advice: string): TableName {
  const guess = guesses[context];
  const end = index + guess.length;
  if (end < input.length && end > index) {
    const code = input.units.array[end];
    if (code < 0x80 && IS_IN_NAME[code] === 0 && isNameAt(input, index, guess)) return guess;
  }
  const name = hashName(input, index, wanted, advice);
  if (name.length <= LONGEST_KEPT) guesses[context] = name;
  return name;
}

function hashName(input: Input, index: number, wanted: string, advice: string): TableName {
  const { array } = input.units;
  let hash = 0;
  let end = index;
  let code = array[end];
  for (; code < 0x80 && IS_IN_NAME[code] === 1; code = array[++end]) hash = (Math.imul(hash, 31) + code) | 0;
  if (code >= 0x80 || end === index) return lookUpName(input, index, nameEnd(input.text, end), wanted, advice);
  const slot = hash & (MOST_NAMES - 1);
  const cached = byHash[slot];
  if (cached.length === end - index && isNameAt(input, index, cached)) return cached;
  const name = lookUpName(input, index, end, wanted, advice);
  if (name.length <= LONGEST_KEPT) byHash[slot] = name;
  return name;
}

function lookUpName(input: Input, index: number, end: number, wanted: string, advice: string): TableName {
  const { text } = input;
  const written = text.slice(index, end);
  const known = table.get(written);
  if (known) return known;
  if (!hasQualifiedForm(written)) {
    if (!startsName(written, 0)) input.expected(wanted, index, advice);
    if (end === text.length) input.expected('the rest of a name', end);
    input.fail(`${quote(written)} is not a name`, 'A name has at most one colon, with a name on each side.', index);
  }
  input.countIfLong(written, index);
  return addName(written);
}

/** The name that a node has, or `undefined` if that is no qualified name. `context` is as for `readName`. */
export function findName(text: string, context: number): TableName | undefined {
  const guess = guesses[context];
  if (guess.name === text && guess !== NO_NAME) return guess;
  const name = table.get(text) ?? (isQualifiedName(text) ? addName(text) : undefined);
  if (name !== undefined && name.length <= LONGEST_KEPT) guesses[context] = name;
  return name;
}

function addName(written: string): TableName {
  if (written.length > LONGEST_KEPT) return new TableName(intern(written));
  if (table.size >= MOST_NAMES) table.clear();
  const name = new TableName(intern(written), table.size);
  table.set(name.name, name);
  return name;
}
