// The namespaces of an element in a tree. One that was read knows its own, wherever it has been moved since. A user can
// also put a declaration among `attributes`, or an element of another kind among `children`.
import { bindingsInForce } from '../contracts/internal-cursor.js';
import type { NamespaceBinding } from '../contracts/xml-reader.js';
import { declarationName, prefixDeclaredBy, XML_NAMESPACE } from '../namespaces/bindings.js';
import { uriInForce } from '../namespaces/uri-in-force.js';
import { nodeOf } from '../navigator/node.js';
import { DECLARATIONS, type HeldElement, isRead, OWN_DECLARATIONS } from './read-facts.js';

const NO_BINDINGS: readonly NamespaceBinding[] = [];

/** The namespace that an element gives `prefix`: `''` for none, and `undefined` if that is left to its parent. */
export function namespaceAt(element: HeldElement, prefix: string): string | undefined {
  if (prefix === 'xml') return XML_NAMESPACE;
  if (prefix === element.prefix) return element.namespaceURI;
  const added = element.attributes?.[declarationName(prefix)];
  if (added !== undefined) return added;
  if (!isRead(element)) return nodeOf(element)?.getNamespaceURI(prefix) ?? undefined;
  return uriInForce(element[DECLARATIONS], prefix);
}

/** The bindings that an element brings with it. An empty URI undeclares its prefix. */
export function bindingsOf(element: HeldElement): Map<string, string> {
  const bindings = isRead(element)
    ? bindingsInForce(element[DECLARATIONS])
    : (nodeOf(element)?.bindingsInScope() ?? new Map<string, string>());
  for (const { prefix, uri } of addedBindings(element)) bindings.set(prefix, uri);
  if (element.prefix !== 'xml' && (bindings.get(element.prefix) ?? '') !== element.namespaceURI) {
    bindings.set(element.prefix, element.namespaceURI);
  }
  return bindings;
}

/** The declarations of an element that still stands in the scope where it was read, or else `undefined`. */
export function bindingsInPlace(element: HeldElement, parent: HeldElement): readonly NamespaceBinding[] | undefined {
  const own = element[OWN_DECLARATIONS];
  const isInPlace = isRead(element) && (own ? own.outer : element[DECLARATIONS]) === parent[DECLARATIONS];
  if (!isInPlace || (!isRead(parent) && parent.namespaceURI !== '')) return undefined;
  return addedBindings(element).length === 0 ? (own?.bindings ?? NO_BINDINGS) : undefined;
}

/** Whether two elements were read under the very same declarations. */
export function haveOneScope(element: HeldElement, other: HeldElement): boolean {
  return element[DECLARATIONS] === other[DECLARATIONS] && isRead(element) && isRead(other);
}

function addedBindings({ attributes }: HeldElement): readonly NamespaceBinding[] {
  let added: NamespaceBinding[] | undefined;
  for (const name in attributes) {
    const prefix = prefixDeclaredBy(name);
    if (prefix === undefined) continue;
    added ??= [];
    added.push({ prefix, uri: attributes[name] });
  }
  return added ?? NO_BINDINGS;
}
