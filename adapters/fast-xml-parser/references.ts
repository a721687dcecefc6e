import type { X2jOptions } from 'fast-xml-parser';
import { XMLError, type XMLStreamWriter } from '../../src/index.js';

/** Which references the strings of a result still hold. */
export type Undecoded = 'none' | 'numeric' | 'all';

const NUMERIC = /&#(x[\da-fA-F]+|\d+);/g;
const NUMERIC_OR_PREDEFINED = /&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g;
const DECLARED = /&(?!amp;|lt;|gt;|quot;|apos;)([_\p{L}][-._\p{L}\p{M}\p{N}]*);/u;
const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** What a parser with these options leaves undecoded. A value that comes without any is plain data. */
export function undecodedBy(options: Readonly<X2jOptions> | undefined): Undecoded {
  if (!options) return 'none';
  const { processEntities = true, htmlEntities, entityDecoder } = options;
  const {
    enabled = true,
    allowedTags,
    tagFilter,
  } = typeof processEntities === 'object' ? (processEntities ?? {}) : { enabled: processEntities };
  if (!enabled) return 'all';
  if (allowedTags || tagFilter) {
    const problem = 'With allowedTags or tagFilter, it is not known which strings were decoded';
    throw new XMLError('invalid-option', problem, 'Parse with processEntities true or false.');
  }
  return htmlEntities || entityDecoder ? 'none' : 'numeric';
}

/** Writes text, with a reference for each entity that only a DTD can declare. A stray `&` is text. */
export function writeUndecoded(text: string, undecoded: Undecoded, writer: XMLStreamWriter): void {
  if (undecoded !== 'all') writer.writeCharacters(decode(text, undecoded));
  // Only unmarked CDATA or the user can have put a "<" in undecoded text, and neither holds references.
  else if (text.includes('<')) writer.writeCharacters(text);
  else {
    for (const [index, part] of text.split(DECLARED).entries()) {
      if (index % 2 === 1) writer.writeEntityRef(part);
      else writer.writeCharacters(decode(part, undecoded));
    }
  }
}

/** The value that the string of an attribute stands for. */
export function decodeAttribute(name: string, text: string, undecoded: Undecoded): string {
  if (undecoded !== 'all') return decode(text, undecoded);
  const entity = DECLARED.exec(text);
  if (entity) {
    const problem = `The attribute ${JSON.stringify(name)} refers to ${entity[0]}, which was not expanded`;
    throw new XMLError(
      'undeclared-entity',
      problem,
      'Parse with processEntities, or read the document with createReader.',
    );
  }
  // fast-xml-parser does not turn the tabs and line breaks of the source into spaces (XML 1.0 §3.3.3).
  return decode(text.replace(/[\t\n]/g, ' '), undecoded);
}

function decode(text: string, undecoded: Undecoded): string {
  if (undecoded === 'none' || !text.includes('&')) return text;
  return text.replace(
    undecoded === 'all' ? NUMERIC_OR_PREDEFINED : NUMERIC,
    (whole, digits: string | undefined, name: string) => {
      if (digits === undefined) return PREDEFINED[name];
      const codePoint = Number(`0${digits}`);
      return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
    },
  );
}
