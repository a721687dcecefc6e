import type { Doctype, FullEmitter, StartTag } from '../../contracts/emitter.js';
import type { Settings } from '../../options/writer-options.js';
import { htmlEntityText } from '../../syntax/html-entities.js';
import type { FastRules } from '../fast-markup.js';
import type { Markup } from '../markup.js';
import { isOrdinaryAttribute, serializedAttributes } from './attributes.js';
import { namedReference } from './characters.js';
import { foldCase, isOrdinaryElement, SKIPS_LINE_BREAK, type Syntax, serializedName } from './elements.js';
import { type ParserState, stateInside, TOP } from './parser-state.js';

/** What HTML and XHTML write alike, and where an HTML parser stands after it. */
export class Page implements FastRules {
  state: ParserState = TOP;
  /** The states around the open elements, from `TOP` on. */
  readonly outer: ParserState[] = [];

  constructor(
    readonly markup: Markup,
    readonly settings: Settings,
    readonly syntax: Syntax,
  ) {}

  /** Goes into an element without writing its tag. Returns the name to write. */
  enter(tag: StartTag): string {
    const name = serializedName(tag, this.syntax);
    this.outer.push(this.state);
    this.state = stateInside(this.state, foldCase(name), tag);
    return name;
  }

  startElement(tag: StartTag): void {
    const { syntax } = this;
    const name = this.enter(tag);
    const attributes = serializedAttributes(tag, syntax, this.state.language === 'html', this.settings.escapeURLs);
    this.markup.startTag(name, attributes, syntax === 'xhtml' && this.state.content === 'nothing' ? ' />' : '>');
  }

  endElement(tag: StartTag): void {
    if (this.state.content !== 'nothing') this.markup.endTag(serializedName(tag, this.syntax));
    this.state = this.outer.pop() as ParserState;
  }

  /** Writes a DOCTYPE without its internal subset, in which an HTML parser would end it. */
  doctype({ internalSubset }: Doctype, whole: string): void {
    const head = /(?:[^"'[]+|"[^"]*"|'[^']*')*/;
    this.markup.literal(internalSubset === undefined ? whole : `${head.exec(whole)?.[0].trimEnd()}>`);
  }

  /** Gives `emitter` an entity: as a reference where all versions of HTML agree on it, and else as its text. */
  entityReference(emitter: FullEmitter, name: string, text: string | undefined): void {
    const character = text ?? (htmlEntityText(name) as string);
    const reference =
      text === undefined && this.state.content !== 'raw text' && namedReference(character.charCodeAt(0));
    if (reference) emitter.raw(reference);
    else if (character !== '') emitter.text(character);
  }

  isOrdinaryContext(context: unknown): boolean {
    const { name, content, foreign, changesPrefixes, hasPage } = context as ParserState;
    if (foreign || changesPrefixes || hasPage) return false;
    return content === 'anything' && name !== 'head' && !SKIPS_LINE_BREAK.has(name);
  }

  isOrdinaryName(given: string, isAttribute: boolean): boolean {
    if (isAttribute) return isOrdinaryAttribute(given, this.settings.escapeURLs);
    const name = foldCase(given.slice(given.indexOf(':') + 1));
    return /^[a-z]/i.test(given) && /^[a-z]/.test(name) && isOrdinaryElement(name);
  }
}
