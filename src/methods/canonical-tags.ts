import type { StartTag, TagAttribute } from '../contracts/emitter.js';
import type { NamespaceScope } from '../namespaces/namespace-scope.js';
import { declarationOf, declaredPrefix } from '../namespaces/prefix-choice.js';

const LONG_URI = 256;
const MOST_COMPARISONS = 2 ** 14;

/** Which declarations a start tag has in a canonical form, and the order of those and its attributes. */
export class CanonicalTags {
  /** How long URIs compared, by the first and then by the second. */
  private comparisons: Map<string, Map<string, number>> | undefined = undefined;
  private comparisonCount = 0;

  /** `inclusivePrefixes` are those declared even where they are not used; `undefined` means all. */
  constructor(private readonly inclusivePrefixes: ReadonlySet<string> | undefined) {}

  /** The form of `tag`, which stands at `depth`. Its declarations join those that the output has, in `rendered`. */
  arrange(tag: StartTag, rendered: NamespaceScope, depth: number): StartTag {
    const declarations: TagAttribute[] = [];
    const attributes: TagAttribute[] = [];
    const render = (prefix: string, uri: string): void => {
      if (rendered.change(prefix, uri, depth)) declarations.push(declarationOf(prefix, uri));
    };
    const { name, prefix, localName, namespaceURI } = tag;
    render(prefix, namespaceURI);
    for (const attribute of tag.attributes) {
      const declared = declaredPrefix(attribute);
      if (declared === undefined) {
        attributes.push(attribute);
        if (attribute.prefix !== '') render(attribute.prefix, attribute.namespaceURI);
      } else if (this.inclusivePrefixes?.has(declared) ?? true) render(declared, attribute.value);
    }
    // Even a sort of nothing costs as much as writing a tag.
    if (declarations.length > 1) declarations.sort((a, b) => compareCodePoints(a.name, b.name));
    if (attributes.length > 1) {
      attributes.sort(
        (a, b) => this.compareURIs(a.namespaceURI, b.namespaceURI) || compareCodePoints(a.localName, b.localName),
      );
    }
    const all = declarations.length > 0 ? declarations.concat(attributes) : attributes;
    return { name, prefix, localName, namespaceURI, attributes: all };
  }

  /** A URI is written once but compared at each use, so the order of two long ones is remembered. */
  private compareURIs(a: string, b: string): number {
    if (a === b) return 0;
    if (a.length < LONG_URI || b.length < LONG_URI) return compareCodePoints(a, b);
    this.comparisons ??= new Map();
    const { comparisons } = this;
    const known = comparisons.get(a) ?? new Map<string, number>();
    const order = known.get(b) ?? compareCodePoints(a, b);
    if (!known.has(b) && ++this.comparisonCount % MOST_COMPARISONS === 0) comparisons.clear();
    else comparisons.set(a, known.set(b, order));
    return order;
  }
}

/** The order of Canonical XML §2.2. That of UTF-16 would put U+10000 before U+E000. */
export function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}
