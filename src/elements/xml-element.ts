import type { ResolvedName } from '../contracts/emitter.js';
import type { ReaderLocation } from '../contracts/xml-reader.js';
import type { NodeSelector } from '../navigator/selector.js';
import type { XMLNodeIn } from '../navigator/xml-node.js';
import type { WriterOptions } from '../options/writer-options.js';
import type { XMLPath } from '../path/path.js';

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

/** A node of a tree that is no element, as an XPath finds it. */
export interface XMLNode extends XMLNodeIn<XMLTreeElement> {}

type Child = XMLElement | string;
type ReadChildren = (XMLTreeElement | string)[];
type Walks = typeof Symbol.iterator | 'at' | 'entries' | 'flatMap' | 'forEach' | 'map' | 'pop' | 'shift' | 'values';
type AsRead<Found> = Found extends string ? Found : Found & XMLTreeElement;

/** An array that takes any `XMLElement`, and gives `XMLTreeElement`s to what walks it, so that a walk keeps one type. */
export type XMLTreeChildren = Pick<ReadChildren, Walks & keyof ReadChildren> & {
  filter<Found extends Child>(test: (child: Child, index: number) => child is Found): AsRead<Found>[];
  find<Found extends Child>(test: (child: Child, index: number) => child is Found): AsRead<Found> | undefined;
} & Child[];

/** An element that was read. What it adds to `XMLElement` is not enumerable, so logs and JSON show only content. */
export interface XMLTreeElement extends XMLElement {
  readonly children: XMLTreeChildren;
  /** The children that are elements, as a new array. */
  readonly elements: XMLTreeElement[];
  /** The element that it was read in. Those around a match on a stream have their attributes, and no content. */
  readonly parent: XMLTreeElement | undefined;
  /** Where its start tag begins. */
  readonly location: ReaderLocation;
  /** Its `children` as XML, without the declarations that they inherit. */
  readonly innerXML: string;
  /** The first match of a path, or `undefined`. A relative path starts here. */
  find(path: XMLPath | NodeSelector): XMLTreeElement | undefined;
  /** The first match of a path. If there is none, throws `not-found`. */
  get(path: XMLPath | NodeSelector): XMLTreeElement;
  /** All matches of a path, in document order. */
  findAll(path: XMLPath | NodeSelector): XMLTreeElement[];
  /** The value of the attribute with this qualified name, or `null`. */
  getAttributeValue(name: string): string | null;
  /** The value of the attribute with this namespace (`''` for none) and local name, or `null`. */
  getAttributeValue(namespaceURI: string, localName: string): string | null;
  /** The namespace that `prefix` (`''` for the default) had where the element was read, or `null`. */
  getNamespaceURI(prefix: string): string | null;
  /** Its XML, as a writer with these options gives it. */
  toString(options?: WriterOptions): string;
}
