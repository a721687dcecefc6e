import { XMLError, type XMLStreamWriter } from '../../src/index.js';

/** Which references a parser has left in the strings of its result. */
export type Undecoded = 'none' | 'numeric' | 'all';

const NUMERIC = /&#(x[\da-fA-F]+|\d+);/g;
const NUMERIC_OR_PREDEFINED = /&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g;
const DECLARED = /&(?!(?:amp|lt|gt|quot|apos);)([_\p{L}][-._·\p{L}\p{M}\p{N}]*);/u;
const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** `Char` of XML 1.0 §2.2. */
const LEGAL = /[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** Whether `text` may be more than the characters that it holds. */
export function hasReferences(text: string, undecoded: Undecoded): boolean {
  return undecoded !== 'none' && text.includes(undecoded === 'all' ? '&' : '&#');
}

/** Writes text, and gives `entity` the name of each entity that only a DTD can declare. A stray `&` is text. */
export function writeUndecoded(
  text: string,
  undecoded: Undecoded,
  writer: XMLStreamWriter,
  entity: (name: string) => unknown = (name) => writer.writeEntityRef(name),
): void {
  if (undecoded !== 'all') writer.writeCharacters(decode(text, undecoded, writer));
  // Only unmarked CDATA or the user can have put a "<" in undecoded text, and neither holds references.
  else if (!text.includes('&') || text.includes('<')) writer.writeCharacters(text);
  else {
    for (const [index, part] of text.split(DECLARED).entries()) {
      if (index % 2 === 1) entity(part);
      else if (part !== '') writer.writeCharacters(decode(part, undecoded, writer));
    }
  }
}

/** Writes an attribute from the string that a parser gave for it. */
export function writeUndecodedAttribute(
  name: string,
  text: string,
  undecoded: Undecoded,
  writer: XMLStreamWriter,
): void {
  const entity = undecoded === 'all' && DECLARED.exec(text);
  if (entity) {
    const problem = `The attribute ${JSON.stringify(name)} refers to ${entity[0]}, which was not expanded`;
    throw new XMLError('undeclared-entity', problem, 'Read the document with createReader, which applies its DTD.');
  }
  // Neither parser turns the tabs and line breaks of the source into spaces (XML 1.0 §3.3.3).
  const normalized = undecoded === 'all' ? text.replace(/\r\n|[\t\n\r]/g, ' ') : text;
  writer.writeAttribute(name, decode(normalized, undecoded, writer));
}

/** The source of a pseudo-attribute, for an instruction that a parser has split into them. */
export function pseudoAttribute(name: string, text: string, undecoded: Undecoded): string {
  const ampersands = undecoded === 'numeric' ? /&(?!#\w+;)/g : /&/g;
  const source = undecoded === 'all' ? text : text.replace(ampersands, '&amp;').replaceAll('<', '&lt;');
  return `${name}="${source.replaceAll('"', '&quot;')}"`;
}

function decode(text: string, undecoded: Undecoded, writer: XMLStreamWriter): string {
  if (!hasReferences(text, undecoded)) return text;
  const pattern = undecoded === 'all' ? NUMERIC_OR_PREDEFINED : NUMERIC;
  return text.replace(pattern, (whole, digits: string | undefined, name: string) => {
    if (digits === undefined) return PREDEFINED[name];
    const codePoint = Number(`0${digits}`);
    if (codePoint > 0x10ffff) return whole;
    const character = String.fromCodePoint(codePoint);
    // Where "&amp;" is decoded, only "&amp;#1;" can have given "&#1;", since XML 1.0 has no such character.
    const wasText = undecoded === 'numeric' && !LEGAL.test(character) && writer.getProperty('version') !== '1.1';
    return wasText ? whole : character;
  });
}
