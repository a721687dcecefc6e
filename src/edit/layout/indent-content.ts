import type { EditedDocument } from '../edited-document.js';
import { type ElementId, Trait } from '../outline/outline.js';
import { Kind, type Token } from '../tokens/tokens.js';
import type { LinePlace } from './placement.js';

/** What new content was made from. A `duplicate` is of an element whose lines are already in the file's style. */
export type Origin = 'template' | 'copy' | 'duplicate';

/** Whether a new element has text, or nothing but blanks. Then no whitespace may be added to it or around its nodes. */
export function holdsText({ outline, tokens }: EditedDocument, element: ElementId): boolean {
  return outline.has(element, Trait.mixed) || outline.nodes(element).every((node) => tokens.kind(node) === Kind.text);
}

/**
 * Gives each node in `holder` a line at the place's margin, and each level below it one `indent` more. The writer's
 * indenter cannot do this: it counts margins from the first column, and looks only so far ahead for text.
 */
export function indentContent(
  document: EditedDocument,
  holder: ElementId,
  place: LinePlace,
  indent: string,
  origin: Origin,
): void {
  const { outline, tokens } = document;
  const { leading, trailing, lineEnd } = place;
  for (const edge of [tokens.next(outline.tagEnd(holder)), tokens.previous(outline.end(holder))]) {
    if (tokens.kind(edge) === Kind.text) tokens.remove(edge);
  }
  if (separatesWords(document, holder)) {
    tokens.putBefore(tokens.next(outline.tagEnd(holder)), leading);
    tokens.putBefore(outline.end(holder), trailing);
    return;
  }
  const waiting = [{ element: holder, leading, between: lineEnd + place.margin, trailing }];
  for (let level = waiting.pop(); level; level = waiting.pop()) {
    const { element, between } = level;
    let isFirst = true;
    let blank = '';
    for (const node of outline.nodes(element)) {
      if (tokens.kind(node) === Kind.text) {
        blank = tokens.value(node);
        tokens.remove(node);
        continue;
      }
      if (isFirst) tokens.putBefore(node, level.leading);
      else if (tokens.kind(node) === Kind.comment && /^[ \t]+$/.test(blank)) tokens.putBefore(node, blank);
      else tokens.putBefore(node, /\n[ \t]*\n/.test(blank) ? lineEnd + between : between);
      isFirst = false;
      blank = '';
      if (tokens.kind(node) !== Kind.start || !takesLayout(document, tokens.owner(node))) continue;
      if (staysOnOneLine(document, tokens.owner(node), origin)) continue;
      const inner = between + indent;
      waiting.push({ element: tokens.owner(node), leading: inner, between: inner, trailing: between });
    }
    tokens.putBefore(outline.end(element), level.trailing);
  }
}

/** In a copy, an element with only comments must keep its value. */
function staysOnOneLine(document: EditedDocument, element: ElementId, origin: Origin): boolean {
  if (origin === 'template' || hasLineBreak(document, element)) return false;
  return origin === 'duplicate' || document.outline.elements(element).length === 0;
}

function takesLayout(document: EditedDocument, element: ElementId): boolean {
  return (
    !holdsText(document, element) &&
    !document.outline.scope(element).preservesSpace &&
    !separatesWords(document, element)
  );
}

/** Blanks without any line break among them separate words, as in `<b>a</b> <i>b</i>`. One before a comment does not. */
function separatesWords(document: EditedDocument, element: ElementId): boolean {
  const { outline, tokens } = document;
  const separates = (node: Token): boolean =>
    tokens.kind(node) === Kind.text && tokens.kind(tokens.next(node)) !== Kind.comment;
  return !hasLineBreak(document, element) && outline.nodes(element).some(separates);
}

function hasLineBreak({ outline, tokens }: EditedDocument, element: ElementId): boolean {
  return outline.nodes(element).some((node) => tokens.kind(node) === Kind.text && /[\r\n]/.test(tokens.value(node)));
}
