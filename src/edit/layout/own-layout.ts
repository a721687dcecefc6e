// What belongs to a node besides its own markup: the whitespace that sets it apart, and an element's comments.
import type { EditedDocument } from '../edited-document.js';
import type { ElementId } from '../outline/outline.js';
import { Flag, Kind, type Stretch, type Token, type Tokens } from '../tokens/tokens.js';
import { lineEndAfter, lineStartBefore, REACH, startsFile } from './line-breaks.js';

/** Nodes of `parent` with the whitespace that goes when they do, which is split off from the text around. */
export function withOwnLayout(document: EditedDocument, parent: ElementId, [first, last]: Stretch): Stretch {
  const { outline, tokens } = document;
  const isElement = tokens.kind(first) === Kind.start;
  // The text around a comment in a value is data.
  if (!isElement && last === first && !outline.hasLayout(parent)) return [first, last];
  const start = lineStartBefore(tokens, first);
  const end = lineEndAfter(tokens, last, false);
  if (start && end) {
    // Of two equal line ends, the one before the node is taken, which leaves the text after it in one token.
    const isSame = start.lineEnd === end.lineEnd;
    const from = tokens.next(tokens.split(start.token, start.index + (isSame ? 0 : start.lineEnd.length)));
    return [from, tokens.split(end.token, end.index + (isSame ? 0 : end.lineEnd.length))];
  }
  if (!outline.hasLayout(parent)) return [first, last];
  const isFirst = startsFile(outline, first);
  if (isFirst && end) return [first, tokens.split(end.token, end.index + end.lineEnd.length)];
  // What follows on the line takes over the margin.
  if (start || isFirst) return [first, tokens.previous(overBlanks(tokens, last, 'next'))];
  const before = overBlanks(tokens, first, 'previous');
  return [end && !isElement && tokens.kind(before) !== Kind.text ? tokens.next(before) : first, last];
}

/**
 * An element with its comments: those after it on its line, those that start its line, and those on the lines right
 * above. Where whitespace is text, they go with it only if all have their lines to themselves.
 */
export function withComments({ outline, tokens }: EditedDocument, element: ElementId): Stretch {
  const [start, end] = [outline.start(element), outline.end(element)];
  let last = end;
  for (let next = overBlanks(tokens, last, 'next'); isComment(tokens, next); next = overBlanks(tokens, last, 'next')) {
    last = next;
  }
  let first = start;
  for (let lastOfLine = start; ; ) {
    const firstOfLine = overComments(tokens, lastOfLine);
    const line = lineStartBefore(tokens, firstOfLine);
    if (!line) break;
    first = firstOfLine;
    if (!/^[ \t]*$/.test(tokens.markup(line.token).slice(0, line.index))) break;
    lastOfLine = overBlanks(tokens, line.token, 'previous');
    if (!isComment(tokens, lastOfLine)) break;
  }
  const hasOwnLines = (): boolean => !!lineStartBefore(tokens, first) && !!lineEndAfter(tokens, last, false);
  return outline.hasLayout(outline.parent(element)) || hasOwnLines() ? [first, last] : [start, end];
}

/** The first of the comments that stand before `node` on its line, or else `node`. */
function overComments(tokens: Tokens, node: Token): Token {
  let first = node;
  for (let count = 0; count < REACH; count++) {
    const previous = overBlanks(tokens, first, 'previous');
    if (!isComment(tokens, previous)) break;
    first = previous;
  }
  return first;
}

/** The nearest token on one side of `token` that is more than spaces and tabs. */
function overBlanks(tokens: Tokens, token: Token, side: 'next' | 'previous'): Token {
  let near = tokens[side](token);
  for (let count = 0; count < REACH && isBlanks(tokens, near); count++) near = tokens[side](near);
  return near;
}

function isBlanks(tokens: Tokens, token: Token): boolean {
  return (
    tokens.kind(token) === Kind.text && !tokens.has(token, Flag.fromEntity) && /^[ \t]*$/.test(tokens.markup(token))
  );
}

function isComment(tokens: Tokens, token: Token): boolean {
  return tokens.kind(token) === Kind.comment && !tokens.has(token, Flag.fromEntity);
}
