import { replaceEach, TextBuilder } from '../../src/engine/text-builder.js';
import { quote } from '../../src/errors/errors.js';
import { type Value, XMLError, type XMLStreamWriter } from '../../src/index.js';
import { isCharacter, PREDEFINED_ENTITIES } from '../../src/syntax/characters.js';
import { NC_NAME } from '../../src/syntax/names.js';

/** Which references a parser has left in the strings of its result. */
export type Undecoded = 'none' | 'numeric' | 'all';

const REFERENCE = new RegExp(`&(?:#x[\\da-fA-F]+|#\\d+|${NC_NAME});`, 'uy');
const LITERAL_BLANK = /\r\n|[\t\n\r]/g;
const NOT_AS_IT_STANDS = /[&\t\n\r]/;
const TO_ESCAPE = { none: /["<&]/g, numeric: /["<]|&(?!#\w+;)/g, all: /"/g };
const TEXT_REFERENCES: Readonly<Record<string, string>> = { '"': '&quot;', '<': '&lt;', '&': '&amp;' };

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
  const isDecoded = undecoded === 'none' || !NOT_AS_IT_STANDS.test(text);
  writer.writeAttribute(name, isDecoded ? text : decodeAttribute(name, text, undecoded, writer));
}

/** The source of a pseudo-attribute, for an instruction that a parser has split into them. */
export function pseudoAttribute(name: string, text: string, undecoded: Undecoded): string {
  return `${name}="${replaceEach(text, TO_ESCAPE[undecoded], (found) => TEXT_REFERENCES[found])}"`;
}

function hasReferences(text: string, undecoded: Undecoded): boolean {
  if (undecoded === 'numeric') return text.includes('&#');
  // Only unmarked CDATA or the user can have put a "<" in undecoded text, and neither holds references.
  return undecoded === 'all' && text.includes('&') && !text.includes('<');
}

function decodeAttribute(name: string, text: string, undecoded: Undecoded, writer: XMLStreamWriter): string {
  // Neither parser turns the tabs and line breaks of the source into spaces (XML 1.0 §3.3.3). Those that were
  // written as references are still references here.
  return decode(
    replaceEach(text, LITERAL_BLANK, () => ' '),
    undecoded,
    writer,
    (entity) => {
      const problem = `The attribute ${quote(name)} refers to &${entity};, which was not expanded`;
      throw new XMLError('undeclared-entity', problem, 'Read the document with createReader, which applies its DTD.');
    },
  );
}

/** Gives `declared` each entity of a DTD with the decoded text before it, and returns the text after the last. */
function decode(
  text: string,
  undecoded: Undecoded,
  writer: XMLStreamWriter,
  declared: (name: string, before: string) => void,
): string {
  const opening = undecoded === 'all' ? '&' : '&#';
  const decoded = new TextBuilder();
  let done = 0;
  for (let at = text.indexOf(opening); at >= 0; at = text.indexOf(opening, at + 1)) {
    REFERENCE.lastIndex = at;
    if (!REFERENCE.test(text)) continue;
    const end = REFERENCE.lastIndex;
    const name = text.slice(at + 1, end - 1);
    const character = name[0] === '#' ? characterOf(name, undecoded, writer) : PREDEFINED_ENTITIES.get(name);
    decoded.append(text.slice(done, at));
    done = end;
    if (character !== undefined) decoded.append(character);
    else declared(name, decoded.take());
  }
  return decoded.take() + text.slice(done);
}

/** What `#233` or `#xE9` stands for. */
function characterOf(name: string, undecoded: Undecoded, writer: XMLStreamWriter): string {
  const codePoint = Number(`0${name.slice(1)}`);
  if (codePoint > 0x10ffff) return `&${name};`;
  // Where "&amp;" is decoded, only "&amp;#1;" can have given "&#1;", since XML 1.0 has no such character.
  const wasText = undecoded === 'numeric' && !isCharacter(codePoint, '1.0') && writer.getProperty('version') !== '1.1';
  return wasText ? `&${name};` : String.fromCodePoint(codePoint);
}
