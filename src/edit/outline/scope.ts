import type { NamespaceContext } from '../../contracts/xml-stream-writer.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../namespaces/bindings.js';

/** What an element passes on to its content: namespace bindings and `xml:space`. It never changes. */
export class ElementScope implements NamespaceContext {
  constructor(
    private readonly outer: ElementScope | undefined,
    private readonly bindings: ReadonlyMap<string, string>,
    readonly preservesSpace: boolean,
  ) {}

  getNamespaceURI(prefix: string): string | null {
    if (prefix === 'xml') return XML_NAMESPACE;
    if (prefix === 'xmlns') return XMLNS_NAMESPACE;
    for (let scope: ElementScope | undefined = this; scope; scope = scope.outer) {
      const uri = scope.bindings.get(prefix);
      if (uri !== undefined) return uri || null;
    }
    return null;
  }

  getPrefix(namespaceURI: string): string | null {
    return this.getPrefixes(namespaceURI)[0] ?? null;
  }

  getPrefixes(namespaceURI: string): string[] {
    return [...this.bindingsInForce()].flatMap(([prefix, uri]) => (uri === namespaceURI ? [prefix] : []));
  }

  /** From prefix to URI, the innermost first. An empty URI undeclares its prefix. */
  bindingsInForce(): Map<string, string> {
    const inForce = new Map<string, string>();
    for (let scope: ElementScope | undefined = this; scope; scope = scope.outer) {
      for (const [prefix, uri] of scope.bindings) if (!inForce.has(prefix)) inForce.set(prefix, uri);
    }
    return inForce;
  }
}
