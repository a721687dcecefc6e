import { type Doctype, type StartDocumentOptions, XMLError, type XMLStreamWriter } from '../../src/index.js';

/** What an XML declaration says about its source. */
export type SourceDeclaration = Readonly<StartDocumentOptions>;

/** What these pseudo-attributes mean. */
export function declarationFrom(given: Readonly<Partial<Record<keyof SourceDeclaration, string>>>): SourceDeclaration {
  const { version, encoding, standalone } = given;
  return {
    version: version === '1.1' ? '1.1' : '1.0',
    encoding,
    standalone: standalone === 'yes' || standalone === 'no' ? standalone === 'yes' : undefined,
  };
}

/** Reads the data of an `xml` instruction, which is how most parsers report the declaration. */
export function readDeclaration(data: string): SourceDeclaration {
  const pairs = data.matchAll(/(version|encoding|standalone)\s*=\s*["']([^"']*)/g);
  return declarationFrom(Object.fromEntries(Array.from(pairs, ([, name, value]) => [name, value])));
}

/** Writes the declaration of a source, with the writer's own encoding, unless the source is to be a part of its output. */
export function writeDeclaration({ version, standalone }: SourceDeclaration, writer: XMLStreamWriter): void {
  try {
    if (isAtTop(writer)) writer.writeStartDocument({ version, standalone });
  } catch (error) {
    // The writer already has output. It may be a user's wrapper, which can tell that in no other way.
    if (!(error instanceof XMLError && error.code === 'invalid-state')) throw error;
  }
}

/** Writes an instruction, or the declaration that a parser took for one. */
export function writeInstruction(target: string, data: string, writer: XMLStreamWriter): void {
  if (target === 'xml') writeDeclaration(readDeclaration(data), writer);
  else writer.writeProcessingInstruction(target, data);
}

/** Writes the DOCTYPE at the start of a source. As in `copyAll`, it is left out of an open element or a fragment. */
export function writeDoctype(doctype: string | Doctype, writer: XMLStreamWriter): void {
  if (isAtTop(writer)) writer.writeDTD(doctype);
}

function isAtTop(writer: XMLStreamWriter): boolean {
  return writer.depth === 0 && !writer.getProperty('fragment');
}
