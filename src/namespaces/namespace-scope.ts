import { intern } from '../engine/strings.js';
import { type NamespaceBinding, XML_NAMESPACE } from './bindings.js';

/** A binding, and with `previous` all that were made before it. So one of these stands for a whole scope. */
export interface ScopedBinding extends NamespaceBinding {
  readonly depth: number;
  readonly previous: ScopedBinding | undefined;
  readonly count: number;
  readonly defaultURI: string;
}

/** Up to this many bindings, a scan is quicker than a map, and costs a small document nothing to set up. */
const MOST_SCANNED = 8;
/** Longer namespaces are interned, so that telling two apart does not take time by their length at each use. */
const LONGEST_COMPARED = 256;

/** The bindings in scope, as a stack. A look-up takes constant time. */
export class NamespaceScope {
  /** The latest binding. Give it to `restore` to come back to the present scope. */
  innermost: ScopedBinding | undefined = undefined;
  /** The default namespace, or `''`. */
  defaultURI = '';
  /** The depth of the innermost binding, or -1. Leaving a deeper element needs no call. */
  deepest = -1;
  private index: ScopeIndex | undefined = undefined;

  /** Binds `prefix` until the element at `depth` is left. An empty namespace undeclares it. */
  bind(prefix: string, namespaceURI: string, depth: number): void {
    const uri = namespaceURI.length > LONGEST_COMPARED ? intern(namespaceURI) : namespaceURI;
    const previous = this.innermost;
    const defaultURI = prefix === '' ? uri : this.defaultURI;
    this.restore({ prefix, uri, depth, previous, count: (previous?.count ?? 0) + 1, defaultURI });
  }

  /** As `bind`, unless `prefix` has that namespace already. Returns whether it had another. */
  change(prefix: string, namespaceURI: string, depth: number): boolean {
    if (this.uriOf(prefix) === namespaceURI) return false;
    this.bind(prefix, namespaceURI, depth);
    return true;
  }

  /** Drops the bindings of the element at `depth`, and of those in it. */
  leave(depth: number): void {
    while (this.deepest >= depth) this.restore(this.innermost?.previous);
  }

  restore(innermost: ScopedBinding | undefined): void {
    this.innermost = innermost;
    this.defaultURI = innermost?.defaultURI ?? '';
    this.deepest = innermost?.depth ?? -1;
  }

  /** Every binding, shadowed ones too, the outermost first. */
  list(): ScopedBinding[] {
    const bindings: ScopedBinding[] = [];
    for (let binding = this.innermost; binding; binding = binding.previous) bindings.push(binding);
    return bindings.reverse();
  }

  /** The binding or undeclaration of `prefix` that is in force. */
  find(prefix: string): ScopedBinding | undefined {
    let binding = this.innermost;
    if (binding !== undefined && binding.count > MOST_SCANNED) return this.indexed().byPrefix.get(prefix)?.binding;
    while (binding !== undefined && binding.prefix !== prefix) binding = binding.previous;
    return binding;
  }

  /** The namespace of `prefix`: `undefined` if it is unbound, but `''` if there is no default namespace. */
  uriOf(prefix: string): string | undefined {
    if (prefix === '') return this.defaultURI;
    return this.find(prefix)?.uri || (prefix === 'xml' ? XML_NAMESPACE : undefined);
  }

  /** The innermost prefix of `uri` that is in force. It is `''` only with `allowDefault`. */
  prefixOf(uri: string, allowDefault: boolean): string | undefined {
    if (uri === '') return allowDefault && this.defaultURI === '' ? '' : undefined;
    let binding = this.nextOf(uri, undefined);
    if (binding === undefined) return uri === XML_NAMESPACE ? 'xml' : undefined;
    if (binding.prefix === '' && !allowDefault) binding = this.nextOf(uri, binding);
    return binding?.prefix;
  }

  /** The prefixes of `uri` that are in force, the innermost first. */
  *prefixesOf(uri: string): Generator<string> {
    for (let binding = this.nextOf(uri, undefined); binding; binding = this.nextOf(uri, binding)) yield binding.prefix;
  }

  /** The binding of `uri` in force that comes outside `inner`, or the innermost one. */
  private nextOf(uri: string, inner: ScopedBinding | undefined): ScopedBinding | undefined {
    const { innermost } = this;
    if (innermost !== undefined && innermost.count > MOST_SCANNED) {
      const { byPrefix, byURI } = this.indexed();
      return (inner ? byPrefix.get(inner.prefix)?.outer : byURI.get(uri))?.binding;
    }
    for (let binding = inner ? inner.previous : innermost; binding !== undefined; binding = binding.previous) {
      if (binding.uri === uri && (binding === innermost || this.find(binding.prefix) === binding)) return binding;
    }
    return undefined;
  }

  private indexed(): ScopeIndex {
    this.index ??= new ScopeIndex();
    if (this.index.innermost !== this.innermost) this.index.moveTo(this.innermost);
    return this.index;
  }
}

interface IndexEntry {
  readonly binding: ScopedBinding;
  /** The outer binding of the same prefix. */
  readonly shadowed: IndexEntry | undefined;
  // The bindings of one URI that are in force form a list, so that a look-up never walks past shadowed ones.
  outer: IndexEntry | undefined;
  inner: IndexEntry | undefined;
}

/** The bindings of a large scope, by prefix and by namespace. It catches up with the scope when it is asked. */
class ScopeIndex {
  innermost: ScopedBinding | undefined = undefined;
  readonly byPrefix = new Map<string, IndexEntry>();
  readonly byURI = new Map<string, IndexEntry>();

  moveTo(target: ScopedBinding | undefined): void {
    const missing: ScopedBinding[] = [];
    for (let common = target; common !== this.innermost; ) {
      if (common && common.count > (this.innermost?.count ?? 0)) {
        missing.push(common);
        common = common.previous;
      } else this.pop(this.innermost as ScopedBinding);
    }
    for (const binding of missing.reverse()) {
      const shadowed = this.byPrefix.get(binding.prefix);
      if (shadowed) this.unlink(shadowed);
      this.link({ binding, shadowed, outer: this.byURI.get(binding.uri), inner: undefined });
    }
    this.innermost = target;
  }

  private pop({ prefix, previous }: ScopedBinding): void {
    const entry = this.byPrefix.get(prefix) as IndexEntry;
    this.unlink(entry);
    if (entry.shadowed) this.link(entry.shadowed);
    else this.byPrefix.delete(prefix);
    this.innermost = previous;
  }

  // An entry keeps its neighbours while it is out of the list. Changes are undone in reverse, so they still fit.
  private link(entry: IndexEntry): void {
    if (entry.outer) entry.outer.inner = entry;
    if (entry.inner) entry.inner.outer = entry;
    else this.byURI.set(entry.binding.uri, entry);
    this.byPrefix.set(entry.binding.prefix, entry);
  }

  private unlink({ binding, outer, inner }: IndexEntry): void {
    if (outer) outer.inner = inner;
    if (inner) inner.outer = outer;
    else if (outer) this.byURI.set(binding.uri, outer);
    else this.byURI.delete(binding.uri);
  }
}
