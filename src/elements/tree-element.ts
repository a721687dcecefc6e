import {
  bindingsInForce,
  type Declarations,
  type InternalCursor,
  type Lines,
  xmlAttributesInForce,
} from '../contracts/internal-cursor.js';
import type { NamespaceBinding, ReaderLocation } from '../contracts/xml-reader.js';
import type { StringWriter } from '../contracts/xml-stream-writer.js';
import { setOwn } from '../engine/records.js';
import { detach } from '../engine/strings.js';
import { declarationName, XML_NAMESPACE, XMLNS_NAMESPACE } from '../namespaces/bindings.js';
import { type InheritanceTarget, isCanonical, writeInherited } from '../namespaces/inheritance.js';
import type { WriterOptions } from '../options/writer-options.js';
import { attributesOf } from '../path/node-tests.js';
import { compilePath, type PathNamespaces, type XMLPath } from '../path/path.js';
import { notFound, searchDocument, searchElement } from '../path/search.js';
import { type Aside, withAsides } from './asides.js';
import type { ElementTarget, XMLElement, XMLTreeElement } from './xml-element.js';

/** What the elements of a tree share. */
export interface TreeContext {
  readonly pathNamespaces: PathNamespaces;
  /** Whether each element finds its location at once. Otherwise a small tree keeps a whole chunk's line starts. */
  readonly locatesAtOnce?: boolean;
  /** For `toString`. Absent from a tree that is only searched, and that no user gets. */
  readonly createWriter?: (options?: WriterOptions) => StringWriter;
  /** If given, collects the elements with a CDATA section or an entity reference, which `children` has as plain text. */
  readonly withLiteralText?: WeakSet<TreeElement>;
}

/** Stands in until an element has ended, so that an array is made only once, at its final size. */
const UNREAD: never[] = [];

/** The element at whose start tag a cursor stands. It is whole after `finish` or `dropContent`. */
export class TreeElement implements XMLTreeElement {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly attributes: Record<string, string>;
  children: (XMLElement | string)[];
  // These are # fields, so that logs, JSON and comparisons show only the content.
  readonly #parent: TreeElement | undefined;
  readonly #context: TreeContext;
  readonly #declarations: Declarations | undefined;
  readonly #depth: number;
  /** Its location, or the lines in which `#position` tells that. */
  readonly #place: ReaderLocation | Lines;
  readonly #position: number;
  #form: 'tag-pair' | 'empty-tag' | 'ancestor';
  #asides: readonly Aside[] | undefined;

  constructor(cursor: InternalCursor, parent: TreeElement | undefined, context: TreeContext) {
    const { parsedName, tag } = cursor;
    const attributes: Record<string, string> = {};
    for (let at = 0; at < tag.count; at++) {
      const name = tag.names[at];
      if (name.declares === undefined) setOwn(attributes, name.name, detach(tag.values[at]));
    }
    // Logs and JSON show the members in this order, which users' snapshots rely on.
    this.attributes = attributes;
    this.children = UNREAD;
    this.name = parsedName.name;
    this.prefix = parsedName.prefix;
    this.localName = parsedName.localName;
    this.namespaceURI = cursor.namespaceURI;
    this.#parent = parent;
    this.#context = context;
    this.#declarations = cursor.declarationsInScope;
    this.#depth = cursor.depth;
    this.#place = context.locatesAtOnce ? cursor.lines.locate(cursor.position) : cursor.lines;
    this.#position = cursor.position;
    this.#form = cursor.isEmptyElement ? 'empty-tag' : 'tag-pair';
  }

  get text(): string {
    const { children } = this;
    if (children.length === 1 && typeof children[0] === 'string') return children[0];
    let text = '';
    const waiting: (XMLElement | string)[] = [this];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (typeof node === 'string') text += node;
      else for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
    }
    return text;
  }

  get elements(): TreeElement[] {
    return this.children.filter((child) => typeof child !== 'string') as TreeElement[];
  }

  get parent(): TreeElement | undefined {
    return this.#parent;
  }

  get location(): ReaderLocation {
    const place = this.#place;
    return 'locate' in place ? place.locate(this.#position) : { ...place };
  }

  /** The namespaces that its start tag declares. */
  get namespaces(): readonly NamespaceBinding[] {
    return this.#declarations?.depth === this.#depth ? this.#declarations.bindings : [];
  }

  find(path: XMLPath): TreeElement | undefined {
    return this.#search(path, 1)[0];
  }

  get(path: XMLPath): TreeElement {
    const found = this.find(path);
    if (found) return found;
    throw notFound(compilePath(path, this.#context.pathNamespaces), this, this.location);
  }

  findAll(path: XMLPath): TreeElement[] {
    return this.#search(path, Infinity);
  }

  getAttributeValue(nameOrURI: string, localName?: string): string | null {
    if (localName === undefined) return Object.hasOwn(this.attributes, nameOrURI) ? this.attributes[nameOrURI] : null;
    const uri = nameOrURI ?? '';
    return attributesOf(this).find((each) => each.localName === localName && each.namespaceURI === uri)?.value ?? null;
  }

  getNamespaceURI(prefix: string): string | null {
    for (let level = this.#declarations; level; level = level.outer) {
      const binding = level.bindings.find((each) => each.prefix === prefix);
      if (binding) return binding.uri || null;
    }
    return prefix === 'xml' ? XML_NAMESPACE : prefix === 'xmlns' ? XMLNS_NAMESPACE : null;
  }

  toString(options?: WriterOptions): string {
    const writer = this.#context.createWriter?.(options);
    if (!writer) return `<${this.name}>`;
    this.writeTo(writer);
    return writer.toString();
  }

  writeTo(writer: ElementTarget): void {
    this.writeWithout(writer, undefined);
  }

  /** `writeTo`, but for one element at any depth. */
  writeWithout(writer: ElementTarget, omitted: XMLElement | undefined): void {
    const writesAsides = isCanonical(writer);
    const open: { element: TreeElement; content: readonly (string | Pick<XMLElement, 'writeTo'>)[]; next: number }[] =
      [];
    const start = (element: TreeElement): void => {
      element.#writeStartTag(writer, open.at(-1)?.element);
      const asides = writesAsides ? element.#asides : undefined;
      open.push({ element, content: asides ? withAsides(element.children, asides) : element.children, next: 0 });
    };
    start(this);
    for (let top = open.at(-1); top; top = open.at(-1)) {
      if (top.next === top.content.length) {
        if (top.element.#form === 'empty-tag') writer.writeEndElement();
        else writer.writeFullEndElement();
        open.pop();
        continue;
      }
      const child = top.content[top.next++];
      if (typeof child === 'string') writer.writeCharacters(child);
      else if (child === omitted) continue;
      else if (child instanceof TreeElement) start(child);
      else child.writeTo(writer);
    }
  }

  /** Gives the element what was read between its tags. */
  finish(children: (XMLElement | string)[], asides: readonly Aside[] | undefined): void {
    this.children = children;
    this.#asides = asides;
  }

  /** Makes it one of the elements around a match on a stream. */
  dropContent(): void {
    this.finish([], undefined);
    this.#form = 'ancestor';
  }

  #search(text: XMLPath, most: number): TreeElement[] {
    const path = compilePath(text, this.#context.pathNamespaces);
    if (!path.isAbsolute) return searchElement<TreeElement>(this, path, most);
    let top: TreeElement = this;
    while (top.#parent && top.#parent.#form !== 'ancestor') top = top.#parent;
    const ancestors: TreeElement[] = [];
    for (let ancestor = top.#parent; ancestor; ancestor = ancestor.#parent) ancestors.push(ancestor);
    return searchDocument(top, path, most, ancestors.reverse());
  }

  /** `parent` is the element that it is written in, if that is part of the same call. */
  #writeStartTag(writer: ElementTarget & InheritanceTarget, parent: TreeElement | undefined): void {
    writer.writeStartElement(this.prefix, this.localName, this.namespaceURI);
    const declarations = this.#declarations;
    const inherited = declarations?.depth === this.#depth ? declarations.outer : declarations;
    if (parent && parent.#declarations === inherited) {
      for (const { prefix, uri } of this.namespaces) writer.writeAttribute(declarationName(prefix), uri);
    } else if (declarations) this.#writeScope(writer, inherited, parent ? parent.#declarations : undefined);
    for (const name of Object.keys(this.attributes)) writer.writeAttribute(name, this.attributes[name]);
  }

  /** Writes the bindings in scope where the element was read, but for inherited ones that `written` has too. */
  #writeScope(writer: InheritanceTarget, inherited: Declarations | undefined, written: Declarations | undefined): void {
    const own = new Set(this.namespaces.map(({ prefix }) => prefix));
    const known = bindingsInForce(written);
    for (const [prefix, uri] of bindingsInForce(this.#declarations)) {
      if (own.has(prefix)) {
        if (uri !== '') writer.writeAttribute(declarationName(prefix), uri);
      } else if (known.get(prefix) !== uri) writeInherited(writer, [[prefix, uri]], () => []);
    }
    const isInherited = ([name]: [string, string]): boolean => !Object.hasOwn(this.attributes, name);
    writeInherited(writer, [], () => [...xmlAttributesInForce(inherited)].filter(isInherited));
  }
}
