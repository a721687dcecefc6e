import type { DocumentDraft } from './draft.js';
import { type ElementId, Trait } from './outline.js';
import type { LinePlace } from './placement.js';
import { Kind, type Token } from './tokens.js';

/** Whether whitespace can be put between the nodes in a new element, by the rule of the writer's option `indent`. */
export function takesLayout({ outline, tokens }: DocumentDraft, element: ElementId): boolean {
  if (outline.has(element, Trait.mixed) || outline.scope(element).preservesSpace) return false;
  const nodes = outline.nodes(element);
  const blanks = nodes.filter((node) => tokens.kind(node) === Kind.text);
  if (blanks.length === nodes.length) return false;
  return blanks.length === 0 || blanks.some((blank) => /[\r\n]/.test(tokens.value(blank)));
}

/**
 * Gives each node in `holder` a line at the place's margin, and each level below it one `indent` more. The writer's
 * indenter cannot do this: it counts margins from the first column, and looks only so far ahead for text.
 */
export function indentContent(draft: DocumentDraft, holder: ElementId, place: LinePlace, indent: string): void {
  const { outline, tokens } = draft;
  const putBefore = (token: Token, whitespace: string): void => {
    if (whitespace !== '') tokens.insertAfter(tokens.previous(token), tokens.create(Kind.text, whitespace));
  };
  const { leading, trailing } = place;
  const waiting = [{ element: holder, leading, between: place.lineEnd + place.margin, trailing }];
  for (let level = waiting.pop(); level; level = waiting.pop()) {
    const { element, between } = level;
    let whitespace = level.leading;
    for (const node of outline.nodes(element)) {
      if (tokens.kind(node) === Kind.text) {
        tokens.remove(node);
        continue;
      }
      putBefore(node, whitespace);
      whitespace = between;
      if (tokens.kind(node) !== Kind.start || !takesLayout(draft, tokens.owner(node))) continue;
      const inner = between + indent;
      waiting.push({ element: tokens.owner(node), leading: inner, between: inner, trailing: between });
    }
    putBefore(outline.end(element), level.trailing);
  }
}
