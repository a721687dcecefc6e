// Edits of the children that are no elements.
import type { Value } from '../../contracts/xml-stream-writer.js';
import { isBlank } from '../../syntax/characters.js';
import { valueText } from '../../writer/values.js';
import type { EditedDocument } from '../edited-document.js';
import { type ElementId, Trait } from '../outline/outline.js';
import { textOfAll } from '../outline/text.js';
import { Flag, Kind, type Token } from '../tokens/tokens.js';
import { cut } from './content.js';
import { readMarkup, writeMarkup, writeText } from './new-markup.js';
import { mendSeam } from './seams.js';

/** Gives a comment or an instruction another text. */
export function setAsideText(document: EditedDocument, parent: ElementId, token: Token, value: Value): void {
  const { outline, tokens } = document;
  const text = valueText(value);
  if (text === tokens.value(token)) return;
  const kind = tokens.kind(token);
  const markup = writeMarkup(document, parent, (writer) =>
    kind === Kind.comment
      ? writer.writeComment(text)
      : writer.writeProcessingInstruction(outline.nameAt(token).name, text),
  );
  const [written] = outline.nodes(readMarkup(document, markup, '"'));
  tokens.rewrite(token, kind, markup, tokens.value(written));
}

/** Removes a comment or an instruction. */
export function removeAside(document: EditedDocument, parent: ElementId, token: Token): void {
  document.tokens.mark(token, Flag.dropped);
  cut(document, parent, [token, token]);
}

/** Replaces the text that `parts` hold, as CDATA if they have such a section. The first of them gets all of it. */
export function replaceText(document: EditedDocument, parent: ElementId, parts: readonly Token[], value: Value): void {
  const { outline, tokens } = document;
  const text = valueText(value);
  if (textOfAll(tokens, parts) === text) return;
  const isCData = text !== '' && parts.some((part) => tokens.kind(part) === Kind.cdata);
  const markup = writeText(document, parent, text, isCData);
  const [first, ...others] = parts;
  // A loop over the indexes of `nodes` must not make that list anew at each turn.
  const keepsNodes = others.length === 0 && text !== '' && !tokens.isEmpty(first);
  const { nodes } = document.keptLists(parent) ?? {};
  removeText(document, parent, others);
  if (keepsNodes && nodes) document.listsOf(parent).nodes = nodes;
  tokens.rewrite(first, isCData ? Kind.cdata : Kind.text, markup, text);
  if (isCData || !isBlank(text)) outline.mark(parent, Trait.mixed);
  mendSeam(document, first);
  mendSeam(document, tokens.previous(first));
}

/** Removes the text that `parts` hold. */
export function removeText(document: EditedDocument, parent: ElementId, parts: readonly Token[]): void {
  const { outline, tokens } = document;
  document.touch(parent);
  if (outline.has(parent, Trait.mixed)) outline.mark(parent, Trait.lostText);
  for (const part of parts) tokens.drop(part);
  for (const part of parts) {
    if (!tokens.has(tokens.previous(part), Flag.dropped)) mendSeam(document, tokens.previous(part));
  }
}
