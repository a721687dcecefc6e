// The counters of a content model. A schema fixes which particle a child matches, but not always in which pass: after
// two children, (a{1,2}){2} may be in its first or its second. So a state holds every count that is still possible.
import { XMLError } from '../../errors/errors.js';
import type { ContentNode, Hop } from './content-tree.js';

/** For each counted node around a position, from the outermost: the fewest and the most passes still to come. */
export type Counts = readonly number[];

const MOST_COUNTS = 64;

/** The counts on entering each counted node from the root down to `node`. */
export function initialCounts(node: ContentNode): Counts {
  const counts: number[] = [];
  for (let outer: ContentNode | undefined = node; outer?.counters; outer = outer.parent) {
    if (outer.isCounted) counts.push(outer.max - 1, Math.max(outer.min - 1, 0));
  }
  return counts.reverse();
}

/** Whether all counters after the first `kept` have reached their minimum. */
export function canLeave(counts: Counts, kept: number): boolean {
  for (let at = 2 * kept; at < counts.length; at += 2) if (counts[at] > 0) return false;
  return true;
}

/** Whether the counts let a child take `hop`. */
export function allowsHop(counts: Counts, { kept, repeats }: Hop): boolean {
  return canLeave(counts, kept) && (repeats?.isCounted !== true || counts[2 * kept - 1] > 0);
}

/**
 * Whether to repeat an `outer` node allows nothing that the `inner` hop to the same position does not. That is so
 * unless a minimum is at stake, since the outer pass can still be started later, with fresh counters inside it.
 */
export function isWasteful(counts: Counts, outer: Hop, inner: Hop, initial: Counts): boolean {
  if (outer.repeats?.isCounted && counts[2 * outer.kept - 2] > 0) return false;
  for (let counter = outer.kept; counter < inner.kept; counter++) if (initial[2 * counter] > 0) return false;
  return true;
}

/** The counts after `hop`, at a position that has the `initial` ones. */
export function countsAfter(counts: Counts, { kept, repeats }: Hop, initial: Counts): Counts {
  const after = initial.slice();
  for (let at = 0; at < 2 * kept; at++) after[at] = counts[at];
  if (repeats?.isCounted) {
    if (after[2 * kept - 2] > 0) after[2 * kept - 2]--;
    after[2 * kept - 1]--;
  }
  return after;
}

/** Adds a possibility to `all`, merged with those that it touches, so that they stay few. */
export function addCounts(all: Counts[], counts: Counts): void {
  let added = counts;
  for (let at = 0; at < all.length; at++) {
    const merged = merge(all[at], added);
    if (merged === all[at]) return;
    if (merged === undefined) continue;
    all.splice(at, 1);
    added = merged;
    at = -1;
  }
  if (all.push(added) <= MOST_COUNTS) return;
  const problem = `The children can be counted against the schema's nested repeats in more than ${MOST_COUNTS} ways`;
  throw new XMLError('limit-exceeded', problem, 'In the schema, give the inner or the outer group a minOccurs of 1.');
}

/** The counts that allow exactly what `a` or `b` allows, if there are such. */
function merge(a: Counts, b: Counts): Counts | undefined {
  let aCovers = true;
  let bCovers = true;
  let differences = 0;
  let where = 0;
  for (let at = 0; at < a.length; at += 2) {
    if (a[at] === b[at] && a[at + 1] === b[at + 1]) continue;
    aCovers &&= a[at] <= b[at] && a[at + 1] >= b[at + 1];
    bCovers &&= b[at] <= a[at] && b[at + 1] >= a[at + 1];
    differences++;
    where = at;
  }
  if (aCovers) return a;
  if (bCovers) return b;
  if (differences > 1 || a[where] > b[where + 1] + 1 || b[where] > a[where + 1] + 1) return undefined;
  const merged = a.slice();
  merged[where] = Math.min(a[where], b[where]);
  merged[where + 1] = Math.max(a[where + 1], b[where + 1]);
  return merged;
}
