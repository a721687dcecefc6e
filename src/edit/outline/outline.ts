import type { AttributeDeclaration } from '../../contracts/declarations.js';
import type { ParsedName } from '../../contracts/internal-cursor.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import { isBlank } from '../../syntax/characters.js';
import { asksToPreserveSpace, XML_SPACE } from '../../syntax/xml-space.js';
import { IntegerTable, SparseTable } from '../tokens/tables.js';
import { Flag, Kind, type Token, type Tokens } from '../tokens/tokens.js';
import { asDeclared, defaultOf, type OutlineAttribute } from './attribute.js';
import { ElementScope } from './scope.js';

/** An element, by its number. */
export type ElementId = number;

/** The element that holds the prolog and the root. Its tags are empty, apart from the byte order mark. */
export const DOCUMENT: ElementId = 0;

/** What can be true of an element. */
export const Trait = {
  /** It has text or CDATA of its own, so that whitespace in it counts as text too. */
  mixed: 1,
  fromEntity: 2,
  removed: 4,
  /** It is the outermost of what an edit has removed, and so has no siblings. */
  detached: 8,
  /** It has lost some text since `mixed` was set, which may have been all. */
  lostText: 16,
} as const;

const TRAIT_BITS = 5;
const START = 0;
const TAG_END = 1;
const END = 2;
const PARENT = 3;
const SCOPE = 4;
const NAME_AND_TRAITS = 5;

/** The elements over a list of tokens. It keeps names as they are written, and finds their namespaces on request. */
export class Outline {
  private readonly table = new IntegerTable(NAME_AND_TRAITS + 1);
  private readonly names: ParsedName[] = [];
  private readonly nameNumbers = new Map<ParsedName, number>();
  private readonly scopes: ElementScope[];
  private removals = 0;
  /** For an element that an edit added, the offset of the nearest one of the original around it. */
  private readonly addedAt = new SparseTable<number>();
  /** The new parents of the text, comments and instructions that have been moved. */
  private readonly movedTo = new SparseTable<ElementId>();
  /** For an element that has lost text, the tokens that made it mixed when it was last searched. */
  private readonly texts = new SparseTable<Token[]>();
  private depths = new SparseTable<number>();
  /** The attributes that the DOCTYPE declares, by the name of their element and then by their own. */
  private readonly declared = new Map<string, Map<string, AttributeDeclaration>>();

  /** `assumed` is the bindings around the document. */
  constructor(
    readonly tokens: Tokens,
    assumed: Map<string, string>,
  ) {
    this.scopes = [new ElementScope(undefined, assumed, false)];
  }

  /** Whether the DOCTYPE declares any attribute. */
  get hasDeclaredAttributes(): boolean {
    return this.declared.size > 0;
  }

  declare(declaration: AttributeDeclaration): void {
    const ofElement = this.declared.get(declaration.elementName) ?? new Map();
    this.declared.set(declaration.elementName, ofElement.set(declaration.name, declaration));
  }

  /** What the DOCTYPE declares for the elements of this name, by the name of the attribute. */
  declaredFor(elementName: string): ReadonlyMap<string, AttributeDeclaration> | undefined {
    return this.declared.get(elementName);
  }

  /** The number by which a token refers to a name. */
  numberOf(name: ParsedName): number {
    let number = this.nameNumbers.get(name);
    if (number === undefined) {
      number = this.names.push(name) - 1;
      this.nameNumbers.set(name, number);
    }
    return number;
  }

  /** Adds an element, and the token of its start at `offset`. */
  open(name: ParsedName, parent: ElementId, offset: number): ElementId {
    const { table } = this;
    const element = table.addRow();
    table.set(element, START, this.tokens.add(Kind.start, element, offset));
    table.set(element, PARENT, parent);
    table.set(element, NAME_AND_TRAITS, this.numberOf(name) << TRAIT_BITS);
    return element;
  }

  /** Adds the token that ends an element's start tag at `offset`. */
  endStartTag(element: ElementId, offset: number): void {
    this.table.set(element, TAG_END, this.tokens.add(Kind.tagEnd, element, offset));
  }

  /** Adds the token of an element's end at `offset`. */
  close(element: ElementId, offset: number): void {
    this.table.set(element, END, this.tokens.add(Kind.end, element, offset));
  }

  start(element: ElementId): Token {
    return this.table.get(element, START);
  }

  tagEnd(element: ElementId): Token {
    return this.table.get(element, TAG_END);
  }

  end(element: ElementId): Token {
    return this.table.get(element, END);
  }

  parent(element: ElementId): ElementId {
    return this.table.get(element, PARENT);
  }

  /** The element that holds a node which is no element, and which stood in `formerParent` at some time. */
  parentOfNode(node: Token, formerParent: ElementId): ElementId {
    return this.movedTo.get(node) ?? formerParent;
  }

  /** The number of an element's ancestors, the document among them. */
  depth(element: ElementId): number {
    const unknown: ElementId[] = [];
    let outer = element;
    for (; outer !== DOCUMENT && this.depths.get(outer) === undefined; outer = this.parent(outer)) unknown.push(outer);
    let depth = this.depths.get(outer) ?? 0;
    for (const inner of unknown.reverse()) this.depths.set(inner, ++depth);
    return depth;
  }

  /** Where an element starts in the original. For one that an edit added, that of the nearest one around it. */
  offset(element: ElementId): number {
    return this.addedAt.get(element) ?? this.tokens.span(this.start(element)).start;
  }

  name(element: ElementId): ParsedName {
    return this.names[this.table.get(element, NAME_AND_TRAITS) >>> TRAIT_BITS];
  }

  setName(element: ElementId, name: ParsedName): void {
    const traits = this.table.get(element, NAME_AND_TRAITS) & ((1 << TRAIT_BITS) - 1);
    this.table.set(element, NAME_AND_TRAITS, (this.numberOf(name) << TRAIT_BITS) | traits);
  }

  /** The name of an attribute, or the target of an instruction. */
  nameAt(token: Token): ParsedName {
    return this.names[this.tokens.owner(token)];
  }

  scope(element: ElementId): ElementScope {
    return this.scopes[this.table.get(element, SCOPE)];
  }

  namespaceURI(element: ElementId): string {
    return this.scope(element).getNamespaceURI(this.name(element).prefix) ?? '';
  }

  /** The namespace of an attribute of `element`. As in the DOM, declarations have one of their own. */
  attributeNamespace(element: ElementId, { prefix, declares }: ParsedName): string {
    if (declares !== undefined) return XMLNS_NAMESPACE;
    return prefix === '' ? '' : (this.scope(element).getNamespaceURI(prefix) ?? '');
  }

  has(element: ElementId, trait: number): boolean {
    return (this.table.get(element, NAME_AND_TRAITS) & trait) !== 0;
  }

  mark(element: ElementId, trait: number, holds = true): void {
    const bits = this.table.get(element, NAME_AND_TRAITS);
    this.table.set(element, NAME_AND_TRAITS, holds ? bits | trait : bits & ~trait);
  }

  /** Whether an element has the trait `mixed`, as its content now is. */
  isMixed(element: ElementId): boolean {
    if (this.has(element, Trait.lostText)) {
      let texts = this.texts.get(element) ?? [];
      while (texts.length > 0 && !this.mixes(texts[texts.length - 1])) texts.pop();
      if (texts.length === 0) texts = this.nodes(element).filter((node) => this.mixes(node));
      this.texts.set(element, texts);
      this.mark(element, Trait.mixed, texts.length > 0);
      this.mark(element, Trait.lostText, false);
    }
    return this.has(element, Trait.mixed);
  }

  /** Whether the whitespace among an element's children is layout, which edits may add and change. */
  hasLayout(element: ElementId): boolean {
    return !this.isMixed(element) && !this.scope(element).preservesSpace;
  }

  /** Whether an element is written as `<a/>`. */
  isEmptyTag(element: ElementId): boolean {
    const end = this.end(element);
    if (this.tokens.next(this.tagEnd(element)) !== end) return false;
    return this.has(element, Trait.fromEntity) || this.tokens.markup(end) === '';
  }

  /** The first token of each attribute and declaration in an element's tag. Their numbers ascend. */
  attributeTokens(element: ElementId): Token[] {
    const { tokens } = this;
    const all: Token[] = [];
    let token = tokens.next(this.start(element));
    for (; tokens.kind(token) === Kind.attribute; token = tokens.next(tokens.next(token))) all.push(token);
    return all;
  }

  /** The attributes and declarations of an element as a parser finds them: those of its tag, then the defaults. */
  attributes(element: ElementId): OutlineAttribute[] {
    return this.withDefaults(element, this.specified(element));
  }

  /** The attributes and declarations in an element's tag, without regard to the DOCTYPE. */
  specified(element: ElementId): OutlineAttribute[] {
    return this.attributeTokens(element).map((token) => this.attributeAt(token));
  }

  /** The attribute that starts at `token`. */
  attributeAt(token: Token): OutlineAttribute {
    return { name: this.nameAt(token), value: this.tokens.value(this.tokens.next(token)), token };
  }

  /** `specified` under the types and defaults that the DOCTYPE gives the element. */
  withDefaults(
    element: ElementId,
    specified: OutlineAttribute[],
    elementName = this.name(element),
  ): OutlineAttribute[] {
    const declared = this.declared.get(elementName.name);
    if (declared === undefined) return specified;
    const given = new Set(specified.map(({ name }) => name.name));
    const defaults = [...declared.values()].filter(({ name }) => !given.has(name));
    return [
      ...specified.map((attribute) => asDeclared(attribute, declared.get(attribute.name.name))),
      ...defaults.flatMap((declaration) => defaultOf(declaration) ?? []),
    ];
  }

  /** The same for the one attribute of this name, which the tag may lack. */
  orDefault(element: ElementId, name: string, specified: OutlineAttribute | undefined): OutlineAttribute | undefined {
    const declaration = this.declared.get(this.name(element).name)?.get(name);
    return specified ? asDeclared(specified, declaration) : declaration && defaultOf(declaration);
  }

  /** The token after the node that starts at `token`. */
  afterNode(token: Token): Token {
    const { tokens } = this;
    return tokens.next(tokens.kind(token) === Kind.start ? this.end(tokens.owner(token)) : token);
  }

  /** The first token of each node in an element. */
  nodes(element: ElementId): Token[] {
    const nodes: Token[] = [];
    const end = this.end(element);
    for (let node = this.tokens.next(this.tagEnd(element)); node !== end; node = this.afterNode(node)) nodes.push(node);
    return nodes;
  }

  /** The elements among the nodes in an element. */
  elements(element: ElementId): ElementId[] {
    const { tokens } = this;
    return this.nodes(element).flatMap((node) => (tokens.kind(node) === Kind.start ? [tokens.owner(node)] : []));
  }

  /** Calls `visit` for each element inside `element`, at any depth, in document order. */
  forEachInside(element: ElementId, visit: (inner: ElementId) => void): void {
    const { tokens } = this;
    const end = this.end(element);
    for (let token = tokens.next(this.start(element)); token !== end; token = tokens.next(token)) {
      if (tokens.kind(token) === Kind.start) visit(tokens.owner(token));
    }
  }

  /** Makes `parent` the parent of the elements in `holder`, which are new. */
  adopt(parent: ElementId, holder: ElementId): void {
    const offset = this.offset(parent);
    this.forEachInside(holder, (element) => {
      if (this.parent(element) === holder) this.table.set(element, PARENT, parent);
      this.addedAt.set(element, offset);
      this.updateScope(element);
    });
  }

  /** Makes `parent` the parent of a node that an edit moves there, once it has the declarations that it needs. */
  reparent(node: Token, parent: ElementId): void {
    if (this.tokens.kind(node) !== Kind.start) {
      this.movedTo.set(node, parent);
      return;
    }
    const element = this.tokens.owner(node);
    const formerParent = this.parent(element);
    if (formerParent === parent) return;
    this.table.set(element, PARENT, parent);
    this.depths = new SparseTable();
    if (this.scope(formerParent) !== this.scope(parent)) this.updateScopes(element);
  }

  /** Notes that an edit has removed a node, with all that is in it. */
  discard(node: Token): void {
    if (this.tokens.kind(node) !== Kind.start) {
      this.tokens.mark(node, Flag.dropped);
      return;
    }
    const element = this.tokens.owner(node);
    this.removals++;
    this.mark(element, Trait.removed | Trait.detached);
    this.forEachInside(element, (inner) => this.mark(inner, Trait.removed));
  }

  /** Notes that the tag of `element` now declares `prefix` as `uri`, or with `undefined` no longer declares it. */
  rebind(element: ElementId, prefix: string, uri: string | undefined): void {
    const scope = this.scope(element);
    // What has been removed from here shares the scope, and must keep the namespaces that its names had.
    const sparesRemoved = scope.removals === this.removals || (prefix !== '' && scope.getNamespaceURI(prefix) === null);
    if (sparesRemoved && this.isScopeOwner(element)) scope.rebind(prefix, uri);
    else this.updateScopes(element);
  }

  /** Derives the scopes of an element and of all that are in it. */
  updateScopes(element: ElementId): void {
    this.updateScope(element);
    this.forEachInside(element, (inner) => this.updateScope(inner));
  }

  /** Derives the scope of an element from its parent's and its own attributes. */
  updateScope(element: ElementId): void {
    const outerNumber = this.table.get(this.parent(element), SCOPE);
    if (!this.mayChangeScope(element)) {
      this.table.set(element, SCOPE, outerNumber);
      return;
    }
    const outer = this.scopes[outerNumber];
    const bindings = new Map<string, string>();
    let { preservesSpace } = outer;
    for (const { name, value } of this.attributes(element)) {
      if (name.declares !== undefined) bindings.set(name.declares, value);
      else preservesSpace ||= asksToPreserveSpace(name.name, value);
    }
    const isSame = bindings.size === 0 && preservesSpace === outer.preservesSpace;
    if (!isSame) this.scopes.push(new ElementScope(outer, bindings, preservesSpace, this.removals));
    this.table.set(element, SCOPE, isSame ? outerNumber : this.scopes.length - 1);
  }

  /** Whether an element has a scope of its own. One that declares anything has. */
  isScopeOwner(element: ElementId): boolean {
    return this.scope(element) !== this.scope(this.parent(element));
  }

  private mixes(node: Token): boolean {
    if (this.tokens.has(node, Flag.dropped)) return false;
    const kind = this.tokens.kind(node);
    return kind === Kind.text ? !isBlank(this.tokens.value(node)) : kind === Kind.cdata || kind === Kind.reference;
  }

  /** Looks at names alone, so that most of a document is never decoded a second time. */
  private mayChangeScope(element: ElementId): boolean {
    const { tokens } = this;
    let token = tokens.next(this.start(element));
    for (; tokens.kind(token) === Kind.attribute; token = tokens.next(tokens.next(token))) {
      const { name, declares } = this.nameAt(token);
      if (declares !== undefined || name === XML_SPACE) return true;
    }
    return this.declared.has(this.name(element).name);
  }
}
