// The grammar of XML Schema's regular expressions (Part 2 §F), and what XPath adds to it (Functions §7.6.1).
import { quote, XMLError } from '../errors/errors.js';
import {
  type CharacterClass,
  caseless,
  complement,
  escapedClass,
  propertyClass,
  range,
  remembering,
  union,
} from './character-classes.js';

/** A parsed pattern. Its `size` is the number of states that it takes once its repeats are written out. */
export type Expression<More = never> = { readonly size: number } & (
  | { readonly kind: 'character'; readonly has: CharacterClass }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Expression<More>[] }
  | {
      readonly kind: 'repeat';
      readonly body: Expression<More>;
      readonly min: number;
      readonly max: number;
      readonly isLazy: boolean;
    }
  | More
);

/** A parsed pattern of XPath. Groups are numbered from 1. */
export type XPathPattern = Expression<XPathPart>;

type XPathPart =
  | { readonly kind: 'capture'; readonly body: XPathPattern; readonly group: number }
  | { readonly kind: 'backReference'; readonly group: number }
  | { readonly kind: 'start' | 'end' };

/** The flags of XPath that change how a pattern is read. */
export interface XPathFlags {
  readonly dotAll: boolean;
  readonly ignoreCase: boolean;
}

/** It keeps all the counts of a state within one exact number. `.{0,65535}` takes a quarter of it. */
const MOST_STATES = 500_000;
const DEEPEST_NESTING = 200;

const ESCAPED_CONTROLS: Readonly<Record<string, number>> = { n: 0x0a, r: 0x0d, t: 0x09 };
const ESCAPED_LITERALS = '\\|.?*+(){}-[]^';
/** After a backslash, a letter or a digit means something in other languages, such as `\b` or `\1`. A sign does not. */
const SIGN = /[^\p{L}\p{N}\p{Cs}]/u;
const QUANTITY = /\{(\d+)(?:(,)(\d*))?\}/y;
const PROPERTY = /\{([^}]*)\}/y;

/** Habits from other languages' regular expressions, which vendors' schemas have. */
export interface PatternHabits {
  /** Whether a `^` that starts a branch of the whole pattern, and a `$` that ends one, are anchors. */
  readonly anchors?: boolean;
  /** Is told of a backslash before a sign that needs none, as in `\/`. Unless it throws, the sign stands for itself. */
  readonly onNeedlessEscape?: (fault: XMLError) => void;
}

/** Throws `invalid-schema` if `source` is not a pattern, and `limit-exceeded` if it is too large. */
export function parsePattern(source: string, habits: PatternHabits = {}): Expression {
  return new PatternParser(source, habits).parse() as Expression;
}

/** `parsePattern` with groups, back-references, anchors and lazy repeats. It also gives the number of groups. */
export function parseXPathPattern(source: string, flags: XPathFlags): [pattern: XPathPattern, groups: number] {
  const parser = new PatternParser(source, {}, flags);
  return [parser.parse(), parser.groups];
}

/** Whether `source` is written `^…$`. To XML Schema these two signs are ordinary characters. */
export function looksAnchored(source: string): boolean {
  return source.startsWith('^') && source.replace(/\\./gs, '_').endsWith('$');
}

class PatternParser {
  /** The number of groups that have started. */
  groups = 0;
  private readonly closedGroups = new Set<number>();
  private index = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly habits: PatternHabits,
    private readonly xpath?: XPathFlags,
  ) {}

  parse(): XPathPattern {
    const expression = this.choice();
    if (this.index < this.source.length) this.fail('has a ")" that closes nothing', 'For the character, write "\\)".');
    return expression;
  }

  private choice(): XPathPattern {
    const parts = [this.sequence()];
    while (this.skip('|')) parts.push(this.sequence());
    return this.group('choice', parts);
  }

  private sequence(): XPathPattern {
    const parts: XPathPattern[] = [];
    const hasAnchors = this.habits.anchors && this.depth === 0;
    if (hasAnchors) this.skip('^');
    while (!this.endsBranch(this.index)) {
      if (hasAnchors && this.at('$') && this.endsBranch(this.index + 1)) this.index++;
      else parts.push(this.quantified(this.atom()));
    }
    return this.group('sequence', parts);
  }

  private endsBranch(index: number): boolean {
    return index >= this.source.length || this.source[index] === '|' || this.source[index] === ')';
  }

  private group(kind: 'sequence' | 'choice', parts: XPathPattern[]): XPathPattern {
    if (parts.length === 1) return parts[0];
    return { kind, parts, size: this.limitSize(parts.reduce((size, part) => size + part.size, 1)) };
  }

  private quantified(body: XPathPattern): XPathPattern {
    if (this.skip('?')) return this.repeat(body, 0, 1);
    if (this.skip('*')) return this.repeat(body, 0, Number.POSITIVE_INFINITY);
    if (this.skip('+')) return this.repeat(body, 1, Number.POSITIVE_INFINITY);
    if (!this.at('{')) return body;
    const [, min, comma, max] =
      this.match(QUANTITY) ?? this.fail('has a "{" that starts no count', 'Write {2}, {2,} or {2,5}, or "\\{".');
    if (max && Number(max) < Number(min)) this.fail(`has the count {${min},${max}}`, 'Put the smaller number first.');
    return this.repeat(body, Number(min), comma ? Number(max || 'Infinity') : Number(min));
  }

  private repeat(body: XPathPattern, min: number, max: number): XPathPattern {
    const copies = max === Number.POSITIVE_INFINITY ? Math.max(min, 1) : max;
    const isLazy = this.xpath !== undefined && this.skip('?');
    // XPath's matcher counts a greedy repeat of one class, and so needs no copies of it.
    const isCounted = this.xpath !== undefined && !isLazy && body.kind === 'character';
    return { kind: 'repeat', body, min, max, isLazy, size: isCounted ? 3 : this.limitSize(copies * (body.size + 1)) };
  }

  private atom(): XPathPattern {
    if (this.xpath) {
      if (this.skip('^')) return { kind: 'start', size: 1 };
      if (this.skip('$')) return { kind: 'end', size: 1 };
      if (/^\\[1-9]/.test(this.source.slice(this.index, this.index + 2))) return this.backReference();
    }
    if (!this.skip('(')) return { kind: 'character', has: remembering(this.characterClass()), size: 1 };
    // A group that captures nothing is from XPath 3.0. Rule sets have it, and in 2.0 it means nothing else.
    const group = this.xpath && !this.skip('?:') ? ++this.groups : 0;
    const body = this.nested(() => this.choice());
    if (!this.skip(')')) this.fail('has a "(" that is not closed', 'For the character, write "\\(".');
    if (group === 0) return body;
    this.closedGroups.add(group);
    return { kind: 'capture', body, group, size: this.limitSize(body.size + 2) };
  }

  /** Further digits belong to it as far as there are that many groups. */
  private backReference(): XPathPattern {
    let end = this.index + 2;
    const numberTo = (index: number): number => Number(this.source.slice(this.index + 1, index));
    while (/\d/.test(this.source.charAt(end)) && numberTo(end + 1) <= this.groups) end++;
    const group = numberTo(end);
    if (!this.closedGroups.has(group)) this.fail(`has \\${group} before the end of that group`, 'Groups count from 1.');
    this.index = end;
    return { kind: 'backReference', group, size: 1 };
  }

  /** The characters from `first` to `last`, as the pattern writes them. */
  private literals(first: number, last: number): CharacterClass {
    return this.xpath?.ignoreCase ? caseless(first, last) : range(first, last);
  }

  private characterClass(): CharacterClass {
    if (this.skip('[')) return this.bracketed();
    if (this.xpath?.dotAll && this.skip('.')) return () => true;
    if (this.skip('.')) return (codePoint) => codePoint !== 0x0a && codePoint !== 0x0d;
    const next = this.source[this.index];
    if ('?*+{}]'.includes(next)) {
      const lacking = this.xpath ? 'XPath has no look-around' : 'XML Schema has no (?…) and no lazy repeats';
      const advice = `${lacking}. For the character, write "\\${next}".`;
      this.fail(`has a stray "${next}"`, advice);
    }
    const member = this.member();
    return typeof member === 'number' ? this.literals(member, member) : member;
  }

  /** What follows a `[`, up to its `]`. */
  private bracketed(): CharacterClass {
    const isNegated = this.skip('^');
    const members: CharacterClass[] = [];
    do members.push(this.bracketedRange(members.length === 0));
    while (!this.at(']') && !this.at('-['));
    const kept = isNegated ? complement(union(members)) : union(members);
    const removed = this.skip('-[') ? this.nested(() => this.bracketed()) : undefined;
    if (!this.skip(']')) this.fail('goes on after a subtraction', 'Put "-[…]" last between its brackets.');
    return removed ? (codePoint) => kept(codePoint) && !removed(codePoint) : kept;
  }

  private bracketedRange(isFirst: boolean): CharacterClass {
    if (this.skip('-')) {
      // XML Schema 1.1 takes it as a character anywhere, as in `[a-z0-9-_]`, and published rule sets count on that.
      if (!this.xpath && !isFirst && !this.at(']') && !this.at('-[')) this.strayHyphen();
      return range(0x2d, 0x2d);
    }
    const first = this.bracketedMember();
    if (typeof first !== 'number') return first;
    if (this.at('-]') || this.at('-[') || this.at('--[') || !this.skip('-')) return this.literals(first, first);
    const last = this.at('-') ? undefined : this.bracketedMember();
    if (typeof last !== 'number') this.strayHyphen();
    if (last < first) this.fail('has a range that runs backwards', 'Put the lower character first.');
    return this.literals(first, last);
  }

  private strayHyphen(): never {
    return this.fail('has a "-" that makes no range', 'For the character, write "\\-".');
  }

  private bracketedMember(): number | CharacterClass {
    if (this.index >= this.source.length) this.fail('has a "[" that is not closed', 'For the character, write "\\[".');
    const next = this.source[this.index];
    if (next === '[' || next === ']') this.fail(`has a stray "${next}"`, `For the character, write "\\${next}".`);
    return this.member();
  }

  /** A character, as its code point, or an escape that stands for many. */
  private member(): number | CharacterClass {
    if (!this.skip('\\')) {
      const codePoint = this.source.codePointAt(this.index) as number;
      this.index += codePoint > 0xffff ? 2 : 1;
      return codePoint;
    }
    const letter = this.source.charAt(this.index++);
    if (letter === 'p') return this.property();
    if (letter === 'P') return complement(this.property());
    if (letter !== '' && ESCAPED_LITERALS.includes(letter)) return letter.charCodeAt(0);
    if (this.xpath && letter === '$') return 0x24;
    if (this.habits.onNeedlessEscape && SIGN.test(letter)) {
      const problem = `The pattern ${quote(this.source)} has the needless escape \\${letter}`;
      this.habits.onNeedlessEscape(new XMLError('invalid-schema', problem, 'Remove the backslash.'));
      return letter.charCodeAt(0);
    }
    const advice = `A backslash goes only before one of nrt sSiIcCdDwW pP and the signs ${ESCAPED_LITERALS}.`;
    return ESCAPED_CONTROLS[letter] ?? escapedClass(letter) ?? this.fail(`has the unknown escape \\${letter}`, advice);
  }

  private property(): CharacterClass {
    const name = this.match(PROPERTY)?.[1] ?? '';
    const advice = 'Name a category, as in \\p{Lu}, or a block, as in \\p{IsBasicLatin}.';
    return propertyClass(name) ?? this.fail(`has the unknown property ${quote(name)}`, advice);
  }

  private nested<T>(parse: () => T): T {
    if (++this.depth > DEEPEST_NESTING) this.exceed(`is nested more than ${DEEPEST_NESTING} deep`, 'Flatten it.');
    const result = parse();
    this.depth--;
    return result;
  }

  private limitSize(size: number): number {
    if (size <= MOST_STATES) return size;
    return this.exceed(`takes more than ${MOST_STATES} states`, 'Use * or + for a long repeat, with a maxLength.');
  }

  private at(text: string): boolean {
    return this.source.startsWith(text, this.index);
  }

  private skip(text: string): boolean {
    const isThere = this.at(text);
    if (isThere) this.index += text.length;
    return isThere;
  }

  private match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.index;
    const found = token.exec(this.source);
    if (found) this.index = token.lastIndex;
    return found;
  }

  private fail(problem: string, advice: string): never {
    throw new XMLError('invalid-schema', `The pattern ${quote(this.source)} ${problem}`, advice);
  }

  private exceed(problem: string, advice: string): never {
    throw new XMLError('limit-exceeded', `The pattern ${quote(this.source)} ${problem}`, advice);
  }
}
