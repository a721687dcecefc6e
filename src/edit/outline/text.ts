// Text as XPath has it: the tokens of text, CDATA and references in succession are one node.
import { UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import { unknownEntity } from '../../reader/tokenizer/entities.js';
import { Kind, type Token, type Tokens } from '../tokens/tokens.js';
import type { ElementId, Outline } from './outline.js';

/** Whether a token is part of a text node. */
export function isCharacterData(tokens: Tokens, token: Token): boolean {
  const kind = tokens.kind(token);
  return kind === Kind.text || kind === Kind.cdata || kind === Kind.reference;
}

/** The tokens of character data from `first` on. */
export function textTokens(tokens: Tokens, first: Token): Token[] {
  const all: Token[] = [];
  for (let token = first; isCharacterData(tokens, token); token = tokens.next(token)) all.push(token);
  return all;
}

/** The first token of the text node that `token` is part of. */
export function startOfText(tokens: Tokens, token: Token): Token {
  let first = token;
  while (isCharacterData(tokens, tokens.previous(first))) first = tokens.previous(first);
  return first;
}

/** What a token adds to the text of its element. An entity whose text is not known stands as the reader marks it. */
export function textOf(tokens: Tokens, token: Token): string {
  const kind = tokens.kind(token);
  if (kind === Kind.reference) return `${UNKNOWN_ENTITY_MARK}${tokens.value(token)};`;
  return kind === Kind.text || kind === Kind.cdata ? tokens.value(token) : '';
}

/** The same for several tokens. */
export function textOfAll(tokens: Tokens, parts: readonly Token[]): string {
  return parts.reduce((text, part) => text + textOf(tokens, part), '');
}

/** All the text in an element, at any depth. */
export function textInside(outline: Outline, element: ElementId): string {
  const { tokens } = outline;
  const end = outline.end(element);
  let text = '';
  for (let token = outline.tagEnd(element); token !== end; token = tokens.next(token)) text += textOf(tokens, token);
  return text;
}

/** `text`, unless it needs an entity that is not known. */
export function requireKnown(text: string): string {
  const mark = text.indexOf(UNKNOWN_ENTITY_MARK);
  if (mark >= 0) throw unknownEntity(text.slice(mark + 1, text.indexOf(';', mark)));
  return text;
}
