// Every element that the html and xhtml methods treat specially is named here, in lower case.

import { htmlVoidElements } from 'html-void-elements';
import type { StartTag } from '../../contracts/emitter.js';

/** The namespace of HTML elements in XML and in the DOM. */
export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
/** The namespaces of SVG and MathML. */
export const FOREIGN_NAMESPACES = ['http://www.w3.org/2000/svg', 'http://www.w3.org/1998/Math/MathML'];

/** HTML or XHTML: the two ways to serialize a page. */
export type Syntax = 'html' | 'xhtml';

/** What an HTML element can hold (HTML §13.1.2). In escapable text, a parser reads references but no tags. */
export type HTMLContentModel = 'anything' | 'nothing' | 'raw text' | 'escapable text';

/** The names in a list with spaces between them. */
export function namesIn(list: string): ReadonlySet<string> {
  return new Set(list.split(' '));
}

// Parsers have stopped treating `command` as void.
const VOID = new Set(htmlVoidElements.filter((name) => name !== 'command'));
const RAW_TEXT = namesIn('script style xmp iframe noembed noframes plaintext');
const ESCAPABLE_TEXT = namesIn('title textarea');
/** The elements that change how a parser reads their content, or that a method adds to. */
const CHANGES_STATE = namesIn('html head frameset noscript svg math');

/** The elements in which a parser skips a leading line break (HTML §13.1.2.5). */
export const SKIPS_LINE_BREAK = namesIn('pre textarea listing');
/** The elements that belong in a `table`. */
export const TABLE_PARTS = namesIn('caption colgroup col thead tbody tfoot tr td th');
/** The start tags that end `svg` and `math` (HTML §13.2.6.5). */
export const ENDS_FOREIGN_CONTENT = namesIn(
  'b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li listing menu meta ' +
    'nobr ol p pre ruby s small span strong strike sub sup table tt u ul var',
);
/** The foreign elements whose children are HTML (HTML §13.2.6). `annotation-xml` can be one by its attribute. */
export const INTEGRATION_POINTS = { svg: namesIn('foreignobject desc title'), math: namesIn('mi mn mo ms mtext') };
/** The elements that stay MathML in an integration point. */
export const GLYPHS = namesIn('mglyph malignmark');
/** The elements that a browser does not show, and a `head` can hold. */
export const METADATA = namesIn('base link meta script style template title');
/** The other elements that the default style sheet keeps out of lines of text (HTML §15.3). */
export const BLOCKS = namesIn(
  'address article aside blockquote body center dd details dialog dir div dl dt fieldset figcaption figure footer ' +
    'form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li listing main menu nav noframes ol ' +
    'optgroup option p pre search section summary table ul xmp',
);
/** The elements whose whitespace can show. The content of a template may end up anywhere. */
export const KEEPS_WHITESPACE = namesIn('pre listing svg math template');

/** What the HTML element of this name can hold. */
export function contentOf(name: string): HTMLContentModel {
  if (VOID.has(name)) return 'nothing';
  if (RAW_TEXT.has(name)) return 'raw text';
  return ESCAPABLE_TEXT.has(name) ? 'escapable text' : 'anything';
}

/** Whether an element of this name is written and read as in XML, but for its end tag. */
export function isOrdinaryElement(name: string): boolean {
  return contentOf(name) === 'anything' && !CHANGES_STATE.has(name) && !SKIPS_LINE_BREAK.has(name);
}

/** A name as an HTML parser reads it. Only ASCII has case there. */
export function foldCase(name: string): string {
  return /[A-Z]/.test(name) ? name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : name;
}

/** Whether an element is in the namespace of SVG or MathML. */
export function isForeign({ namespaceURI }: StartTag): boolean {
  return FOREIGN_NAMESPACES.includes(namespaceURI);
}

/** The name to write. HTML knows its own elements, and those of SVG and MathML, only without a prefix (§13.3). */
export function serializedName(tag: StartTag, syntax: Syntax): string {
  return syntax === 'html' && (tag.namespaceURI === XHTML_NAMESPACE || isForeign(tag)) ? tag.localName : tag.name;
}

/** The name that an HTML parser will read. */
export function parsedName(tag: StartTag, syntax: Syntax): string {
  return foldCase(serializedName(tag, syntax));
}
