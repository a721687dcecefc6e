import { type NamespaceContext, XML_NAMESPACE, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { checkOptions, checkWriter } from '../shared/check-arguments.js';
import { declaredPrefix } from '../shared/declared-prefix.js';
import { DOCUMENT, DOCUMENT_FRAGMENT, ELEMENT, TEXT } from '../shared/node-types.js';
import { addBindings, contradicts, isImpliedInHTML, takesDefault } from './bindings.js';
import { CarriedBindings } from './carried-bindings.js';
import { writeAttribute, writeLeaf } from './leaves.js';
import { type AttributeNode, containerOf, type DOMNode, type ElementNode, elementsDownTo } from './nodes.js';

/** The options of `writeDOM` and `streamDOM`. */
export interface DOMOptions {
  /**
   * Decides on each node but a document, a fragment or an attribute: `'accept'` writes it, `'skip'` writes only its
   * children, and `'reject'` leaves it out with all that is in it.
   */
  filter?(node: DOMNode): 'accept' | 'skip' | 'reject';
}

/** What the children of a node take over from it. Most levels share that of their parent. */
interface Scope {
  readonly isDefaultTaken: boolean;
  readonly carried: CarriedBindings | undefined;
}

const PLAIN: Scope = { isDefaultTaken: false, carried: undefined };
const DEFAULT_TAKEN: Scope = { isDefaultTaken: true, carried: undefined };

/** A node whose children are being written. */
interface Level {
  readonly parent: Level | undefined;
  readonly node: DOMNode;
  readonly isWritten: boolean;
  readonly scope: Scope;
}

/** Writes a tree one node at a time, so that depth costs no stack and a caller can pause between nodes. */
export class DOMWalker {
  private readonly root: DOMNode;
  private readonly writer: XMLStreamWriter;
  private readonly filter: DOMOptions['filter'];
  private readonly method: unknown;
  private readonly outerScope: Scope;
  private level: Level | undefined;
  private next: DOMNode | null;

  constructor(root: DOMNode, writer: XMLStreamWriter, options: DOMOptions) {
    if (typeof root?.nodeType !== 'number') {
      throw new XMLError('invalid-value', 'The value to write is not a DOM node', 'Pass a document, or a node of one.');
    }
    checkWriter(writer);
    const { filter, ...unknown } = checkOptions(options);
    if ((filter !== undefined && typeof filter !== 'function') || Object.keys(unknown).length > 0) {
      const problem = 'Writing a DOM has one option, filter, which is a function';
      throw new XMLError('invalid-option', problem, 'Give output options to the writer.');
    }
    this.root = root;
    this.next = root;
    this.writer = writer;
    this.filter = filter;
    this.method = writer.getProperty('method');
    this.outerScope = elementsDownTo(root.parentNode).reduce((scope, element) => scopeInside(element, scope), PLAIN);
  }

  /** Writes one node, or one end tag. Returns whether there is more. */
  step(): boolean {
    const { next: node, level } = this;
    if (node) {
      this.next = node.nextSibling;
      this.visit(node, level?.scope ?? this.outerScope);
    } else if (level) {
      if (level.isWritten) this.writer.writeEndElement();
      this.next = level.node.nextSibling;
      this.level = level.parent;
    }
    return this.level !== undefined;
  }

  private visit(node: DOMNode, scope: Scope): void {
    const type = node.nodeType;
    const verdict =
      type === DOCUMENT || type === DOCUMENT_FRAGMENT ? 'skip' : this.filter ? this.filter(node) : 'accept';
    if (verdict === 'accept') {
      if (type === ELEMENT) this.enter(node, true, this.startElement(node as ElementNode, scope));
      else if (type === TEXT) this.writer.writeCharacters(node.nodeValue as string);
      else writeLeaf(node, this.writer);
    } else if (verdict === 'skip') {
      this.enter(
        node,
        false,
        type === ELEMENT ? scopeInside(node as ElementNode, scope, this.writer.getNamespaceContext()) : scope,
      );
    } else if (verdict !== 'reject') {
      const problem = `The filter returned ${String(verdict)} for ${JSON.stringify(node.nodeName)}`;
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
    const { namespaceURI, attributes } = element;
    const name = element.localName ?? element.nodeName;
    const isDefaultTaken = takesDefault(element, scope.isDefaultTaken);
    const isImplied =
      this.method === 'html' && isImpliedInHTML(element, this.level?.isWritten ? this.level.node : undefined);
    // A colon in a local name comes from createElement or an HTML parser: its prefix is to be found in scope.
    if (name.includes(':') || isImplied || (isDefaultTaken && !namespaceURI)) writer.writeStartElement(name);
    else writer.writeStartElement(element.prefix ?? '', name, namespaceURI ?? '');

    if (scope.carried) this.declareCarried(element, scope.carried.all(), isDefaultTaken);
    for (let index = 0, count = attributes.length; index < count; index++) {
      const attribute = attributes[index];
      const prefix = declaredPrefix(attribute.name);
      if (prefix === undefined || !contradicts(element, prefix, attribute.value, isDefaultTaken)) {
        writeAttribute(attribute, writer);
      }
    }
    if (element === this.root) this.inheritXMLAttributes(element);
    return isDefaultTaken ? DEFAULT_TAKEN : PLAIN;
  }

  private declareCarried(element: ElementNode, carried: ReadonlyMap<string, string>, isDefaultTaken: boolean): void {
    const own = new Map<string, string>();
    addBindings(element, own);
    for (const [prefix, uri] of carried) {
      if (uri === '' || own.has(prefix) || contradicts(element, prefix, uri, isDefaultTaken)) continue;
      this.writer.writeNamespace(prefix, uri);
    }
  }

  /** In inclusive canonical form, a subtree takes `xml:lang` and its like from its ancestors (Canonical XML §2.4). */
  private inheritXMLAttributes(element: ElementNode): void {
    const { method } = this;
    if (method !== 'c14n' && method !== 'c14n-with-comments') return;
    const inherited = new Map<string, AttributeNode>();
    for (const owner of elementsDownTo(element)) {
      for (const attribute of Array.from(owner.attributes)) {
        if (attribute.namespaceURI !== XML_NAMESPACE && !attribute.name.startsWith('xml:')) continue;
        if (owner === element) inherited.delete(attribute.name);
        else inherited.set(attribute.name, attribute);
      }
    }
    for (const attribute of inherited.values()) writeAttribute(attribute, this.writer);
  }
}

/** The scope inside an element that is not written. `written` is what the output has around it. */
function scopeInside(element: ElementNode, outer: Scope, written?: NamespaceContext): Scope {
  return {
    isDefaultTaken: takesDefault(element, outer.isDefaultTaken),
    carried: CarriedBindings.inside(element, outer.carried, written),
  };
}
