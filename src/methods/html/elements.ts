import { htmlVoidElements } from 'html-void-elements';
import type { StartTag, TagAttribute } from '../../contracts/emitter.js';

/** The namespace of HTML elements in XML and in the DOM. */
export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
const FOREIGN_NAMESPACES = ['http://www.w3.org/2000/svg', 'http://www.w3.org/1998/Math/MathML'];

/** The namespace of `xlink:href`. */
export const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';

/** Whether an attribute declares a prefix that the html method does not write as it is. */
export function declaresRespelledPrefix({ prefix, value }: TagAttribute): boolean {
  return prefix === 'xmlns' && isBuiltInNamespace(value);
}

/** Whether an HTML parser assigns this namespace by itself, with no declaration. */
export function isBuiltInNamespace(uri: string): boolean {
  return [XHTML_NAMESPACE, XLINK_NAMESPACE, ...FOREIGN_NAMESPACES].includes(uri);
}

/** HTML or XHTML: the two ways to spell a page. */
export type Syntax = 'html' | 'xhtml';

/** What an HTML element can hold (HTML §13.1.2). In escapable text, a parser reads references but no tags. */
export type Content = 'anything' | 'nothing' | 'raw text' | 'escapable text';

/** The names in a list with spaces between them. */
export function namesIn(list: string): ReadonlySet<string> {
  return new Set(list.split(' '));
}

// Parsers have stopped treating `command` as void.
const VOID = new Set(htmlVoidElements.filter((name) => name !== 'command'));
const RAW_TEXT = namesIn('script style xmp iframe noembed noframes plaintext');

/** What the HTML element of this lower-case name can hold. */
export function contentOf(name: string): Content {
  if (VOID.has(name)) return 'nothing';
  if (RAW_TEXT.has(name)) return 'raw text';
  return name === 'title' || name === 'textarea' ? 'escapable text' : 'anything';
}

/** The elements in which a parser skips a leading line break (HTML §13.1.2.5). */
export const SKIPS_LINE_BREAK = namesIn('pre textarea listing');

/** The elements that belong in a `table`. */
export const TABLE_PARTS = namesIn('caption colgroup col thead tbody tfoot tr td th');

/** The start tags that end `svg` and `math` (HTML §13.2.6.5). */
export const ENDS_FOREIGN_CONTENT = namesIn(
  'b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li listing menu meta ' +
    'nobr ol p pre ruby s small span strong strike sub sup table tt u ul var',
);

/** A name as an HTML parser reads it. Only ASCII has case there. */
export function foldCase(name: string): string {
  return /[A-Z]/.test(name) ? name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : name;
}

/** Whether an element is in the namespace of SVG or MathML. */
export function isForeign({ namespaceURI }: StartTag): boolean {
  return FOREIGN_NAMESPACES.includes(namespaceURI);
}

/** The name to write. HTML knows its own elements, and those of SVG and MathML, only without a prefix (§13.3). */
export function spelledName(tag: StartTag, syntax: Syntax): string {
  const dropsPrefix = syntax === 'html' && (tag.namespaceURI === XHTML_NAMESPACE || isForeign(tag));
  return dropsPrefix ? tag.localName : tag.name;
}

/** The name that an HTML parser will read. */
export function parsedName(tag: StartTag, syntax: Syntax): string {
  return foldCase(spelledName(tag, syntax));
}

/** The value of the attribute with this lower-case name. */
export function attributeOf(tag: StartTag, name: string): string | undefined {
  return tag.attributes.find((attribute) => foldCase(attribute.name) === name)?.value;
}
