import type { StartTag } from '../../contracts/emitter.js';
import type { Layout } from '../method.js';
import { attributeOf, contentOf, namesIn, parsedName, type Syntax, TABLE_PARTS } from './elements.js';

/** The elements that a browser does not show, and a `head` can hold. */
const METADATA = namesIn('base link meta script style template title');

/** The other elements that the default style sheet keeps out of lines of text (HTML §15.3). */
const BLOCKS = namesIn(
  'address article aside blockquote body center dd details dialog dir div dl dt fieldset figcaption figure footer ' +
    'form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li listing main menu nav noframes ol ' +
    'optgroup option p pre search section summary table ul xmp',
);

/** A template's content may end up anywhere. */
const KEEPS_WHITESPACE = namesIn('pre listing svg math template');

/** Whether any change to the whitespace in an element, read as `name`, could show. */
export function keepsWhitespace(name: string, tag: StartTag): boolean {
  return KEEPS_WHITESPACE.has(name) || contentOf(name) !== 'anything' || hasStyle(tag, /white-space/i);
}

/** Allows whitespace only between blocks, in a block. Of style sheets it knows only `style` attributes. */
export function createHTMLLayout(syntax: Syntax): Layout {
  // A `noscript` is inline, except among the metadata at the start of a `head`.
  let isInHead = false;
  const isBlock = (name: string, tag: StartTag): boolean =>
    (BLOCKS.has(name) || TABLE_PARTS.has(name) || METADATA.has(name)) &&
    !hasStyle(tag, /display\s*:(?!\s*(block|flex|grid|none)\s*(;|!|$))/i);
  return {
    hasDeclaration: syntax === 'xhtml',
    isBlock(tag) {
      const name = parsedName(tag, syntax);
      return isBlock(name, tag) || (isInHead && name === 'noscript');
    },
    canIndentInside(tag) {
      const name = parsedName(tag, syntax);
      if (!METADATA.has(name) && name !== 'noscript') isInHead = name === 'head';
      return isBlock(name, tag) && !keepsWhitespace(name, tag);
    },
  };
}

function hasStyle(tag: StartTag, declaration: RegExp): boolean {
  return declaration.test(attributeOf(tag, 'style') ?? '');
}
