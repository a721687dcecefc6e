import { codeAt, lengthOf } from '../engine/strings.js';

import { replaceEach } from '../engine/text-builder.js';

/** The versions of XML. */
export type XMLVersion = '1.0' | '1.1';

// The rules are ranges in the syntax of a character class, so that tables and patterns all derive from them.

/** Code units that no version allows, in any form (XML 1.1 §2.2). Surrogates are allowed only in pairs. */
const NEVER = '\\0\\ud800-\\udfff\\ufffe\\uffff';
/** The controls that XML 1.0 forbids and XML 1.1 allows as references. */
const LOW_CONTROLS = '\\x01-\\x08\\x0b\\x0c\\x0e-\\x1f';
/** The controls that XML 1.0 allows and XML 1.1 allows only as references. */
const HIGH_CONTROLS = '\\x7f-\\x84\\x86-\\x9f';
/** The line ends that XML 1.1 adds (§2.11). */
const LINE_ENDS_1_1 = '\\x85\\u2028';

/** A set of code points to look for in text. A surrogate pair is never a member; half of one can be. */
export class CharacterSet {
  /** The members as the inside of a character class, for building patterns. It also matches halves of pairs. */
  readonly ranges: string;
  /** Without the `u` flag a search is several times as fast, but stops at every surrogate. */
  private readonly suspect: RegExp;
  private readonly member: RegExp;

  constructor(ranges: string) {
    this.ranges = ranges;
    this.suspect = new RegExp(`[${ranges}]`);
    this.member = new RegExp(`[${ranges}]`, 'gu');
  }

  has(codePoint: number): boolean {
    return codePoint <= 0xffff && this.suspect.test(String.fromCharCode(codePoint));
  }

  /** The index of the first member in `text`, or -1. */
  indexIn(text: string): number {
    return this.suspect.test(text) ? text.search(this.member) : -1;
  }

  replaceIn(text: string, replacement: (codePoint: number, index: number) => string): string {
    return replaceEach(text, this.member, (found, index) => replacement(found.charCodeAt(0), index));
  }
}

const ILLEGAL_1_0 = new CharacterSet(NEVER + LOW_CONTROLS);

/** Characters that a document cannot hold, not even as references. */
export const ILLEGAL: Readonly<Record<XMLVersion, CharacterSet>> = {
  '1.0': ILLEGAL_1_0,
  '1.1': new CharacterSet(NEVER),
};

/** Characters that a document cannot hold as themselves. */
export const ILLEGAL_LITERALLY: Readonly<Record<XMLVersion, CharacterSet>> = {
  '1.0': ILLEGAL_1_0,
  '1.1': new CharacterSet(NEVER + LOW_CONTROLS + HIGH_CONTROLS),
};

/** Characters that are illegal as themselves, or that only XML 1.1 reads back as line feeds. */
export const UNWRITABLE_LITERALLY: Readonly<Record<XMLVersion, CharacterSet>> = {
  '1.0': ILLEGAL_1_0,
  '1.1': new CharacterSet(NEVER + LOW_CONTROLS + HIGH_CONTROLS + LINE_ENDS_1_1),
};

/** Whether a character reference may name `codePoint`. */
export function isCharacter(codePoint: number, version: XMLVersion): boolean {
  return codePoint <= 0x10ffff && !ILLEGAL[version].has(codePoint);
}

/** Whether `code` is a space, tab or line break (XML 1.0 §2.3). */
export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

/** Whether `text` holds nothing but spaces, tabs and line breaks. */
export function isBlank(text: string): boolean {
  const length = lengthOf(text);
  for (let index = 0; index < length; index++) {
    if (!isSpace(codeAt(text, index))) return false;
  }
  return true;
}

/** The text of the five entities that need no declaration (XML 1.0 §4.6). */
export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** `text` without spaces, tabs and line breaks at its ends. `trim` would also take U+00A0 and others. */
export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
