import type { Doctype, FullEmitter, StartTag } from '../../contracts/emitter.js';
import type { Settings } from '../../options/writer-options.js';
import type { FastRules } from '../fast-markup.js';
import type { Markup } from '../markup.js';
import { isOrdinaryAttribute, serializedAttributes } from './attributes.js';
import { characterOf, namedReference } from './characters.js';
import { foldCase, isOrdinaryElement, SKIPS_LINE_BREAK, type Syntax, serializedName } from './elements.js';
import { type ParserState, stateInside, TOP } from './parser-state.js';

/** Writes the tags of a page, and knows where an HTML parser stands after them. */
export class Tags {
  state: ParserState = TOP;
  private readonly outer: ParserState[] = [];

  constructor(
    private readonly markup: Markup,
    private readonly settings: Settings,
    private readonly syntax: Syntax,
  ) {}

  /** The number of open elements. */
  get depth(): number {
    return this.outer.length;
  }

  /** The state around the open element. */
  get parent(): ParserState | undefined {
    return this.outer.at(-1);
  }

  /** Goes into an element without writing its tag. Returns the name to write. */
  enter(tag: StartTag): string {
    const name = serializedName(tag, this.syntax);
    this.outer.push(this.state);
    this.state = stateInside(this.state, foldCase(name), tag);
    return name;
  }

  start(tag: StartTag): void {
    const { syntax } = this;
    const name = this.enter(tag);
    const attributes = serializedAttributes(tag, syntax, this.state.language === 'html', this.settings.escapeURLs);
    this.markup.startTag(name, attributes, syntax === 'xhtml' && this.state.content === 'nothing' ? ' />' : '>');
  }

  end(tag: StartTag): void {
    if (this.state.content !== 'nothing') this.markup.endTag(serializedName(tag, this.syntax));
    this.state = this.outer.pop() as ParserState;
  }
}

/** A DOCTYPE without its internal subset, in which an HTML parser would end it. */
export function withoutSubset({ internalSubset }: Doctype, markup: string): string {
  return internalSubset === undefined ? markup : `${markup.match(/(?:[^"'[]+|"[^"]*"|'[^']*')*/)?.[0].trimEnd()}>`;
}

/** Writes an entity as a reference where all versions of HTML agree on it, and else as its text. */
export function writeEntity(emitter: FullEmitter, state: ParserState, name: string, text: string | undefined): void {
  const character = text ?? (characterOf(name) as string);
  const reference = text === undefined && state.content !== 'raw text' && namedReference(character.charCodeAt(0));
  if (reference) emitter.raw(reference);
  else if (character !== '') emitter.text(character);
}

/** What the html and xhtml methods can leave to the fast path. */
export function fastRules(tags: Tags, { escapeURLs }: Settings): FastRules {
  return {
    enter: (tag) => tags.enter(tag),
    isOrdinaryContext(context) {
      const { name, content, foreign, changesPrefixes } = context as ParserState;
      return content === 'anything' && !foreign && !changesPrefixes && name !== 'head' && !SKIPS_LINE_BREAK.has(name);
    },
    isOrdinaryName(given, isAttribute) {
      if (isAttribute) return isOrdinaryAttribute(given, escapeURLs);
      const name = foldCase(given.slice(given.indexOf(':') + 1));
      return /^[a-z]/i.test(given) && /^[a-z]/.test(name) && isOrdinaryElement(name);
    },
  };
}
