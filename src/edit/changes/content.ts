import type { Value, XMLStreamWriter } from '../../contracts/xml-stream-writer.js';
import { XMLError } from '../../errors/errors.js';
import { isBlank } from '../../syntax/characters.js';
import { valueText } from '../../writer/values.js';
import type { EditContent } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import { textOf } from '../handles/element-view.js';
import { holdsText, indentContent } from '../layout/indent-content.js';
import { ownLine } from '../layout/line-breaks.js';
import { exactPlace, linePlace, type Relation } from '../layout/placement.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { Kind, type Token } from '../tokens/tokens.js';
import { checkNames } from './check-names.js';
import { readMarkup, writeMarkup } from './new-markup.js';
import { mendSeam } from './seams.js';

/** Replaces the content of `element` with text. */
export function setText(document: EditedDocument, element: ElementId, value: Value): void {
  const { outline, tokens } = document;
  const text = valueText(value);
  const nodes = outline.nodes(element);
  const hasElement = nodes.some((node) => tokens.kind(node) === Kind.start);
  if (!hasElement && nodes.map((node) => textOf(outline, node)).join('') === text) return;
  const isCData = nodes.some((node) => tokens.kind(node) === Kind.cdata);
  const markup = writeMarkup(document, element, (writer) =>
    isCData ? writer.writeCData(text) : writer.writeCharacters(text),
  );

  outline.forEachInside(element, (inner) => outline.mark(inner, Trait.removed));
  if (nodes.length > 0) tokens.remove(nodes[0], tokens.previous(outline.end(element)));
  document.siblings.setBetween(outline.tagEnd(element), outline.end(element));
  outline.mark(element, Trait.mixed, isCData || !isBlank(text));
  if (markup === '') return;
  giveEndTag(document, element);
  tokens.insertAfter(outline.tagEnd(element), tokens.create(isCData ? Kind.cdata : Kind.text, markup, text));
}

/** Puts content in, beside or in the place of `element`. */
export function insert(document: EditedDocument, element: ElementId, relation: Relation, content: EditContent): void {
  const { outline, tokens, style } = document;
  const parent = relation === 'append' || relation === 'prepend' ? element : outline.parent(element);
  const holder = prepare(document, parent, content);
  if (parent === DOCUMENT) fitBesideRoot(document, holder, relation === 'replace');
  if (outline.nodes(holder).length === 0) {
    if (relation === 'replace') remove(document, element);
    return;
  }

  const place = holdsText(document, holder) ? undefined : linePlace(document, element, relation);
  if (place) indentContent(document, holder, place, style.indentInside(parent, place.margin));
  const previous = place?.previous ?? exactPlace(document, element, relation);
  const last = tokens.previous(outline.end(holder));
  document.siblings.setBetween(...neighbours(document, element, relation), outline.elements(holder));
  giveEndTag(document, parent);
  tokens.insertAfter(previous, tokens.next(outline.tagEnd(holder)), last);
  if (outline.has(holder, Trait.mixed)) outline.mark(parent, Trait.mixed);
  if (relation === 'replace') {
    markRemoved(document, element);
    tokens.remove(outline.start(element), outline.end(element));
  }
  mendSeam(document, last);
  mendSeam(document, previous);
}

/** Removes `element`, and its line if it has that to itself. */
export function remove(document: EditedDocument, element: ElementId): void {
  const { outline, tokens } = document;
  if (outline.parent(element) === DOCUMENT) {
    throw new XMLError('invalid-state', 'The root element cannot be removed', 'Use replaceWith to give another.');
  }
  const tags = [outline.start(element), outline.end(element)] as const;
  const [first, last] = ownLine(tokens, ...tags) ?? tags;
  markRemoved(document, element);
  document.siblings.setBetween(...neighbours(document, element, 'replace'));
  tokens.remove(first, last);
  mendSeam(document, tokens.previous(first));
}

/** The ends of the gap between elements that content goes into. For `replace`, the element is part of that gap. */
function neighbours({ outline, siblings }: EditedDocument, element: ElementId, relation: Relation): [Token, Token] {
  const [start, tagEnd, end] = [outline.start(element), outline.tagEnd(element), outline.end(element)];
  if (relation === 'append') return [siblings.opening(end), end];
  if (relation === 'prepend') return [tagEnd, siblings.closing(tagEnd)];
  return [relation === 'after' ? end : siblings.opening(start), relation === 'before' ? start : siblings.closing(end)];
}

/** Writes and checks content for `parent`, and returns its holder. */
function prepare(document: EditedDocument, parent: ElementId, content: EditContent): ElementId {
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

function isMarkup(content: EditContent): content is Exclude<EditContent, Value> {
  return typeof (content as { writeTo?: unknown } | null)?.writeTo === 'function';
}

/** Outside the root, only comments and instructions can stand. Whitespace among them is dropped. */
function fitBesideRoot(document: EditedDocument, holder: ElementId, replacesRoot: boolean): void {
  const { outline, tokens } = document;
  if (outline.has(holder, Trait.mixed) || outline.elements(holder).length !== (replacesRoot ? 1 : 0)) {
    const advice = replacesRoot ? 'Replace it with one element.' : 'Use append or prepend to put content inside it.';
    throw new XMLError('invalid-state', 'A document has one root element, and no text outside it', advice);
  }
  for (const node of outline.nodes(holder)) if (tokens.kind(node) === Kind.text) tokens.remove(node);
}

/** Turns `<a/>` into `<a></a>`. A line break before the `/>` stays. */
function giveEndTag({ outline, tokens }: EditedDocument, element: ElementId): void {
  const tagEnd = outline.tagEnd(element);
  const markup = tokens.markup(tagEnd);
  if (!markup.endsWith('/>')) return;
  tokens.respell(tagEnd, /[\r\n]/.test(markup) ? `${markup.slice(0, -2)}>` : '>');
  tokens.respell(outline.end(element), ['</', tokens.part(outline.start(element), 1), '>']);
}

function markRemoved({ outline }: EditedDocument, element: ElementId): void {
  outline.mark(element, Trait.removed);
  outline.forEachInside(element, (inner) => outline.mark(inner, Trait.removed));
}
