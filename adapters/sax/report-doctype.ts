import { createReader, type Doctype, type DTDDeclaration, type ReaderDoctype, XMLError } from '../../src/index.js';
import type { SAXHandler } from './handlers.js';

/** Reads the text of a DOCTYPE, for sources that give no more than that. */
export function readDoctype(markup: string, version: string | null | undefined): ReaderDoctype {
  const reader = createReader(`<?xml version="${version ?? '1.0'}"?>${markup}`);
  while (reader.next() !== 'doctype');
  return reader.doctype as ReaderDoctype;
}

/** Reports a DOCTYPE from `startDTD` to `endDTD`. */
export function reportDoctype(doctype: Doctype & Partial<ReaderDoctype>, handler: SAXHandler): void {
  handler.startDTD?.(doctype.name, doctype.publicId ?? null, doctype.systemId ?? null);
  for (const declaration of doctype.declarations ?? []) reportDeclaration(declaration, handler);
  handler.endDTD?.();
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
      const { value, publicId = null, systemId = '', notationName } = item;
      const name = item.isParameter ? `%${item.name}` : item.name;
      if (value !== undefined) handler.internalEntityDecl?.(name, value);
      else if (notationName === undefined) handler.externalEntityDecl?.(name, publicId, systemId);
      else handler.unparsedEntityDecl?.(name, publicId, systemId, notationName);
      break;
    }
    case 'notation':
      handler.notationDecl?.(item.name, item.publicId ?? null, item.systemId ?? null);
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
