import type { InternalCursor } from '../contracts/internal-cursor.js';
import { undeclaredNamespace } from '../reader/tokenizer/open-elements.js';
import type { ObjectMapping } from './mapping.js';
import type { OpenValue } from './open-value.js';

/**
 * Gives a value the declarations of the prefixes that the option `recover` has bound in it, so that it can be written.
 * They go on the outermost element, where they turn no other string into an object.
 */
export class UndeclaredPrefixes {
  private readonly prefixes = new Set<string>();

  constructor(
    private readonly reader: InternalCursor,
    private readonly mapping: ObjectMapping,
  ) {}

  /** At each start tag. */
  note({ prefix, namespaceURI, tag }: InternalCursor): void {
    if (!this.reader.hasUndeclaredPrefix) return;
    if (namespaceURI === undeclaredNamespace(prefix)) this.prefixes.add(prefix);
    for (let at = 0; at < tag.count; at++) {
      if (tag.uriAt(at) === undeclaredNamespace(tag.names[at].prefix)) this.prefixes.add(tag.names[at].prefix);
    }
  }

  /** At the end of the outermost element. A match has no key, so one that is only text needs no declaration. */
  declareOn(value: OpenValue, hasKey: boolean): void {
    for (const prefix of this.prefixes) {
      const uri = undeclaredNamespace(prefix);
      const key = this.mapping.keyOfDeclaration({ prefix, uri });
      if (key === undefined || !(hasKey || value.members)) continue;
      value.members ??= {};
      value.members[key] ??= uri;
    }
    this.prefixes.clear();
  }
}
