import type { XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { XMLError } from '../../errors/errors.js';
import { isBlank } from '../../syntax/characters.js';
import { isName, type Name } from '../../syntax/names.js';
import type { XMLTemplate } from '../../template/xml-template.js';
import type { EditedDocument } from '../edited-document.js';
import { shiftMargins } from '../layout/margins.js';
import { linePlace } from '../layout/placement.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { Flag, Kind, type Token } from '../tokens/tokens.js';
import { noName } from './attributes.js';
import { giveEndTag, isMarkup, neighbours, oneRoot, prepare, remove } from './content.js';
import { prepareDeclarationsIn } from './declarations.js';
import { mendSeam } from './seams.js';

/** Puts `element` into a new element, and returns that. */
export function wrap(document: EditedDocument, element: ElementId, given: Name | XMLTemplate): ElementId {
  const { outline, tokens, siblings, style } = document;
  const parent = outline.parent(element);
  const wrapper = prepareWrapper(document, parent, given);
  const declare = prepareDeclarationsIn(document, element, wrapper);
  const [start, end] = [outline.start(element), outline.end(element)];
  const place = outline.hasLayout(wrapper) ? linePlace(document, element, 'replace') : undefined;
  const inner = place ? place.margin + style.indentInside(parent, place.margin) : '';

  document.touch(parent);
  declare();
  siblings.setBetween(...neighbours(document, element, 'replace'), [wrapper]);
  siblings.setBetween(outline.tagEnd(wrapper), outline.end(wrapper), [element]);
  giveEndTag(document, wrapper);
  tokens.insertAfter(tokens.previous(start), outline.start(wrapper), outline.tagEnd(wrapper));
  tokens.insertAfter(end, outline.end(wrapper));
  outline.reparent(start, wrapper);
  if (place) {
    shiftMargins(document, [start, end], place.margin, inner);
    tokens.putBefore(start, place.lineEnd + inner);
    tokens.putBefore(outline.end(wrapper), place.lineEnd + place.margin);
  }
  return wrapper;
}

/** Puts the content of `element` in its place. */
export function unwrap(document: EditedDocument, element: ElementId): void {
  const { outline, tokens, siblings, style } = document;
  const parent = outline.parent(element);
  const [start, tagEnd, end] = [outline.start(element), outline.tagEnd(element), outline.end(element)];
  const children = outline.elements(element);
  if (parent === DOCUMENT) requireOneRoot(document, element, children);
  const declarations = children.map((child) => prepareDeclarationsIn(document, child, parent));
  const margin = outline.hasLayout(parent) && outline.hasLayout(element) ? style.marginOf(start) : undefined;
  const innerMargin = margin === undefined ? undefined : marginOfContent(document, element);

  document.touch(parent);
  document.touch(element);
  if (parent === DOCUMENT) dropFromTop(document, element);
  if (margin !== undefined || parent === DOCUMENT) trim(document, element);
  const nodes = outline.nodes(element);
  if (nodes.length === 0) {
    remove(document, element);
    return;
  }
  const [first, last] = [nodes[0], tokens.previous(end)];
  for (const declare of declarations) declare();
  if (outline.isMixed(element)) outline.mark(parent, Trait.mixed);
  siblings.setBetween(...neighbours(document, element, 'replace'), children);
  siblings.setBetween(tagEnd, end);
  tokens.remove(first, last);
  tokens.insertAfter(end, first, last);
  tokens.remove(start, end);
  for (const node of nodes) outline.reparent(node, parent);
  outline.discard(start);
  if (margin !== undefined) shiftMargins(document, [first, last], innerMargin ?? margin, margin);
  mendSeam(document, last);
  mendSeam(document, tokens.previous(first));
}

function prepareWrapper(document: EditedDocument, parent: ElementId, given: Name | XMLTemplate): ElementId {
  const { outline, tokens } = document;
  if (!isMarkup(given) && !isName(given)) throw noName('A wrapper', given);
  const byName = { writeTo: (writer: XMLStreamWriter) => writer.writeEmptyElement(given as Name) };
  const holder = prepare(document, parent, isMarkup(given) ? given : (byName as XMLTemplate));
  const nodes = outline.nodes(holder).filter((node) => tokens.kind(node) !== Kind.text);
  const [wrapper] = outline.elements(holder);
  if (outline.isMixed(holder) || nodes.length !== 1 || wrapper === undefined || outline.nodes(wrapper).length > 0) {
    const advice = 'Give a name, or a template such as xml`<w id="1"/>`, and add content to what wrap returns.';
    throw new XMLError('invalid-content', 'A wrapper must be one empty element', advice);
  }
  return wrapper;
}

function requireOneRoot({ outline, tokens }: EditedDocument, root: ElementId, children: ElementId[]): void {
  const usesEntity =
    children.some((child) => outline.has(child, Trait.fromEntity)) ||
    outline.nodes(root).some((node) => tokens.has(node, Flag.fromEntity));
  if (children.length !== 1 || outline.isMixed(root) || usesEntity) {
    throw oneRoot('The root can be unwrapped only if it holds one element, and no text or entity.');
  }
}

/** No reference can stand outside the root, not even one to whitespace. */
function dropFromTop({ outline, tokens }: EditedDocument, root: ElementId): void {
  for (const node of outline.nodes(root)) {
    if (tokens.kind(node) === Kind.text && !isBlank(tokens.markup(node))) tokens.drop(node);
  }
}

/** Drops the whitespace at both ends of an element's content. */
function trim({ outline, tokens }: EditedDocument, element: ElementId): void {
  const [tagEnd, end] = [outline.tagEnd(element), outline.end(element)];
  while (tokens.isWhitespace(tokens.next(tagEnd))) tokens.drop(tokens.next(tagEnd));
  while (tokens.isWhitespace(tokens.previous(end))) tokens.drop(tokens.previous(end));
}

/** The margin of the first child that starts a line. An element counts before a comment. */
function marginOfContent({ outline, tokens, style }: EditedDocument, element: ElementId): string | undefined {
  const startsLine = (node: Token): boolean => tokens.kind(node) !== Kind.text && style.marginOf(node) !== undefined;
  const nodes = outline.nodes(element);
  const first = nodes.find((node) => tokens.kind(node) === Kind.start && startsLine(node)) ?? nodes.find(startsLine);
  return first === undefined ? undefined : style.marginOf(first);
}
