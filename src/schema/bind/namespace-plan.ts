// Chooses the prefixes of all that one call writes, so that each namespace is declared once, on the outermost tag.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../namespaces/bindings.js';
import type { SchemaModel } from '../model/components.js';
import type { BoundName } from './mapping.js';
import type { PendingText } from './value-forms.js';

/** The namespaces that a value needs, in the order in which they come. */
export class NamespacePlan {
  private readonly forElements = new Set<string>();
  private readonly forAttributes = new Set<string>();
  /** From prefix to URI, what trees had from the elements around them. */
  private readonly inherited = new Map<string, string>();
  /** From URI to its prefixes in `inherited`. */
  private readonly inheritedPrefixes = new Map<string, string[]>();
  /** Most elements share the namespace of the last. This and its like in `Prefixes` gain 4% on `schema.stringify`. */
  private lastURI: string | undefined = undefined;

  constructor(private readonly model: SchemaModel) {}

  /** For an element, or for a qualified name in a value: both can be in the default namespace. */
  needElement(uri: string): void {
    if (uri !== this.lastURI) this.forElements.add(uri);
    this.lastURI = uri;
  }

  needAttribute(uri: string): void {
    this.forAttributes.add(uri);
  }

  /** Asks for a binding on the outermost tag, which is made if the prefix is free. */
  wantBinding(prefix: string, uri: string): void {
    if (this.inherited.has(prefix)) return;
    this.inherited.set(prefix, uri);
    if (!this.inheritedPrefixes.get(uri)?.push(prefix)) this.inheritedPrefixes.set(uri, [prefix]);
  }

  /** The prefixes for where `writer` stands. */
  choose(writer: InternalWriter): Prefixes {
    const prefixes = new Prefixes(writer);
    // Only without a default namespace can a name in no namespace be spelled.
    if (this.forElements.has('')) prefixes.addForElements('', '');
    for (const uri of this.forElements) {
      if (uri !== '') prefixes.addForElements(uri, this.prefixOf(uri, true, writer, prefixes));
    }
    for (const uri of this.forAttributes) {
      prefixes.addForAttributes(uri, prefixes.forElements.get(uri) || this.prefixOf(uri, false, writer, prefixes));
    }
    for (const [prefix, uri] of this.inherited) if (prefixes.uriOf(prefix) === undefined) prefixes.bind(prefix, uri);
    return prefixes;
  }

  /** That which the writer has or prefers, that of the schema, the default namespace, or a new one. */
  private prefixOf(uri: string, isElement: boolean, writer: InternalWriter, prefixes: Prefixes): string {
    if (uri === XML_NAMESPACE) return 'xml';
    const context = writer.getNamespaceContext();
    // A prefix that is declared further out can be declared anew, but one that is only preferred is kept for its use.
    const meaningOf = (prefix: string): string | null | undefined =>
      prefixes.bound.get(prefix) ?? (writer.declaredURI(prefix) ? undefined : context.getNamespaceURI(prefix));
    const fits = (prefix: string | null | undefined): prefix is string =>
      typeof prefix === 'string' && (isElement || prefix !== '') && (meaningOf(prefix) ?? uri) === uri;
    const first = context.getPrefix(uri);
    if (fits(first)) return first;
    const [outermost] = this.forElements;
    const candidates = [
      ...context.getPrefixes(uri),
      uri === XSI_NAMESPACE ? 'xsi' : this.model.prefixes.get(uri),
      ...(this.inheritedPrefixes.get(uri) ?? []),
      uri === outermost ? '' : undefined,
    ];
    let prefix = candidates.find(fits);
    while (prefix === undefined) {
      const made = `ns${++prefixes.lastNumber}`;
      if (fits(made) && !this.inherited.has(made) && !writer.declaredURI(made)) prefix = made;
    }
    return prefix;
  }
}

/** The prefixes that one call writes with. */
export class Prefixes {
  /** From prefix to URI, all that the call relies on. */
  readonly bound = new Map<string, string>();
  /** Those of `bound` that the writer does not have in scope. */
  readonly declarations = new Map<string, string>();
  /** From URI to prefix. */
  readonly forElements = new Map<string, string>();
  /** That of the last prefix such as `ns1` that was tried. */
  lastNumber = 0;
  private readonly forAttributes = new Map<string, string>();
  private lastURI: string | undefined = undefined;
  private lastPrefix = '';

  constructor(private readonly writer: InternalWriter) {}

  addForElements(uri: string, prefix: string): void {
    this.forElements.set(uri, prefix);
    this.bind(prefix, uri);
  }

  addForAttributes(uri: string, prefix: string): void {
    this.forAttributes.set(uri, prefix);
    this.bind(prefix, uri);
  }

  bind(prefix: string, uri: string): void {
    if (this.uriOf(prefix) !== uri) this.declarations.set(prefix, uri);
    this.bound.set(prefix, uri);
  }

  /** What a prefix means inside the outermost tag. */
  uriOf(prefix: string): string | undefined {
    return this.bound.get(prefix) ?? this.writer.declaredURI(prefix);
  }

  ofElement(name: BoundName): string {
    if (name.namespaceURI !== this.lastURI) this.lastPrefix = this.forElements.get(name.namespaceURI) as string;
    this.lastURI = name.namespaceURI;
    return name.withPrefix(this.lastPrefix);
  }

  ofAttribute(name: BoundName): string {
    return name.namespaceURI === '' ? name.localName : name.withPrefix(this.forAttributes.get(name.namespaceURI) ?? '');
  }

  /** A text, with a prefix for each qualified name in it. */
  spell(text: PendingText): string {
    if (typeof text === 'string') return text;
    const items = text.map((item) => {
      if (typeof item === 'string') return item;
      const prefix = this.forElements.get(item.namespaceURI);
      return prefix ? `${prefix}:${item.localName}` : item.localName;
    });
    return items.join(' ');
  }
}
