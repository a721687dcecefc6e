import { traitsOf } from '../contracts/methods.js';
import { XML_SPACE } from '../syntax/xml-space.js';
import { declarationName } from './bindings.js';
import { joinBases } from './xml-base.js';

/** The calls of a writer that this file makes. A target with only `writeAttribute` is taken to write XML. */
export interface InheritanceTarget {
  readonly depth?: number;
  getProperty?(name: string): unknown;
  setPrefix?(prefix: string, namespaceURI: string): unknown;
  writeAttribute(name: string, value: string): unknown;
}

/** Pairs of a name and a value. */
export type Pairs = Iterable<readonly [string, string]>;

/** The attributes that bear on those such as `xml:lang`, by their qualified names. */
export interface XMLAttributes {
  /** Those of the ancestors, from the outermost on. */
  readonly outer: Pairs;
  /** Those of the element itself. Others may be among them. */
  readonly own: Pairs;
}

const XML_BASE = 'xml:base';

/** Whether `writer` writes a canonical form, for which a tree has to give its comments and instructions too. */
export function isCanonical(writer: InheritanceTarget): boolean {
  return traitsOf(writer.getProperty?.('method')).canonical !== undefined;
}

/**
 * Gives the start tag just written the bindings, from prefix to URI, that its element had from ancestors that are not
 * written. Readers, trees and DOMs all come here and to `inheritXMLAttributes`, so that an element taken out of its
 * document is the same by every route.
 */
export function inheritBindings(writer: InheritanceTarget, bindings: Pairs): void {
  // A value such as `xs:int` may use any binding, but an HTML parser takes a declaration for one more attribute.
  const declaresOnDemand = traitsOf(writer.getProperty?.('method')).isHTML && writer.getProperty?.('repairNamespaces');
  for (const [prefix, uri] of bindings) {
    if (uri === '') continue;
    if (!declaresOnDemand) writer.writeAttribute(declarationName(prefix), uri);
    else if (prefix !== '') writer.setPrefix?.(prefix, uri);
  }
}

/**
 * Gives the start tag just written the attributes such as `xml:lang` that a canonical form inherits (Canonical XML 1.0
 * and 1.1 §2.4). Returns the name of an attribute of the element's own that this has replaced, if there is one.
 */
export function inheritXMLAttributes(writer: InheritanceTarget, list: () => XMLAttributes): string | undefined {
  const standard = traitsOf(writer.getProperty?.('method')).canonical?.standard;
  // Further down, the element is part of another document, whose own attributes apply.
  if (standard === undefined || standard === 'exclusive' || writer.depth !== 1) return undefined;
  const attributes = list();
  const outer = [...attributes.outer];
  const own = new Map(attributes.own);
  for (const [name, value] of new Map(outer)) {
    const isInherited = standard === '1.0' || name === 'xml:lang' || name === XML_SPACE;
    if (isInherited && !own.has(name)) writer.writeAttribute(name, value);
  }
  if (standard === '1.0' || !outer.some(([name]) => name === XML_BASE)) return undefined;
  const base = joinBases([...outer, ...own].filter(([name]) => name === XML_BASE).map(([, value]) => value));
  if (base !== '') writer.writeAttribute(XML_BASE, base);
  return XML_BASE;
}
