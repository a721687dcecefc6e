import { UNKNOWN_ENTITY_MARK } from '../../contracts/internal-cursor.js';
import type { ReaderLocation } from '../../contracts/xml-reader.js';
import type { Value } from '../../contracts/xml-stream-writer.js';
import { shadow, writeAtomically } from '../../elements/element-members.js';
import type { ElementTarget } from '../../elements/xml-element.js';
import { setOwn } from '../../engine/records.js';
import { quote, XMLError } from '../../errors/errors.js';
import { NAVIGATE, type NavigatorNode, type NodeHolder } from '../../navigator/node.js';
import type { NodeSelector } from '../../navigator/selector.js';
import type { WriterOptions } from '../../options/writer-options.js';
import type { XMLPath } from '../../path/path.js';
import type { Name } from '../../syntax/names.js';
import type { XMLTemplate } from '../../template/xml-template.js';
import { createStringWriter } from '../../writer/string-writer.js';
import { removeAttribute, resolveAttributeName, setAttribute } from '../changes/attributes.js';
import { insert, remove, setText } from '../changes/content.js';
import { move, sortChildren } from '../changes/move.js';
import { rename } from '../changes/rename.js';
import { unwrap, wrap } from '../changes/wrap.js';
import type { EditableElement, EditContent, EditPlace } from '../editable.js';
import type { EditedDocument } from '../edited-document.js';
import { type Relation, requirePlace } from '../layout/placement.js';
import { MOST_SCANNED } from '../outline/attribute-index.js';
import { DOCUMENT, type ElementId } from '../outline/outline.js';
import { textInside, textOf } from '../outline/text.js';
import { Kind } from '../tokens/tokens.js';
import type { Handles } from './handles.js';
import { OutlineNode } from './outline-node.js';
import { innerXML, writeElement } from './write-element.js';

const MOST_REBUILT = 32;
const USE_OWN_ELEMENT = 'Give an element of the same document. Elsewhere, insert a copy and remove this one.';

/** An element as a user holds it. No member reads one with a setter, whose name a user's own may have taken. */
export class ElementHandle implements EditableElement, NodeHolder {
  name: string;
  prefix: string;
  localName: string;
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
    return this.#known(this.#document.outline.namespaceURI(this.#id));
  }

  // This, `children` and `nodes` are frozen, since a change to them would be lost in silence. Long ones are kept, for
  // a loop that asks for them at each turn.
  get attributes(): Record<string, string> {
    const { outline, attributeRecords, comparedRecords } = this.#document;
    const kept = attributeRecords.get(this.#id) ?? comparedRecords?.get(this.#id);
    if (kept) return kept;
    const all = outline.attributes(this.#id);
    const attributes: Record<string, string> = {};
    for (const { name, value } of all) {
      if (name.declares !== undefined) continue;
      setOwn(attributes, name.name, value);
      if (value.includes(UNKNOWN_ENTITY_MARK)) {
        Object.defineProperty(attributes, name.name, { get: () => this.#known(value) });
      }
    }
    const records = all.length > MOST_SCANNED ? attributeRecords : comparedRecords;
    records?.set(this.#id, attributes);
    return Object.freeze(attributes);
  }

  get children(): (EditableElement | string)[] {
    return this.#list('children', () => {
      const { outline, tokens } = this.#document;
      const children: (EditableElement | string)[] = [];
      for (const node of outline.nodes(this.#id)) {
        const text = this.#known(textOf(tokens, node));
        if (tokens.kind(node) === Kind.start) children.push(this.#handles.of(tokens.owner(node)));
        else if (typeof children.at(-1) === 'string') children[children.length - 1] += text;
        else if (text !== '') children.push(text);
      }
      return children;
    });
  }

  get nodes(): EditableElement['nodes'] {
    return this.#list('nodes', () => {
      const nodes: unknown[] = [];
      for (let node = this[NAVIGATE]().firstChild(); node; node = node.nextSibling()) nodes.push(node.toItem());
      return nodes as EditableElement['nodes'];
    });
  }

  set nodes(value) {
    shadow(this, 'nodes', value);
  }

  get text(): string {
    return this.#known(textInside(this.#document.outline, this.#id));
  }

  get innerXML(): string {
    return this.#document.at(this.#id, () => innerXML(this.#document, this.#id));
  }

  set innerXML(value) {
    shadow(this, 'innerXML', value);
  }

  get kind(): 'element' {
    return 'element';
  }

  set kind(value) {
    shadow(this, 'kind', value);
  }

  get elements(): EditableElement[] {
    return this.#document.outline.elements(this.#id).map((element) => this.#handles.of(element));
  }

  set elements(value) {
    shadow(this, 'elements', value);
  }

  get parent(): EditableElement | undefined {
    const parent = this.#document.outline.parent(this.#id);
    return parent === DOCUMENT ? undefined : this.#handles.of(parent);
  }

  set parent(value) {
    shadow(this, 'parent', value);
  }

  get location(): ReaderLocation {
    return this.#document.original.locate(this.#document.outline.offset(this.#id));
  }

  set location(value) {
    shadow(this, 'location', value);
  }

  [NAVIGATE](): NavigatorNode {
    return OutlineNode.of(this.#handles, this.#id);
  }

  find(path: XMLPath | NodeSelector): EditableElement | undefined {
    return this.#handles.find(this.#id, path);
  }

  get(path: XMLPath | NodeSelector): EditableElement {
    return this.#handles.get(this.#id, path);
  }

  findAll(path: XMLPath | NodeSelector): EditableElement[] {
    return this.#handles.findAll(this.#id, path);
  }

  getAttributeValue(nameOrURI: string, localName?: string): string | null {
    const { attributeIndex } = this.#document;
    const found =
      localName === undefined
        ? attributeIndex.named(this.#id, `${nameOrURI}`)
        : attributeIndex.inNamespace(this.#id, nameOrURI ?? '', localName);
    return found && found.name.declares === undefined ? this.#known(found.value) : null;
  }

  getNamespaceURI(prefix: string): string | null {
    const uri = this.#document.outline.scope(this.#id).getNamespaceURI(prefix);
    return uri && this.#known(uri);
  }

  toString(options?: WriterOptions): string {
    const writer = createStringWriter(options);
    writeElement(this.#document, this.#id, writer);
    return writer.toString();
  }

  /** What JSON has of a tree's element. */
  toJSON(): object {
    const { name, prefix, localName, namespaceURI, attributes, children } = this;
    return { attributes, children, name, prefix, localName, namespaceURI };
  }

  writeTo(writer: ElementTarget): void {
    writeAtomically(writer, () => writeElement(this.#document, this.#id, writer));
  }

  setText(value: Value): this {
    return this.#edit((document, id) => setText(document, id, value));
  }

  setAttribute(name: Name, value: Value): this {
    return this.#edit((document, id) => setAttribute(document, id, resolveAttributeName(document, id, name), value));
  }

  removeAttribute(name: Name): this {
    return this.#edit((document, id) => removeAttribute(document, id, resolveAttributeName(document, id, name)));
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

  insert(where: EditPlace, content: EditContent): EditableElement[] {
    const isOwn = content instanceof ElementHandle && content.#document === this.#document;
    const origin = isOwn ? 'duplicate' : undefined;
    const added = this.#change((document, id) => insert(document, id, requirePlace(where), content, origin));
    return added.map((element) => this.#handles.of(element));
  }

  rename(name: Name): this {
    this.#change((document, id) => rename(document, id, name));
    const renamed = this.#document.outline.name(this.#id);
    this.name = renamed.name;
    this.prefix = renamed.prefix;
    this.localName = renamed.localName;
    return this;
  }

  wrap(wrapper: Name | XMLTemplate): EditableElement {
    return this.#handles.of(this.#change((document, id) => wrap(document, id, wrapper)));
  }

  unwrap(): void {
    this.#change(unwrap);
  }

  moveTo(target: EditableElement, where: EditPlace = 'append'): this {
    return this.#edit((document, id) => {
      if (typeof target !== 'object' || target === null || !(#id in target)) {
        throw new XMLError('invalid-value', `An element cannot be moved to ${quote(target)}`, USE_OWN_ELEMENT);
      }
      if (target.#document !== document) {
        throw new XMLError('invalid-value', 'An element cannot be moved to another document', USE_OWN_ELEMENT);
      }
      document.requireEditable(target.#id);
      move(document, id, target.#id, requirePlace(where));
    });
  }

  sortChildren(compare: (a: EditableElement, b: EditableElement) => number): this {
    return this.#edit((document, id) => {
      if (typeof compare !== 'function') {
        const problem = `sortChildren cannot compare with ${quote(compare)}`;
        throw new XMLError('invalid-value', problem, 'Give (a, b) => a number, as for the sort of an array.');
      }
      const handles = this.#handles;
      sortChildren(document, id, (a, b) => compare(handles.of(a), handles.of(b)));
    });
  }

  #insert(relation: Relation, content: EditContent): this {
    return this.#edit((document, id) => insert(document, id, relation, content));
  }

  #edit(change: (document: EditedDocument, element: ElementId) => void): this {
    this.#change(change);
    return this;
  }

  #change<Result>(change: (document: EditedDocument, element: ElementId) => Result): Result {
    const document = this.#document;
    document.requireEditable(this.#id);
    return document.at(this.#id, () => change(document, this.#id));
  }

  #list<Item>(key: 'children' | 'nodes', make: () => Item[]): Item[] {
    const kept = this.#document.keptLists(this.#id)?.[key];
    if (kept) return kept as Item[];
    const list = make();
    if (list.length > MOST_REBUILT) this.#document.listsOf(this.#id)[key] = list;
    return Object.freeze(list) as Item[];
  }

  #known(text: string): string {
    return this.#document.known(this.#id, text);
  }
}
