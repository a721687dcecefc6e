// The sets of characters that have names in patterns (Part 2 §F.1.1).
import { isSpace } from '../syntax/characters.js';
import { isNCName } from '../syntax/names.js';
import { UNICODE_BLOCKS } from './unicode-blocks.js';

/** A set of code points. The matcher remembers the answers, so they need not be quick. */
export type CharacterClass = (codePoint: number) => boolean;

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** The names that XML Schema 1.0 has from Unicode 3.1, for blocks that Unicode has since renamed. */
const FORMER_BLOCK_NAMES: Readonly<Record<string, readonly string[]>> = {
  Greek: ['GreekandCoptic'],
  CombiningMarksforSymbols: ['CombiningDiacriticalMarksforSymbols'],
  PrivateUse: ['PrivateUseArea', 'SupplementaryPrivateUseArea-A', 'SupplementaryPrivateUseArea-B'],
};

/** The code points from `first` to `last`. */
export function range(first: number, last: number): CharacterClass {
  return (codePoint) => codePoint >= first && codePoint <= last;
}

/** A character with those that it becomes in the other case. */
export function caseVariants(codePoint: number): number[] {
  const character = String.fromCodePoint(codePoint);
  const [lower, upper] = [character.toLowerCase(), character.toUpperCase()];
  return [character, lower, upper, lower.toUpperCase(), upper.toLowerCase()]
    .filter((variant) => [...variant].length === 1)
    .map((variant) => variant.codePointAt(0) as number);
}

/** The code points from `first` to `last`, in either case. */
export function caseless(first: number, last: number): CharacterClass {
  const has = first === last ? union(caseVariants(first).map((each) => range(each, each))) : range(first, last);
  return (codePoint) => caseVariants(codePoint).some(has);
}

/** The code points that are in any of `classes`. */
export function union(classes: readonly CharacterClass[]): CharacterClass {
  return (codePoint) => classes.some((has) => has(codePoint));
}

/** The code points that are not in `has`. */
export function complement(has: CharacterClass): CharacterClass {
  return (codePoint) => !has(codePoint);
}

/** `has`, with its last answer kept: all copies of a repeated class are asked about one character in a row. */
export function remembering(has: CharacterClass): CharacterClass {
  let last = -1;
  let isMember = false;
  return (codePoint) => {
    if (codePoint !== last) isMember = has(codePoint);
    last = codePoint;
    return isMember;
  };
}

/** The general categories come from the engine, which is asked only when a text is matched. */
function categories(...names: string[]): CharacterClass {
  let members: RegExp | undefined;
  return (codePoint) => {
    members ??= new RegExp(`[${names.map((name) => `\\p{${name}}`).join('')}]`, 'u');
    return members.test(String.fromCodePoint(codePoint));
  };
}

function block(name: string): CharacterClass | undefined {
  // The table has neither hyphens nor capitals, which mean nothing in the name of a block (UAX 44 §5.9.3).
  const key = ` ${name.replaceAll('-', '').toLowerCase()}:`;
  const start = /^[A-Za-z0-9-]+$/.test(name) ? UNICODE_BLOCKS.indexOf(key) : -1;
  if (start < 0) return undefined;
  const [first, last] = UNICODE_BLOCKS.slice(start + key.length).split(/[- ]/, 2);
  return range(Number.parseInt(first, 16), Number.parseInt(last, 16));
}

/** What `\p{name}` stands for: a category such as `Lu`, or a block such as `IsGreek`. */
export function propertyClass(name: string): CharacterClass | undefined {
  if (CATEGORY.test(name)) return categories(name);
  if (!name.startsWith('Is')) return undefined;
  const blockName = name.slice(2);
  // XML Schema 1.0 also has U+FEFF in this block.
  if (blockName === 'Specials') return union([block(blockName) as CharacterClass, range(0xfeff, 0xfeff)]);
  if (!Object.hasOwn(FORMER_BLOCK_NAMES, blockName)) return block(blockName);
  return union(FORMER_BLOCK_NAMES[blockName].map((present) => block(present) as CharacterClass));
}

/** What a backslash and `letter` stand for, if that is a class. A capital stands for the complement. */
export function escapedClass(letter: string): CharacterClass | undefined {
  switch (letter) {
    case 's':
      return isSpace;
    case 'i':
      return (codePoint) => codePoint === 0x3a || isNCName(String.fromCodePoint(codePoint));
    case 'c':
      return (codePoint) => codePoint === 0x3a || isNCName(`_${String.fromCodePoint(codePoint)}`);
    case 'd':
      return categories('Nd');
    case 'w':
      return complement(categories('P', 'Z', 'C'));
    default:
      return /^[SICDW]$/.test(letter) ? complement(escapedClass(letter.toLowerCase()) as CharacterClass) : undefined;
  }
}
