import type { ResolvedName } from '../../contracts/emitter.js';
import { bindingsInForce, type Declarations, type InternalCursor } from '../../contracts/internal-cursor.js';
import { declarationName } from '../../namespaces/bindings.js';
import { detach } from '../../syntax/characters.js';

/** The part of `XMLStreamWriter` that an element is written with. */
export interface ElementTarget {
  writeStartElement(prefix: string, localName: string, namespaceURI: string): unknown;
  writeAttribute(name: string, value: string): unknown;
  writeCharacters(text: string): unknown;
  writeEndElement(): unknown;
  writeFullEndElement(): unknown;
}

/** An element as a small tree, without comments and instructions. It keeps none of the input alive. */
export interface XMLElement extends ResolvedName {
  /** The values by qualified name, without namespace declarations. */
  readonly attributes: Record<string, string>;
  /** Elements and text. Text and CDATA in succession are one string. */
  readonly children: (XMLElement | string)[];
  /** All the text in the element, at any depth. */
  readonly text: string;
  /** Writes the element as it now is, with the namespace bindings that were in scope where it was read. */
  writeTo(writer: ElementTarget): void;
}

/** The element at whose start tag a cursor stands. Its children are added as they are read. */
export class TreeElement implements XMLElement {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly attributes: Record<string, string> = {};
  readonly children: (XMLElement | string)[] = [];
  // Private in earnest, so that logs, JSON and comparisons show only the content.
  readonly #declarations: Declarations | undefined;
  readonly #depth: number;
  readonly #isEmptyElement: boolean;

  constructor(cursor: InternalCursor) {
    this.name = cursor.name;
    this.prefix = cursor.prefix;
    this.localName = cursor.localName;
    this.namespaceURI = cursor.namespaceURI;
    this.#declarations = cursor.declarationsInScope;
    this.#depth = cursor.depth;
    this.#isEmptyElement = cursor.isEmptyElement;
    const { count, names, values } = cursor.tag;
    for (let at = 0; at < count; at++) {
      const { name, declares } = names[at];
      if (declares !== undefined) continue;
      const value = detach(values[at]);
      // To assign `__proto__` would not make a property.
      if (name !== '__proto__') this.attributes[name] = value;
      else
        Object.defineProperty(this.attributes, name, { value, enumerable: true, writable: true, configurable: true });
    }
  }

  get text(): string {
    let text = '';
    const waiting: (XMLElement | string)[] = [this];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (typeof node === 'string') text += node;
      else for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at]);
    }
    return text;
  }

  writeTo(writer: ElementTarget): void {
    this.writeStartTag(writer, undefined);
    const open: { element: TreeElement; next: number }[] = [{ element: this, next: 0 }];
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const { element } = top;
      const child = element.children[top.next++];
      if (typeof child === 'string') writer.writeCharacters(child);
      else if (child instanceof TreeElement) {
        child.writeStartTag(writer, element);
        open.push({ element: child, next: 0 });
      } else if (top.next <= element.children.length) child.writeTo(writer);
      else {
        if (element.#isEmptyElement) writer.writeEndElement();
        else writer.writeFullEndElement();
        open.pop();
      }
    }
  }

  private writeStartTag(writer: ElementTarget, parent: TreeElement | undefined): void {
    writer.writeStartElement(this.prefix, this.localName, this.namespaceURI);
    const declarations = this.#declarations;
    const own = declarations?.depth === this.#depth ? declarations : undefined;
    if (parent && parent.#declarations === (own ? own.outer : declarations)) {
      for (const { prefix, uri } of own?.bindings ?? []) writer.writeAttribute(declarationName(prefix), uri);
    } else {
      for (const [prefix, uri] of bindingsInForce(declarations)) {
        if (uri !== '') writer.writeAttribute(declarationName(prefix), uri);
      }
    }
    for (const [name, value] of Object.entries(this.attributes)) writer.writeAttribute(name, value);
  }
}
