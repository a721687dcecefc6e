import { createReader, XMLError, type XMLStreamWriter } from '../../src/index.js';

/** Writes an instruction, or the XML declaration, whose encoding is that of the source and is not taken over. */
export function writeInstruction(target: string, data: string, writer: XMLStreamWriter): void {
  if (target !== 'xml') {
    writer.writeProcessingInstruction(target, data);
    return;
  }
  const reader = createReader(`<?xml ${data || 'version="1.0"'}?><a/>`);
  reader.next();
  try {
    writer.writeStartDocument({ version: reader.version, standalone: reader.standalone });
  } catch (error) {
    // The writer already has output, of which this document becomes a part.
    if (!(error instanceof XMLError) || error.code !== 'invalid-state') throw error;
  }
}

/** Whether `source` is well-formed content, whatever prefixes and entities the document around it declares. */
export function isContent(source: string): boolean {
  const prefixes = new Set(source.match(/(?<=[<\s])[\p{L}_][\p{L}\p{N}_.-]*(?=:)/gu));
  const declarations = [...prefixes]
    .filter((prefix) => !/^xml(ns)?$/.test(prefix))
    .map((prefix, index) => ` xmlns:${prefix}="urn:${index}"`);
  try {
    // With an external subset, any entity may be declared.
    const reader = createReader(`<!DOCTYPE a SYSTEM "a"><a${declarations.join('')}>${source}</a>`);
    while (reader.hasNext()) reader.next();
    return true;
  } catch (error) {
    if (error instanceof XMLError && error.code === 'not-well-formed') return false;
    throw error;
  }
}
