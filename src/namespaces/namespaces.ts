import { isNCName } from '../syntax/names.js';
import { isWritableBinding, XMLNS_NAMESPACE } from './bindings.js';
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
    this.written.bind('', uriIn(context, '') ?? '', 0);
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
    return uriIn(surroundings, prefix);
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
    return this.preferred.uriOf(prefix) || uriIn(this.suggestions, prefix);
  }

  preferredPrefix(uri: string, isElement: boolean): string | undefined {
    if (uri === '') return undefined;
    return (
      this.preferred.prefixOf(uri, isElement) ??
      prefixesIn(this.suggestions, uri).find((prefix) => isElement || prefix !== '')
    );
  }

  /** The prefix that a name can take as things stand, with no declaration. */
  prefixInScope(wish: string | undefined, uri: string, isElement: boolean): string | undefined {
    if (wish === undefined) return this.writtenPrefix(uri, isElement);
    return this.writtenURI(wish) === uri ? wish : undefined;
  }

  /** The StAX view of all this. `onTag` gives the bindings of the start tag that is still open. */
  view(onTag: () => NamespaceScope | undefined): NamespaceContext {
    const getNamespaceURI = (prefix: string): string | null => {
      if (prefix === 'xmlns') return XMLNS_NAMESPACE;
      const tag = onTag();
      if (tag && tag.depthOf(prefix) >= 0) return tag.uriOf(prefix) || null;
      return this.writtenURI(prefix) || this.preferredURI(prefix) || null;
    };
    const getPrefixes = (uri: string): string[] => {
      const prefixes = new Set<string>();
      for (const prefix of this.candidates(uri, onTag()))
        if ((getNamespaceURI(prefix) ?? '') === uri) prefixes.add(prefix);
      return [...prefixes];
    };
    const getPrefix = (uri: string): string | null => {
      for (const prefix of this.candidates(uri, onTag())) if ((getNamespaceURI(prefix) ?? '') === uri) return prefix;
      return null;
    };
    return { getNamespaceURI, getPrefix, getPrefixes };
  }

  /** The prefixes that may have `uri`, the best first. */
  private *candidates(uri: string, onTag: NamespaceScope | undefined): Generator<string> {
    if (onTag) yield* onTag.prefixesOf(uri);
    const written = this.writtenPrefix(uri, true);
    if (written !== undefined) yield written;
    yield* this.written.prefixesOf(uri);
    yield* this.preferred.prefixesOf(uri);
    yield* prefixesIn(this.surroundings ?? this.suggestions, uri);
    yield 'xmlns';
  }
}

const NO_PREFIXES: readonly string[] = [];

/** The namespace that a caller's context gives for `prefix`, if that binding can be written. */
function uriIn(context: NamespaceContext | undefined, prefix: string): string | undefined {
  const uri = context?.getNamespaceURI(prefix);
  return uri && isWritableBinding(prefix, uri) ? uri : undefined;
}

/** The prefixes that a caller's context gives for `uri`, as far as they can be written. */
function prefixesIn(context: NamespaceContext | undefined, uri: string): readonly string[] {
  if (!context) return NO_PREFIXES;
  return [context.getPrefix(uri), ...context.getPrefixes(uri)].filter(
    (prefix): prefix is string =>
      prefix === '' || (typeof prefix === 'string' && isNCName(prefix) && !/^xml(ns)?$/.test(prefix)),
  );
}
