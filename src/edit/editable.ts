import type { Value } from '../contracts/xml-stream-writer.js';
import type { NodeSelector } from '../navigator/selector.js';
import type { XMLNodeIn } from '../navigator/xml-node.js';
import type { ReaderOptions } from '../options/reader-options.js';
import type { PathOptions, XMLPath } from '../path/path.js';
import type { Name } from '../syntax/names.js';
import type { XMLTemplate } from '../template/xml-template.js';
import type { XMLElement, XMLTreeElement } from '../tree/index.js';

/** The options of `editXML`. An unknown one or a wrong value is `invalid-option`. */
export interface EditOptions
  extends PathOptions,
    Pick<ReaderOptions, 'encoding' | 'entities' | 'prefixes' | 'limits'> {}

/** What an edit can put into a document. A `Value` is always text, and an element is copied. */
export type EditContent = XMLTemplate | XMLElement | Value;

/** Where content goes: at the end or the start of an element, or beside it. */
export type EditPlace = 'append' | 'prepend' | 'before' | 'after';

/** A node of an `EditableDocument` that is no element. To edit a removed one, or one from an entity, is `invalid-state`. */
export interface EditableNode extends XMLNodeIn<EditableElement> {
  /** Replaces its text: that of a text or a comment, the data of an instruction, or the value of an attribute. */
  setText(value: Value): this;
  /** Removes it. A comment or an instruction between elements takes its line along, if it had that to itself. */
  remove(): void;
}

/** A document in which every byte that no edit touches stays as it was. It is always well-formed. */
export interface EditableDocument {
  /** The root element. */
  readonly root: EditableElement;
  /** The first match of a path, if there is one. A relative path matches at any depth. */
  find(path: XMLPath | NodeSelector): EditableElement | undefined;
  /** The first match of a path. None is `not-found`. */
  get(path: XMLPath | NodeSelector): EditableElement;
  /** The matches of a path, in document order, but for those that come from an entity. */
  findAll(path: XMLPath | NodeSelector): EditableElement[];
  /** The document as text. A byte order mark is its first character. */
  toString(): string;
  /** The document in its own encoding. */
  toBytes(): Uint8Array<ArrayBuffer>;
}

/**
 * An element of an `EditableDocument`. It reads as the document stands at that moment, and only its methods change it.
 * An edit that throws has changed nothing. To edit a removed element, or one from an entity, is `invalid-state`.
 */
export interface EditableElement extends XMLTreeElement {
  readonly children: (EditableElement | string)[];
  readonly elements: EditableElement[];
  readonly parent: EditableElement | undefined;
  /** Its children of every kind. Text and CDATA in succession are one node. */
  readonly nodes: ((EditableElement & { readonly kind: 'element' }) | EditableNode)[];
  /** Its content as the file has it. */
  readonly innerXML: string;
  find(path: XMLPath | NodeSelector): EditableElement | undefined;
  get(path: XMLPath | NodeSelector): EditableElement;
  /** The matches of a path, in document order, but for those that come from an entity. */
  findAll(path: XMLPath | NodeSelector): EditableElement[];

  /**
   * Replaces all of the content with text, as CDATA if the element has such a section. Comments in it go too: to spare
   * them, set the text among `nodes`.
   */
  setText(value: Value): this;
  /** Changes the value of an attribute, or adds one after the others. `xmlns` and `xmlns:p` declare a namespace. */
  setAttribute(name: Name, value: Value): this;
  /** Removes an attribute or a namespace declaration, if the tag has it. */
  removeAttribute(name: Name): this;
  /** Adds content after the last child. */
  append(content: EditContent): this;
  /** Adds content before the first child. */
  prepend(content: EditContent): this;
  /** Adds content just before this element. */
  before(content: EditContent): this;
  /** Adds content after this element, and after a comment that ends its line. */
  after(content: EditContent): this;
  /** Puts content in the place of this element, which is then removed. */
  replaceWith(content: EditContent): void;
  /** Removes this element, and its line if it had that to itself. */
  remove(): void;
  /** Adds content as the method named by `where` does, and returns the outermost of the new elements. */
  insert(where: EditPlace, content: EditContent): EditableElement[];

  /** Changes the name in both tags. Its prefix is resolved as for new content. */
  rename(name: Name): this;
  /** Puts this element into a new one, given as a name or as the template of an empty element. Returns that one. */
  wrap(wrapper: Name | XMLTemplate): EditableElement;
  /** Puts the content of this element in its place. The element is then removed. */
  unwrap(): void;
  /** Moves this element and its comments into or beside another of the document. The default is `'append'`. */
  moveTo(target: EditableElement, where?: EditPlace): this;
  /** Sorts the child elements with their comments, and keeps the order of equal ones. Mixed content is `invalid-content`. */
  sortChildren(compare: (a: EditableElement, b: EditableElement) => number): this;
}
