import type { XMLStreamWriter } from '../../src/index.js';

/**
 * Finds the namespace declarations that repeat an outer one. The context of the writer nearly tells, but it also
 * holds the prefixes that are only preferred, and the one that the name of the open tag is about to declare.
 */
export class RepeatedDeclarations {
  private readonly writer: XMLStreamWriter;
  /** The preferred prefixes, each with the depth of the outermost open element that declares it, or `Infinity`. */
  private readonly preferred = new Map<unknown, number>();
  private tagDepth = 0;
  private newPrefix: unknown;

  constructor(writer: XMLStreamWriter) {
    this.writer = writer;
  }

  prefer(prefix: unknown): void {
    if (!this.preferred.has(prefix)) this.preferred.set(prefix, Number.POSITIVE_INFINITY);
  }

  /** Comes before the call that starts a tag, with the prefix and namespace that the call gives, if any. */
  startTag(prefix: string | undefined, uri: string | undefined): void {
    this.tagDepth = this.writer.depth + 1;
    this.newPrefix = prefix !== undefined && !this.isInContext(prefix, uri) ? prefix : undefined;
    for (const [wish, depth] of this.preferred) {
      if (depth >= this.tagDepth) this.preferred.set(wish, Number.POSITIVE_INFINITY);
    }
  }

  /** Whether a declaration on the open tag is to be dropped. If not, it is taken to be written. */
  drops(prefix: unknown, uri: unknown): boolean {
    if (this.preferred.get(prefix) === Number.POSITIVE_INFINITY) {
      this.preferred.set(prefix, this.tagDepth);
      return false;
    }
    return typeof prefix === 'string' && prefix !== this.newPrefix && this.isInContext(prefix, uri);
  }

  private isInContext(prefix: string, uri: unknown): boolean {
    return (this.writer.getNamespaceContext().getNamespaceURI(prefix) ?? (prefix === '' ? '' : null)) === uri;
  }
}
