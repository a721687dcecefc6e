import type { Value, XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { XMLError } from '../../errors/errors.js';
import { nodeOf } from '../../navigator/node.js';
import { isBlank } from '../../syntax/characters.js';
import { valueText } from '../../writer/values.js';
import type { EditContent } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import { holdsText, indentContent, type Origin } from '../layout/indent-content.js';
import { withOwnLayout } from '../layout/own-layout.js';
import { exactPlace, linePlace, parentAt, type Relation } from '../layout/placement.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { textOfAll } from '../outline/text.js';
import { Flag, Kind, type Stretch, type Token } from '../tokens/tokens.js';
import { checkNames } from './check-names.js';
import { readMarkup, writeMarkup, writeText } from './new-markup.js';
import { mendSeam } from './seams.js';

/** Replaces the content of `element` with text. */
export function setText(document: EditedDocument, element: ElementId, value: Value): void {
  const { outline, tokens } = document;
  const text = valueText(value);
  const nodes = outline.nodes(element);
  const hasElement = nodes.some((node) => tokens.kind(node) === Kind.start);
  if (!hasElement && textOfAll(tokens, nodes) === text) return;
  const isCData = nodes.some((node) => tokens.kind(node) === Kind.cdata);
  const markup = writeText(document, element, text, isCData);

  document.touch(element);
  for (const node of nodes) outline.discard(node);
  if (nodes.length > 0) tokens.remove(nodes[0], tokens.previous(outline.end(element)));
  document.siblings.setBetween(outline.tagEnd(element), outline.end(element));
  outline.mark(element, Trait.mixed, isCData || !isBlank(text));
  if (markup === '') return;
  giveEndTag(document, element);
  tokens.insertAfter(outline.tagEnd(element), tokens.create(isCData ? Kind.cdata : Kind.text, markup, text));
}

/** Puts content in, beside or in the place of `element`. Returns the outermost of the new elements. */
export function insert(
  document: EditedDocument,
  element: ElementId,
  relation: Relation,
  content: EditContent,
  origin: Origin = nodeOf(content) ? 'copy' : 'template',
): ElementId[] {
  const { outline, tokens, style } = document;
  const parent = parentAt(document, element, relation);
  const holder = prepare(document, parent, content);
  if (parent === DOCUMENT) fitBesideRoot(document, holder, relation === 'replace');
  if (outline.nodes(holder).length === 0) {
    if (relation === 'replace') remove(document, element);
    return [];
  }

  const elements = outline.elements(holder);
  document.touch(parent);
  const place = holdsText(document, holder) ? undefined : linePlace(document, element, relation);
  if (place) indentContent(document, holder, place, style.indentInside(parent, place.margin), origin);
  const previous = place?.previous ?? exactPlace(document, element, relation);
  const last = tokens.previous(outline.end(holder));
  document.siblings.setBetween(...neighbours(document, element, relation), elements);
  giveEndTag(document, parent);
  tokens.insertAfter(previous, tokens.next(outline.tagEnd(holder)), last);
  if (outline.has(holder, Trait.mixed)) outline.mark(parent, Trait.mixed);
  if (relation === 'replace') {
    outline.discard(outline.start(element));
    tokens.remove(outline.start(element), outline.end(element));
  }
  mendSeam(document, last);
  mendSeam(document, previous);
  return elements;
}

/** Removes `element`, and its line if it has that to itself. */
export function remove(document: EditedDocument, element: ElementId): void {
  const { outline } = document;
  if (outline.parent(element) === DOCUMENT) {
    throw new XMLError(
      'invalid-state',
      'The root element cannot be removed',
      'A document needs one: replace it, or edit its content.',
    );
  }
  outline.discard(outline.start(element));
  document.siblings.setBetween(...neighbours(document, element, 'replace'));
  cut(document, outline.parent(element), [outline.start(element), outline.end(element)]);
}

/** Takes nodes out of `parent`, with the whitespace that was there only for them. They stay linked to each other. */
export function cut(document: EditedDocument, parent: ElementId, nodes: Stretch): void {
  const { tokens } = document;
  const [first, last] = withOwnLayout(document, parent, nodes);
  document.touch(parent);
  for (let token = first; token !== nodes[0]; token = tokens.next(token)) tokens.mark(token, Flag.dropped);
  for (let token = last; token !== nodes[1]; token = tokens.previous(token)) tokens.mark(token, Flag.dropped);
  tokens.remove(first, last);
  mendSeam(document, tokens.previous(first));
}

/** The ends of the gap between elements that content goes into. For `replace`, the element is part of that gap. */
export function neighbours(
  { outline, siblings }: EditedDocument,
  element: ElementId,
  relation: Relation,
): [Token, Token] {
  const [start, tagEnd, end] = [outline.start(element), outline.tagEnd(element), outline.end(element)];
  if (relation === 'append') return [siblings.opening(end), end];
  if (relation === 'prepend') return [tagEnd, siblings.closing(tagEnd)];
  return [relation === 'after' ? end : siblings.opening(start), relation === 'before' ? start : siblings.closing(end)];
}

/** Writes and checks content for `parent`, and returns its holder. */
export function prepare(document: EditedDocument, parent: ElementId, content: EditContent): ElementId {
  const { outline, style } = document;
  const write = (writer: XMLStreamWriter) =>
    isMarkup(content) ? content.writeTo(writer) : writer.writeCharacters(content);
  // An element from elsewhere brings all its bindings. One that repeats its new scope matters only against a default.
  const markup = writeMarkup(document, parent, write, !outline.hasDeclaredAttributes);
  const holder = readMarkup(document, markup, style.quote);
  outline.adopt(parent, holder);
  // The writer has not seen the defaults that the DOCTYPE adds.
  if (outline.hasDeclaredAttributes) {
    for (const element of outline.elements(holder)) checkNames(document, element, outline.attributes(element), true);
  }
  return holder;
}

/** Whether content is a template or an element. */
export function isMarkup(content: unknown): content is Exclude<EditContent, Value> {
  return typeof (content as { writeTo?: unknown } | null)?.writeTo === 'function';
}

/** The advice for an element or text that was to stand beside the root. */
export const USE_INSIDE = 'Use append or prepend to put content inside it.';

/** The error for an edit that would leave anything but one element at the top. */
export function oneRoot(advice: string): XMLError {
  return new XMLError('invalid-state', 'A document has one root element, and no text outside it', advice);
}

/** Outside the root, only comments and instructions can stand. Whitespace among them is dropped. */
function fitBesideRoot(document: EditedDocument, holder: ElementId, replacesRoot: boolean): void {
  const { outline, tokens } = document;
  if (outline.isMixed(holder) || outline.elements(holder).length !== (replacesRoot ? 1 : 0)) {
    throw oneRoot(replacesRoot ? 'Replace it with one element.' : USE_INSIDE);
  }
  for (const node of outline.nodes(holder)) if (tokens.kind(node) === Kind.text) tokens.remove(node);
}

/** Turns `<a/>` into `<a></a>`. A line break before the `/>` stays. */
export function giveEndTag({ outline, tokens }: EditedDocument, element: ElementId): void {
  const tagEnd = outline.tagEnd(element);
  const markup = tokens.markup(tagEnd);
  if (!markup.endsWith('/>')) return;
  tokens.respell(tagEnd, /[\r\n]/.test(markup) ? `${markup.slice(0, -2)}>` : '>');
  tokens.respell(outline.end(element), ['</', tokens.part(outline.start(element), 1), '>']);
}
