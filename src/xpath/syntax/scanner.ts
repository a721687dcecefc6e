// The tokens of an expression (XPath 2.0 §A.2). Whether a name is an operator is left to the parser.
import { quote, type XMLError } from '../../errors/errors.js';
import { isSpace } from '../../syntax/characters.js';
import { NC_NAME } from '../../syntax/names.js';
import { staticError } from '../errors.js';

/** A `name` may be a wildcard, such as `*` or `p:*`. */
export type TokenKind = 'name' | 'number' | 'string' | 'sign' | 'end';

const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const DOUBLE_SIGNS = ['//', '::', '..', '!=', '<=', '>=', '<<', '>>'];
const NAME = new RegExp(`(?:${NC_NAME}|\\*)(?::(?:${NC_NAME}|\\*))?`, 'uy');
const COMMENT_EDGE = /\(:|:\)/g;

/** What people write by the habit of another language, or paste from a page, with its cure. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/==/, 'Compare with = or !=.'],
  [/&&/, 'Write "and".'],
  [/\|\|/, 'Write "or", or join strings with concat().'],
  [/&[lg]/, 'Outside an XML file, write < and > as they are.'],
  [/=>/, 'Write >=, or call the function with all its arguments.'],
  [/^.?!(?!=)/, 'Write not(…), or use "for" to map a sequence.'],
  [/[‘’“”]/, 'Use straight quotes.'],
  [/\u00a0/, 'Replace the no-break space with a plain one.'],
];

/** A place in an expression, with the token that stands there. */
export class Scanner {
  kind: TokenKind = 'end';
  /** The text of the token. That of a string has its quotes. */
  token = '';
  start = 0;
  end = 0;
  /** The first fault that is not one of syntax. It waits for the end, since a fault of syntax says more. */
  private deferred: XMLError | undefined = undefined;

  constructor(readonly text: string) {
    this.advance();
  }

  /** Moves to the next token, and gives the one that it leaves. */
  advance(): string {
    const { text, token } = this;
    const start = this.skipSpace(this.end);
    this.start = start;
    const first = text.charAt(start);
    if (first === '') this.take('end', start);
    else if (first === '"' || first === "'") this.take('string', this.endOfString(first));
    else if (first <= '9' && this.matches(NUMBER)) this.take('number', NUMBER.lastIndex);
    else if ((first >= 'A' || first === '*') && this.matches(NAME)) this.take('name', NAME.lastIndex);
    else if (DOUBLE_SIGNS.includes(text.slice(start, start + 2))) this.take('sign', start + 2);
    else this.take('sign', start + ((text.codePointAt(start) as number) > 0xffff ? 2 : 1));
    return token;
  }

  /** Whether the next token starts with `sign`. */
  isBefore(sign: string): boolean {
    return this.text.startsWith(sign, this.skipSpace(this.end));
  }

  /** Moves past `token` if that is here. */
  skip(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: string): void {
    if (!this.skip(token)) this.unexpected(`"${token}"`);
  }

  /** Moves past a string, and gives its value. */
  readString(): string {
    const token = this.advance();
    return token.slice(1, -1).replaceAll(token[0] + token[0], token[0]);
  }

  /** Requires the end of the text. */
  finish(expected: string): void {
    if (this.kind !== 'end') this.unexpected(expected);
    if (this.deferred) throw this.deferred;
  }

  defer(xpathCode: string, problem: string, advice = '', at = this.start): void {
    this.deferred ??= staticError(xpathCode, this.text, at, problem, advice);
  }

  unexpected(expected: string, advice = this.adviceForHabit()): never {
    const found = this.kind === 'end' ? 'ends' : `has ${quote(this.token)}`;
    return this.fail('XPST0003', `${found} where ${expected} should be`, advice);
  }

  fail(xpathCode: string, problem: string, advice = '', at = this.start): never {
    throw staticError(xpathCode, this.text, at, problem, advice);
  }

  /** The first sign of a pair such as `==` is a token that was in order, so the search starts before this one. */
  private adviceForHabit(): string {
    const around = this.text.slice(Math.max(this.start - 1, 0), this.start + 2);
    return HABITS.find(([habit]) => habit.test(around))?.[1] ?? '';
  }

  private take(kind: TokenKind, end: number): void {
    this.kind = kind;
    this.end = end;
    this.token = this.text.slice(this.start, end);
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    return pattern.test(this.text);
  }

  private endOfString(mark: string): number {
    let close = this.text.indexOf(mark, this.start + 1);
    while (close >= 0 && this.text[close + 1] === mark) close = this.text.indexOf(mark, close + 2);
    return close < 0 ? this.fail('XPST0003', 'has a string that is not closed', `End it with ${mark}.`) : close + 1;
  }

  private skipSpace(from: number): number {
    const { text } = this;
    let index = from;
    while (index < text.length) {
      if (isSpace(text.charCodeAt(index))) index++;
      else if (text[index] === '(' && text[index + 1] === ':') index = this.endOfComment(index);
      else break;
    }
    return index;
  }

  private endOfComment(start: number): number {
    COMMENT_EDGE.lastIndex = start + 2;
    for (let depth = 1; depth > 0; ) {
      const edge = COMMENT_EDGE.exec(this.text);
      if (!edge) this.fail('XPST0003', 'has a comment that is not closed', 'End it with ":)".', start);
      depth += edge[0] === '(:' ? 1 : -1;
    }
    return COMMENT_EDGE.lastIndex;
  }
}
