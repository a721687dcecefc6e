import type { EmitterChecks } from '../../contracts/emitter.js';
import { quote, XMLError } from '../../errors/errors.js';
import type { Output } from '../../output/output.js';
import { htmlEntityText } from '../../syntax/html-entities.js';
import { checkEncodable } from '../encoding-checks.js';
import { requireEntityText } from '../text.js';
import { attributeOf, checkURL, serializedAttributeName } from './attributes.js';
import { checkControls } from './characters.js';
import { ENDS_FOREIGN_CONTENT, foldCase, parsedName, type Syntax, TABLE_PARTS } from './elements.js';
import { hasName } from './name-set.js';
import { followsHTMLRules, isSurelyRaw, type ParserState, stateAfter, stateInside, TOP } from './parser-state.js';

/** The state of a parser, with that of its tokenizer in raw text. */
interface HTMLContext extends ParserState {
  /** The end of the text so far, where a tag may have begun. */
  readonly tail?: string;
  /** Whether a script is between `<!--` and `-->`. */
  readonly isEscaped?: boolean;
}

/** All that changes a parser's state in raw text (HTML §13.2.5.3 to §13.2.5.31). The dashes of `<!-->` count twice. */
const RAW_TOKEN = /<!(?=--)|-->|<(\/?)([a-z]{1,9})[\t\n />]/gi;
const LONGEST_TAIL = '</plaintext'.length;
const MOVE_IT = 'Put it somewhere else.';

/** Refuses what an HTML parser would read as something else, above all text that it would take for markup. */
export function createHTMLChecks(output: Output, syntax: Syntax, escapesURLs: boolean): EmitterChecks<HTMLContext> {
  const text = (context: HTMLContext, given: string): HTMLContext => {
    if (given === '') return context;
    if (context.content === 'nothing') throw cannotHold(context, 'text');
    checkControls(given, output.charset, syntax);
    if (context.content !== 'raw text' || syntax === 'xhtml') return context;
    checkEncodable(given, output.charset, 'raw text');
    return afterRawText(context, given);
  };
  /** Checks a comment or an instruction. `endsEarly` says that its text has a ">" at which a parser would end it. */
  const node = (context: HTMLContext, what: string, given: string, endsEarly: boolean): HTMLContext => {
    if (context.content !== 'anything') throw cannotHold(context, what);
    if (endsEarly) throw refusal(`An HTML parser would end ${what} at the ">" of ${quote(given)}`, 'Leave that out.');
    checkControls(given, output.charset, syntax);
    if (syntax === 'html') checkLineEnds(given);
    for (const [token, slash, name] of given.matchAll(RAW_TOKEN)) {
      if (slash && context.maybeRaw.includes(foldCase(name))) throw wouldEnd(token, name);
    }
    return context;
  };
  return {
    top: TOP,
    doctype(_context, { systemId }) {
      if (!systemId?.includes('>')) return;
      throw new XMLError('invalid-doctype', 'In HTML, a ">" ends the DOCTYPE', 'Write it as %3E.');
    },
    element(context, given) {
      const name = foldCase(given);
      // A prefix may yet be dropped, so such a name is judged when its tag is complete.
      if (context.content !== 'anything' || !name.includes(':')) checkChild(context, name);
      return stateAfter(context, name.slice(name.indexOf(':') + 1));
    },
    attribute(_context, name, value) {
      checkControls(value, output.charset, syntax);
      if (escapesURLs) checkURL(name, value);
      return foldCase(name);
    },
    enter(context, tag) {
      const name = parsedName(tag, syntax);
      checkChild(context, name);
      const state = stateInside(context, name, tag);
      const isHTMLFont = name === 'font' && ['color', 'face', 'size'].some((it) => attributeOf(tag, it) !== undefined);
      if (isHTMLFont && state.language !== 'html') throw endsForeignContent(context, name);
      if (tag.attributes.length > 1) checkDistinct(tag.attributes.map((it) => serializedAttributeName(it, syntax)));
      return state;
    },
    text,
    comment(context, given) {
      // Old XHTML hides its scripts in comments.
      if (syntax === 'xhtml' && context.content === 'raw text') afterRawText(context, `<!--${given}-->`);
      else node(context, 'a comment', given, /^-?>/.test(given));
      return context;
    },
    processingInstruction: (context, _target, data) => node(context, 'an instruction', data, data.includes('>')),
    entityReference: (context, name, given) =>
      text(context, requireEntityText(name, given ?? htmlEntityText(name), syntax)),
    raw(context, markup) {
      if (context.content === 'nothing' && markup !== '') throw cannotHold(context, 'markup');
      return context;
    },
  };
}

function checkChild(parent: ParserState, name: string): void {
  const { content, foreign, hazards } = parent;
  if (content !== 'anything') throw cannotHold(parent, 'an element');
  if (!/^[a-z]/.test(name)) throw refusal(`HTML reads ${quote(`<${name}>`)} as text`, 'Start it with an ASCII letter.');
  let isMisplaced = name === 'noscript' && parent.maybeRaw.includes(name);
  if (followsHTMLRules(parent, name)) {
    if (name === 'plaintext') throw refusal('Nothing can end a "plaintext" element', 'Use "pre".');
    isMisplaced ||= name === 'frameset' && !parent.allowsFrameset;
    // These tags could end the foreign elements around them, and change how all that follows is read.
    if (foreign && name !== 'svg' && name !== 'math') {
      isMisplaced ||= hasName(foreign, name) || (TABLE_PARTS.has(name) && !parent.isInTable);
    }
  } else {
    if (ENDS_FOREIGN_CONTENT.has(name)) throw endsForeignContent(parent, name);
    // A parser that ignores `svg` in a `select` would read the escapes of this script as they stand.
    isMisplaced ||= name === 'script' && hazards.includes('select');
  }
  if (isMisplaced) throw refusal(`An HTML parser would not leave ${quote(name)} in ${quote(parent.name)}`, MOVE_IT);
}

/** No check runs at an end tag, so each call must leave the element able to end. */
function afterRawText(context: HTMLContext, added: string): HTMLContext {
  const text = (context.tail ?? '') + added;
  checkLineEnds(added);
  const markup = !isSurelyRaw(context) && /<[a-z!/?]|&[a-z#]/i.exec(text);
  if (markup) {
    const problem = `Because of ${quote(context.hazards.at(-1))}, an HTML parser may read ${quote(markup[0])} here as markup`;
    throw refusal(problem, `Put the ${quote(context.name)} somewhere else.`);
  }
  let { isEscaped } = context;
  let isDoublyEscaped = false;
  let end = 0;
  for (const { 0: token, 1: slash, 2: tagName = '', index } of text.matchAll(RAW_TOKEN)) {
    const name = foldCase(tagName);
    end = index + token.length;
    if (token === '<!') isEscaped = context.name === 'script';
    else if (token === '-->') isEscaped = isDoublyEscaped = false;
    else if (name === 'script' && (slash ? isDoublyEscaped : isEscaped)) isDoublyEscaped = !slash;
    else if (slash && (name === context.name || context.maybeRaw.includes(name))) throw wouldEnd(token, name);
  }
  if (isDoublyEscaped) {
    throw refusal('"<script" after "<!--" would keep the script from ending', 'In a string, write "<" as \\u003C.');
  }
  return { ...context, isEscaped, tail: text.slice(Math.max(end, text.length - LONGEST_TAIL)) };
}

function checkLineEnds(text: string): void {
  if (text.includes('\r'))
    throw refusal('HTML would read this carriage return as a line feed', 'End lines with "\\n".');
}

function checkDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.size < seen.add(foldCase(name)).size) continue;
    throw new XMLError('duplicate-attribute', `In HTML, this tag has ${quote(name)} twice`, 'Write it once.');
  }
}

function cannotHold({ name, content }: ParserState, what: string): XMLError {
  return refusal(`In HTML, ${quote(name)} holds ${content}, so ${what} cannot stand in it`, MOVE_IT);
}

function endsForeignContent({ language }: ParserState, name: string): XMLError {
  const wrapper = language === 'svg' ? 'foreignObject' : 'mtext';
  return refusal(`An HTML parser would end ${quote(language)} at ${quote(name)}`, `Put it in ${quote(wrapper)}.`);
}

function wouldEnd(token: string, name: string): XMLError {
  return refusal(`${quote(token)} would end the element ${quote(name)} early`, 'In a string, write "</" as "<\\/".');
}

function refusal(problem: string, advice: string): XMLError {
  return new XMLError('invalid-content', problem, advice);
}
