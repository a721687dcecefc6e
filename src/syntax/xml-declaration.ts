import { detach } from '../engine/strings.js';
import type { XMLVersion } from './characters.js';

/** An XML declaration that was read. */
export interface Declaration {
  /** Its source, or `''` where the document has none. */
  readonly text: string;
  readonly version: XMLVersion;
  readonly encoding: string | undefined;
  readonly standalone: boolean | undefined;
}

/** What holds for a document without a declaration. */
export const NO_DECLARATION: Declaration = { text: '', version: '1.0', encoding: undefined, standalone: undefined };

const LONGEST_REMEMBERED = 128;
const SPACE = '[ \\t\\r\\n]';
const part = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?<${name}Quote>["'])(?<${name}>${value})\\k<${name}Quote>`;

// XML 1.0 §2.8. Any 1.x that is not 1.1 is read as 1.0.
const DECLARATION = new RegExp(
  `^<\\?xml${part('version', '1\\.[0-9]+')}(?:${part('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${part('standalone', 'yes|no')})?${SPACE}*\\?>`,
);

/** Most documents start as the one before did. To spare the match gains 9% on the benchmark's `documents`, `UBL`. */
let last: Declaration | undefined;

/** The declaration at the start of `text`, if there is a well-formed one. */
export function parseDeclaration(text: string): Declaration | undefined {
  if (last && text.startsWith(last.text)) return last;
  const match = DECLARATION.exec(text);
  if (!match?.groups) return undefined;
  const { version, encoding, standalone } = match.groups;
  const declaration: Declaration = {
    text: detach(match[0]),
    version: version === '1.1' ? '1.1' : '1.0',
    encoding: encoding && detach(encoding),
    standalone: standalone === undefined ? undefined : standalone === 'yes',
  };
  if (match[0].length <= LONGEST_REMEMBERED) last = declaration;
  return declaration;
}
