import type { StartTag } from '../../contracts/emitter.js';
import type { Layout } from '../../wrappers/indenter.js';
import { attributeOf } from './attributes.js';
import { BLOCKS, contentOf, KEEPS_WHITESPACE, METADATA, parsedName, type Syntax, TABLE_PARTS } from './elements.js';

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
    // Whitespace in `<p><!--c--></p>` would keep the selector `:empty` from matching. A head gets a `meta`.
    needsChildElement: (tag) => parsedName(tag, syntax) !== 'head',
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
