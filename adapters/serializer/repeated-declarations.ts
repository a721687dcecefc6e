import type { NamespaceContext, XMLStreamWriter } from '../../src/index.js';

/** A binding that a start tag is known to make. */
interface Binding {
  readonly prefix: string;
  readonly uri: string;
  readonly depth: number;
  readonly shadowed: Binding | undefined;
}

/**
 * Finds the namespace declarations that repeat an outer one. The context of the writer nearly tells, but it also
 * holds the prefixes that are only preferred, and the one that the name of the open tag is about to declare.
 */
export class RepeatedDeclarations {
  /** The prefixes that the caller has set. */
  readonly preferred = new Set<unknown>();
  /** The context that the caller has set. */
  suggestions: NamespaceContext | undefined;
  private readonly getWriter: () => XMLStreamWriter;
  private readonly stack: Binding[] = [];
  private readonly innermost = new Map<string, Binding | undefined>();
  /** What was dropped from the open tag, by prefix. */
  private readonly dropped = new Map<string, string>();
  private tagDepth = 0;
  /** The prefix that the name of the open tag may have to declare. */
  private newPrefix: string | undefined;

  constructor(getWriter: () => XMLStreamWriter) {
    this.getWriter = getWriter;
  }

  /** Comes before the call that starts a tag, with the prefix and namespace that the call gives, if any. */
  startTag(prefix: string | undefined, uri: string | undefined): void {
    const writer = this.getWriter();
    this.tagDepth = writer.depth + 1;
    while ((this.stack.at(-1)?.depth ?? 0) >= this.tagDepth) {
      const ended = this.stack.pop() as Binding;
      this.innermost.set(ended.prefix, ended.shadowed);
    }
    this.newPrefix = undefined;
    if (this.dropped.size > 0) this.dropped.clear();
    if (typeof uri !== 'string') return;
    if (prefix === undefined) {
      if (writer.getPrefix(uri) === null) this.newPrefix = '';
    } else if (!this.isInScope(prefix, uri)) {
      this.newPrefix = prefix;
      this.note(prefix, uri);
    }
  }

  /** Whether a declaration on the open tag is to be dropped. If not, it is taken to be written. */
  drops(prefix: unknown, uri: unknown): boolean {
    if (typeof prefix !== 'string' || typeof uri !== 'string') return false;
    this.restore(prefix, uri);
    const isRepeat = prefix !== this.newPrefix && this.isInScope(prefix, uri);
    if (isRepeat) this.dropped.set(prefix, uri);
    else this.note(prefix, uri);
    return isRepeat;
  }

  /** Writes a dropped declaration after all, if the open tag now wants its prefix for another namespace. */
  restore(prefix: unknown, uri: unknown): void {
    if (typeof prefix !== 'string') return;
    const dropped = this.dropped.get(prefix);
    if (dropped === undefined || dropped === uri) return;
    this.dropped.delete(prefix);
    this.getWriter().writeNamespace(prefix, dropped);
  }

  private note(prefix: string, uri: string): void {
    const binding = { prefix, uri, depth: this.tagDepth, shadowed: this.innermost.get(prefix) };
    this.stack.push(binding);
    this.innermost.set(prefix, binding);
  }

  private isInScope(prefix: string, uri: string): boolean {
    const inContext = this.getWriter().getNamespaceContext().getNamespaceURI(prefix) ?? (prefix === '' ? '' : null);
    if (inContext !== uri) return false;
    const mayBeOnlyPreferred = this.preferred.has(prefix) || this.suggestions?.getNamespaceURI(prefix) === uri;
    return !mayBeOnlyPreferred || this.innermost.get(prefix)?.uri === uri;
  }
}
