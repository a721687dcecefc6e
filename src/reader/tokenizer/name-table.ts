import type { ParsedName } from '../../contracts/internal-cursor.js';
import { intern } from '../../engine/strings.js';
import { quote } from '../../errors/errors.js';
import { isSpace } from '../../syntax/characters.js';
import { isNCName, isQualifiedName, NAME_CHARACTERS } from '../../syntax/names.js';
import type { Input } from '../input/input.js';

const MOST_NAMES = 4096;
const LONGEST_KEPT = 128;
const UNITS_PER_WORD = 4;

/** A name that has been checked and split. It never changes, so all readers share it. */
export class TableName implements ParsedName {
  readonly name: string;
  readonly length: number;
  readonly prefix: string;
  readonly localName: string;
  readonly declares: string | undefined;
  /** Whether an attribute of this name has a prefix or is a declaration. */
  readonly usesNamespaces: boolean;
  /**
   * One of 30 bits. Names whose bits differ are different, which settles most searches for a repeated attribute and
   * saves 2% of the instructions on the benchmark's `read`, `records`.
   */
  readonly bit: number;
  /** Its first three code units, as far as it has them. */
  readonly initials: number[];
  // The contexts in which the next name is guessed: after a start tag or end tag of this name, and after it in a tag.
  readonly afterStart: number;
  readonly afterEnd: number;
  readonly inTag: number;

  /** `words` are its code units as doubles, four in each, the last overlapping. A very short or long name has none. */
  constructor(
    name: string,
    readonly words: readonly number[] = [],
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
    this.bit = 1 << ((name.length + 3 * name.charCodeAt(0) + 7 * name.charCodeAt(name.length - 1)) % 30);
    this.initials = [0, 1, 2].map((at) => name.charCodeAt(at) | 0);
    this.usesNamespaces = colon >= 0 || name === 'xmlns';
  }
}

/** The name of an event that has none. */
export const NO_NAME = new TableName('');

/** Shared by all readers, so that a small document finds its names checked already. */
const table = new Map<string, TableName>();
/** The last name with each hash. To find it without making a string gains 1.5% on the benchmark's `read`, `real`. */
const byHash = new Array<TableName>(MOST_NAMES).fill(NO_NAME);
/** By context, the name that was last read there. */
const guesses = new Array<TableName>(3 * MOST_NAMES).fill(NO_NAME);

const NOT_IN_NAME = new RegExp(`[^:${NAME_CHARACTERS}]`, 'gu');
const IS_IN_NAME = Uint8Array.from({ length: 0x80 }, (_, code) => +(String.fromCharCode(code).search(NOT_IN_NAME) < 0));

/**
 * Whether the input's text has `name` at `index`, where there must be room for it. To compare four units at a time
 * saves 6% of the instructions on the benchmark's `read`, `records`.
 */
export function isNameAt(input: Input, index: number, { name, length, words, initials }: TableName): boolean {
  const last = words.length - 1;
  if (last < 0) {
    if (length >= UNITS_PER_WORD) return input.text.startsWith(name, index);
    const { array } = input.units;
    for (let at = 0; at < length; at++) if (array[index + at] !== initials[at]) return false;
    return true;
  }
  const { view } = input.units;
  for (let at = 0; at < last; at++) {
    if (view.getFloat64(2 * (index + at * UNITS_PER_WORD), true) !== words[at]) return false;
  }
  return view.getFloat64(2 * (index + length - UNITS_PER_WORD), true) === words[last];
}

function wordsOf(name: string): number[] {
  const { length } = name;
  if (length < UNITS_PER_WORD) return [];
  const units = new Uint16Array(length);
  for (let at = 0; at < length; at++) units[at] = name.charCodeAt(at);
  const view = new DataView(units.buffer);
  const words = Array.from({ length: Math.ceil(length / UNITS_PER_WORD) }, (_, at) =>
    view.getFloat64(2 * Math.min(at * UNITS_PER_WORD, length - UNITS_PER_WORD), true),
  );
  // A few units beyond ASCII make a NaN, which equals nothing.
  return words.some(Number.isNaN) ? [] : words;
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
  const name = new TableName(intern(written), wordsOf(written), table.size);
  table.set(name.name, name);
  return name;
}
