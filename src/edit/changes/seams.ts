import type { EditedDocument } from '../edited-document.js';
import { Kind, type Token, type Tokens } from '../tokens/tokens.js';

/**
 * Text that an edit brings together can spell what neither part did: `]]>`, which XML forbids, or one line end of two
 * characters. Then the first character after `previous` is written as a reference.
 */
export function mendSeam({ tokens, version }: EditedDocument, previous: Token): void {
  // Only these can meet. A look at each side comes first, since the other may be a long row of emptied tokens.
  if (!mayJoin(tokens, previous, -1, ']\r') || !mayJoin(tokens, tokens.next(previous), 0, ']>\n\x85')) return;
  const before = textBefore(tokens, previous);
  if (!/[\]\r]$/.test(before)) return;
  let first = tokens.next(previous);
  while (tokens.kind(first) === Kind.text && tokens.markup(first) === '') first = tokens.next(first);
  const after = textFrom(tokens, first);
  const joinsLineEnd = before.endsWith('\r') && (after[0] === '\n' || (after[0] === '\x85' && version === '1.1'));
  if (!joinsLineEnd && !(before + after).includes(']]>')) return;
  const reference = joinsLineEnd ? '&#xA;' : after[0] === '>' ? '&gt;' : '&#x5D;';
  const value = tokens.value(first);
  if (tokens.markup(first).length > 1 || value.length > 1) {
    tokens.setValue(tokens.continueIn(first, tokens.part(first, 1)), value.slice(1));
  }
  tokens.rewrite(first, Kind.text, reference, value[0]);
}

/** Whether a token is text that is empty, or has one of `characters` at `index`. */
function mayJoin(tokens: Tokens, token: Token, index: number, characters: string): boolean {
  return tokens.kind(token) === Kind.text && characters.includes(tokens.markup(token).at(index) ?? '');
}

/** Up to two characters of markup that end with `last`, as far as they are text. */
function textBefore(tokens: Tokens, last: Token): string {
  let text = '';
  for (let token = last; text.length < 2 && tokens.kind(token) === Kind.text; token = tokens.previous(token)) {
    text = tokens.markup(token).slice(-2) + text;
  }
  return text.slice(-2);
}

/** Up to two characters of markup that start with `first`, as far as they are text. */
function textFrom(tokens: Tokens, first: Token): string {
  let text = '';
  for (let token = first; text.length < 2 && tokens.kind(token) === Kind.text; token = tokens.next(token)) {
    text += tokens.markup(token).slice(0, 2);
  }
  return text.slice(0, 2);
}
