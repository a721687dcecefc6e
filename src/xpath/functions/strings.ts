// The functions on strings (Functions §7.2 to §7.5). Positions and lengths count code points.
import { countCharacters } from '../../datatypes/primitives.js';
import { collapse } from '../../datatypes/white-space.js';
import { extend } from '../../engine/strings.js';
import { quote } from '../../errors/errors.js';
import { isCharacter, trimSpace } from '../../syntax/characters.js';
import { checkLength, dynamicError } from '../errors.js';
import { compareStrings } from '../values/compare.js';
import type { Atomic } from '../values/items.js';
import { doubleOf } from '../values/text.js';
import { CODEPOINT_COLLATION, type Library } from './signatures.js';

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

/** The indexes for `slice` of the positions that `substring` and `subsequence` take. */
export function sliceBounds(start: number, length: number | undefined): [from: number, to: number] {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  return end > first && end > 1 ? [Math.max(first, 1) - 1, end - 1] : [0, 0];
}

function substring(text: string, start: number, length: number | undefined): string {
  const [from, to] = sliceBounds(start, length);
  return countCharacters(text) === text.length ? text.slice(from, to) : [...text].slice(from, to).join('');
}

function translate(text: string, from: string, to: string): string {
  const replacements = [...to];
  const table = new Map<string, string>();
  [...from].forEach((character, index) => {
    if (!table.has(character)) table.set(character, replacements[index] ?? '');
  });
  let result = '';
  for (const character of text) result = extend(result, table.get(character) ?? character);
  return result;
}

function characterOf(value: Atomic): string {
  const codePoint = doubleOf(value);
  if (codePoint > 0 && codePoint <= 0x10ffff && isCharacter(codePoint, '1.0')) return String.fromCodePoint(codePoint);
  throw dynamicError('FOCH0001', `XML has no character with the code point ${codePoint}`);
}

function codePointsOf(text: string): number[] {
  checkLength(countCharacters(text));
  return Array.from(text, (character) => character.codePointAt(0) as number);
}

function normalizeUnicode(text: string, name = 'NFC'): string {
  const form = trimSpace(name).toUpperCase();
  if (form === '') return text;
  if (NORMAL_FORMS.includes(form)) return text.normalize(form);
  throw dynamicError('FOCH0003', `There is no normal form ${quote(name)}`, `Use one of ${NORMAL_FORMS.join(', ')}.`);
}

function substringAfter(text: string, part: string): string {
  const at = text.indexOf(part);
  return at < 0 ? '' : text.slice(at + part.length);
}

/** The functions of this file. */
export const STRING_FUNCTIONS: Library = {
  'codepoints-to-string': ['integer* -> string', (codePoints: Atomic[]) => codePoints.map(characterOf).join('')],
  'string-to-codepoints': ['text -> integer*', codePointsOf],
  compare: ['string! string! [collation] -> integer?', compareStrings],
  'codepoint-equal': ['string! string! -> boolean?', (a: string, b: string) => a === b],
  'string-join': ['string* string -> string', (parts: string[], separator: string) => parts.join(separator)],
  substring: ['text double [double] -> string', substring],
  'string-length': ['text=. -> integer', countCharacters],
  'normalize-space': ['text=. -> string', collapse],
  'normalize-unicode': ['text [string] -> string', normalizeUnicode],
  'upper-case': ['text -> string', (text: string) => text.toUpperCase()],
  'lower-case': ['text -> string', (text: string) => text.toLowerCase()],
  translate: ['text string string -> string', translate],
  'starts-with': ['text text [collation] -> boolean', (text: string, part: string) => text.startsWith(part)],
  'ends-with': ['text text [collation] -> boolean', (text: string, part: string) => text.endsWith(part)],
  'substring-before': [
    'text text [collation] -> string',
    (text: string, part: string) => text.slice(0, Math.max(text.indexOf(part), 0)),
  ],
  'substring-after': ['text text [collation] -> string', substringAfter],
  'default-collation': ['-> string', () => CODEPOINT_COLLATION],
};
