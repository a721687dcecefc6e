import type { ResolvedName } from '../../contracts/emitter.js';
import type { NamespaceBinding, ReaderLocation } from '../../contracts/xml-reader.js';
import { declarationName, XML_NAMESPACE } from '../../namespaces/bindings.js';
import type { NameTest, NavigatorNode, NodeHolder, NodeKind } from '../../navigator/node.js';
import type { WrittenDocument, WrittenPiece } from '../../navigator/written.js';
import { normalizeLineEnds } from '../../syntax/line-ends.js';
import type { EditedDocument } from '../edited-document.js';
import type { OutlineAttribute } from '../outline/attribute.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { isCharacterData, startOfText, textInside, textOf, textTokens } from '../outline/text.js';
import { Kind, type Token } from '../tokens/tokens.js';
import type { Handles, PlacedNode } from './handles.js';

type WrittenName = Omit<ResolvedName, 'namespaceURI'>;

const NAMELESS: WrittenName = { name: '', prefix: '', localName: '' };
const NO_TOKEN: Token = -1;
/** Above the number of any token. */
const FIRST_DEFAULT_RANK = 2 ** 31;

/** The navigator over an outline. It works out no more than it is asked for. */
export class OutlineNode implements PlacedNode {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  private readonly document: EditedDocument;

  /** `value` is the text of a node that does not read it from its tokens. */
  private constructor(
    readonly handles: Handles,
    readonly kind: NodeKind,
    { name, prefix, localName }: WrittenName,
    readonly element: ElementId,
    readonly token: Token,
    private knownParent: OutlineNode | undefined,
    private readonly value?: string,
  ) {
    this.name = name;
    this.prefix = prefix;
    this.localName = localName;
    this.document = handles.document;
  }

  /** The node of an element, or of the document. */
  static of(handles: Handles, element: ElementId, parent?: OutlineNode): OutlineNode {
    const { outline } = handles.document;
    const kind = element === DOCUMENT ? 'document' : 'element';
    return new OutlineNode(handles, kind, outline.name(element), element, outline.start(element), parent);
  }

  /** The child of `element` that starts at `token`. */
  static child(handles: Handles, element: ElementId, token: Token, parent?: OutlineNode, value?: string): OutlineNode {
    const { outline, tokens } = handles.document;
    const kind = tokens.kind(token);
    if (kind === Kind.start) return OutlineNode.of(handles, tokens.owner(token), parent);
    const name = kind === Kind.instruction ? outline.nameAt(token) : NAMELESS;
    const nodeKind = kind === Kind.instruction ? 'processingInstruction' : kind === Kind.comment ? 'comment' : 'text';
    return new OutlineNode(handles, nodeKind, name, element, token, parent, value);
  }

  /** What was such a child and had this text. It has no siblings. */
  static removed(handles: Handles, element: ElementId, token: Token, text: string): OutlineNode {
    return OutlineNode.child(handles, element, token, undefined, text);
  }

  get namespaceURI(): string {
    const { kind, element, prefix, document } = this;
    if (kind !== 'element' && (kind !== 'attribute' || prefix === '')) return '';
    return document.outline.scope(element).getNamespaceURI(prefix) ?? '';
  }

  get parent(): OutlineNode | undefined {
    if (this.kind === 'document') return undefined;
    this.knownParent ??= OutlineNode.of(this.handles, this.parentElement);
    return this.knownParent;
  }

  get depth(): number {
    return this.kind === 'document' ? 0 : this.document.outline.depth(this.parentElement) + 1;
  }

  get identity(): unknown {
    return this.element === DOCUMENT ? this.handles.ofDocument : this.handles.of(this.element);
  }

  get rank(): number {
    const { kind, token, document } = this;
    if (kind === 'namespace') return [...this.bindingsInScope().keys()].indexOf(this.name);
    if (this.isDefault) {
      return FIRST_DEFAULT_RANK + [...(this.declarations?.keys() ?? [])].indexOf(this.name);
    }
    if (kind === 'attribute' || kind === 'document' || document.isInOrder) return token;
    const lists = document.listsOf(this.parentElement);
    lists.ranks ??= new Map(document.outline.nodes(this.parentElement).map((node, index) => [node, index]));
    // What has been removed comes before all that is left.
    return lists.ranks.get(token) ?? -token;
  }

  get text(): string {
    return this.document.known(this.element, this.markedText);
  }

  get markedText(): string {
    const { kind, token, value } = this;
    if (value !== undefined) return value;
    const { outline, tokens } = this.document;
    if (kind === 'element' || kind === 'document')
      return textInside(outline, kind === 'element' ? this.element : this.document.root);
    if (kind !== 'text') return tokens.value(token);
    let text = '';
    for (let part = token; isCharacterData(tokens, part); part = tokens.next(part)) text += textOf(tokens, part);
    return text;
  }

  get location(): ReaderLocation {
    const { original, outline } = this.document;
    return original.locate(this.element === DOCUMENT ? original.markLength : outline.offset(this.element));
  }

  get isEmptyTag(): boolean {
    const { outline } = this.document;
    return this.kind === 'element' && outline.isEmptyTag(this.element);
  }

  get isDefault(): boolean {
    return this.kind === 'attribute' && this.token === NO_TOKEN;
  }

  get declaredType(): string | undefined {
    return this.kind === 'attribute' ? this.declarations?.get(this.name)?.attributeType : undefined;
  }

  get pathNamespaces(): ReadonlyMap<string, string> {
    return this.document.namespaces;
  }

  firstChild(): OutlineNode | undefined {
    const { outline, tokens } = this.document;
    return this.hasContent ? this.childFrom(tokens.next(outline.tagEnd(this.element))) : undefined;
  }

  lastChild(): OutlineNode | undefined {
    const { outline, tokens } = this.document;
    return this.hasContent ? this.childUpTo(tokens.previous(outline.end(this.element))) : undefined;
  }

  nextSibling(): OutlineNode | undefined {
    if (!this.hasSiblings) return undefined;
    const { outline, tokens } = this.document;
    let next = outline.afterNode(this.token);
    if (this.kind === 'text') while (isCharacterData(tokens, next)) next = tokens.next(next);
    return this.parent?.childFrom(next);
  }

  previousSibling(): OutlineNode | undefined {
    return this.hasSiblings ? this.parent?.childUpTo(this.document.tokens.previous(this.token)) : undefined;
  }

  firstElement(test: NameTest): OutlineNode | undefined {
    return this.hasContent ? this.elementFrom(this.document.siblings.first(this.element), test) : undefined;
  }

  nextElement(test: NameTest): OutlineNode | undefined {
    if (!this.hasSiblings) return undefined;
    const { siblings } = this.document;
    const next = this.kind === 'element' ? siblings.next(this.element) : siblings.after(this.token);
    return this.parent?.elementFrom(next, test);
  }

  someDescendant(test: NameTest, visit: (element: NavigatorNode) => boolean): boolean {
    if (!this.hasContent) return false;
    const { outline, tokens } = this.document;
    const end = outline.end(this.element);
    for (let token = outline.tagEnd(this.element); token !== end; token = tokens.next(token)) {
      if (tokens.kind(token) !== Kind.start || !this.passes(tokens.owner(token), test)) continue;
      if (visit(OutlineNode.of(this.handles, tokens.owner(token)))) return true;
    }
    return false;
  }

  attributes(): OutlineNode[] {
    const nodes: OutlineNode[] = [];
    if (this.kind !== 'element') return nodes;
    for (const attribute of this.document.outline.attributes(this.element)) {
      const node = this.attributeNode(attribute);
      if (node) nodes.push(node);
    }
    return nodes;
  }

  attribute(namespaceURI: string, localName: string): OutlineNode | undefined {
    if (this.kind !== 'element') return undefined;
    return this.attributeNode(this.document.attributeIndex.inNamespace(this.element, namespaceURI, localName));
  }

  /** An element's attribute of this qualified name. */
  attributeNamed(name: string): OutlineNode | undefined {
    return this.attributeNode(this.document.attributeIndex.named(this.element, name));
  }

  namespaceNodes(): OutlineNode[] {
    if (this.kind !== 'element') return [];
    return [...new Map([['xml', XML_NAMESPACE], ...this.bindingsInScope()])].map(([name, uri]) => {
      const names = { name, prefix: '', localName: name };
      return new OutlineNode(this.handles, 'namespace', names, this.element, NO_TOKEN, this, uri);
    });
  }

  getNamespaceURI(prefix: string): string | null {
    return prefix === 'xmlns' ? null : this.document.outline.scope(this.element).getNamespaceURI(prefix);
  }

  bindingsInScope(): Map<string, string> {
    const inForce = [...this.document.outline.scope(this.element).bindingsInForce()];
    return new Map(inForce.filter(([prefix, uri]) => uri !== '' && prefix !== 'xml'));
  }

  declaredBindings(): readonly NamespaceBinding[] {
    const { document, element } = this;
    if (this.kind !== 'element') return [];
    const { outline, settings, attributeIndex } = document;
    const own = (outline.isScopeOwner(element) ? outline.attributes(element) : []).flatMap(({ name, value }) =>
      name.declares === undefined ? [] : [{ prefix: name.declares, uri: document.known(element, value) }],
    );
    if (outline.parent(element) !== DOCUMENT) return own;
    // Whoever reads the document from here has not been told what the option `prefixes` assumed.
    const assumed = settings.assumed.filter(({ prefix }) => !attributeIndex.named(element, declarationName(prefix)));
    return [...assumed, ...own];
  }

  inheritedXMLAttributes(): [string, string][] {
    return this.document.attributeIndex.inheritedXMLAttributes(this.element);
  }

  pieces(): readonly WrittenPiece[] | undefined {
    if (this.kind !== 'text' || this.value !== undefined) return undefined;
    const { tokens } = this.document;
    const parts = textTokens(tokens, this.token);
    if (parts.every((part) => tokens.kind(part) === Kind.text)) return undefined;
    const pieces: WrittenPiece[] = [];
    for (const part of parts) {
      const kind = tokens.kind(part);
      const text = tokens.value(part);
      if (kind === Kind.reference) pieces.push({ type: 'entityReference', name: text, text: undefined });
      else if (kind === Kind.cdata) pieces.push({ type: 'cdata', text });
      else addText(pieces, 'characters', text);
    }
    return pieces;
  }

  written(): WrittenDocument<NavigatorNode> {
    const { outline, tokens, declaration, encoding, doctype, version } = this.document;
    const content: (OutlineNode | WrittenPiece)[] = [];
    const nodes = outline.nodes(DOCUMENT);
    for (const node of declaration.text === '' ? nodes : nodes.slice(1)) {
      const kind = tokens.kind(node);
      if (kind === Kind.text) addText(content, 'space', normalizeLineEnds(tokens.markup(node), version));
      else if (kind === Kind.prolog) content.push(doctype as WrittenPiece);
      else content.push(OutlineNode.child(this.handles, DOCUMENT, node, this));
    }
    return { declaration, encoding, content };
  }

  toItem(): NodeHolder {
    return this.kind === 'element' ? this.handles.of(this.element) : this.handles.ofNode(this);
  }

  private get parentElement(): ElementId {
    return this.kind === 'element' ? this.document.outline.parent(this.element) : this.element;
  }

  private get declarations() {
    const { outline } = this.document;
    return outline.declaredFor(outline.name(this.element).name);
  }

  private get hasContent(): boolean {
    return this.kind === 'element' || this.kind === 'document';
  }

  private get hasSiblings(): boolean {
    if (this.kind === 'element') return !this.document.outline.has(this.element, Trait.detached);
    return this.kind !== 'document' && this.value === undefined;
  }

  /** Its first child that starts at `first` or later. */
  private childFrom(first: Token): OutlineNode | undefined {
    const { tokens } = this.document;
    for (let token = first; tokens.kind(token) !== Kind.end; token = tokens.next(token)) {
      if (!this.isNode(token)) continue;
      const start = isCharacterData(tokens, token) ? startOfText(tokens, token) : token;
      return OutlineNode.child(this.handles, this.element, start, this);
    }
    return undefined;
  }

  /** Its last child that ends at `last` or earlier. */
  private childUpTo(last: Token): OutlineNode | undefined {
    const { outline, tokens } = this.document;
    for (let token = last; tokens.kind(token) !== Kind.tagEnd; token = tokens.previous(token)) {
      if (this.isNode(token))
        return this.childFrom(tokens.kind(token) === Kind.end ? outline.start(tokens.owner(token)) : token);
    }
    return undefined;
  }

  /** Whether a token among its children makes a node. Empty text does not, nor does the prolog and its whitespace. */
  private isNode(token: Token): boolean {
    const { tokens } = this.document;
    if (isCharacterData(tokens, token)) return this.kind === 'element' && !tokens.isEmpty(token);
    return tokens.kind(token) !== Kind.prolog;
  }

  private elementFrom(first: ElementId | undefined, test: NameTest): OutlineNode | undefined {
    let element = first;
    while (element !== undefined && !this.passes(element, test)) element = this.document.siblings.next(element);
    return element === undefined ? undefined : OutlineNode.of(this.handles, element, this);
  }

  private passes(element: ElementId, { namespaceURI, localName }: NameTest): boolean {
    const { outline } = this.document;
    return (
      (localName === undefined || outline.name(element).localName === localName) &&
      (namespaceURI === undefined || outline.namespaceURI(element) === namespaceURI)
    );
  }

  private attributeNode(attribute: OutlineAttribute | undefined): OutlineNode | undefined {
    if (attribute === undefined || attribute.name.declares !== undefined) return undefined;
    const { name, token = NO_TOKEN, value } = attribute;
    return new OutlineNode(this.handles, 'attribute', name, this.element, token, this, value);
  }
}

/** Edits cut text into tokens, where a reader gives one event. */
function addText(pieces: (OutlineNode | WrittenPiece)[], type: 'characters' | 'space', text: string): void {
  const last = pieces.at(-1);
  if (last && 'type' in last && last.type === type) pieces[pieces.length - 1] = { type, text: last.text + text };
  else if (text !== '') pieces.push({ type, text });
}
