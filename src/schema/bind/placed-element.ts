// Elements as values in a typed object, and the declarations that they are written with.
import type { InternalWriter } from '../../contracts/internal-writer.js';
import { copyAll } from '../../copy/index.js';
import { TreeElement } from '../../elements/tree-element.js';
import type { ElementTarget, XMLElement } from '../../elements/xml-element.js';
import { prefixDeclaredBy } from '../../namespaces/bindings.js';
import { type NavigatorNode, nodeOf, passes } from '../../navigator/node.js';
import type { Markup } from '../../object/value-kinds.js';
import { readerSettings } from '../../options/reader-options.js';
import { openNode } from '../../reader/cursors/open-input.js';
import { NAME_CHARACTERS } from '../../syntax/names.js';
import type { SchemaModel } from '../model/components.js';
import { declaredIn } from './declarations.js';
import type { NamespacePlan, Prefixes } from './namespace-plan.js';

const BETWEEN_NAMES = new RegExp(`[^:${NAME_CHARACTERS}]+`, 'u');

const SIGNATURE = { namespaceURI: 'http://www.w3.org/2000/09/xmldsig#', localName: 'Signature' };

/** An element that was read, ready to be written in a typed object. */
export interface PlacedElement {
  /** `prefixes` are those of the elements around it, if the same call writes any. */
  write(writer: InternalWriter, prefixes: Prefixes | undefined): void;
}

/** `undefined` for markup that is no element of a tree or of an edited document. */
export function placeElement(markup: Markup, model: SchemaModel, plan: NamespacePlan): PlacedElement | undefined {
  const node = nodeOf(markup);
  if (node?.kind !== 'element') return undefined;
  const isSigned = passes(node, SIGNATURE) || node.someDescendant(SIGNATURE, () => true);
  if (isSigned) return { write: (writer) => writeUntouched(node, writer) };
  return markup instanceof TreeElement ? new PlacedTree(markup, model, plan) : { write: (to) => markup.writeTo(to) };
}

/** Writes all that a canonical form can see, with the bindings that were in scope and without any layout. */
function writeUntouched(element: NavigatorNode, writer: InternalWriter): void {
  const bindings = element.bindingsInScope();
  // The default namespace of the new place would be one more binding for an inclusive signature.
  if (!bindings.has('') && writer.getNamespaceContext().getNamespaceURI('')) bindings.set('', '');
  const declared = [...bindings].map(([prefix, uri]) => ({ prefix, uri }));
  writer.verbatim(() => copyAll(openNode(element, readerSettings(), declared), writer));
}

/**
 * A tree writes itself with every binding that was in scope where it was read. That would repeat the declarations of
 * the old root on each element, so here it gets only those that it can need.
 */
class PlacedTree implements PlacedElement {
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
