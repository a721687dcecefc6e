import { type Value, XMLError, type XMLStreamWriter } from '../../src/index.js';

/** Which references a parser has left in the strings of its result. */
export type Undecoded = 'none' | 'numeric' | 'all';

// NameStartChar and NameChar of XML 1.0 §2.3, without the colon, which no entity has in its name.
const NAME_START = String.raw`A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;
const NAME = String.raw`[${NAME_START}][-.\d\xb7\u0300-\u036f\u203f\u2040${NAME_START}]*`;
const REFERENCE = new RegExp(String.raw`&(?:#x[\da-fA-F]+|#\d+|${NAME});`, 'uy');
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
/** `Char` of XML 1.0 §2.2. */
const LEGAL = /[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const LITERAL_BLANK = /\r\n|[\t\n\r]/g;
const NOT_AS_IT_STANDS = /[&\t\n\r]/;

/** Writes text. `entity` writes a reference to an entity that only a DTD can declare. A stray `&` is text. */
export function writeUndecoded(
  text: string,
  undecoded: Undecoded,
  writer: XMLStreamWriter,
  entity?: (name: string) => void,
): void {
  if (!hasReferences(text, undecoded)) writer.writeCharacters(text);
  else {
    const rest = decode(text, undecoded, writer, (name, before) => {
      writer.writeCharacters(before);
      if (entity) entity(name);
      else writer.writeEntityRef(name);
    });
    writer.writeCharacters(rest);
  }
}

/** Writes an element that holds only what a parser gave for its text. */
export function writeUndecodedElement(name: string, value: Value, undecoded: Undecoded, writer: XMLStreamWriter): void {
  if (typeof value !== 'string' || !hasReferences(value, undecoded)) writer.writeElement(name, value);
  else {
    writeUndecoded(value, undecoded, writer.writeStartElement(name));
    writer.writeEndElement();
  }
}

/** Writes an attribute from the string that a parser gave for it. */
export function writeUndecodedAttribute(
  name: string,
  text: string,
  undecoded: Undecoded,
  writer: XMLStreamWriter,
): void {
  const isDecoded = undecoded === 'all' ? !NOT_AS_IT_STANDS.test(text) : !hasReferences(text, undecoded);
  writer.writeAttribute(name, isDecoded ? text : decodeAttribute(name, text, undecoded, writer));
}

/** The source of a pseudo-attribute, for an instruction that a parser has split into them. */
export function pseudoAttribute(name: string, text: string, undecoded: Undecoded): string {
  const ampersands = undecoded === 'numeric' ? /&(?!#\w+;)/g : /&/g;
  const source = undecoded === 'all' ? text : text.replace(ampersands, '&amp;').replaceAll('<', '&lt;');
  return `${name}="${source.replaceAll('"', '&quot;')}"`;
}

function hasReferences(text: string, undecoded: Undecoded): boolean {
  // A search for one character is the fastest, and "#" is rarer than "&".
  if (undecoded === 'numeric') return text.includes('#') && text.includes('&#');
  // Only unmarked CDATA or the user can have put a "<" in undecoded text, and neither holds references.
  return undecoded === 'all' && text.includes('&') && !text.includes('<');
}

function decodeAttribute(name: string, text: string, undecoded: Undecoded, writer: XMLStreamWriter): string {
  // Neither parser turns the tabs and line breaks of the source into spaces (XML 1.0 §3.3.3).
  return decode(undecoded === 'all' ? text.replace(LITERAL_BLANK, ' ') : text, undecoded, writer, (entity) => {
    const problem = `The attribute ${JSON.stringify(name)} refers to &${entity};, which was not expanded`;
    throw new XMLError('undeclared-entity', problem, 'Read the document with createReader, which applies its DTD.');
  });
}

/** Gives `declared` each entity of a DTD with the decoded text before it, and returns the text after the last. */
function decode(
  text: string,
  undecoded: Undecoded,
  writer: XMLStreamWriter,
  declared: (name: string, before: string) => void,
): string {
  const opening = undecoded === 'all' ? '&' : '&#';
  let decoded = '';
  let done = 0;
  for (let at = text.indexOf(opening); at >= 0; at = text.indexOf(opening, at + 1)) {
    REFERENCE.lastIndex = at;
    if (!REFERENCE.test(text)) continue;
    const end = REFERENCE.lastIndex;
    const name = text.slice(at + 1, end - 1);
    const character = name[0] === '#' ? characterOf(name, undecoded, writer) : PREDEFINED.get(name);
    decoded += text.slice(done, at);
    done = end;
    if (character !== undefined) decoded += character;
    else {
      declared(name, decoded);
      decoded = '';
    }
  }
  return decoded + text.slice(done);
}

/** What `#233` or `#xE9` stands for. */
function characterOf(name: string, undecoded: Undecoded, writer: XMLStreamWriter): string {
  const codePoint = Number(`0${name.slice(1)}`);
  if (codePoint > 0x10ffff) return `&${name};`;
  const character = String.fromCodePoint(codePoint);
  // Where "&amp;" is decoded, only "&amp;#1;" can have given "&#1;", since XML 1.0 has no such character.
  const wasText = undecoded === 'numeric' && !LEGAL.test(character) && writer.getProperty('version') !== '1.1';
  return wasText ? `&${name};` : character;
}
