import { isBlank } from '../../syntax/characters.js';
import type { EditedDocument } from '../edited-document.js';
import type { ElementId } from '../outline/outline.js';
import { Flag, Kind, type Stretch, type Token, type Tokens } from '../tokens/tokens.js';

/** A line end, and the margin of a line that is not blank. */
const MARGIN = /([\r\n])([ \t]*)(?![ \t\r\n])/g;

/**
 * Gives the lines inside `nodes` that start with the margin `from` the margin `to`, between nodes and inside tags. It
 * leaves alone each element in which whitespace is text.
 */
export function shiftMargins(document: EditedDocument, [first, last]: Stretch, from: string, to: string): void {
  if (from === to) return;
  const { outline, tokens } = document;
  const shift = (whitespace: string): string =>
    whitespace.replace(MARGIN, (line, lineEnd: string, margin: string) =>
      margin.startsWith(from) ? lineEnd + to + margin.slice(from.length) : line,
    );
  for (let token = first; ; token = tokens.next(token)) {
    const kind = tokens.kind(token);
    if (kind === Kind.text) token = shiftText(tokens, token, last, shift);
    else if (kind === Kind.attribute || kind === Kind.tagEnd) shiftInTag(tokens, token, shift);
    if (kind === Kind.tagEnd) {
      const element = tokens.owner(token);
      if (holdsLayout(document, element)) document.touch(element);
      else token = outline.end(element);
    }
    if (token === last) return;
  }
}

/** Whitespace alone is an element's value, unless it only gives the end tag a line. */
function holdsLayout({ outline, tokens }: EditedDocument, element: ElementId): boolean {
  if (!outline.hasLayout(element)) return false;
  let whitespace = '';
  let token = tokens.next(outline.tagEnd(element));
  for (; tokens.kind(token) === Kind.text; token = tokens.next(token)) whitespace += tokens.markup(token);
  return token !== outline.end(element) || /^(\r\n|\r|\n)[ \t]*$/.test(whitespace);
}

/** Shifts the text from `first` on, which earlier edits may have cut anywhere. Returns its last token. */
function shiftText(tokens: Tokens, first: Token, limit: Token, shift: (whitespace: string) => string): Token {
  const parts = [first];
  let last = first;
  while (last !== limit && tokens.kind(tokens.next(last)) === Kind.text) {
    last = tokens.next(last);
    parts.push(last);
  }
  const markup = parts.map((part) => tokens.markup(part)).join('');
  const shifted = shift(markup);
  if (shifted === markup || !isBlank(markup) || parts.some((part) => tokens.has(part, Flag.fromEntity))) return last;
  for (const part of parts) tokens.setWhitespace(part, part === first ? shifted : '');
  return last;
}

function shiftInTag(tokens: Tokens, token: Token, shift: (whitespace: string) => string): void {
  const space = /^[ \t\r\n]*/.exec(tokens.markup(token))?.[0] ?? '';
  const shifted = shift(space);
  if (shifted !== space) tokens.respell(token, [shifted, ...tokens.piecesFrom(token, space.length)]);
}
