import { declarationName } from './bindings.js';

/** The calls of a writer that `writeInherited` makes. A target with only `writeAttribute` is taken to write XML. */
export interface InheritanceTarget {
  readonly depth?: number;
  getProperty?(name: string): unknown;
  setPrefix?(prefix: string, namespaceURI: string): unknown;
  writeAttribute(name: string, value: string): unknown;
}

/** Pairs of a name and a value, with no name twice. */
type Pairs = Iterable<readonly [string, string]>;

/** Whether `writer` writes a canonical form, for which a tree has to give its comments and instructions too. */
export function isCanonical(writer: InheritanceTarget): boolean {
  const method = writer.getProperty?.('method');
  return typeof method === 'string' && method.includes('c14n');
}

/**
 * Gives the start tag just written what its element had from ancestors that are not written. Readers, trees and DOMs
 * all come here, so that an element taken out of its document is the same by every route.
 *
 * `bindings` go from prefix to URI. `xmlAttributes` gives the nearest value of each attribute such as `xml:lang`, and
 * is called only if the method needs them. Both leave out what the element has itself.
 */
export function writeInherited(writer: InheritanceTarget, bindings: Pairs, xmlAttributes: () => Pairs): void {
  const method = writer.getProperty?.('method');
  // A value such as `xs:int` may use any binding, but an HTML parser takes a declaration for one more attribute.
  const declaresOnDemand = method === 'html' && writer.getProperty?.('repairNamespaces');
  for (const [prefix, uri] of bindings) {
    if (uri === '') continue;
    if (!declaresOnDemand) writer.writeAttribute(declarationName(prefix), uri);
    else if (prefix !== '') writer.setPrefix?.(prefix, uri);
  }
  // Canonical XML 1.0 §2.4. Further down, the element is part of another document, whose own attributes apply.
  if ((method === 'c14n' || method === 'c14n-with-comments') && writer.depth === 1) {
    for (const [name, value] of xmlAttributes()) writer.writeAttribute(name, value);
  }
}
