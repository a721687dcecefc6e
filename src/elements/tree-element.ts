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
import { declarationName, XMLNS_NAMESPACE } from '../namespaces/bindings.js';
import {
  type InheritanceTarget,
  inheritBindings,
  inheritXMLAttributes,
  isCanonical,
} from '../namespaces/inheritance.js';
import { NAVIGATE, type NavigatorNode, type NodeHolder } from '../navigator/node.js';
import type { NodeSelector } from '../navigator/selector.js';
import type { WriterOptions } from '../options/writer-options.js';
import { findElements, nothingFound } from '../path/find.js';
import type { PathNamespaces, XMLPath } from '../path/path.js';
import { type Aside, withAsides } from './asides.js';
import { shadow, writeAtomically } from './element-members.js';
import { refuseChild } from './foreign-content.js';
import {
  ASIDES,
  DECLARATIONS,
  FORM,
  type Form,
  LOCATION,
  OWN_DECLARATIONS,
  PATH_NAMESPACES,
  READ_IN,
  type ReadElement,
} from './read-facts.js';
import { textIn } from './tree-document.js';
import { TreeNode } from './tree-node.js';
import { namespaceAt } from './tree-scope.js';
import type { ElementTarget, XMLElement, XMLTreeChildren, XMLTreeElement } from './xml-element.js';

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
export class TreeElement implements XMLTreeElement, ReadElement, NodeHolder {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly attributes: Record<string, string>;
  children: XMLTreeChildren;
  // These are # fields, so that logs, JSON and comparisons show only the content.
  readonly #parent: TreeElement | undefined;
  readonly #context: TreeContext;
  readonly #declarations: Declarations | undefined;
  readonly #depth: number;
  /** Its location, or the lines in which `#position` tells that. */
  readonly #place: ReaderLocation | Lines;
  readonly #position: number;
  #form: Form;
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
    return textIn(this);
  }

  get kind(): 'element' {
    return 'element';
  }

  set kind(value) {
    shadow(this, 'kind', value);
  }

  get elements(): TreeElement[] {
    return this.children.filter((child) => typeof child !== 'string') as TreeElement[];
  }

  set elements(value) {
    shadow(this, 'elements', value);
  }

  get parent(): TreeElement | undefined {
    return this.#parent;
  }

  set parent(value) {
    shadow(this, 'parent', value);
  }

  get location(): ReaderLocation {
    return this[LOCATION];
  }

  set location(value) {
    shadow(this, 'location', value);
  }

  /** The namespaces that its start tag declares. */
  get namespaces(): readonly NamespaceBinding[] {
    return this[OWN_DECLARATIONS]?.bindings ?? [];
  }

  set namespaces(value) {
    shadow(this, 'namespaces', value);
  }

  get innerXML(): string {
    const writer = this.#context.createWriter?.({ fragment: true });
    if (!writer) return '';
    const bindings = this[NAVIGATE]().bindingsInScope();
    const getPrefixes = (uri: string): string[] =>
      [...bindings.keys()].filter((prefix) => bindings.get(prefix) === uri);
    writer.setNamespaceContext({
      getNamespaceURI: (prefix) => bindings.get(prefix) ?? null,
      getPrefix: (uri) => getPrefixes(uri)[0] ?? null,
      getPrefixes,
    });
    this.#write(writer, undefined, 'content');
    return writer.toString();
  }

  set innerXML(value) {
    shadow(this, 'innerXML', value);
  }

  get [READ_IN](): TreeElement | undefined {
    return this.#parent;
  }

  get [ASIDES](): readonly Aside[] | undefined {
    return this.#asides;
  }

  get [DECLARATIONS](): Declarations | undefined {
    return this.#declarations;
  }

  get [OWN_DECLARATIONS](): Declarations | undefined {
    return this.#declarations?.depth === this.#depth ? this.#declarations : undefined;
  }

  get [FORM](): Form {
    return this.#form;
  }

  get [LOCATION](): ReaderLocation {
    const place = this.#place;
    return 'locate' in place ? place.locate(this.#position) : { ...place };
  }

  get [PATH_NAMESPACES](): PathNamespaces {
    return this.#context.pathNamespaces;
  }

  [NAVIGATE](): NavigatorNode {
    return TreeNode.of(this);
  }

  find(path: XMLPath | NodeSelector): TreeElement | undefined {
    return findElements(this[NAVIGATE](), path, 1)[0]?.toItem() as TreeElement | undefined;
  }

  get(path: XMLPath | NodeSelector): TreeElement {
    const node = this[NAVIGATE]();
    const [found] = findElements(node, path, 1);
    if (found) return found.toItem() as TreeElement;
    throw nothingFound(node, path, node.location);
  }

  findAll(path: XMLPath | NodeSelector): TreeElement[] {
    return findElements(this[NAVIGATE](), path, Infinity).map((node) => node.toItem() as TreeElement);
  }

  getAttributeValue(nameOrURI: string, localName?: string): string | null {
    if (localName === undefined) return Object.hasOwn(this.attributes, nameOrURI) ? this.attributes[nameOrURI] : null;
    return this[NAVIGATE]().attribute(nameOrURI ?? '', localName)?.text ?? null;
  }

  getNamespaceURI(prefix: string): string | null {
    return prefix === 'xmlns' ? XMLNS_NAMESPACE : namespaceAt(this, prefix) || null;
  }

  toString(options?: WriterOptions): string {
    const writer = this.#context.createWriter?.(options);
    if (!writer) return `<${this.name}>`;
    this.writeWithout(writer, undefined);
    return writer.toString();
  }

  writeTo(writer: ElementTarget): void {
    writeAtomically(writer, () => this.writeWithout(writer, undefined));
  }

  /** `writeTo`, but for one element at any depth. */
  writeWithout(writer: ElementTarget, omitted: XMLElement | undefined): void {
    this.#write(writer, omitted, 'element');
  }

  #write(writer: ElementTarget, omitted: XMLElement | undefined, extent: 'element' | 'content'): void {
    const writesAsides = isCanonical(writer);
    const open: { element: TreeElement; content: readonly (string | Pick<XMLElement, 'writeTo'>)[]; next: number }[] =
      [];
    const start = (element: TreeElement): void => {
      if (open.length > 0 || extent === 'element') element.#writeStartTag(writer, open.at(-1)?.element);
      const asides = writesAsides ? element.#asides : undefined;
      open.push({ element, content: asides ? withAsides(element.children, asides) : element.children, next: 0 });
    };
    start(this);
    for (let top = open.at(-1); top; top = open.at(-1)) {
      if (top.next === top.content.length) {
        if (open.length === 1 && extent === 'content') return;
        if (top.element.#form === 'empty-tag') writer.writeEndElement();
        else writer.writeFullEndElement();
        open.pop();
        continue;
      }
      const child = top.content[top.next++];
      if (typeof child === 'string') writer.writeCharacters(child);
      else if (child === omitted) continue;
      else if (child instanceof TreeElement) start(child);
      else if (typeof child?.writeTo === 'function') child.writeTo(writer);
      else refuseChild(child);
    }
  }

  /** Gives the element what was read between its tags. */
  finish(children: (TreeElement | string)[], asides: readonly Aside[] | undefined): void {
    this.children = children;
    this.#asides = asides;
  }

  /** Makes it one of the elements around a match on a stream. */
  dropContent(): void {
    this.finish([], undefined);
    this.#form = 'ancestor';
  }

  /** `parent` is the element that it is written in, if that is part of the same call. */
  #writeStartTag(writer: ElementTarget & InheritanceTarget, parent: TreeElement | undefined): void {
    writer.writeStartElement(this.prefix, this.localName, this.namespaceURI);
    const declarations = this.#declarations;
    const inherited = declarations?.depth === this.#depth ? declarations.outer : declarations;
    let replaced: string | undefined;
    if (parent && parent.#declarations === inherited) {
      for (const { prefix, uri } of this[OWN_DECLARATIONS]?.bindings ?? [])
        writer.writeAttribute(declarationName(prefix), uri);
    } else if (declarations) {
      this.#writeScope(writer, parent ? parent.#declarations : undefined);
      replaced = inheritXMLAttributes(writer, () => ({
        outer: xmlAttributesInForce(inherited),
        own: Object.entries(this.attributes),
      }));
    }
    for (const name of Object.keys(this.attributes))
      if (name !== replaced) writer.writeAttribute(name, this.attributes[name]);
  }

  /** Writes the bindings in scope where the element was read, but for inherited ones that `written` has too. */
  #writeScope(writer: InheritanceTarget, written: Declarations | undefined): void {
    const own = new Set(this[OWN_DECLARATIONS]?.bindings.map(({ prefix }) => prefix));
    const known = bindingsInForce(written);
    for (const [prefix, uri] of bindingsInForce(this.#declarations)) {
      if (own.has(prefix)) {
        if (uri !== '') writer.writeAttribute(declarationName(prefix), uri);
      } else if (known.get(prefix) !== uri) inheritBindings(writer, [[prefix, uri]]);
    }
  }
}
