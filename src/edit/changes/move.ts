import { quote, XMLError } from '../../errors/errors.js';
import type { EditPlace } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import { lineStartBefore } from '../layout/line-breaks.js';
import { shiftMargins } from '../layout/margins.js';
import { withComments } from '../layout/own-layout.js';
import { exactPlace, linePlace, parentAt } from '../layout/placement.js';
import { DOCUMENT, type ElementId } from '../outline/outline.js';
import { Kind, type Stretch, type Token, type Tokens } from '../tokens/tokens.js';
import { cut, giveEndTag, neighbours, oneRoot, USE_INSIDE } from './content.js';
import { prepareDeclarationsIn } from './declarations.js';

/** Moves `element` with its comments into or beside `target`. */
export function move(document: EditedDocument, element: ElementId, target: ElementId, where: EditPlace): void {
  const { outline, tokens, siblings, style } = document;
  const source = outline.parent(element);
  const parent = parentAt(document, target, where);
  if (parent !== source) requireOutside(document, element, parent);
  if (target === element) return;
  if (parent === DOCUMENT) throw oneRoot(USE_INSIDE);
  const declare = prepareDeclarationsIn(document, element, parent);
  const moved = withComments(document, element);
  const [first, last] = moved;
  // Where the start tag shares its line, the end tag may still show how the content is indented.
  const margin = outline.scope(source).preservesSpace
    ? undefined
    : (style.marginOf(outline.start(element)) ?? style.marginOf(first) ?? marginOfEndTag(document, element));
  const known = document.lastTarget?.element === target ? document.lastTarget.stretch : undefined;
  const isStillKnown = known && !holdsAny(document, moved, known);

  declare();
  siblings.setBetween(...neighbours(document, element, 'replace'));
  cut(document, source, moved);
  document.touch(parent);

  // The comments of the target stay with it.
  const beside = parent === target ? undefined : isStillKnown ? known : withComments(document, target);
  const place = linePlace(document, target, where, beside);
  const previous = place?.previous ?? exactPlace(document, target, where, beside);
  siblings.setBetween(...neighbours(document, target, where), [element]);
  giveEndTag(document, parent);
  tokens.insertAfter(previous, first, last);
  const next = tokens.next(last);
  for (let node = first; node !== next; node = outline.afterNode(node)) {
    // Without lines, the whitespace between an element and its comments could become text.
    if (!place && tokens.kind(node) === Kind.text) tokens.drop(node);
    else outline.reparent(node, parent);
  }
  if (place) {
    if (margin !== undefined) shiftMargins(document, moved, margin, place.margin);
    tokens.putBefore(first, place.leading);
    tokens.putBefore(next, place.trailing);
  }
  if (beside) document.lastTarget = { element: target, stretch: beside };
}

function marginOfEndTag({ outline, style }: EditedDocument, element: ElementId): string | undefined {
  return outline.hasLayout(outline.parent(element)) ? style.marginOf(outline.end(element)) : undefined;
}

/** Whether one of `nodes` is among the siblings from `first` to `last`. */
function holdsAny({ outline, tokens }: EditedDocument, [first, last]: Stretch, nodes: readonly Token[]): boolean {
  const next = tokens.next(last);
  for (let node = first; node !== next; node = outline.afterNode(node)) if (nodes.includes(node)) return true;
  return false;
}

/** Sorts the child elements of `parent`. Each takes its comments along, and all else stays where it is. */
export function sortChildren(
  document: EditedDocument,
  parent: ElementId,
  compare: (a: ElementId, b: ElementId) => number,
): void {
  const { outline, tokens, siblings } = document;
  const children = outline.elements(parent);
  if (children.length > 0 && outline.isMixed(parent)) {
    const problem = `The element ${quote(outline.name(parent).name)} has text among its children`;
    throw new XMLError('invalid-content', problem, 'Sorting would garble that text. Move single elements with moveTo.');
  }
  const indexes = children.map((_, index) => index);
  const order = document.callOutToSort(() => indexes.sort((a, b) => Number(compare(children[a], children[b]))));
  if (order.every((from, to) => from === to)) return;
  for (const [to, from] of order.entries()) if (from !== to) document.requireEditable(children[from]);

  document.touch(parent);
  const stretches = withMargins(
    tokens,
    children.map((child) => withComments(document, child)),
  );
  // What lies between two of them, or `undefined` where they touch.
  const gaps = stretches.map(([, last], index): Stretch | undefined => {
    const next = stretches[index + 1]?.[0] ?? outline.end(parent);
    return tokens.next(last) === next ? undefined : [tokens.next(last), tokens.previous(next)];
  });
  let previous = tokens.previous(stretches[0][0]);
  let opening = outline.tagEnd(parent);
  for (const [to, from] of order.entries()) {
    const gap = gaps[to];
    tokens.link(previous, stretches[from][0]);
    previous = stretches[from][1];
    if (gap) {
      tokens.link(previous, gap[0]);
      previous = gap[1];
    }
    siblings.setBetween(opening, outline.start(children[from]));
    opening = outline.end(children[from]);
  }
  tokens.link(previous, outline.end(parent));
  siblings.setBetween(opening, outline.end(parent));
}

/** Where all start a line and their margins differ, as with a comment in the first column, each takes its own along. */
function withMargins(tokens: Tokens, stretches: Stretch[]): Stretch[] {
  const margin = lineStartBefore(tokens, stretches[0][0])?.margin;
  if (stretches.every(([first]) => lineStartBefore(tokens, first)?.margin === margin)) return stretches;
  const lines = stretches.flatMap(([first]) => lineStartBefore(tokens, first) ?? []);
  if (lines.length < stretches.length) return stretches;
  return lines.map(({ token, index, lineEnd }, at): [Token, Token] => [
    tokens.next(tokens.split(token, index + lineEnd.length)),
    stretches[at][1],
  ]);
}

function requireOutside({ outline }: EditedDocument, element: ElementId, parent: ElementId): void {
  for (let outer = parent; outer !== DOCUMENT; outer = outline.parent(outer)) {
    if (outer !== element) continue;
    const problem = `The element ${quote(outline.name(element).name)} cannot be moved into itself`;
    throw new XMLError('invalid-state', problem, 'Give a target outside it.');
  }
}
