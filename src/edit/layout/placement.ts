import type { EditedDocument } from '../edited-document.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { Kind, type Token } from '../tokens/tokens.js';
import { lastBeforeWhitespace, lineEndAfter, lineStartBefore, REACH } from './line-breaks.js';

/** Where content goes in relation to an element. */
export type Relation = 'append' | 'prepend' | 'before' | 'after' | 'replace';

/** A place where content gets lines of its own. */
export interface LinePlace {
  /** The token that the content follows. */
  readonly previous: Token;
  readonly lineEnd: string;
  /** The blanks before each of the content's outermost nodes. */
  readonly margin: string;
  /** The whitespace that goes before and after the content. */
  readonly leading: string;
  readonly trailing: string;
}

/** The token that content follows where it gets no layout. */
export function exactPlace({ outline, tokens }: EditedDocument, element: ElementId, relation: Relation): Token {
  if (relation === 'append') return tokens.previous(outline.end(element));
  if (relation === 'prepend') return outline.tagEnd(element);
  return relation === 'after' ? outline.end(element) : tokens.previous(outline.start(element));
}

/** The place for content without text of its own, if the nodes around it have a line each. */
export function linePlace(document: EditedDocument, element: ElementId, relation: Relation): LinePlace | undefined {
  const { outline, tokens } = document;
  const isInside = relation === 'append' || relation === 'prepend';
  const parent = isInside ? element : outline.parent(element);
  if (outline.has(parent, Trait.mixed) || outline.scope(parent).preservesSpace) return undefined;
  if (relation === 'before' || relation === 'replace') return atStartOfLine(document, element, relation);
  if (relation === 'after') return onNextLine(document, parent, outline.end(element));
  const tagEnd = outline.tagEnd(element);
  if (tokens.next(tagEnd) === outline.end(element)) return inEmptyElement(document, element);
  return onNextLine(
    document,
    parent,
    relation === 'append' ? lastBeforeWhitespace(tokens, outline.end(element)) : tagEnd,
  );
}

function atStartOfLine(document: EditedDocument, element: ElementId, relation: Relation): LinePlace | undefined {
  const { outline, tokens, style } = document;
  const start = outline.start(element);
  const margin = style.marginOf(start);
  if (margin === undefined) return undefined;
  const lineEnd = lineStartBefore(tokens, start)?.lineEnd ?? style.lineEndAt(element);
  const trailing = relation === 'before' ? lineEnd + margin : '';
  return { previous: tokens.previous(start), lineEnd, margin, leading: '', trailing };
}

/** A line after that of `last`, so that no old line changes. A comment that ends that line stays on it. */
function onNextLine(document: EditedDocument, parent: ElementId, last: Token): LinePlace | undefined {
  const { outline, tokens, style } = document;
  const end = lineEndAfter(tokens, last, true);
  if (!end && tokens.next(last) !== outline.end(parent)) return undefined;
  const margin = marginOfSiblings(document, last) ?? (end && marginInside(document, parent));
  if (margin === undefined) return undefined;
  const lineEnd = end?.lineEnd ?? style.lineEndAt(parent);
  const previous = end ? tokens.split(end.token, end.index) : last;
  return { previous, lineEnd, margin, leading: lineEnd + margin, trailing: '' };
}

function inEmptyElement(document: EditedDocument, element: ElementId): LinePlace | undefined {
  const { outline, style } = document;
  const outer = style.marginOf(outline.start(element));
  if (outer === undefined || outline.has(outline.parent(element), Trait.mixed)) return undefined;
  const lineEnd = style.lineEndAt(element);
  const margin = marginInside(document, element);
  return { previous: outline.tagEnd(element), lineEnd, margin, leading: lineEnd + margin, trailing: lineEnd + outer };
}

/** The margin for the first child of an element to start a line. */
function marginInside({ outline, style }: EditedDocument, element: ElementId): string {
  if (element === DOCUMENT) return '';
  const own = style.marginOf(outline.start(element));
  return (own ?? '') + style.indentInside(outline.parent(element), own);
}

/**
 * The margin of the nearest sibling that starts a line, up to `last` or else after it. An element counts before a
 * comment, which is often put in the first column.
 */
function marginOfSiblings(document: EditedDocument, last: Token): string | undefined {
  let ofComment: string | undefined;
  for (const node of siblingsNear(document, last)) {
    const kind = document.tokens.kind(node);
    const margin = kind === Kind.text ? undefined : document.style.marginOf(node);
    if (margin !== undefined && kind === Kind.start) return margin;
    ofComment ??= margin;
  }
  return ofComment;
}

/** The first tokens of some nodes back from `last`, and then of some after it. */
function* siblingsNear({ outline, tokens }: EditedDocument, last: Token): Generator<Token> {
  for (let token = last, count = 0; count < REACH && tokens.kind(token) !== Kind.tagEnd; count++) {
    const first = tokens.kind(token) === Kind.end ? outline.start(tokens.owner(token)) : token;
    yield first;
    token = tokens.previous(first);
  }
  for (let token = tokens.next(last), count = 0; count < REACH && tokens.kind(token) !== Kind.end; count++) {
    yield token;
    token = outline.afterNode(token);
  }
}
