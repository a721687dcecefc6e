import type { AttributeDeclaration } from '../../contracts/declarations.js';
import { type ParsedName, UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import { applyAttributeType } from '../../dtd/entity-references.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import { TableName } from '../../reader/tokenizer/name-table.js';
import { IntegerTable } from '../tokens/tables.js';
import { Kind, type Token, type Tokens } from '../tokens/tokens.js';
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
  /** An edit put it there. */
  added: 8,
} as const;

/** An attribute or a namespace declaration. A default from the DOCTYPE has no `token`. */
export interface OutlineAttribute {
  readonly name: ParsedName;
  readonly value: string;
  readonly token: Token | undefined;
}

const TRAIT_BITS = 4;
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
  /** The attributes that the DOCTYPE declares, by the name of their element and then by their own. */
  private readonly declared = new Map<string, Map<string, AttributeDeclaration>>();

  /** `assumed` is the bindings around the document. */
  constructor(
    readonly tokens: Tokens,
    assumed: ReadonlyMap<string, string>,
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

  /** Where an element starts in the original. For one that an edit added, that of the nearest one around it. */
  offset(element: ElementId): number {
    let original = element;
    while (this.has(original, Trait.added)) original = this.parent(original);
    return this.tokens.span(this.start(original)).start;
  }

  name(element: ElementId): ParsedName {
    return this.names[this.table.get(element, NAME_AND_TRAITS) >>> TRAIT_BITS];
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

  /** The attributes and declarations of an element as a parser finds them: those of its tag, then the defaults. */
  attributes(element: ElementId): OutlineAttribute[] {
    const { tokens } = this;
    const specified: OutlineAttribute[] = [];
    let token = tokens.next(this.start(element));
    for (; tokens.kind(token) === Kind.attribute; token = tokens.next(tokens.next(token))) {
      specified.push(this.attributeAt(token));
    }
    return this.withDefaults(element, specified);
  }

  /** The attribute that starts at `token`. */
  attributeAt(token: Token): OutlineAttribute {
    return { name: this.nameAt(token), value: this.tokens.value(this.tokens.next(token)), token };
  }

  /** `specified` under the types and defaults that the DOCTYPE gives the element (XML 1.0 §3.3.2, §3.3.3). */
  withDefaults(element: ElementId, specified: OutlineAttribute[]): OutlineAttribute[] {
    const declared = this.declared.get(this.name(element).name);
    if (declared === undefined) return specified;
    const unused = new Map(declared);
    const all = specified.map((attribute) => {
      const type = declared.get(attribute.name.name)?.attributeType ?? 'CDATA';
      unused.delete(attribute.name.name);
      return { ...attribute, value: applyAttributeType(attribute.value, type) };
    });
    for (const { name, value, unknownEntity } of unused.values()) {
      if (value === undefined) continue;
      const marked = unknownEntity === undefined ? value : `${UNKNOWN_ENTITY_MARK}${unknownEntity};`;
      all.push({ name: new TableName(name), value: marked, token: undefined });
    }
    return all;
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
    this.forEachInside(holder, (element) => {
      if (this.parent(element) === holder) this.table.set(element, PARENT, parent);
      this.mark(element, Trait.added);
      this.updateScope(element);
    });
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
      else if (name.name === 'xml:space') preservesSpace = value === 'preserve';
    }
    const isSame = bindings.size === 0 && preservesSpace === outer.preservesSpace;
    const number = isSame ? outerNumber : this.scopes.push(new ElementScope(outer, bindings, preservesSpace)) - 1;
    this.table.set(element, SCOPE, number);
  }

  /** Looks at names alone, so that most of a document is never decoded a second time. */
  private mayChangeScope(element: ElementId): boolean {
    const { tokens } = this;
    let token = tokens.next(this.start(element));
    for (; tokens.kind(token) === Kind.attribute; token = tokens.next(tokens.next(token))) {
      if (changesScope(this.nameAt(token))) return true;
    }
    return this.declared.has(this.name(element).name);
  }
}

/** Whether an attribute of this name has a part in an `ElementScope`. */
export function changesScope({ name, declares }: ParsedName): boolean {
  return declares !== undefined || name === 'xml:space';
}
