import { isNCName } from '../syntax/names.js';
import { type NamespaceBinding, XMLNS_NAMESPACE } from './bindings.js';
import { NamespaceScope } from './namespace-scope.js';

/** Looks up namespace bindings. The prefix `''` is the default namespace. */
export interface NamespaceContext {
  /** The namespace of `prefix`, or `null`. */
  getNamespaceURI(prefix: string): string | null;
  /** A prefix of `namespaceURI`, or `null`. */
  getPrefix(namespaceURI: string): string | null;
  /** Every prefix of `namespaceURI`. */
  getPrefixes(namespaceURI: string): Iterable<string>;
}

/** What a writer knows of prefixes between tags: those that are written, and those that the caller prefers. */
export class Namespaces {
  readonly written = new NamespaceScope();
  readonly preferred = new NamespaceScope();
  /** The caller's context. It has one of two roles: bindings around the output, or more preferences. */
  private surroundings: NamespaceContext | undefined = undefined;
  private suggestions: NamespaceContext | undefined = undefined;

  constructor(readonly repairs: boolean) {}

  /** With `isWritten`, the bindings of `context` need no declaration. */
  useContext(context: NamespaceContext, isWritten: boolean): void {
    if (!isWritten) {
      this.suggestions = context;
      return;
    }
    this.written.bind('', context.getNamespaceURI('') ?? '', 0);
    this.surroundings = context;
  }

  /** Ends what was bound or preferred in the element at `depth`. */
  leave(depth: number): void {
    if (this.written.deepest >= depth) this.written.leave(depth);
    if (this.preferred.deepest >= depth) this.preferred.leave(depth);
  }

  /** The namespace that `prefix` has without a new declaration. */
  writtenURI(prefix: string): string | undefined {
    const { written, surroundings } = this;
    if (!surroundings || prefix === 'xml' || written.depthOf(prefix) >= 0) return written.uriOf(prefix);
    return surroundings.getNamespaceURI(prefix) || undefined;
  }

  /** A prefix that `uri` has without a new declaration. An attribute never takes the default namespace. */
  writtenPrefix(uri: string, isElement: boolean): string | undefined {
    const preferred = this.preferredPrefix(uri, isElement);
    if (preferred !== undefined && this.writtenURI(preferred) === uri) return preferred;
    if (isElement && this.written.defaultURI === uri) return '';
    return (
      this.written.prefixOf(uri, false) ??
      prefixesIn(this.surroundings, uri).find((prefix) => prefix !== '' && this.writtenURI(prefix) === uri)
    );
  }

  preferredURI(prefix: string): string | undefined {
    return this.preferred.uriOf(prefix) || this.suggestions?.getNamespaceURI(prefix) || undefined;
  }

  preferredPrefix(uri: string, isElement: boolean): string | undefined {
    if (uri === '') return undefined;
    return (
      this.preferred.prefixOf(uri, isElement) ??
      prefixesIn(this.suggestions, uri).find((prefix) => isElement || prefix !== '')
    );
  }

  /** The StAX view of all this. `onTag` gives the bindings of the start tag that is still open. */
  view(onTag: () => readonly NamespaceBinding[]): NamespaceContext {
    const getNamespaceURI = (prefix: string): string | null => {
      if (prefix === 'xmlns') return XMLNS_NAMESPACE;
      const own = onTag().find((binding) => binding.prefix === prefix);
      return (own ? own.uri : this.writtenURI(prefix) || this.preferredURI(prefix)) || null;
    };
    const inForce = (uri: string, prefixes: (string | undefined)[]): string[] =>
      prefixes.filter((prefix): prefix is string => prefix !== undefined && (getNamespaceURI(prefix) ?? '') === uri);
    const likely = (uri: string): (string | undefined)[] => [
      ...onTag().flatMap((binding) => (binding.uri === uri ? [binding.prefix] : [])),
      this.writtenPrefix(uri, true),
      this.preferredPrefix(uri, true),
      'xmlns',
    ];
    const getPrefixes = (uri: string): string[] => {
      const bound = [...this.written.inForce(), ...this.preferred.inForce()].map(({ prefix }) => prefix);
      const all = [...likely(uri), ...bound, ...prefixesIn(this.surroundings ?? this.suggestions, uri)];
      return inForce(uri, [...new Set(all)]);
    };
    const getPrefix = (uri: string): string | null => {
      const prefixes = likely(uri);
      // Only when a likely prefix is shadowed can another one be in force.
      const isKnown = prefixes.some((prefix) => prefix !== undefined && prefix !== 'xmlns');
      return inForce(uri, prefixes)[0] ?? (isKnown ? getPrefixes(uri)[0] : null) ?? null;
    };
    return { getNamespaceURI, getPrefix, getPrefixes };
  }
}

const NO_PREFIXES: readonly string[] = [];

/** The prefixes that a caller's context gives for `uri`, as far as they can be written. */
function prefixesIn(context: NamespaceContext | undefined, uri: string): readonly string[] {
  if (!context) return NO_PREFIXES;
  return [context.getPrefix(uri), ...context.getPrefixes(uri)].filter(
    (prefix): prefix is string =>
      prefix === '' || (typeof prefix === 'string' && isNCName(prefix) && !/^xml(ns)?$/.test(prefix)),
  );
}
