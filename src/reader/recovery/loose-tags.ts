import { replaceEach } from '../../engine/text-builder.js';
import { quote } from '../../errors/errors.js';
import { hasQualifiedForm, nameEnd, skipSpace, startsName } from '../tokenizer/name-table.js';
import {
  cutOff,
  findAngleBracket,
  type LooseMarkup,
  leftOut,
  literalLessThan,
  type MarkupFault,
  type ScanText,
} from './loose-markup.js';

/** How far past a `<` in a value its closing quote may be. Further off, the quote is taken to be missing. */
const LONGEST_VALUE_TAIL = 2 ** 16;
const AFTER_NAME = /[ \t\n\r>]|\/[ \t\n\r]*>/y;
const LOOSE_NAME = /[^ \t\n\r=<>/"']+/y;
const UNQUOTED_VALUE = /[^ \t\n\r<>]*/y;

/** The index after what the sticky `pattern` matches at `index`, or -1. */
function matchEnd(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Scans what starts with `</`. */
export function scanEndTag(scan: ScanText, start: number): LooseMarkup | undefined {
  const { text } = scan;
  if (start + 2 < text.length && !startsName(text, start + 2)) return literalLessThan(start);
  const afterName = nameEnd(text, start + 2);
  const name = text.slice(start + 2, afterName);
  const afterSpace = skipSpace(text, afterName);
  if (text[afterSpace] === '>') return { kind: 'endTag', name, end: afterSpace + 1, faults: [] };
  const bracket = findAngleBracket(text, afterSpace);
  if (bracket < 0) return cutOff(scan, 'an end tag');
  const fault: MarkupFault = [`Expected ">" after the name in the end tag of ${quote(name)}`, '', afterSpace];
  const end = text[bracket] === '>' ? bracket + 1 : afterName;
  return { kind: 'endTag', name, end, repaired: `</${name}>`, faults: [fault] };
}

/** Scans what starts with a `<` and neither `/`, `!` nor `?`. */
export function scanStartTag(scan: ScanText, start: number, mostAttributes: number): LooseMarkup | undefined {
  const { text } = scan;
  if (start + 1 < text.length && !startsName(text, start + 1)) return literalLessThan(start);
  const afterName = nameEnd(text, start + 1);
  if (afterName === text.length || (text[afterName] === '/' && skipSpace(text, afterName + 1) === text.length)) {
    return cutOff(scan, 'a start tag');
  }
  // Such as <ada@example.org> and <https://example.org>.
  if (matchEnd(AFTER_NAME, text, afterName) < 0) return literalLessThan(start);
  return new LooseStartTag(scan, start, mostAttributes).scan(afterName);
}

/** Reads a start tag much as an HTML parser would, and writes it again as XML. */
class LooseStartTag {
  private readonly text: string;
  private readonly attributes: string[] = [];
  private readonly faults: MarkupFault[] = [];
  /** The attributes and stray pieces so far. */
  private count = 0;
  private hasQuotedValue = false;

  constructor(
    private readonly source: ScanText,
    private readonly start: number,
    private readonly mostAttributes: number,
  ) {
    this.text = source.text;
  }

  scan(afterName: number): LooseMarkup | undefined {
    const { text, start } = this;
    const name = text.slice(start + 1, afterName);
    for (let from = afterName; from >= 0; ) {
      const index = skipSpace(text, from);
      const isEmpty = text[index] === '/';
      const close = isEmpty ? skipSpace(text, index + 1) : index;
      if (close === text.length) break;
      if (text[close] === '>') {
        if (close > index + 1) this.fault('Expected ">" after "/"', '', index + 1);
        return this.tag(name, isEmpty, close + 1);
      }
      if (text[close] === '<') {
        // Without a value in quotes this is more likely prose, such as "if a<b then".
        if (!this.hasQuotedValue) return literalLessThan(start);
        this.fault(`The start tag of ${quote(name)} has no ">"`, '', close);
        return this.tag(name, isEmpty, close);
      }
      this.count++;
      from = this.attribute(index, index > from);
    }
    return cutOff(this.source, 'a start tag');
  }

  private tag(name: string, isEmpty: boolean, end: number): LooseMarkup {
    const { faults } = this;
    if (!hasQualifiedForm(name) || name.startsWith('xmlns:')) {
      return leftOut(end, [`${quote(name)} cannot be the name of an element`, '', this.start + 1]);
    }
    const repaired = faults.length > 0 ? `<${name}${this.attributes.join('')}${isEmpty ? '/' : ''}>` : undefined;
    return { kind: 'startTag', name, end, faults, repaired, isEmpty, isOverfull: this.count > this.mostAttributes };
  }

  /** Reads an attribute or a stray piece. Returns the index after it, or -1 if the text ends first. */
  private attribute(index: number, isSpaced: boolean): number {
    const { text } = this;
    let end = matchEnd(LOOSE_NAME, text, index);
    if ('=/"\''.includes(text[index])) {
      this.fault(`A tag holds a stray ${quote(text[index])}`, 'Remove it.', index);
      return index + 1;
    }
    const name = text.slice(index, end);
    const isName = nameEnd(text, index) === end && hasQualifiedForm(name);
    if (!isName) this.fault(`${quote(name)} cannot be the name of an attribute`, '', index);
    else if (!isSpaced) this.fault(`Expected a space before ${quote(name)}`, '', index);
    let value = '""';
    const equals = skipSpace(text, end);
    if (text[equals] === '=') {
      const valueStart = skipSpace(text, equals + 1);
      const isQuoted = text[valueStart] === '"' || text[valueStart] === "'";
      [value, end] = isQuoted ? this.quotedValue(name, valueStart) : this.unquotedValue(name, valueStart);
    } else if (isName)
      this.fault(`The attribute ${quote(name)} has no value`, 'In XML, every attribute has one.', index);
    if (isName && this.count <= this.mostAttributes) this.attributes.push(` ${name}=${value}`);
    return end;
  }

  private quotedValue(name: string, open: number): [literal: string, end: number] {
    const { text } = this;
    const close = text.indexOf(text[open], open + 1);
    const literal = text.slice(open, close < 0 ? text.length : close + 1);
    const lessThan = literal.indexOf('<');
    this.hasQuotedValue = true;
    if (lessThan < 0) return [literal, close < 0 ? -1 : close + 1];
    if (literal.length - lessThan <= LONGEST_VALUE_TAIL) {
      if (!this.source.isFinal && (close < 0 || close + 1 === text.length)) return ['', -1];
      if (close >= 0 && /[ \t\n\r/>]/.test(text.charAt(close + 1))) {
        this.fault(`The value of ${quote(name)} holds a "<"`, 'Write it as &lt;.', open + lessThan);
        return [inQuotes(literal.slice(1, -1)), close + 1];
      }
    }
    this.fault(`The value of ${quote(name)} has no closing quote`, '', open);
    return this.valueUpTo(open + 1, findAngleBracket(text, open));
  }

  private unquotedValue(name: string, start: number): [literal: string, end: number] {
    this.fault(`The value of ${quote(name)} has no quotes`, 'Put it in straight quotes.', start);
    return this.valueUpTo(start, matchEnd(UNQUOTED_VALUE, this.text, start));
  }

  /** A value without a closing quote leaves the `/` of `/>` to the tag. */
  private valueUpTo(start: number, stop: number): [literal: string, end: number] {
    const end = stop > start && this.text.startsWith('/>', stop - 1) ? stop - 1 : stop;
    return [inQuotes(this.text.slice(start, end)), end];
  }

  private fault(...fault: MarkupFault): void {
    if (this.count <= this.mostAttributes) this.faults.push(fault);
  }
}

function inQuotes(value: string): string {
  return `"${replaceEach(value, /["<]/g, (found) => (found === '<' ? '&lt;' : '&quot;'))}"`;
}
