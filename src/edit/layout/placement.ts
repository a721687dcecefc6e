import { quote, XMLError } from '../../errors/errors.js';
import type { EditPlace } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import { DOCUMENT, type ElementId } from '../outline/outline.js';
import { Kind, type Stretch, type Token } from '../tokens/tokens.js';
import { lastBeforeWhitespace, lineEndAfter, lineStartBefore, REACH } from './line-breaks.js';

/** Where content goes in relation to an element. */
export type Relation = EditPlace | 'replace';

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

/** A user's `where`, or `invalid-value`. */
export function requirePlace(where: EditPlace): EditPlace {
  if (where === 'append' || where === 'prepend' || where === 'before' || where === 'after') return where;
  throw new XMLError(
    'invalid-value',
    `There is no place ${quote(where)}`,
    "Give 'append', 'prepend', 'before' or 'after'.",
  );
}

/** The element that content comes to stand in. */
export function parentAt({ outline }: EditedDocument, element: ElementId, relation: Relation): ElementId {
  return relation === 'append' || relation === 'prepend' ? element : outline.parent(element);
}

/** The token that content follows where it gets no layout. `beside` is what counts as the element, if not its tags. */
export function exactPlace(document: EditedDocument, element: ElementId, relation: Relation, beside?: Stretch): Token {
  const { outline, tokens } = document;
  if (relation === 'append') return tokens.previous(outline.end(element));
  if (relation === 'prepend') return outline.tagEnd(element);
  const [first, last] = beside ?? [outline.start(element), outline.end(element)];
  return relation === 'after' ? last : tokens.previous(first);
}

/** The place for content without text of its own, if the nodes around it have a line each. */
export function linePlace(
  document: EditedDocument,
  element: ElementId,
  relation: Relation,
  beside?: Stretch,
): LinePlace | undefined {
  const { outline, tokens } = document;
  const parent = parentAt(document, element, relation);
  if (!outline.hasLayout(parent)) return undefined;
  if (relation === 'before' || relation === 'replace') return atStartOfLine(document, element, relation, beside?.[0]);
  if (relation === 'after') return onNextLine(document, parent, outline.end(element));
  const tagEnd = outline.tagEnd(element);
  if (tokens.next(tagEnd) === outline.end(element)) return inEmptyElement(document, element);
  return onNextLine(
    document,
    parent,
    relation === 'append' ? lastBeforeWhitespace(tokens, outline.end(element)) : tagEnd,
  );
}

function atStartOfLine(
  document: EditedDocument,
  element: ElementId,
  relation: Relation,
  first = document.outline.start(element),
): LinePlace | undefined {
  const { outline, tokens, style } = document;
  const firstMargin = style.marginOf(first);
  if (firstMargin === undefined) return undefined;
  const line = lineStartBefore(tokens, first);
  const lineEnd = line?.lineEnd ?? style.lineEndAt(element);
  const margin =
    first === outline.start(element) ? firstMargin : (style.marginOf(outline.start(element)) ?? firstMargin);
  // A comment with another margin than its element keeps its line as it is.
  if (line && margin !== firstMargin) {
    return { previous: tokens.split(line.token, line.index), lineEnd, margin, leading: lineEnd + margin, trailing: '' };
  }
  const trailing = relation === 'before' ? lineEnd + margin : '';
  return { previous: tokens.previous(first), lineEnd, margin, leading: '', trailing };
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
  if (outer === undefined || outline.isMixed(outline.parent(element))) return undefined;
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
