import type { StartTag } from '../../contracts/emitter.js';
import { attributeOf, type Content, contentOf, declaresRespelledPrefix, isForeign, TABLE_PARTS } from './elements.js';
import { type NameSet, withName } from './name-set.js';

/** What an HTML parser makes of an open element and those around it. Names are in lower case. */
export interface Place {
  /** `''` at the top level. */
  readonly name: string;
  readonly language: 'html' | 'svg' | 'math';
  readonly content: Content;
  /** Whether its children are HTML: it is HTML itself, or an integration point (HTML §13.2.6). */
  readonly holdsHTML: boolean;
  /** The open elements of SVG and MathML. Unlike the lists below, it can hold any number of names. */
  readonly foreign: NameSet | undefined;
  /** The open elements, each after a `|`, whose content some parser may take for text, to end at their end tag. */
  readonly opaque: string;
  /** Whether the parts of a table have something to belong to, within the innermost `svg` or `math`. */
  readonly isInTable: boolean;
  /** The elements, each after a `|`, because of which a parser may read raw text here as markup. */
  readonly doubt: string;
  /** Whether a prefix in scope may be dropped or changed. */
  readonly respellsPrefixes: boolean;
  /** Whether it is the top level, an `html` there, or a `frameset`. */
  readonly allowsFrameset: boolean;
  /** Whether it is the top level, and has had an `html`. */
  readonly hasPage?: boolean;
}

/** The place outside all elements. */
export const TOP: Place = {
  name: '',
  language: 'html',
  content: 'anything',
  holdsHTML: true,
  foreign: undefined,
  opaque: '',
  isInTable: false,
  doubt: '',
  respellsPrefixes: false,
  allowsFrameset: true,
};

const GLYPH = /^m(glyph|alignmark)$/;

/** Whether a start tag in `parent` is read by the rules of HTML, not those of foreign content. */
export function followsHTMLRules(parent: Place, name: string): boolean {
  if (parent.language !== 'math') return parent.holdsHTML;
  if (parent.name === 'annotation-xml') return parent.holdsHTML || name === 'svg';
  return parent.holdsHTML && !GLYPH.test(name);
}

/** Whether a list such as `Place.opaque` has `name`. */
export function listHas(list: string, name: string): boolean {
  return list !== '' && `${list}|`.includes(`|${name}|`);
}

/** The place inside `tag`, which a parser reads as `name`. */
export function placeInside(parent: Place, name: string, tag: StartTag): Place {
  let { language, foreign, opaque, isInTable, doubt } = parent;
  let content = contentOf(name);
  if (followsHTMLRules(parent, name)) language = name === 'svg' || name === 'math' ? name : 'html';
  // With scripting on, all in a `noscript` is raw text.
  if (name === 'noscript' || (language !== 'html' && content.endsWith('text'))) opaque = including(opaque, name);
  if (language === 'html') {
    isInTable ||= name === 'table' || name === 'template' || TABLE_PARTS.has(name);
    // Parsers ignore most start tags in the first two. The others turn foreign if their parent is ignored.
    if (name === 'select' || name === 'frameset' || (foreign && GLYPH.test(name))) doubt = including(doubt, name);
    if (!foreign && isForeign(tag)) {
      // This may be a fragment that goes into an `svg` or `math`.
      doubt = including(doubt, 'svg');
      if (name === 'image') content = 'anything';
    }
  } else {
    // A misplaced tag of a table ends all that is open in it, foreign elements too.
    if (isInTable) doubt = including(doubt, 'table');
    isInTable = false;
    content = 'anything';
    foreign = withName(foreign, name);
  }
  const holdsHTML = language === 'html' || isIntegrationPoint(language, name, tag);
  const respellsPrefixes = parent.respellsPrefixes || tag.attributes.some(declaresRespelledPrefix);
  const allowsFrameset = parent.allowsFrameset && (name === 'frameset' || (name === 'html' && parent.name === ''));
  return { name, language, content, holdsHTML, foreign, opaque, isInTable, doubt, respellsPrefixes, allowsFrameset };
}

/** `parent` once it has a child of this name. After a `frameset`, or a loose `col`, parsers ignore most tags. */
export function placeAfter<Parent extends Place>(parent: Parent, child: string): Parent {
  // A fragment can go on after a page, which may have held a frameset.
  if (parent.hasPage) return { ...parent, doubt: including(parent.doubt, 'html') };
  if (child === 'html' && parent.name === '') return { ...parent, hasPage: true };
  const isLast = child === 'frameset' || (child === 'col' && (parent.name === '' || parent.name === 'template'));
  return isLast ? { ...parent, doubt: including(parent.doubt, child) } : parent;
}

/** Whether a parser is sure to take the content of this raw-text element for text. */
export function isSurelyRaw({ name, doubt, foreign }: Place): boolean {
  return !doubt || (!foreign && name === (doubt === '|select' ? 'script' : doubt === '|frameset' && 'noframes'));
}

function isIntegrationPoint(language: string, name: string, tag: StartTag): boolean {
  if (language === 'svg') return /^(foreignobject|desc|title)$/.test(name);
  if (name !== 'annotation-xml') return /^m([inos]|text)$/.test(name);
  return /^(text\/html|application\/xhtml\+xml)$/i.test(attributeOf(tag, 'encoding') ?? '');
}

function including(list: string, name: string): string {
  return listHas(list, name) ? list : `${list}|${name}`;
}
