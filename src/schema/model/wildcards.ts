// The algebra of wildcards (XML Schema Part 1 §3.10.4 and §3.10.6).
import type { Wildcard } from './components.js';

/** Whether the wildcard takes a name in this namespace (`''` for none). */
export function allowsNamespace(wildcard: Wildcard, namespaceURI: string): boolean {
  return wildcard.namespaces.has(namespaceURI) !== wildcard.isNegated;
}

/** The wildcard that takes what both take, and processes it as `a` does. */
export function intersection(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, a.isNegated && b.isNegated, (uri) => allowsNamespace(a, uri) && allowsNamespace(b, uri));
}

/** The wildcard that takes what either takes, and processes it as `a` does. */
export function union(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, a.isNegated || b.isNegated, (uri) => allowsNamespace(a, uri) || allowsNamespace(b, uri));
}

/** Whether some name is taken by both. */
export function overlaps(a: Wildcard, b: Wildcard): boolean {
  const { isNegated, namespaces } = intersection(a, b);
  return isNegated || namespaces.size > 0;
}

/** Whether `outer` takes every name that `inner` takes. */
export function isSubset(inner: Wildcard, outer: Wildcard): boolean {
  return !overlaps(inner, { ...outer, isNegated: !outer.isNegated });
}

function combine(a: Wildcard, b: Wildcard, isNegated: boolean, allows: (uri: string) => boolean): Wildcard {
  const namespaces = new Set([...a.namespaces, ...b.namespaces].filter((uri) => allows(uri) !== isNegated));
  return { kind: 'wildcard', isNegated, namespaces, processContents: a.processContents };
}
