export type { ElementTarget, XMLElement, XMLNode, XMLTreeChildren, XMLTreeElement } from '../elements/xml-element.js';
export type { NodeSelector } from '../navigator/selector.js';
export type { XMLPath } from '../path/path.js';
export { type CanonicalizeOptions, canonicalize } from './canonicalize.js';
export { parseXML, type TreeOptions } from './parse-xml.js';
export { readElements } from './read-elements.js';
