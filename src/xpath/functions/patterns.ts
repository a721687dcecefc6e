// The functions that take a regular expression (Functions §7.6).
import { detach, extend } from '../../engine/strings.js';
import { quote, XMLError } from '../../errors/errors.js';
import { Backtracker, Search } from '../../patterns/backtracker.js';
import { isSpace } from '../../syntax/characters.js';
import { checkLength, dynamicError, limitError } from '../errors.js';
import type { Library } from './signatures.js';

/** The states of all the compiled patterns that are kept. */
const MOST_KEPT_STATES = 100_000;
const compiled = new Map<string, Backtracker>();
let keptStates = 0;

function compilePattern(source: string, flags: string): Backtracker {
  if (/[^smix]/.test(flags))
    throw dynamicError('FORX0001', `There are no flags ${quote(flags)}`, 'Use any of s, m, i and x.');
  const key = `${flags} ${source}`;
  let pattern = compiled.get(key);
  if (pattern) return pattern;
  const settings = { dotAll: flags.includes('s'), ignoreCase: flags.includes('i'), multiline: flags.includes('m') };
  try {
    pattern = new Backtracker(detach(flags.includes('x') ? withoutSpace(source) : source), settings);
  } catch (error) {
    throw asXPathError(error);
  }
  keptStates += pattern.size + key.length;
  if (keptStates > MOST_KEPT_STATES) {
    compiled.clear();
    keptStates = 0;
  }
  compiled.set(detach(key), pattern);
  return pattern;
}

function asXPathError(error: unknown): unknown {
  if (!(error instanceof XMLError)) return error;
  const { code, problem, advice } = error;
  return code === 'limit-exceeded' ? limitError(problem, advice) : dynamicError('FORX0002', problem, advice);
}

function find(search: Search, from: number): boolean {
  try {
    return search.find(from);
  } catch (error) {
    throw asXPathError(error);
  }
}

/** A pattern without the whitespace outside its brackets. */
function withoutSpace(source: string): string {
  let result = '';
  let brackets = 0;
  let isEscaped = false;
  for (const character of source) {
    if (brackets === 0 && isSpace(character.charCodeAt(0))) continue;
    if (!isEscaped) brackets += character === '[' ? 1 : character === ']' ? -1 : 0;
    isEscaped = !isEscaped && character === '\\';
    result += character;
  }
  return result;
}

/** Gives `visit` the text before each match, and returns the text after the last. */
function eachMatch(text: string, pattern: Backtracker, visit: (before: string, match: Search) => void): string {
  if (find(new Search(pattern, ''), 0)) {
    throw dynamicError(
      'FORX0003',
      `The pattern ${quote(pattern.source)} matches the empty string`,
      'Use + in place of *.',
    );
  }
  const search = new Search(pattern, text);
  let from = 0;
  while (from < text.length && find(search, from) && search.registers[1] > from) {
    visit(text.slice(from, search.registers[0]), search);
    from = search.registers[1];
  }
  return text.slice(from);
}

/** The texts and the numbers of groups that a replacement is made of. */
function parseReplacement(replacement: string, groups: number): (string | number)[] {
  return replacement.split(/(\\.?|\$\d*)/s).flatMap((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === '\\\\' || piece === '\\$') return piece[1];
    if (piece === '$' || piece[0] === '\\') {
      throw dynamicError(
        'FORX0004',
        `The replacement ${quote(replacement)} has a stray "${piece[0]}"`,
        `For the character, write "\\${piece[0]}".`,
      );
    }
    let end = 2;
    while (end < piece.length && Number(piece.slice(1, end + 1)) <= Math.max(groups, 9)) end++;
    return [Number(piece.slice(1, end)), piece.slice(end)];
  });
}

function replace(text: string, source: string, replacement: string, flags = ''): string {
  const pattern = compilePattern(source, flags);
  const pieces = parseReplacement(replacement, pattern.groups);
  let result = '';
  const rest = eachMatch(text, pattern, (before, match) => {
    result = extend(result, before);
    for (const piece of pieces) result = extend(result, typeof piece === 'string' ? piece : match.group(piece));
  });
  return result + rest;
}

function tokenize(text: string, source: string, flags = ''): string[] {
  const tokens: string[] = [];
  const rest = eachMatch(text, compilePattern(source, flags), (before) => checkLength(tokens.push(before)));
  if (text !== '') tokens.push(rest);
  return tokens;
}

/** The functions of this file. */
export const PATTERN_FUNCTIONS: Library = {
  matches: [
    'text string [string] -> boolean',
    (text: string, source: string, flags = '') => find(new Search(compilePattern(source, flags), text), 0),
  ],
  replace: ['text string string [string] -> string', replace],
  tokenize: ['text string [string] -> string*', tokenize],
};
