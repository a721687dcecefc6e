import {
  createReader,
  type Doctype,
  type DTDDeclaration,
  type ReaderDoctype,
  type ResolvedName,
  XMLError,
} from '../../src/index.js';
import type { NamespaceBinding } from '../../src/namespaces/bindings.js';
import type { SourceDeclaration } from '../shared/prolog.js';
import type { Locator, SAXAttribute, SAXHandler } from './handlers.js';

/** Reports the start of an element, after its mappings. SAX never reports one for the prefix `xml`. */
export function reportStart(
  name: ResolvedName,
  mappings: readonly NamespaceBinding[],
  attributes: readonly SAXAttribute[],
  handler: SAXHandler,
): void {
  for (const { prefix, uri } of mappings) if (prefix !== 'xml') handler.startPrefixMapping?.(prefix, uri);
  handler.startElement?.(name.namespaceURI, name.localName, name.name, attributes);
}

/** Reports the end of an element, and then that of its mappings. */
export function reportEnd(name: ResolvedName, mappings: readonly NamespaceBinding[], handler: SAXHandler): void {
  handler.endElement?.(name.namespaceURI, name.localName, name.name);
  for (const { prefix } of mappings) if (prefix !== 'xml') handler.endPrefixMapping?.(prefix);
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

/** Reads the text of a DOCTYPE, for sources that give no more than that. */
export function readDoctype(markup: string, version: string | null | undefined): ReaderDoctype {
  const reader = createReader(`<?xml version="${version ?? '1.0'}"?>${markup}`);
  while (reader.next() !== 'doctype');
  return reader.doctype as ReaderDoctype;
}

/** Reports a DOCTYPE from `startDTD` to `endDTD`. */
export function reportDoctype(doctype: Doctype & Partial<ReaderDoctype>, handler: SAXHandler): void {
  handler.startDTD?.(doctype.name, publicIdOf(doctype), doctype.systemId ?? null);
  for (const declaration of doctype.declarations ?? []) reportDeclaration(declaration, handler);
  handler.endDTD?.();
}

/** A public identifier is reported with its blanks normalized (XML 1.0 §4.2.2). */
function publicIdOf({ publicId }: { readonly publicId?: string | undefined }): string | null {
  return publicId?.trim().replace(/[ \r\n]+/g, ' ') ?? null;
}

function reportDeclaration(item: DTDDeclaration, handler: SAXHandler): void {
  switch (item.type) {
    case 'element':
      handler.elementDecl?.(item.name, item.model);
      break;
    case 'attribute':
      if (item.unknownEntity !== undefined && handler.attributeDecl) {
        const problem = `The default of the attribute "${item.name}" needs the text of the entity "${item.unknownEntity}"`;
        throw new XMLError('undeclared-entity', problem, 'Supply it in the option entities of the reader.');
      }
      handler.attributeDecl?.(item.elementName, item.name, item.attributeType, item.mode ?? null, item.value ?? null);
      break;
    case 'entity': {
      const { value, systemId = '', notationName } = item;
      const name = item.isParameter ? `%${item.name}` : item.name;
      if (value !== undefined) handler.internalEntityDecl?.(name, value);
      else if (notationName === undefined) handler.externalEntityDecl?.(name, publicIdOf(item), systemId);
      else handler.unparsedEntityDecl?.(name, publicIdOf(item), systemId, notationName);
      break;
    }
    case 'notation':
      handler.notationDecl?.(item.name, publicIdOf(item), item.systemId ?? null);
      break;
    case 'comment':
      handler.comment?.(item.text);
      break;
    case 'processingInstruction':
      handler.processingInstruction?.(item.target, item.data);
      break;
    case 'skippedEntity':
      handler.skippedEntity?.(`%${item.name}`);
  }
}

/** A locator for a source without identifiers. It looks at `location` and `declaration` each time that it is asked. */
export function createLocator(
  location: () => { line: number; column: number },
  declaration: SourceDeclaration,
): Locator {
  return {
    getLineNumber: () => location().line,
    getColumnNumber: () => location().column,
    getPublicId: () => null,
    getSystemId: () => null,
    getXMLVersion: () => declaration.version ?? '1.0',
    getEncoding: () => declaration.encoding ?? null,
    getStandalone: () => declaration.standalone,
  };
}
