import { xmlAttributesInForce } from '../contracts/internal-cursor.js';
import type { NamespaceBinding, ReaderLocation } from '../contracts/xml-reader.js';
import { isOwnKey } from '../engine/records.js';
import { prefixDeclaredBy, XML_NAMESPACE } from '../namespaces/bindings.js';
import { type NameTest, type NavigatorNode, type NodeHolder, type NodeKind, passes } from '../navigator/node.js';
import { NO_NAMESPACES, type PathNamespaces } from '../path/path.js';
import { type Aside, endOfGap, piecesOfGap } from './asides.js';
import { attributeText, refuseChild } from './foreign-content.js';
import { OtherNode } from './other-node.js';
import {
  ASIDES,
  DECLARATIONS,
  FORM,
  type HeldElement,
  isRead,
  LOCATION,
  OWN_DECLARATIONS,
  PATH_NAMESPACES,
  READ_IN,
  type ReadElement,
} from './read-facts.js';
import { documentAbove, type TreeDocument, textIn } from './tree-document.js';
import { bindingsInPlace, bindingsOf, haveOneScope, namespaceAt } from './tree-scope.js';

type Children = readonly (HeldElement | string)[];
type Pieces = readonly (Aside | string)[];

/** For the index or the depth of a node that was not reached from above, until something asks. */
const UNKNOWN = -1;

/** Where an element was last found among these children. A loop over them finds the next one close by. */
const lastFound = new WeakMap<Children, number>();

/** The navigator over a tree. One class serves every kind of node, so that the code which steps sees one shape. */
export class TreeNode implements NavigatorNode {
  name = '';
  prefix = '';
  localName = '';
  namespaceURI = '';
  /** The text of a node that is no element or document. */
  private value = '';
  /** For a text, comment or instruction: its number in the gap that begins at `index`, and that gap if it has asides. */
  private piece = 0;
  private gap: Pieces | undefined = undefined;
  /** The child that it was reached from. For an element around a match on a stream, that is all of its content. */
  private wayDown: TreeNode | undefined = undefined;
  private level: number;

  /** `identity` is the element, or for other kinds the one that holds it. `index` counts in the parent's `children`. */
  private constructor(
    readonly kind: NodeKind,
    readonly identity: HeldElement,
    private above: TreeNode | undefined,
    private index: number,
  ) {
    this.level = above === undefined || above.level === UNKNOWN ? UNKNOWN : above.level + 1;
  }

  /** The node of an element, below the elements that it was read in. */
  static of(element: HeldElement, parent?: TreeNode, index = UNKNOWN): TreeNode {
    if (typeof element?.localName !== 'string') refuseChild(element);
    if (parent?.wayDown?.identity === element && element[FORM] === 'ancestor') {
      parent.wayDown.index = index;
      return parent.wayDown;
    }
    const node = new TreeNode('element', element, parent, index);
    node.name = element.name;
    node.prefix = element.prefix;
    node.localName = element.localName;
    node.namespaceURI = element.namespaceURI;
    return node;
  }

  /** The node of a document. */
  static ofDocument(document: TreeDocument): TreeNode {
    const node = new TreeNode('document', document, undefined, 0);
    node.level = 0;
    return node;
  }

  get parent(): TreeNode | undefined {
    if (this.above !== undefined || this.kind === 'document') return this.above;
    const outer = this.identity[READ_IN];
    this.above = outer ? TreeNode.of(outer) : TreeNode.ofDocument(documentAbove(this.identity));
    this.above.wayDown = this;
    return this.above;
  }

  get depth(): number {
    if (this.level !== UNKNOWN) return this.level;
    const way: TreeNode[] = [];
    let known: TreeNode = this;
    for (; known.level === UNKNOWN; known = known.parent as TreeNode) way.push(known);
    for (const [at, node] of way.entries()) node.level = known.level + way.length - at;
    return this.level;
  }

  get rank(): number {
    if (this.kind === 'element') return this.findIndex();
    // The pieces of a gap fall between the element before it and the one after it.
    return this.isInGap ? this.index - 1 / (this.piece + 2) : this.index;
  }

  get width(): number {
    return this.canHaveChildren ? this.identity.children.length : 0;
  }

  get text(): string {
    return this.kind === 'element' || this.kind === 'document' ? textIn(this.identity) : this.value;
  }

  get location(): ReaderLocation {
    return this.nearestRead()[LOCATION];
  }

  get isEmptyTag(): boolean {
    return this.kind === 'element' && this.identity[FORM] === 'empty-tag' && this.identity.children.length === 0;
  }

  get declaredType(): string | undefined {
    let top: TreeNode = this;
    while (top.parent) top = top.parent;
    return (top.identity as TreeDocument).attributeTypes?.get(`${this.identity.name} ${this.name}`);
  }

  get pathNamespaces(): PathNamespaces {
    return this.nearestRead()[PATH_NAMESPACES] ?? NO_NAMESPACES;
  }

  get plainAttributes(): Readonly<Record<string, string>> | undefined {
    const { identity, above } = this;
    return above !== undefined && haveOneScope(identity, above.identity) ? identity.attributes : undefined;
  }

  plainTextAtStart(): string | undefined {
    return this.plainTextAt(0);
  }

  plainTextAfter(): string | undefined {
    return this.above?.plainTextAt(this.index + 1);
  }

  firstChild(): TreeNode | undefined {
    return this.canHaveChildren ? this.childFrom(0) : undefined;
  }

  lastChild(): TreeNode | undefined {
    return this.canHaveChildren ? this.childBefore(this.children.length) : undefined;
  }

  nextSibling(): TreeNode | undefined {
    if (this.kind === 'element') return this.isHeld ? this.parent?.childFrom(this.index + 1) : undefined;
    if (!this.isInGap) return undefined;
    const { gap: pieces, piece, index } = this;
    const parent = this.above as TreeNode;
    if (pieces && piece + 1 < pieces.length) return parent.pieceAt(index, pieces, piece + 1);
    return parent.elementAt(endOfGap(parent.children, index));
  }

  previousSibling(): TreeNode | undefined {
    if (this.kind === 'element') return this.isHeld ? this.parent?.childBefore(this.index) : undefined;
    if (!this.isInGap) return undefined;
    const { gap: pieces, piece, index } = this;
    const parent = this.above as TreeNode;
    return pieces && piece > 0 ? parent.pieceAt(index, pieces, piece - 1) : parent.elementAt(index - 1);
  }

  firstElement(test: NameTest): TreeNode | undefined {
    return this.canHaveChildren ? this.elementFrom(0, test) : undefined;
  }

  nextElement(test: NameTest): TreeNode | undefined {
    if (this.kind === 'element') return this.isHeld ? this.parent?.elementFrom(this.index + 1, test) : undefined;
    return this.isInGap ? this.above?.elementFrom(this.index, test) : undefined;
  }

  someDescendant(test: NameTest, visit: (element: NavigatorNode) => boolean): boolean {
    if (!this.canHaveChildren) return false;
    let parent: TreeNode = this;
    let { children } = this;
    for (let at = 0; ; at++) {
      if (at >= children.length) {
        if (parent === this) return false;
        at = parent.index;
        parent = parent.above as TreeNode;
        children = parent.children;
        continue;
      }
      const child = children[at];
      if (typeof child === 'string') continue;
      if (child?.children === undefined) refuseChild(child);
      const inner = parent.wayDown?.identity === child ? parent.wayDown.children : child.children;
      const isLeaf = inner.length === 0 || (inner.length === 1 && typeof inner[0] === 'string');
      const isMatch = passes(child, test);
      if (isLeaf && !isMatch) continue;
      const node = TreeNode.of(child, parent, at);
      if (isMatch && visit(node)) return true;
      if (isLeaf) continue;
      parent = node;
      children = inner;
      at = -1;
    }
  }

  attributes(): TreeNode[] {
    const nodes: TreeNode[] = [];
    if (this.kind !== 'element') return nodes;
    let index = 0;
    const { attributes } = this.identity;
    for (const name in attributes) {
      if (!isOwnKey(attributes, name)) continue;
      if (prefixDeclaredBy(name) === undefined) nodes.push(this.attributeNode(name, index));
      index++;
    }
    return nodes;
  }

  attribute(namespaceURI: string, localName: string): TreeNode | undefined {
    if (this.kind !== 'element') return undefined;
    if (namespaceURI !== '') return this.attributes().find((each) => passes(each, { namespaceURI, localName }));
    let index = 0;
    const { attributes } = this.identity;
    for (const name in attributes) {
      if (!isOwnKey(attributes, name)) continue;
      if (name === localName) return name === 'xmlns' ? undefined : this.attributeNode(name, index);
      index++;
    }
    return undefined;
  }

  namespaceNodes(): TreeNode[] {
    if (this.kind !== 'element') return [];
    return [['xml', XML_NAMESPACE], ...this.bindingsInScope()].map(([prefix, uri], index) =>
      this.leaf('namespace', index, prefix, uri),
    );
  }

  getNamespaceURI(prefix: string): string | null {
    for (let node: TreeNode | undefined = this; node; node = node.parent) {
      const uri = namespaceAt(node.identity, prefix);
      if (uri !== undefined) return uri || null;
    }
    return null;
  }

  bindingsInScope(): Map<string, string> {
    const levels: Map<string, string>[] = [];
    for (let node: TreeNode | undefined = this; node; node = isRead(node.identity) ? undefined : node.parent) {
      levels.push(bindingsOf(node.identity));
    }
    const bindings = new Map(levels.reverse().flatMap((level) => [...level]));
    for (const [prefix, uri] of bindings) if (uri === '' || prefix === 'xml') bindings.delete(prefix);
    return bindings;
  }

  declaredBindings(): readonly NamespaceBinding[] {
    const { parent } = this;
    if (this.kind !== 'element' || !parent) return [];
    const inPlace = bindingsInPlace(this.identity, parent.identity);
    if (inPlace) return inPlace;
    const outer = parent.bindingsInScope();
    const inner = this.bindingsInScope();
    if (!inner.has('')) inner.set('', '');
    return [...inner].flatMap(([prefix, uri]) => (uri === (outer.get(prefix) ?? '') ? [] : { prefix, uri }));
  }

  inheritedXMLAttributes(): Iterable<readonly [string, string]> {
    const element = this.nearestRead();
    const own = element === this.identity ? element[OWN_DECLARATIONS] : undefined;
    return xmlAttributesInForce(own ? own.outer : element[DECLARATIONS]);
  }

  toItem(): NodeHolder {
    return this.kind === 'element' ? (this.identity as unknown as NodeHolder) : new OtherNode(this);
  }

  /** Has the elements above it look for their places again, where those have changed since it was reached. */
  forgetStalePlaces(): void {
    for (let node = this.above; node?.above !== undefined; node = node.above) {
      if (node.above.children[node.index] !== node.identity) node.index = UNKNOWN;
    }
  }

  private get children(): Children {
    const { wayDown, identity } = this;
    return wayDown !== undefined && identity[FORM] === 'ancestor' ? [wayDown.identity] : identity.children;
  }

  private get canHaveChildren(): boolean {
    return this.kind === 'element' || this.kind === 'document';
  }

  private get isInGap(): boolean {
    return this.kind === 'text' || this.kind === 'comment' || this.kind === 'processingInstruction';
  }

  /** Whether an element is among its parent's `children`, from which a user may have taken it. */
  private get isHeld(): boolean {
    return this.findIndex() >= 0;
  }

  private findIndex(): number {
    if (this.index !== UNKNOWN) return this.index;
    const { children } = this.parent as TreeNode;
    const near = Math.min(lastFound.get(children) ?? 0, children.length);
    let index = UNKNOWN;
    for (let distance = 0; index < 0 && distance <= children.length; distance++) {
      if (children[near + distance] === this.identity) index = near + distance;
      else if (distance <= near && children[near - distance] === this.identity) index = near - distance;
    }
    if (index >= 0) lastFound.set(children, index);
    // One that is held no longer comes before the others.
    this.index = index >= 0 ? index : UNKNOWN - 1;
    return this.index;
  }

  private nearestRead(): ReadElement {
    let node: TreeNode = this;
    while (!isRead(node.identity) && node.parent) node = node.parent;
    return (node.kind === 'document' ? node.children[0] : node.identity) as ReadElement;
  }

  /** The first node from `start` on, where an element or the start tag has just ended. */
  private childFrom(start: number): TreeNode | undefined {
    const text = this.plainTextAt(start);
    if (text !== undefined) return text === '' ? this.elementAt(start) : this.leaf('text', start, '', text);
    const { children } = this;
    const pieces = piecesOfGap(children, start, this.identity[ASIDES]);
    return pieces.length > 0 ? this.pieceAt(start, pieces, 0) : this.elementAt(endOfGap(children, start));
  }

  /** The gap that begins at `start`, if that is nothing (`''`) or one string with text. */
  private plainTextAt(start: number): string | undefined {
    if (this.identity[ASIDES] !== undefined) return undefined;
    const { children } = this;
    if (start >= children.length) return '';
    const first = children[start];
    if (typeof first !== 'string') return '';
    return first !== '' && (start + 1 === children.length || typeof children[start + 1] !== 'string')
      ? first
      : undefined;
  }

  /** The last node before `end`, where an element or the end tag begins. */
  private childBefore(end: number): TreeNode | undefined {
    const { children } = this;
    let start = end;
    while (start > 0 && typeof children[start - 1] === 'string') start--;
    const pieces = piecesOfGap(children, start, this.identity[ASIDES]);
    return pieces.length > 0 ? this.pieceAt(start, pieces, pieces.length - 1) : this.elementAt(start - 1);
  }

  private elementAt(index: number): TreeNode | undefined {
    const { children } = this;
    return index >= 0 && index < children.length ? TreeNode.of(children[index] as HeldElement, this, index) : undefined;
  }

  private elementFrom(start: number, test: NameTest): TreeNode | undefined {
    const { children } = this;
    for (let at = start; at < children.length; at++) {
      const child = children[at];
      if (typeof child !== 'string' && passes(child ?? refuseChild(child), test)) return TreeNode.of(child, this, at);
    }
    return undefined;
  }

  private pieceAt(start: number, pieces: Pieces, number: number): TreeNode {
    const piece = pieces[number];
    const node =
      typeof piece === 'string'
        ? this.leaf('text', start, '', piece)
        : this.leaf(piece.target ? 'processingInstruction' : 'comment', start, piece.target ?? '', piece.text);
    node.piece = number;
    node.gap = pieces;
    return node;
  }

  private attributeNode(name: string, index: number): TreeNode {
    const node = this.leaf('attribute', index, name, attributeText(this.identity.attributes[name], this));
    const colon = name.indexOf(':');
    if (colon >= 0) {
      node.prefix = name.slice(0, colon);
      node.localName = name.slice(colon + 1);
      node.namespaceURI = this.getNamespaceURI(node.prefix) ?? '';
    }
    return node;
  }

  private leaf(kind: NodeKind, index: number, name: string, value: string): TreeNode {
    const node = new TreeNode(kind, this.identity, this, index);
    node.name = name;
    node.localName = name;
    node.value = value;
    return node;
  }
}
