import type { XMLStreamWriter } from '../../src/index.js';
import { type LooseAttribute, localOf, prefixOf, writeLooseAttribute } from '../sax/tag-writer.js';

/** Thrown to make the writer take back a call that was only a trial. */
const TAKE_BACK = Symbol('take back');

/** The attributes that wait for the start tag that a writer has open. Of those with one name, the last is written. */
export class HeldAttributes {
  private attributes: LooseAttribute[] = [];

  constructor(private readonly writer: XMLStreamWriter) {}

  /** Has the writer judge an attribute now, so that a fault is thrown by the call that brought it. */
  check(attribute: LooseAttribute): void {
    const refusal = this.refusalOf(() => writeLooseAttribute(attribute, this.writer));
    if (refusal !== undefined) throw refusal;
  }

  /** The namespace that one of their names will give `prefix`, unless the tag needs that for another. */
  namespaceOf(prefix: string): string | undefined {
    const uri = this.bindings().find(([each]) => each === prefix)?.[1];
    return uri && this.refusalOf(() => this.writer.writeNamespace(prefix, uri)) === undefined ? uri : undefined;
  }

  add({ uri, localName, qName, value }: LooseAttribute): void {
    // A source may reuse its objects.
    this.attributes.push({ uri, localName, qName, value });
  }

  /** The prefixes and namespaces that their names bring. */
  bindings(): [prefix: string, uri: string][] {
    return this.attributes.flatMap(({ uri, qName }) => (uri && qName?.includes(':') ? [[prefixOf(qName), uri]] : []));
  }

  /** Writes all of them, or none. A replaced one keeps its place. */
  write(): void {
    if (this.attributes.length === 0) return;
    const context = this.writer.getNamespaceContext();
    const brought = new Map(this.bindings());
    const byName = new Map<string, LooseAttribute>();
    for (const attribute of this.attributes) {
      const name = attribute.qName || attribute.localName || '';
      const prefix = prefixOf(name);
      const uri = attribute.uri || (prefix && (context.getNamespaceURI(prefix) ?? brought.get(prefix)));
      const key = uri ? `{${uri}}${localOf(name)}` : name;
      byName.set(key, { ...attribute, uri: attribute.uri || (brought.has(prefix) ? uri : undefined) });
    }
    this.writer.atomically((writer) => {
      for (const attribute of byName.values()) writeLooseAttribute(attribute, writer);
    });
    this.attributes = [];
  }

  /** What `call` throws. The writer stays as it was. */
  private refusalOf(call: () => void): unknown {
    try {
      this.writer.atomically(() => {
        call();
        throw TAKE_BACK;
      });
    } catch (error) {
      if (error !== TAKE_BACK) return error;
    }
    return undefined;
  }
}
