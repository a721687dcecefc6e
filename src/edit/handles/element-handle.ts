import { UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import type { ReaderLocation } from '../../contracts/xml-reader.js';
import type { Value } from '../../contracts/xml-stream-writer.js';
import type { WriterOptions } from '../../options/writer-options.js';
import { attributesOf } from '../../path/node-tests.js';
import { compilePath, type XMLPath } from '../../path/path.js';
import { notFound, searchDocument, searchElement } from '../../path/search.js';
import type { Name } from '../../syntax/names.js';
import type { ElementTarget } from '../../tree/index.js';
import { removeAttribute, setAttribute } from '../changes/attributes.js';
import { insert, remove, setText } from '../changes/content.js';
import { isEditorsWriter } from '../changes/new-markup.js';
import type { EditableElement, EditContent } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import type { Relation } from '../layout/placement.js';
import { DOCUMENT, type ElementId, Trait } from '../outline/outline.js';
import { SparseTable } from '../tokens/tables.js';
import { Kind } from '../tokens/tokens.js';
import { ElementView, requireKnown, textOf } from './element-view.js';
import { toTree, writeElement } from './write-element.js';

/** The objects by which a caller holds the elements of a document. An element gets one when it is first asked for. */
export class Handles {
  private readonly handles = new SparseTable<EditableElement>();

  constructor(readonly document: EditedDocument) {}

  of(element: ElementId): EditableElement {
    let handle = this.handles.get(element);
    if (handle === undefined) {
      handle = new ElementHandle(this, element);
      this.handles.set(element, handle);
    }
    return handle;
  }

  /** The first match of a path, if there is one. `context` may be the document. */
  find(context: ElementId, path: XMLPath): EditableElement | undefined {
    const [first] = this.search(context, path, 1);
    return first && this.of(first.id);
  }

  /** The first match of a path, or `not-found`. */
  get(context: ElementId, path: XMLPath): EditableElement {
    const found = this.find(context, path);
    if (found) return found;
    const { document } = this;
    const error = notFound(compilePath(path, document.namespaces), this.view(context));
    throw context === DOCUMENT ? error : document.located(error, context);
  }

  /** The matches that stand in the file itself, so that a loop can edit each of them. */
  findAll(context: ElementId, path: XMLPath): EditableElement[] {
    const { outline } = this.document;
    const inFile = this.search(context, path, Infinity).filter(({ id }) => !outline.has(id, Trait.fromEntity));
    return inFile.map(({ id }) => this.of(id));
  }

  private search(context: ElementId, path: XMLPath, most: number): ElementView[] {
    const view = this.view(context);
    const compiled = compilePath(path, this.document.namespaces);
    return context === DOCUMENT ? searchDocument(view, compiled, most) : searchElement(view, compiled, most);
  }

  private view(context: ElementId): ElementView {
    return new ElementView(this.document, context === DOCUMENT ? this.document.root : context);
  }
}

class ElementHandle implements EditableElement {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  // These are # fields, so that a log of an element does not show the whole document.
  readonly #handles: Handles;
  readonly #document: EditedDocument;
  readonly #id: ElementId;

  constructor(handles: Handles, id: ElementId) {
    const { name, prefix, localName } = handles.document.outline.name(id);
    this.name = name;
    this.prefix = prefix;
    this.localName = localName;
    this.#handles = handles;
    this.#document = handles.document;
    this.#id = id;
  }

  get namespaceURI(): string {
    return this.#known(this.#view().namespaceURI);
  }

  // This and `children` are frozen, since a change to them would be lost in silence.
  get attributes(): Record<string, string> {
    const { attributes } = this.#view();
    for (const [name, value] of Object.entries(attributes)) {
      if (value.includes(UNKNOWN_ENTITY_MARK)) {
        Object.defineProperty(attributes, name, { get: () => this.#known(value) });
      }
    }
    return Object.freeze(attributes);
  }

  get children(): (EditableElement | string)[] {
    const { outline, tokens } = this.#document;
    const children: (EditableElement | string)[] = [];
    for (const node of outline.nodes(this.#id)) {
      const text = this.#known(textOf(outline, node));
      if (tokens.kind(node) === Kind.start) children.push(this.#handles.of(tokens.owner(node)));
      else if (typeof children.at(-1) === 'string') children[children.length - 1] += text;
      else if (text !== '') children.push(text);
    }
    Object.freeze(children);
    return children;
  }

  get text(): string {
    return this.#known(this.#view().text);
  }

  get elements(): EditableElement[] {
    return this.#document.outline.elements(this.#id).map((element) => this.#handles.of(element));
  }

  get parent(): EditableElement | undefined {
    const parent = this.#document.outline.parent(this.#id);
    return parent === DOCUMENT ? undefined : this.#handles.of(parent);
  }

  get location(): ReaderLocation {
    return this.#document.original.locate(this.#document.outline.offset(this.#id));
  }

  find(path: XMLPath): EditableElement | undefined {
    return this.#handles.find(this.#id, path);
  }

  get(path: XMLPath): EditableElement {
    return this.#handles.get(this.#id, path);
  }

  findAll(path: XMLPath): EditableElement[] {
    return this.#handles.findAll(this.#id, path);
  }

  getAttributeValue(nameOrURI: string, localName?: string): string | null {
    const found = attributesOf(this.#view()).find((each) =>
      localName === undefined
        ? each.name === nameOrURI
        : each.localName === localName && each.namespaceURI === (nameOrURI ?? ''),
    );
    return found ? this.#known(found.value) : null;
  }

  getNamespaceURI(prefix: string): string | null {
    const uri = this.#view().getNamespaceURI(prefix);
    return uri && this.#known(uri);
  }

  toString(options?: WriterOptions): string {
    return toTree(this.#document, this.#id).toString(options);
  }

  /** What JSON has of a tree's element. */
  toJSON(): object {
    const { name, prefix, localName, namespaceURI, attributes, children } = this;
    return { attributes, children, name, prefix, localName, namespaceURI };
  }

  writeTo(writer: ElementTarget): void {
    // A tree would leave out the comments, which an element that is moved in an edit should keep.
    if (isEditorsWriter(writer)) writeElement(this.#document, this.#id, writer);
    else toTree(this.#document, this.#id).writeTo(writer);
  }

  setText(value: Value): this {
    return this.#edit((document, id) => setText(document, id, value));
  }

  setAttribute(name: Name, value: Value): this {
    return this.#edit((document, id) => setAttribute(document, id, name, value));
  }

  removeAttribute(name: Name): this {
    return this.#edit((document, id) => removeAttribute(document, id, name));
  }

  append(content: EditContent): this {
    return this.#insert('append', content);
  }

  prepend(content: EditContent): this {
    return this.#insert('prepend', content);
  }

  before(content: EditContent): this {
    return this.#insert('before', content);
  }

  after(content: EditContent): this {
    return this.#insert('after', content);
  }

  replaceWith(content: EditContent): void {
    this.#insert('replace', content);
  }

  remove(): void {
    this.#edit(remove);
  }

  #insert(relation: Relation, content: EditContent): this {
    return this.#edit((document, id) => insert(document, id, relation, content));
  }

  #edit(change: (document: EditedDocument, element: ElementId) => void): this {
    const document = this.#document;
    document.requireEditable(this.#id);
    document.at(this.#id, () => change(document, this.#id));
    return this;
  }

  #known(text: string): string {
    return this.#document.at(this.#id, () => requireKnown(text));
  }

  #view(): ElementView {
    return new ElementView(this.#document, this.#id);
  }
}
