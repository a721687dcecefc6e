import { isBlank } from '../../syntax/characters.js';
import { DOCUMENT, type Outline } from '../outline/outline.js';
import { Kind, type Token, type Tokens } from '../tokens/tokens.js';

/** A line end in the text between nodes. */
export interface LineEnd {
  readonly token: Token;
  /** Where it starts in the markup of `token`. */
  readonly index: number;
  readonly lineEnd: string;
}

/** The line end before a node that starts a line, and the blanks between the two. */
export interface LineStart extends LineEnd {
  readonly margin: string;
}

/** A search for layout goes over no more tokens than this, so that an edit takes constant time. */
export const REACH = 32;

/** In XML 1.1, a carriage return and U+0085 are one line end, which must not be cut (§2.11). */
const FIRST_LINE_END = /^([ \t]*)(\r\n|\r(?!\x85)|\n|$)/;

/** The start of the line, if only blanks stand between it and `node`. */
export function lineStartBefore(tokens: Tokens, node: Token): LineStart | undefined {
  let margin = '';
  let token = tokens.previous(node);
  for (let count = 0; count < REACH && tokens.kind(token) === Kind.text; count++) {
    const markup = tokens.markup(token);
    let end = markup.length;
    while (markup[end - 1] === ' ' || markup[end - 1] === '\t') end--;
    margin = markup.slice(end) + margin;
    if (end > 0) {
      const lineEnd = /\r\n$|[\r\n]$/.exec(markup.slice(Math.max(end - 2, 0), end))?.[0];
      return lineEnd === undefined ? undefined : { token, index: end - lineEnd.length, lineEnd, margin };
    }
    token = tokens.previous(token);
  }
  return undefined;
}

/** Whether nothing stands before `node` but the byte order mark, and tokens that edits have emptied. */
export function startsFile(outline: Outline, node: Token): boolean {
  const { tokens } = outline;
  let token = tokens.previous(node);
  for (let count = 0; count < REACH && tokens.kind(token) === Kind.text && tokens.isEmpty(token); count++) {
    token = tokens.previous(token);
  }
  return token === outline.tagEnd(DOCUMENT);
}

/** The end of the line, if only blanks stand between `last` and it, or with `skipsComments` also comments. */
export function lineEndAfter(tokens: Tokens, last: Token, skipsComments: boolean): LineEnd | undefined {
  let token = last;
  for (let count = 0; count < REACH; count++) {
    token = tokens.next(token);
    if (skipsComments && tokens.kind(token) === Kind.comment) continue;
    const match = tokens.kind(token) === Kind.text && FIRST_LINE_END.exec(tokens.markup(token));
    if (!match) return undefined;
    if (match[2] !== '') return { token, index: match[1].length, lineEnd: match[2] };
  }
  return undefined;
}

/** The last token before `end` that is more than whitespace. Whitespace that ends a text is split off. */
export function lastBeforeWhitespace(tokens: Tokens, end: Token): Token {
  let token = tokens.previous(end);
  for (let count = 0; count < REACH && tokens.kind(token) === Kind.text; count++) {
    const markup = tokens.markup(token);
    if (!isBlank(markup)) return tokens.split(token, markup.trimEnd().length);
    token = tokens.previous(token);
  }
  return token;
}
