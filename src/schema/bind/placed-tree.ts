// A tree that was read writes itself with every binding that was in scope there. Inside a typed object, that would
// repeat the declarations of the old root on each such element, so it gets only those that it can need.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import { TreeElement } from '../../elements/tree-element.js';
import type { ElementTarget, XMLElement } from '../../elements/xml-element.js';
import { prefixDeclaredBy } from '../../namespaces/bindings.js';
import { NAME_CHARACTERS } from '../../syntax/names.js';
import type { SchemaModel } from '../model/components.js';
import { declaredIn } from './declarations.js';
import type { NamespacePlan, Prefixes } from './namespace-plan.js';

const BETWEEN_NAMES = new RegExp(`[^:${NAME_CHARACTERS}]+`, 'u');

/** A tree in a typed object, with the bindings that it needs. */
export class PlacedTree {
  /** From prefix to URI: those of its own tag, and then the inherited ones that it may use. */
  private readonly bindings: Map<string, string>;

  constructor(
    private readonly tree: TreeElement,
    model: SchemaModel,
    plan: NamespacePlan,
  ) {
    this.bindings = new Map(tree.namespaces.map(({ prefix, uri }) => [prefix, uri]));
    const used = prefixesIn(tree);
    if (declaredIn(model).hasQNames) used.add('');
    for (const prefix of used) {
      const uri = tree.getNamespaceURI(prefix) ?? (prefix === '' ? '' : undefined);
      if (uri === undefined || this.bindings.has(prefix) || /^xml(?:ns)?$/.test(prefix)) continue;
      this.bindings.set(prefix, uri);
      if (prefix !== '') plan.wantBinding(prefix, uri);
    }
  }

  /** `prefixes` are those of the elements around it, if the same call writes any. */
  write(writer: InternalWriter, prefixes: Prefixes | undefined): void {
    const missing = [...this.bindings].filter(
      ([prefix, uri]) => (prefixes ? prefixes.uriOf(prefix) : writer.declaredURI(prefix)) !== uri,
    );
    let tags = 0;
    const target: ElementTarget = {
      writeStartElement(prefix, localName, namespaceURI) {
        writer.writeStartElement(prefix, localName, namespaceURI);
        if (++tags === 1) for (const binding of missing) writer.writeNamespace(...binding);
      },
      writeAttribute(name, value) {
        if (tags > 1 || prefixDeclaredBy(name) === undefined) writer.writeAttribute(name, value);
      },
      writeCharacters: (text) => writer.writeCharacters(text),
      writeEndElement: () => writer.writeEndElement(),
      writeFullEndElement: () => writer.writeFullEndElement(),
    };
    this.tree.writeTo(target);
  }
}

/** The prefixes of the names in a tree, and all that could be prefixes in its values. */
function prefixesIn(tree: XMLElement): Set<string> {
  const prefixes = new Set<string>();
  const search = (text: string): void => {
    if (!text.includes(':')) return;
    for (const word of text.split(BETWEEN_NAMES)) {
      for (const prefix of word.split(':').slice(0, -1)) if (prefix !== '') prefixes.add(prefix);
    }
  };
  const elements = new Set([tree]);
  for (const { prefix, attributes, children } of elements) {
    prefixes.add(prefix);
    for (const [name, value] of Object.entries(attributes)) {
      search(name);
      search(`${value}`);
      // An `xsi:type` without a prefix is in the default namespace.
      if (name.endsWith(':type') && !`${value}`.includes(':')) prefixes.add('');
    }
    for (const child of children) {
      if (typeof child === 'string') search(child);
      else if (child instanceof TreeElement) elements.add(child);
    }
  }
  return prefixes;
}
