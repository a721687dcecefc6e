import { replaceEach } from '../../engine/text-builder.js';
import { quote } from '../../errors/errors.js';
import { isNCName, isReservedTarget } from '../../syntax/names.js';
import { parseDeclaration } from '../../syntax/xml-declaration.js';
import { CDATA, COMMENT, DOCTYPE, LITERAL_LESS_THAN } from '../input/punctuation.js';
import { nameEnd, startsName } from '../tokenizer/name-table.js';

/** What is wrong with a piece of markup, what to do, and at which index. */
export type MarkupFault = readonly [problem: string, advice: string, index: number];

/** What stands at a `<`, taken as loosely as is needed to go on. `text` is a `<` that starts no markup. */
export interface LooseMarkup {
  readonly kind: 'startTag' | 'endTag' | 'other' | 'declaration' | 'doctype' | 'cdata' | 'text' | 'leftOut';
  /** The index after it. For a CDATA section, that after its opener. */
  readonly end: number;
  readonly faults: readonly MarkupFault[];
  /** Well-formed markup to read in its place, where it is not. */
  readonly repaired?: string | undefined;
  /** The name in a tag. */
  readonly name?: string;
  /** Whether a start tag is `<a/>`. */
  readonly isEmpty?: boolean;
  /** Whether a start tag has more attributes than the limit. */
  readonly isOverfull?: boolean;
}

/**
 * The text that markup is looked for in. A scan returns `undefined` if what follows the text could change its result,
 * which is what keeps repairs independent of the chunks.
 */
export interface ScanText {
  readonly text: string;
  /** Whether nothing follows. */
  readonly isFinal: boolean;
  /** The index from which a search for `?>` has failed, so that many open instructions take linear time. */
  noInstructionEndFrom: number;
}

const ANGLE_BRACKET = /[<>]/g;

/** The index of the next `<` or `>`, or -1. */
export function findAngleBracket(text: string, from: number): number {
  ANGLE_BRACKET.lastIndex = from;
  return ANGLE_BRACKET.test(text) ? ANGLE_BRACKET.lastIndex - 1 : -1;
}

/** Markup that the input ends in is left out. */
export function cutOff({ text, isFinal }: ScanText, what: string): LooseMarkup | undefined {
  return isFinal
    ? leftOut(text.length, [`The input ends inside ${what}`, 'It may be cut off.', text.length])
    : undefined;
}

/** Markup up to `end` that is left out for `fault`. */
export function leftOut(end: number, fault: MarkupFault): LooseMarkup {
  return { kind: 'leftOut', end, faults: [fault] };
}

/** The `<` at `start` as text. */
export function literalLessThan(start: number): LooseMarkup {
  return { kind: 'text', end: start + 1, faults: [['A "<" starts no markup', LITERAL_LESS_THAN, start]] };
}

/** Scans what starts with `<!`. Of a DOCTYPE and a CDATA section it takes only the opener. */
export function scanExclamation(scan: ScanText, start: number): LooseMarkup | undefined {
  const { text } = scan;
  if (text.startsWith(COMMENT, start)) return scanComment(scan, start);
  if (text.startsWith(CDATA, start)) return { kind: 'cdata', end: start + CDATA.length, faults: [] };
  if (text.startsWith(DOCTYPE, start)) return { kind: 'doctype', end: start + DOCTYPE.length, faults: [] };
  const rest = text.slice(start, start + DOCTYPE.length);
  const isOpener = [COMMENT, CDATA, DOCTYPE].some((opener) => opener.startsWith(rest));
  return isOpener ? cutOff(scan, 'markup') : literalLessThan(start);
}

function scanComment(scan: ScanText, start: number): LooseMarkup | undefined {
  const from = start + COMMENT.length;
  const close = scan.text.indexOf('-->', from);
  if (close < 0) return cutOff(scan, 'a comment');
  const end = close + '-->'.length;
  const hyphens = scan.text.indexOf('--', from);
  if (hyphens === close) return { kind: 'other', end, faults: [] };
  const repaired = `${COMMENT}${replaceEach(scan.text.slice(from, close), /-(?=-|$)/g, () => '- ')}-->`;
  return {
    kind: 'other',
    end,
    repaired,
    faults: [['A comment holds "--"', 'Put a space between the hyphens.', hyphens]],
  };
}

/** Scans what starts with `<?`. */
export function scanInstruction(scan: ScanText, start: number): LooseMarkup | undefined {
  const { text } = scan;
  const targetEnd = nameEnd(text, start + 2);
  if (targetEnd + 1 >= text.length) return cutOff(scan, 'an instruction');
  if (!startsName(text, start + 2)) return literalLessThan(start);
  const target = text.slice(start + 2, targetEnd);
  const isDeclaration = isReservedTarget(target);
  if (!isDeclaration && isNCName(target) && /^(?:[ \t\n\r]|\?>)/.test(text.slice(targetEnd, targetEnd + 2))) {
    const close = start < scan.noInstructionEndFrom ? text.indexOf('?>', targetEnd) : -1;
    if (close >= 0) return { kind: 'other', end: close + 2, faults: [] };
    if (!scan.isFinal) return undefined;
    scan.noInstructionEndFrom = Math.min(start, scan.noInstructionEndFrom);
  }
  const bracket = findAngleBracket(text, targetEnd);
  if (bracket < 0) return cutOff(scan, 'an instruction');
  const end = text[bracket] === '>' ? bracket + 1 : bracket;
  if (!isDeclaration)
    return leftOut(end, [`The instruction ${quote(target)} is malformed`, 'Write it as <?target data?>.', start]);
  if (parseDeclaration(text.slice(start, end))) return { kind: 'declaration', end, faults: [] };
  return leftOut(end, [
    'The XML declaration is malformed',
    'Write it as <?xml version="1.0" encoding="UTF-8"?>.',
    start,
  ]);
}
