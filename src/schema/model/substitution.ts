import type { SchemaElement, Wildcard } from './components.js';

/** The elements that a particle of `element` matches: itself, even if it is abstract, and its substitutes. */
export function namesOf(element: SchemaElement): SchemaElement[] {
  return [element, ...element.substitutes];
}

/** What a document can have for `terms`: each once, with its substitutes, and without abstract elements. */
export function concreteTerms<Term extends SchemaElement | Wildcard>(terms: readonly Term[]): (Term | SchemaElement)[] {
  const all = [...new Set(terms)].flatMap((term): (Term | SchemaElement)[] =>
    term.kind === 'wildcard' ? [term] : namesOf(term).filter(({ isAbstract }) => !isAbstract),
  );
  return [...new Set(all)];
}
