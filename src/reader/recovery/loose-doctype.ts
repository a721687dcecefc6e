import { COMMENT } from '../input/punctuation.js';
import type { DoctypeHooks } from '../tokenizer/entities.js';
import type { LooseMarkup, MarkupFault, ScanText } from './loose-markup.js';

/** Each broken declaration costs one more reading of the DOCTYPE. With more of them, it is left out whole. */
const MOST_BROKEN_DECLARATIONS = 64;
const SIGNIFICANT = /["'[\]<>]/g;

/** Reads a whole DOCTYPE for its faults alone. */
type DoctypeCheck = (markup: string, hooks: DoctypeHooks) => void;

/** The index after the DOCTYPE whose name is at `from`, by its quotes and brackets. A tag ends it too. */
export function findDoctypeEnd({ text, isFinal }: ScanText, from: number): number | undefined {
  let isInSubset = false;
  for (SIGNIFICANT.lastIndex = from; SIGNIFICANT.test(text); ) {
    const index = SIGNIFICANT.lastIndex - 1;
    const found = text[index];
    let closer = found === '"' || found === "'" ? found : '';
    if (found === '[' || found === ']') isInSubset = found === '[';
    else if (found === '>' && !isInSubset) return index + 1;
    else if (found === '<') {
      if (index + 1 === text.length) break;
      if (!isInSubset || !'!?'.includes(text[index + 1])) return index;
      if (text[index + 1] === '?') closer = '?>';
      else if (text.startsWith(COMMENT, index)) closer = '-->';
    }
    if (closer === '') continue;
    const close = text.indexOf(closer, index + (closer === '-->' ? COMMENT.length : closer.length));
    if (close < 0) break;
    SIGNIFICANT.lastIndex = close + closer.length;
  }
  return isFinal ? text.length : undefined;
}

/** The length of `markup` if its quotes are not heeded: one that is missing would make it swallow the document. */
export function shortestDoctype(markup: string): number {
  const hasSubset = /^.[^<>]*?\[/s.test(markup);
  const match = (hasSubset ? /\][ \t\n\r]*>/ : /(?<!^)(?:>|(?=<))/).exec(markup);
  return match ? match.index + match[0].length : markup.length;
}

/** The DOCTYPE `markup`, which stands at `start`, without its broken declarations; or else left out whole. */
export function repairDoctype(markup: string, start: number, check: DoctypeCheck): LooseMarkup {
  const end = start + markup.length;
  const faults: MarkupFault[] = [];
  let repaired = markup;
  for (;;) {
    const found = findFault(repaired, check);
    if (!found) return { kind: 'doctype', end, repaired, faults };
    const [[problem, advice, index], declarationStart] = found;
    faults.push([problem, advice, Math.min(start + index + markup.length - repaired.length, end)]);
    if (declarationStart < 0 || faults.length > MOST_BROKEN_DECLARATIONS) return { kind: 'leftOut', end, faults };
    const rest = repaired.slice(declarationStart + 1);
    const next = rest.search(/<[!?]|\][ \t\n\r]*>$/);
    if (next < 0) return { kind: 'leftOut', end, faults };
    repaired = repaired.slice(0, declarationStart) + rest.slice(next);
  }
}

/** The first fault, and the start of the declaration that it is in, or -1. */
function findFault(markup: string, check: DoctypeCheck): [MarkupFault, number] | undefined {
  const starts: number[] = [];
  let found: [MarkupFault, number] | undefined;
  try {
    check(markup, {
      onDeclaration: (index) => starts.push(index),
      fail(...fault) {
        found = [fault, starts.findLast((index) => index <= fault[2]) ?? -1];
        throw found;
      },
    });
  } catch (error) {
    if (error !== found) throw error;
  }
  return found;
}
