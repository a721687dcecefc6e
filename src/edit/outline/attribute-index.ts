import { qualify } from '../../name-cache/known-name.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import type { Token } from '../tokens/tokens.js';
import type { OutlineAttribute } from './attribute.js';
import { DOCUMENT, type ElementId, type Outline } from './outline.js';

/** A tag with more attributes than this gets an index. */
export const MOST_SCANNED = 32;

/** The attributes of one tag. */
interface TagIndex {
  /** By prefix, and then by local name. */
  readonly tokens: Map<string, Map<string, Token>>;
  /** The prefixes that each local name has. */
  readonly prefixes: Map<string, Set<string>>;
}

/** Finds the attributes of a tag by name, so that a read or an edit takes the same time however many the tag has. */
export class AttributeIndex {
  private readonly wideTags = new Map<ElementId, TagIndex>();

  constructor(private readonly outline: Outline) {}

  /** The attribute, declaration or default of `element` that has this qualified name. */
  named(element: ElementId, name: string): OutlineAttribute | undefined {
    const { outline } = this;
    const index = this.indexOf(element);
    const colon = name.indexOf(':');
    const token = Array.isArray(index)
      ? index.find((each) => outline.nameAt(each).name === name)
      : index.tokens.get(name.slice(0, Math.max(colon, 0)))?.get(name.slice(colon + 1));
    return outline.orDefault(element, name, token === undefined ? undefined : outline.attributeAt(token));
  }

  /** The same by namespace and local name. */
  inNamespace(element: ElementId, namespaceURI: string, localName: string): OutlineAttribute | undefined {
    if (namespaceURI === '') return /^xmlns$|:/.test(localName) ? undefined : this.named(element, localName);
    if (namespaceURI === XML_NAMESPACE) return this.named(element, `xml:${localName}`);
    if (namespaceURI === XMLNS_NAMESPACE) {
      return this.named(element, localName === 'xmlns' ? localName : `xmlns:${localName}`);
    }
    const scope = this.outline.scope(element);
    const prefixes = this.fewPrefixes(element, localName)?.filter(
      (each) => scope.getNamespaceURI(each) === namespaceURI,
    );
    for (const prefix of prefixes ?? scope.getPrefixes(namespaceURI)) {
      const found = prefix === '' ? undefined : this.named(element, qualify(prefix, localName));
      if (found) return found;
    }
    return undefined;
  }

  /** The local names of the attributes and defaults of `element` that have this prefix. */
  localNamesWith(element: ElementId, prefix: string): string[] {
    const { outline } = this;
    const index = this.indexOf(element);
    const tokens = Array.isArray(index) ? index : [...(index.tokens.get(prefix)?.values() ?? [])];
    const defaults = outline.withDefaults(element, []).map(({ name }) => name);
    const names = [...tokens.map((token) => outline.nameAt(token)), ...defaults];
    return names.filter((name) => name.prefix === prefix).map(({ localName }) => localName);
  }

  /** The names and values of an element's attributes such as `xml:lang`. */
  xmlAttributes(element: ElementId): [string, string][] {
    const names = new Set(this.localNamesWith(element, 'xml').map((localName) => `xml:${localName}`));
    return [...names].map((name) => [name, this.named(element, name)?.value as string]);
  }

  /** The same of the elements around an element, from the outermost on. */
  inheritedXMLAttributes(element: ElementId): [string, string][] {
    const { outline } = this;
    const ancestors: ElementId[] = [];
    for (let outer = outline.parent(element); outer !== DOCUMENT; outer = outline.parent(outer)) ancestors.push(outer);
    return ancestors.reverse().flatMap((outer) => this.xmlAttributes(outer));
  }

  /** Notes an attribute that has been put into the tag of `element`. */
  add(element: ElementId, attribute: Token): void {
    const index = this.wideTags.get(element);
    const { prefix, localName } = this.outline.nameAt(attribute);
    index?.tokens.set(prefix, (index.tokens.get(prefix) ?? new Map()).set(localName, attribute));
    index?.prefixes.set(localName, (index.prefixes.get(localName) ?? new Set<string>()).add(prefix));
  }

  /** Notes an attribute that has been taken out of the tag of `element`. */
  delete(element: ElementId, attribute: Token): void {
    const { prefix, localName } = this.outline.nameAt(attribute);
    const index = this.wideTags.get(element);
    index?.tokens.get(prefix)?.delete(localName);
    index?.prefixes.get(localName)?.delete(prefix);
  }

  /** The prefixes that this local name has on `element`, if they are few and the DOCTYPE can add none. */
  private fewPrefixes(element: ElementId, localName: string): string[] | undefined {
    const { outline } = this;
    if (outline.declaredFor(outline.name(element).name)) return undefined;
    const index = this.indexOf(element);
    if (Array.isArray(index)) {
      return index
        .map((token) => outline.nameAt(token))
        .flatMap((name) => (name.localName === localName ? name.prefix : []));
    }
    const prefixes = index.prefixes.get(localName) ?? new Set();
    return prefixes.size > MOST_SCANNED ? undefined : [...prefixes];
  }

  /** The index of a wide tag, or else its attributes. */
  private indexOf(element: ElementId): TagIndex | Token[] {
    const known = this.wideTags.get(element);
    if (known) return known;
    const all = this.outline.attributeTokens(element);
    if (all.length <= MOST_SCANNED) return all;
    const index: TagIndex = { tokens: new Map(), prefixes: new Map() };
    this.wideTags.set(element, index);
    for (const attribute of all) this.add(element, attribute);
    return index;
  }
}
