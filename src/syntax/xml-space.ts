/** The attribute by which a document asks that its whitespace be left alone (XML 1.0 §2.10). */
export const XML_SPACE = 'xml:space';

/** Whether this attribute, by its qualified name, asks for that. A DTD would drop blanks around the value, so they do not count. */
export function asksToPreserveSpace(name: string, value: string): boolean {
  return name === XML_SPACE && value.trim() === 'preserve';
}
