import type { Charset } from '../../encoding/charset.js';
import { describeCodePoint, XMLError } from '../../errors/errors.js';
import { ILLEGAL } from '../../syntax/characters.js';
import { HTML_ENTITIES } from '../../syntax/html-entities.js';
import { ATTRIBUTE_ESCAPES, Dialect, type EscapeRule, escaping, TEXT_ESCAPES } from '../dialect.js';
import type { Syntax } from './elements.js';

let references: Map<number, string> | undefined;

/** The reference that every version of HTML reads as `codePoint`, if that is beyond ASCII and has a name. */
export function namedReference(codePoint: number): string | undefined {
  references ??= new Map(Object.entries(HTML_ENTITIES).map(([name, text]) => [text.charCodeAt(0), `&${name};`]));
  const reference = codePoint > 0x7f ? references.get(codePoint) : undefined;
  // Today's HTML gives these two names to other characters.
  return reference === '&lang;' || reference === '&rang;' ? undefined : reference;
}

/**
 * Throws for a C1 control, unless the charset is one of Unicode. An HTML parser reads both its reference and its
 * byte in ISO-8859-1 as a character of windows-1252 (HTML §13.2.5.80).
 */
export function checkControls(text: string, charset: Charset, syntax: Syntax): void {
  // Under the auto method, the writer has checked by the rules of XML, which may be those of 1.1.
  const illegal = syntax === 'html' ? ILLEGAL['1.0'].indexIn(text) : -1;
  if (illegal >= 0) {
    const problem = `${describeCodePoint(text.charCodeAt(illegal))} is not allowed in HTML`;
    throw new XMLError('invalid-character', problem, 'Remove it.', { index: illegal });
  }
  const index = charset.isUnicode ? -1 : text.search(/[\x80-\x9f]/);
  if (index < 0) return;
  const problem = `HTML in ${charset.name} cannot hold ${describeCodePoint(text.charCodeAt(index))}`;
  throw new XMLError('unencodable', problem, 'Leave it out, or write UTF-8.', { index });
}

function createDialect(usesNames: boolean): Dialect {
  const rule =
    (asInXML: EscapeRule): EscapeRule =>
    (codePoint, charset) => {
      if (codePoint >= 0x80 && codePoint <= 0x9f && !charset.isUnicode) return null;
      return (usesNames && namedReference(codePoint)) || asInXML(codePoint, charset);
    };
  return new Dialect(rule(escaping(TEXT_ESCAPES)), rule(escaping(ATTRIBUTE_ESCAPES)));
}

/** The escapes of HTML and XHTML. */
export const HTML_DIALECT = createDialect(false);
/** The same, with the names of HTML 4. */
export const NAMED_DIALECT = createDialect(true);
