import { traitsOf } from '../../src/contracts/methods.js';
import { quote, XMLError } from '../../src/errors/errors.js';
import type { NamespaceContext, XMLStreamWriter } from '../../src/index.js';
import { prefixDeclaredBy, XML_NAMESPACE } from '../../src/namespaces/bindings.js';
import { inheritBindings, inheritXMLAttributes, type Pairs } from '../../src/namespaces/inheritance.js';
import { OptionSet } from '../../src/options/option-set.js';
import { checkWriter } from '../shared/check-arguments.js';
import { addBindings, CarriedBindings, contradicts, isImpliedInHTML, namespaceOf, takesDefault } from './bindings.js';
import { writeAttribute, writeLeaf, writeNoscriptText } from './leaves.js';
import {
  containerOf,
  DOCUMENT,
  DOCUMENT_FRAGMENT,
  type DOMNode,
  dataOf,
  ELEMENT,
  type ElementNode,
  elementsDownTo,
  siblingAfter,
  TEXT,
  unshadowed,
} from './nodes.js';

/** The options of `writeDOM` and `streamDOM`. */
export interface DOMOptions {
  /**
   * Decides on each node but a document, a fragment or an attribute: `'accept'` writes it, `'skip'` writes only its
   * children, and `'reject'` leaves it out with all that is in it.
   */
  filter?(node: DOMNode): 'accept' | 'skip' | 'reject';
}

const OPTIONS = new OptionSet<DOMOptions>({
  filter: [undefined, (value) => typeof value === 'function', 'a function'],
});

/** What the children of a node take over from it. Most levels share that of their parent. */
interface Scope {
  readonly isDefaultTaken: boolean;
  readonly carried: CarriedBindings | undefined;
}

const NO_DEFAULT: Scope = { isDefaultTaken: false, carried: undefined };
const DEFAULT_TAKEN: Scope = { isDefaultTaken: true, carried: undefined };

/** A node whose children are being written. */
interface NodeLevel {
  readonly parent: NodeLevel | undefined;
  readonly node: DOMNode;
  readonly isWritten: boolean;
  readonly scope: Scope;
}

/** Writes a tree one node at a time, so that depth costs no stack and a caller can pause between nodes. */
export class DOMWalker {
  private readonly filter: DOMOptions['filter'];
  private readonly isHTML: boolean;
  private readonly outerScope: Scope;
  private level: NodeLevel | undefined;
  private next: DOMNode | null;

  constructor(
    root: DOMNode,
    private readonly writer: XMLStreamWriter,
    options: DOMOptions,
  ) {
    const { nodeType, parentNode } = unshadowed(root) ?? {};
    if (typeof nodeType !== 'number') {
      throw new XMLError('invalid-value', 'The value to write is not a DOM node', 'Pass a document, or a node of one.');
    }
    checkWriter(writer);
    this.filter = OPTIONS.resolve(options).filter;
    this.next = root;
    this.isHTML = traitsOf(writer.getProperty('method')).isHTML;
    this.outerScope = elementsDownTo(parentNode).reduce((scope, element) => scopeInside(element, scope), NO_DEFAULT);
  }

  /** Writes one node, or one end tag. Returns whether there is more. */
  writeNext(): boolean {
    const { next, level } = this;
    if (next) this.visit(next, level?.scope ?? this.outerScope);
    else if (level) {
      if (level.isWritten) this.writer.writeEndElement();
      this.next = level.node.nextSibling;
      this.level = level.parent;
    }
    return this.level !== undefined;
  }

  private visit(given: DOMNode, scope: Scope): void {
    const { writer } = this;
    const node = unshadowed(given);
    const parent = this.level?.node;
    const type = node.nodeType;
    this.next = siblingAfter(node, parent);
    const verdict =
      type === DOCUMENT || type === DOCUMENT_FRAGMENT ? 'skip' : this.filter ? this.filter(given) : 'accept';
    if (verdict === 'accept') {
      if (type === ELEMENT) this.enter(node, true, this.startElement(node as ElementNode, scope));
      else if (type !== TEXT) writeLeaf(node, writer);
      else if (this.isHTML && this.level?.isWritten && parent?.localName === 'noscript')
        writeNoscriptText(node, writer);
      else writer.writeCharacters(dataOf(node));
    } else if (verdict === 'skip') {
      const inner = type === ELEMENT ? scopeInside(node as ElementNode, scope, writer.getNamespaceContext()) : scope;
      this.enter(node, false, inner);
    } else if (verdict !== 'reject') {
      const problem = `The filter returned ${quote(verdict)} for ${quote(node.nodeName)}`;
      throw new XMLError('invalid-value', problem, "Return 'accept', 'skip' or 'reject'.");
    }
  }

  private enter(node: DOMNode, isWritten: boolean, scope: Scope): void {
    this.level = { parent: this.level, node, isWritten, scope };
    this.next = containerOf(node).firstChild;
  }

  /** Returns the scope of the children. */
  private startElement(element: ElementNode, scope: Scope): Scope {
    const { writer } = this;
    const { attributes } = element;
    const namespaceURI = namespaceOf(element);
    const parent = this.level?.isWritten ? this.level.node : undefined;
    const name = element.localName ?? element.nodeName;
    const isDefaultTaken = takesDefault(element, scope.isDefaultTaken);
    const isImplied = this.isHTML && isImpliedInHTML(element, parent);
    // A colon in a local name comes from createElement or an HTML parser: its prefix is to be found in scope.
    if (name.includes(':') || isImplied || (isDefaultTaken && !namespaceURI)) writer.writeStartElement(name);
    else writer.writeStartElement(element.prefix ?? '', name, namespaceURI ?? '');

    let replaced: string | undefined;
    if (!parent) {
      inheritBindings(writer, inheritedBindings(element, scope, isDefaultTaken));
      replaced = inheritXMLAttributes(writer, () => ({
        outer: xmlAttributesOf(elementsDownTo(element).slice(0, -1)),
        own: xmlAttributesOf([element]),
      }));
    }
    for (let index = 0, count = attributes.length; index < count; index++) {
      const attribute = attributes[index];
      if (replaced !== undefined && xmlNameOf(attribute) === replaced) continue;
      const prefix = prefixDeclaredBy(attribute.name);
      if (prefix === undefined || !contradicts(element, prefix, attribute.value, isDefaultTaken)) {
        writeAttribute(attribute, writer);
      }
    }
    return isDefaultTaken ? DEFAULT_TAKEN : NO_DEFAULT;
  }
}

/** The bindings of the ancestors that are not written, but for those that `element` makes or contradicts. */
function inheritedBindings(element: ElementNode, { carried }: Scope, isDefaultTaken: boolean): [string, string][] {
  if (!carried) return [];
  const own = new Map<string, string>();
  addBindings(element, own);
  return [...carried.all()].filter(
    ([prefix, uri]) => !own.has(prefix) && !contradicts(element, prefix, uri, isDefaultTaken),
  );
}

/** The attributes such as `xml:lang` of `elements`, by their qualified names. */
function* xmlAttributesOf(elements: readonly ElementNode[]): Pairs {
  for (const { attributes } of elements) {
    for (const attribute of Array.from(attributes)) {
      const name = xmlNameOf(attribute);
      if (name !== undefined) yield [name, attribute.value];
    }
  }
}

function xmlNameOf({ namespaceURI, name }: ElementNode['attributes'][number]): string | undefined {
  if (namespaceURI !== XML_NAMESPACE && !name.startsWith('xml:')) return undefined;
  return name.includes(':') ? name : `xml:${name}`;
}

/** The scope inside an element that is not written. `written` is what the output has around it. */
function scopeInside(element: ElementNode, outer: Scope, written?: NamespaceContext): Scope {
  return {
    isDefaultTaken: takesDefault(element, outer.isDefaultTaken),
    carried: CarriedBindings.inside(element, outer.carried, written),
  };
}
