import type { Doctype, FullEmitter, StartTag } from '../../contracts/emitter.js';
import type { Settings } from '../../options/writer-options.js';
import type { Markup } from '../markup.js';
import type { PlainRules } from '../plain-spelling.js';
import { isOrdinaryAttribute, spellAttributes } from './attributes.js';
import { characterOf, namedReference } from './characters.js';
import { contentOf, foldCase, namesIn, SKIPS_LINE_BREAK, type Syntax, spelledName } from './elements.js';
import { type Place, placeInside, TOP } from './place.js';

/** Writes the tags of a page, and knows where an HTML parser stands after them. */
export class Tags {
  place: Place = TOP;
  private readonly outer: Place[] = [];

  constructor(
    private readonly markup: Markup,
    private readonly settings: Settings,
    private readonly syntax: Syntax,
  ) {}

  start(tag: StartTag): void {
    const { syntax } = this;
    const name = spelledName(tag, syntax);
    this.outer.push(this.place);
    this.place = placeInside(this.place, foldCase(name), tag);
    const attributes = spellAttributes(tag, syntax, this.place.language === 'html', this.settings.escapeURLs);
    this.markup.startTag(name, attributes, syntax === 'xhtml' && this.place.content === 'nothing' ? ' />' : '>');
  }

  end(tag: StartTag): void {
    if (this.place.content !== 'nothing') this.markup.endTag(spelledName(tag, this.syntax));
    this.place = this.outer.pop() as Place;
  }
}

/** A DOCTYPE without its internal subset, in which an HTML parser would end it. */
export function withoutSubset({ internalSubset }: Doctype, markup: string): string {
  return internalSubset === undefined ? markup : `${markup.match(/(?:[^"'[]+|"[^"]*"|'[^']*')*/)?.[0].trimEnd()}>`;
}

/** Writes an entity as a reference where all versions of HTML agree on it, and else as its text. */
export function writeEntity(emitter: FullEmitter, place: Place, name: string, text: string | undefined): void {
  const character = text ?? (characterOf(name) as string);
  const reference = text === undefined && place.content !== 'raw text' && namedReference(character.charCodeAt(0));
  if (reference) emitter.raw(reference);
  else if (character !== '') emitter.text(character);
}

/** Elements of ordinary content that a check or an emitter must see all the same. */
const WATCHED = namesIn('html head frameset noscript svg math pre listing');

/** What the html and xhtml methods can leave to the plain route. */
export function plainRules({ escapeURLs }: Settings): PlainRules {
  return {
    emptyElements: 'expanded',
    isOrdinaryContext(context) {
      const { name, content, foreign, respellsPrefixes } = context as Place;
      return content === 'anything' && !foreign && !respellsPrefixes && name !== 'head' && !SKIPS_LINE_BREAK.has(name);
    },
    isOrdinaryName(given, isAttribute) {
      if (isAttribute) return isOrdinaryAttribute(given, escapeURLs);
      const name = foldCase(given.slice(given.indexOf(':') + 1));
      return /^[a-z]/i.test(given) && /^[a-z]/.test(name) && contentOf(name) === 'anything' && !WATCHED.has(name);
    },
  };
}
