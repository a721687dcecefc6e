import { type ResolvedName, XMLNS_NAMESPACE } from '../../src/index.js';
import type { SAXAttribute, SAXHandler } from './handlers.js';

/** A prefix and the namespace that an element declares for it. */
export interface Mapping {
  readonly prefix: string;
  readonly uri: string;
}

/** Reports the start of an element, after its mappings. */
export function reportStart(
  name: ResolvedName,
  mappings: readonly Mapping[],
  attributes: readonly SAXAttribute[],
  handler: SAXHandler,
): void {
  for (const { prefix, uri } of mappings) handler.startPrefixMapping?.(prefix, uri);
  handler.startElement?.(name.namespaceURI, name.localName, name.name, attributes);
}

/** Reports the end of an element, and then that of its mappings. */
export function reportEnd(name: ResolvedName, mappings: readonly Mapping[], handler: SAXHandler): void {
  handler.endElement?.(name.namespaceURI, name.localName, name.name);
  for (const { prefix } of mappings) handler.endPrefixMapping?.(prefix);
}

/** Reports a whole CDATA section. */
export function reportCData(text: string, handler: SAXHandler): void {
  handler.startCDATA?.();
  if (text !== '') handler.characters?.(text);
  handler.endCDATA?.();
}

/** Reports a reference: as its text between the bounds of the entity, or, where that is not known, as skipped. */
export function reportReference(name: string, text: string | undefined, handler: SAXHandler): void {
  if (text === undefined) {
    handler.skippedEntity?.(name);
    return;
  }
  handler.startEntity?.(name);
  if (text !== '') handler.characters?.(text);
  handler.endEntity?.(name);
}

/** A mapping as the attribute that declares it. */
export function declarationOf({ prefix, uri }: Mapping): SAXAttribute {
  return {
    uri: XMLNS_NAMESPACE,
    localName: prefix || 'xmlns',
    qName: prefix ? `xmlns:${prefix}` : 'xmlns',
    value: uri,
  };
}
