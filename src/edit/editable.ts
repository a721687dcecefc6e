import type { Value } from '../contracts/xml-stream-writer.js';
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

/** A document in which every byte that no edit touches stays as it was. It is always well-formed. */
export interface EditableDocument {
  /** The root element. */
  readonly root: EditableElement;
  /** The first match of a path, if there is one. A relative path matches at any depth. */
  find(path: XMLPath): EditableElement | undefined;
  /** The first match of a path. None is `not-found`. */
  get(path: XMLPath): EditableElement;
  /** The matches of a path, in document order, but for those that come from an entity. */
  findAll(path: XMLPath): EditableElement[];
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
  find(path: XMLPath): EditableElement | undefined;
  get(path: XMLPath): EditableElement;
  /** The matches of a path, in document order, but for those that come from an entity. */
  findAll(path: XMLPath): EditableElement[];

  /** Replaces all of the content with text, as CDATA if the element has such a section. */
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
}
