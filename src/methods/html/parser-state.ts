import type { StartTag } from '../../contracts/emitter.js';
import { attributeOf, declaresImpliedPrefix } from './attributes.js';
import { contentOf, GLYPHS, type HTMLContentModel, INTEGRATION_POINTS, isForeign, TABLE_PARTS } from './elements.js';
import { type NameSet, withName } from './name-set.js';

/** What an HTML parser makes of an open element and those around it. Names are in lower case. */
export interface ParserState {
  /** The name of the element, or `''` at the top level. */
  readonly name: string;
  readonly language: 'html' | 'svg' | 'math';
  readonly content: HTMLContentModel;
  /** Whether its children are HTML: it is HTML itself, or an integration point (HTML §13.2.6). */
  readonly holdsHTML: boolean;
  /** The open elements of SVG and MathML. Unlike the lists below, it can hold any number of names. */
  readonly foreign: NameSet | undefined;
  /** The open elements whose content some parser may take for raw text, which their end tag would end. */
  readonly maybeRaw: readonly string[];
  /** The elements because of which a parser may read raw text here as markup. */
  readonly hazards: readonly string[];
  /** Whether the parts of a table have something to belong to, within the innermost `svg` or `math`. */
  readonly isInTable: boolean;
  /** Whether a prefix in scope may be dropped or changed. */
  readonly changesPrefixes: boolean;
  /** Whether it is the top level, an `html` there, or a `frameset`. */
  readonly allowsFrameset: boolean;
  /** Whether it is the top level, and has had an `html`. */
  readonly hasPage?: boolean;
}

/** The state outside all elements. */
export const TOP: ParserState = {
  name: '',
  language: 'html',
  content: 'anything',
  holdsHTML: true,
  foreign: undefined,
  maybeRaw: [],
  hazards: [],
  isInTable: false,
  changesPrefixes: false,
  allowsFrameset: true,
};

/** Whether a start tag in `parent` is read by the rules of HTML, not those of foreign content. */
export function followsHTMLRules(parent: ParserState, name: string): boolean {
  if (parent.language !== 'math') return parent.holdsHTML;
  if (parent.name === 'annotation-xml') return parent.holdsHTML || name === 'svg';
  return parent.holdsHTML && !GLYPHS.has(name);
}

/** The state inside `tag`, which a parser reads as `name`. */
export function stateInside(parent: ParserState, name: string, tag: StartTag): ParserState {
  let { language, foreign, maybeRaw, hazards, isInTable } = parent;
  let content = contentOf(name);
  if (followsHTMLRules(parent, name)) language = name === 'svg' || name === 'math' ? name : 'html';
  // With scripting on, all in a `noscript` is raw text.
  if (name === 'noscript' || (language !== 'html' && content.endsWith('text'))) maybeRaw = including(maybeRaw, name);
  if (language === 'html') {
    isInTable ||= name === 'table' || name === 'template' || TABLE_PARTS.has(name);
    // Parsers ignore most start tags in the first two. A glyph turns foreign if its parent is ignored.
    if (name === 'select' || name === 'frameset' || (foreign && GLYPHS.has(name))) hazards = including(hazards, name);
    if (!foreign && isForeign(tag)) {
      // This may be a fragment that goes into an `svg` or `math`.
      hazards = including(hazards, 'svg');
      if (name === 'image') content = 'anything';
    }
  } else {
    // A misplaced tag of a table ends all that is open in it, foreign elements too.
    if (isInTable) hazards = including(hazards, 'table');
    isInTable = false;
    content = 'anything';
    foreign = withName(foreign, name);
  }
  const holdsHTML = language === 'html' || isIntegrationPoint(language, name, tag);
  const changesPrefixes = parent.changesPrefixes || tag.attributes.some(declaresImpliedPrefix);
  const allowsFrameset = parent.allowsFrameset && (name === 'frameset' || (name === 'html' && parent.name === ''));
  return { name, language, content, holdsHTML, foreign, maybeRaw, hazards, isInTable, changesPrefixes, allowsFrameset };
}

/** `parent` once it has a child of this name. After a `frameset`, or a loose `col`, parsers ignore most tags. */
export function stateAfter<Parent extends ParserState>(parent: Parent, child: string): Parent {
  // A fragment can go on after a page, which may have held a frameset.
  if (parent.hasPage) return { ...parent, hazards: including(parent.hazards, 'html') };
  if (child === 'html' && parent.name === '') return { ...parent, hasPage: true };
  const isLast = child === 'frameset' || (child === 'col' && (parent.name === '' || parent.name === 'template'));
  return isLast ? { ...parent, hazards: including(parent.hazards, child) } : parent;
}

/** Whether a parser is sure to take the content of this raw-text element for text. */
export function isSurelyRaw({ name, hazards, foreign }: ParserState): boolean {
  const allows = (hazard: string): boolean =>
    (hazard === 'select' && name === 'script') || (hazard === 'frameset' && name === 'noframes');
  return hazards.every((hazard) => !foreign && allows(hazard));
}

/** HTML takes a CDATA section for a comment that ends at the first ">", except in raw text and foreign content. */
export function canBeSection(state: ParserState, text: string): boolean {
  const isRaw = state.content === 'raw text';
  if ((isRaw || state.maybeRaw.length > 0) && /<[!/]/.test(text)) return false;
  return isRaw ? isSurelyRaw(state) : !state.holdsHTML && state.hazards.length === 0;
}

function isIntegrationPoint(language: 'svg' | 'math', name: string, tag: StartTag): boolean {
  if (language === 'svg' || name !== 'annotation-xml') return INTEGRATION_POINTS[language].has(name);
  return /^(text\/html|application\/xhtml\+xml)$/i.test(attributeOf(tag, 'encoding') ?? '');
}

function including(names: readonly string[], name: string): readonly string[] {
  return names.includes(name) ? names : [...names, name];
}
