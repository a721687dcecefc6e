import { createReader, XMLError } from '../../src/index.js';

/** The source is in memory already, and declares no entity. */
const NO_LIMITS = { depth: Infinity, attributes: Infinity, tokenLength: Infinity };

/** Whether `source` is well-formed content, whatever prefixes and entities the document around it declares. */
export function isContent(source: string): boolean {
  const prefixes = new Set(source.match(/(?<=[<\s])[\p{L}_][\p{L}\p{N}_.-]*(?=:)/gu));
  const declarations = [...prefixes]
    .filter((prefix) => !/^xml(ns)?$/.test(prefix))
    .map((prefix, index) => ` xmlns:${prefix}="urn:${index}"`);
  try {
    // With an external subset, any entity may be declared.
    const reader = createReader(`<!DOCTYPE a SYSTEM "a"><a${declarations.join('')}>${source}</a>`, {
      limits: NO_LIMITS,
    });
    while (reader.hasNext()) reader.next();
    return true;
  } catch (error) {
    if (error instanceof XMLError && error.code === 'not-well-formed') return false;
    throw error;
  }
}
