// What is moved keeps its namespaces: where the scope around it changes, its start tag declares what it had.
import { declarationName } from '../../namespaces/bindings.js';
import { NAME_CHARACTERS } from '../../syntax/names.js';
import type { EditedDocument } from '../edited-document.js';
import type { ElementId } from '../outline/outline.js';
import { requireKnown, textOf } from '../outline/text.js';
import { Kind } from '../tokens/tokens.js';
import { addToTag, writeAttribute } from './attributes.js';

/** The namespace of a prefix in some place. */
type Bindings = (prefix: string) => string | null;

const WORD = new RegExp(`[${NAME_CHARACTERS}]+:?`, 'gu');

/**
 * Prepares the declarations that `element` needs once it has `around` in place of its parent's scope. This changes
 * nothing and may throw. The function that it returns adds them, and does not.
 */
export function prepareDeclarations(document: EditedDocument, element: ElementId, around: Bindings): () => void {
  const { outline, attributeIndex } = document;
  const scope = outline.scope(element);
  const needed = [...prefixesInUse(document, element)].flatMap((prefix) => {
    const uri = scope.getNamespaceURI(prefix);
    const name = declarationName(prefix);
    if (uri === around(prefix) || (uri === null && prefix !== '') || attributeIndex.named(element, name)) return [];
    document.requireEditable(element);
    return writeAttribute(document, element, name, requireKnown(uri ?? ''));
  });
  return () => {
    if (needed.length === 0) return;
    addToTag(document, element, needed);
    outline.updateScopes(element);
  };
}

/** The same for an element that is to stand in `parent`. */
export function prepareDeclarationsIn(document: EditedDocument, element: ElementId, parent: ElementId): () => void {
  const { outline } = document;
  const scope = outline.scope(parent);
  if (scope === outline.scope(outline.parent(element))) return () => {};
  return prepareDeclarations(document, element, (prefix) => scope.getNamespaceURI(prefix));
}

/**
 * All that may be a prefix in an element, with `''` for the default namespace. Values have them too: in a name such
 * as `xs:int`, and as the words of a list such as `mc:Ignorable`.
 */
function prefixesInUse({ outline, tokens }: EditedDocument, element: ElementId): Set<string> {
  const prefixes = new Set<string>();
  const end = outline.end(element);
  let text = '';
  for (let token = outline.start(element); ; token = tokens.next(token)) {
    const kind = tokens.kind(token);
    text += textOf(tokens, token);
    if (kind !== Kind.start && kind !== Kind.end) continue;
    const words = text.match(WORD) ?? [];
    for (const word of words) if (word.endsWith(':')) prefixes.add(word.slice(0, -1));
    if (words.length === 1) prefixes.add('');
    text = '';
    if (token === end) return prefixes;
    if (kind === Kind.end) continue;
    prefixes.add(outline.name(tokens.owner(token)).prefix);
    for (const { name, value } of outline.attributes(tokens.owner(token))) {
      if (name.declares !== undefined) continue;
      if (name.prefix !== '') prefixes.add(name.prefix);
      let isLocalName = false;
      for (const word of value.match(WORD) ?? []) {
        const isPrefix = word.endsWith(':');
        if (isPrefix) prefixes.add(word.slice(0, -1));
        else if (!isLocalName) prefixes.add(word).add('');
        isLocalName = isPrefix;
      }
    }
  }
}
