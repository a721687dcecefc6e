import { type NamespaceBinding, XML_NAMESPACE } from './bindings.js';

interface Entry extends NamespaceBinding {
  readonly depth: number;
  /** The outer binding of the same prefix. */
  readonly shadowed: Entry | undefined;
  // The bindings of one URI that are in force form a list, so that a look-up never walks past shadowed ones.
  outer: Entry | undefined;
  inner: Entry | undefined;
}

/** Stands in until the first binding, which most small documents never make. */
const UNUSED = new Map<string, Entry>();

/** The bindings in scope, as a flat stack. Every operation on one binding takes constant time. */
export class NamespaceScope {
  /** The default namespace, or `''`. */
  defaultURI = '';
  /** The depth of the innermost binding, or -1. Leaving a deeper element needs no call. */
  deepest = -1;
  /** Counts every binding made or dropped, for those who remember what they looked up. */
  changes = 0;
  private readonly entries: Entry[] = [];
  private byPrefix = UNUSED;
  private innermostByURI = UNUSED;

  /** The number of bindings made, shadowed ones too: a mark for `truncate`. */
  get size(): number {
    return this.entries.length;
  }

  /** Binds `prefix` until the element at `depth` is left. An empty `uri` undeclares it. */
  bind(prefix: string, uri: string, depth: number): void {
    if (this.byPrefix === UNUSED) {
      this.byPrefix = new Map();
      this.innermostByURI = new Map();
    }
    const shadowed = this.byPrefix.get(prefix);
    if (shadowed) this.unlink(shadowed);
    const entry: Entry = { prefix, uri, depth, shadowed, outer: this.innermostByURI.get(uri), inner: undefined };
    this.entries.push(entry);
    this.link(entry);
    this.deepest = depth;
    this.changes++;
  }

  /** Drops the bindings of the element at `depth`, and of those in it. */
  leave(depth: number): void {
    while (this.deepest >= depth) this.pop();
  }

  /** Drops the bindings made since the scope had `size`. */
  truncate(size: number): void {
    while (this.entries.length > size) this.pop();
  }

  /** The namespace of `prefix`: `undefined` if it is unbound, but `''` if there is no default namespace. */
  uriOf(prefix: string): string | undefined {
    if (prefix === '') return this.defaultURI;
    return prefix === 'xml' ? XML_NAMESPACE : this.byPrefix.get(prefix)?.uri || undefined;
  }

  /** The depth of the element that bound or undeclared `prefix`, or -1. */
  depthOf(prefix: string): number {
    return this.byPrefix.get(prefix)?.depth ?? -1;
  }

  /** The innermost prefix of `uri` that is in force. It is `''` only with `allowDefault`. */
  prefixOf(uri: string, allowDefault: boolean): string | undefined {
    if (uri === '') return allowDefault && this.defaultURI === '' ? '' : undefined;
    const entry = this.innermostByURI.get(uri);
    if (!entry) return uri === XML_NAMESPACE ? 'xml' : undefined;
    return entry.prefix !== '' || allowDefault ? entry.prefix : entry.outer?.prefix;
  }

  /** The prefixes of `uri` that are in force, the innermost first. */
  *prefixesOf(uri: string): Generator<string> {
    for (let entry = this.innermostByURI.get(uri); entry; entry = entry.outer) yield entry.prefix;
  }

  private pop(): void {
    const entry = this.entries.pop() as Entry;
    this.unlink(entry);
    if (entry.shadowed) this.link(entry.shadowed);
    else {
      this.byPrefix.delete(entry.prefix);
      if (entry.prefix === '') this.defaultURI = '';
    }
    this.changes++;
    this.deepest = this.entries.at(-1)?.depth ?? -1;
  }

  // An entry keeps its neighbours while it is out of the list. Changes are undone in reverse, so they still fit.
  private link(entry: Entry): void {
    if (entry.outer) entry.outer.inner = entry;
    if (entry.inner) entry.inner.outer = entry;
    else this.innermostByURI.set(entry.uri, entry);
    this.byPrefix.set(entry.prefix, entry);
    if (entry.prefix === '') this.defaultURI = entry.uri;
  }

  private unlink({ uri, outer, inner }: Entry): void {
    if (outer) outer.inner = inner;
    if (inner) inner.outer = outer;
    else if (outer) this.innermostByURI.set(uri, outer);
    else this.innermostByURI.delete(uri);
  }
}
