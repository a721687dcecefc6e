import type { NamespaceContext } from '../contracts/xml-stream-writer.js';
import type { KnownName } from '../name-cache/known-name.js';
import { isNCName } from '../syntax/names.js';
import { isWritableBinding, XMLNS_NAMESPACE } from './bindings.js';
import { NamespaceScope, type ScopedBinding } from './namespace-scope.js';

/** All that `Namespaces.restore` needs. */
export interface NamespacesMark {
  readonly written: ScopedBinding | undefined;
  readonly preferred: ScopedBinding | undefined;
  readonly onTag: ScopedBinding | undefined;
  readonly rendered: ScopedBinding | undefined;
  readonly context: NamespaceContext | undefined;
}

/** What a writer knows of prefixes: those that are written, and those that the caller prefers. */
export class Namespaces {
  readonly written = new NamespaceScope();
  readonly preferred = new NamespaceScope();
  /** The declarations of the start tag that is still open. */
  readonly onTag = new NamespaceScope();
  /** The caller's context. To ask it is to run the caller's code. */
  context: NamespaceContext | undefined = undefined;
  /** The number of preferences at which the replaced ones are next cleared out. */
  private mostPreferred = 64;

  /** With `isSurrounded`, the caller's context has the bindings around the output. Else it has more preferences. */
  constructor(
    readonly repairs: boolean,
    private readonly isSurrounded: boolean,
    /** For a canonical form, those of the `written` bindings that it does not leave out. */
    readonly rendered: NamespaceScope | undefined,
  ) {}

  save(): NamespacesMark {
    const { written, preferred, onTag, rendered, context } = this;
    return {
      written: written.innermost,
      preferred: preferred.innermost,
      onTag: onTag.innermost,
      rendered: rendered?.innermost,
      context,
    };
  }

  restore(mark: NamespacesMark): void {
    this.written.restore(mark.written);
    this.preferred.restore(mark.preferred);
    this.onTag.restore(mark.onTag);
    this.rendered?.restore(mark.rendered);
    this.context = mark.context;
  }

  useContext(context: NamespaceContext): void {
    if (this.isSurrounded) this.written.bind('', uriIn(context, '') ?? '', 0);
    this.context = context;
  }

  /** Prefers `prefix` for `uri` until the element at `depth` ends. A caller may do so for each of endless records. */
  prefer(prefix: string, uri: string, depth: number): void {
    const { preferred } = this;
    preferred.bind(prefix, uri, depth);
    if ((preferred.innermost as ScopedBinding).count < this.mostPreferred) return;
    const keyOf = (binding: ScopedBinding): string => `${binding.depth} ${binding.prefix}`;
    const all = preferred.list();
    const latest = new Set(new Map(all.map((binding) => [keyOf(binding), binding])).values());
    preferred.restore(undefined);
    for (const binding of all) if (latest.has(binding)) preferred.bind(binding.prefix, binding.uri, binding.depth);
    this.mostPreferred = 2 * latest.size + 64;
  }

  /** Ends what was bound or preferred in the element at `depth`. */
  leave(depth: number): void {
    if (this.written.deepest >= depth) this.written.leave(depth);
    if (this.preferred.deepest >= depth) this.preferred.leave(depth);
    this.rendered?.leave(depth);
  }

  /** Whether `uri` is bound or preferred, and so was checked before. */
  knows(uri: string): boolean {
    const { written, onTag, preferred } = this;
    return (written.prefixOf(uri, true) ?? onTag.prefixOf(uri, true) ?? preferred.prefixOf(uri, true)) !== undefined;
  }

  /** The namespace that `prefix` has without a new declaration. */
  uriOf(prefix: string): string | undefined {
    const { written, context } = this;
    if (!context || !this.isSurrounded || prefix === 'xml' || written.find(prefix)) return written.uriOf(prefix);
    return uriIn(context, prefix);
  }

  /** The prefix that a name can take with no declaration: the requested one, if any. An attribute never takes `''`. */
  prefixInScope(requested: string | undefined, uri: string, isElement: boolean): string | undefined {
    if (requested !== undefined) return this.uriOf(requested) === uri ? requested : undefined;
    const preferred = this.preferredPrefix(uri, isElement);
    if (preferred !== undefined && this.uriOf(preferred) === uri) return preferred;
    if (isElement && this.written.defaultURI === uri) return '';
    return this.written.prefixOf(uri, false) ?? this.surroundingPrefix(uri);
  }

  preferredURI(prefix: string): string | undefined {
    return this.preferred.uriOf(prefix) || (this.isSurrounded ? undefined : uriIn(this.context, prefix));
  }

  preferredPrefix(uri: string, isElement: boolean): string | undefined {
    if ((this.preferred.deepest < 0 && this.context === undefined) || uri === '') return undefined;
    const prefix = this.preferred.prefixOf(uri, isElement);
    if (prefix !== undefined || this.isSurrounded) return prefix;
    return prefixesIn(this.context, uri).find((suggested) => isElement || suggested !== '');
  }

  /** The StAX view of all this. `openName` runs before each look-up, and gives the name of the open start tag. */
  view(openName: () => KnownName | undefined): NamespaceContext {
    const getNamespaceURI = (prefix: string): string | null => {
      if (prefix === 'xmlns') return XMLNS_NAMESPACE;
      const name = openName();
      const onTag = this.onTag.find(prefix)?.uri ?? (name?.prefix === prefix ? name.namespaceURI : undefined);
      return (onTag ?? (this.uriOf(prefix) || this.preferredURI(prefix))) || null;
    };
    const has = (prefix: string, uri: string): boolean => (getNamespaceURI(prefix) ?? '') === uri;
    return {
      getNamespaceURI,
      getPrefix: (uri) => {
        for (const prefix of this.candidates(uri, openName())) if (has(prefix, uri)) return prefix;
        return null;
      },
      getPrefixes: (uri) => [...new Set(this.candidates(uri, openName()))].filter((prefix) => has(prefix, uri)),
    };
  }

  private surroundingPrefix(uri: string): string | undefined {
    if (!this.isSurrounded) return undefined;
    return prefixesIn(this.context, uri).find((prefix) => prefix !== '' && this.uriOf(prefix) === uri);
  }

  /** The prefixes that may have `uri`, the best first. */
  private *candidates(uri: string, openName: KnownName | undefined): Generator<string> {
    yield* this.onTag.prefixesOf(uri);
    if (openName?.prefix !== undefined && openName.namespaceURI === uri) yield openName.prefix;
    const written = this.prefixInScope(undefined, uri, true);
    if (written !== undefined) yield written;
    yield* this.written.prefixesOf(uri);
    yield* this.preferred.prefixesOf(uri);
    yield* prefixesIn(this.context, uri);
    yield 'xmlns';
  }
}

/** The namespace that a caller's context gives for `prefix`, if that binding can be written. */
function uriIn(context: NamespaceContext | undefined, prefix: string): string | undefined {
  const uri = context?.getNamespaceURI(prefix);
  return uri && isWritableBinding(prefix, uri) ? uri : undefined;
}

/** The prefixes that a caller's context gives for `uri`, as far as they can be written. */
function prefixesIn(context: NamespaceContext | undefined, uri: string): readonly string[] {
  if (!context) return [];
  return [context.getPrefix(uri), ...context.getPrefixes(uri)].filter(
    (prefix): prefix is string =>
      prefix === '' || (typeof prefix === 'string' && isNCName(prefix) && !/^xml(ns)?$/.test(prefix)),
  );
}
