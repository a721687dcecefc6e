import { parse } from 'txml/txml';
import { XMLError, type XMLStreamWriter } from '../../src/index.js';

/** The references that txml cannot decode: to any entity but the five predefined ones. */
const ENTITY_REFERENCE = /&(?!(?:amp|lt|gt|quot|apos);)([\p{L}_][\p{L}\p{M}\p{N}_.-]*);/u;

/** A document without its mark, and with the line ends of its version as line feeds (XML 1.1 §2.11). */
export function normalizeDocument(text: string): string {
  const isVersion11 = /^\ufeff?<\?xml\s+version\s*=\s*["']1\.1/.test(text);
  return text.replace(/^\ufeff/, '').replace(isVersion11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g, '\n');
}

/** Writes text that still stands as it did in the source. A stray `&` is text. */
export function writeSourceText(source: string, writer: XMLStreamWriter): void {
  const text = source.replace(/\r\n?/g, '\n');
  // Only CDATA, which txml does not mark, or the user can have put a "<" here, and neither holds references.
  if (!text.includes('&') || text.includes('<')) {
    writer.writeCharacters(text);
    return;
  }
  text.split(ENTITY_REFERENCE).forEach((part, index) => {
    if (index % 2 === 0) writer.writeCharacters(decode(part));
    else writer.writeEntityRef(part);
  });
}

/** The value of an attribute that still stands as it did in the source (XML 1.0 §3.3.3). */
export function sourceValue(name: string, source: string): string {
  const text = source.replace(/\r\n|[\t\n\r]/g, ' ');
  const reference = ENTITY_REFERENCE.exec(text)?.[0];
  if (!reference) return text.split('<').map(decode).join('<');
  const problem = `txml does not expand ${reference} in the attribute ${JSON.stringify(name)}`;
  throw new XMLError('undeclared-entity', problem, 'Read this document with createReader, which applies its DTD.');
}

/** `text` has no `<`, so txml takes it for one run of text. */
function decode(text: string): string {
  return text.includes('&') ? (parse(text, { decodeEntities: true, keepWhitespace: true })[0] as string) : text;
}
