import type { NamespaceContext } from '../../contracts/xml-stream-writer.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../namespaces/bindings.js';

/** Up to this many scopes or bindings, going through all of them is quick enough. */
const MOST_SEARCHED = 8;

/** What the scopes of one document share. */
interface Family {
  /** How often one of them has changed a binding, which outdates all that they remember. */
  changes: number;
}

/** What an element passes on to its content: namespace bindings and `xml:space`. */
export class ElementScope implements NamespaceContext {
  private readonly family: Family;
  private readonly level: number;
  private prefixesByURI: Map<string, Set<string>> | undefined;
  /** What a scope deep inside others has looked up in them. */
  private remembered: { readonly changes: number; readonly uris: Map<string, string> } | undefined;
  private lastTaken = 0;

  /** `removals` is the number of elements that had been removed from the document when the scope was made. */
  constructor(
    private readonly outer: ElementScope | undefined,
    private readonly bindings: Map<string, string>,
    readonly preservesSpace: boolean,
    readonly removals = 0,
  ) {
    this.family = outer?.family ?? { changes: 0 };
    this.level = outer ? outer.level + 1 : 0;
  }

  /** The number of its own bindings. */
  get size(): number {
    return this.bindings.size;
  }

  getNamespaceURI(prefix: string): string | null {
    if (prefix === 'xml') return XML_NAMESPACE;
    if (prefix === 'xmlns') return XMLNS_NAMESPACE;
    const { changes } = this.family;
    let uri: string | undefined;
    for (let scope: ElementScope | undefined = this; scope && uri === undefined; scope = scope.outer) {
      uri = scope.bindings.get(prefix);
      if (scope.remembered?.changes === changes) uri ??= scope.remembered.uris.get(prefix);
    }
    if (this.level > MOST_SEARCHED) {
      if (this.remembered?.changes !== changes) this.remembered = { changes, uris: new Map() };
      this.remembered.uris.set(prefix, uri ?? '');
    }
    return uri || null;
  }

  getPrefix(namespaceURI: string): string | null {
    return this.getPrefixes(namespaceURI)[0] ?? null;
  }

  getPrefixes(namespaceURI: string): string[] {
    const prefixes: string[] = [];
    // The bindings of small scopes are gathered, and those of large ones are looked up where they are.
    const shadowed = new Set<string>();
    const large: ElementScope[] = [];
    for (let scope: ElementScope | undefined = this; scope; scope = scope.outer) {
      for (const prefix of scope.ownPrefixes(namespaceURI)) {
        if (!shadowed.has(prefix) && !large.some(({ bindings }) => bindings.has(prefix))) prefixes.push(prefix);
      }
      if (scope.size > MOST_SEARCHED) large.push(scope);
      else for (const prefix of scope.bindings.keys()) shadowed.add(prefix);
    }
    return prefixes;
  }

  /** From prefix to URI, the outermost first. An empty URI undeclares its prefix. */
  bindingsInForce(): Map<string, string> {
    const scopes: ElementScope[] = [];
    for (let scope: ElementScope | undefined = this; scope; scope = scope.outer) scopes.push(scope);
    return new Map(scopes.reverse().flatMap(({ bindings }) => [...bindings]));
  }

  /** An unbound prefix of the kind that the writer makes up. The search goes on where the last one ended. */
  unboundPrefix(): string {
    while (this.getNamespaceURI(`ns${this.lastTaken + 1}`) !== null) this.lastTaken++;
    return `ns${this.lastTaken + 1}`;
  }

  /** Changes one of its own bindings, or with `undefined` drops it. The scopes inside it follow. */
  rebind(prefix: string, uri: string | undefined): void {
    const old = this.bindings.get(prefix);
    if (old !== undefined) this.prefixesByURI?.get(old)?.delete(prefix);
    if (uri === undefined) this.bindings.delete(prefix);
    else {
      this.bindings.set(prefix, uri);
      this.notePrefix(prefix, uri);
    }
    this.family.changes++;
  }

  private ownPrefixes(namespaceURI: string): Iterable<string> {
    if (this.prefixesByURI === undefined) {
      this.prefixesByURI = new Map();
      for (const [prefix, uri] of this.bindings) this.notePrefix(prefix, uri);
    }
    return this.prefixesByURI.get(namespaceURI) ?? [];
  }

  private notePrefix(prefix: string, uri: string): void {
    this.prefixesByURI?.set(uri, (this.prefixesByURI.get(uri) ?? new Set<string>()).add(prefix));
  }
}
