/** A name in a namespace. Without a `prefix`, the writer chooses one. */
export interface ExpandedName {
  namespaceURI: string;
  localName: string;
  prefix?: string | undefined;
}

/** A name as typed (`'a'`, `'p:a'`), or by its namespace. */
export type Name = string | ExpandedName;

// XML 1.0 (fifth edition) §2.3, without the colon. XML 1.1 has the same ranges.
const START =
  'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const LATER = '\\-.0-9\\xb7\\u0300-\\u036f\\u203f\\u2040';

/** The characters of a name without a colon, as the inside of a character class. Needs the `u` flag. */
export const NAME_CHARACTERS = START + LATER;
/** A name without a colon, as the source of a pattern. Needs the `u` flag. */
export const NC_NAME = `[${START}][${NAME_CHARACTERS}]*`;
/** A name with an optional prefix, as the source of a pattern. Needs the `u` flag. */
export const QUALIFIED_NAME = `${NC_NAME}(?::${NC_NAME})?`;

/** It looks for a fault, since a pattern that matches a whole name runs out of stack on millions of characters. */
const NC_NAME_FAULT = new RegExp(`^[^${START}]|[^${NAME_CHARACTERS}]`, 'u');

/** Whether `text` is a name without a colon (Namespaces in XML §3). */
export function isNCName(text: string): boolean {
  return text !== '' && !NC_NAME_FAULT.test(text);
}

/** Whether `text` is a name with at most one prefix (Namespaces in XML §4). */
export function isQualifiedName(text: string): boolean {
  const colon = text.indexOf(':');
  return (colon < 0 || isNCName(text.slice(0, colon))) && isNCName(text.slice(colon + 1));
}

/** Whether `target` is `xml` in any case, which no processing instruction may have (XML 1.0 §2.6). */
export function isReservedTarget(target: string): boolean {
  return target.length === 3 && target.toLowerCase() === 'xml';
}

/** Whether `value` has the members of a `Name`. */
export function isName(value: unknown): value is Name {
  if (typeof value === 'string') return true;
  const name = value as Partial<ExpandedName> | null | undefined;
  return typeof name?.namespaceURI === 'string' && typeof name.localName === 'string';
}

/** Whether `wanted` names an element: a string by its name as written, an object by namespace and local name. */
export function matchesName(wanted: Name, element: ExpandedName & { name: string }): boolean {
  return typeof wanted === 'string'
    ? wanted === element.name
    : wanted.localName === element.localName && wanted.namespaceURI === element.namespaceURI;
}
