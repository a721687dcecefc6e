/** The indexes of two equal items, one in each sequence. */
export type Match = readonly [inFirst: number, inSecond: number];

/** A stretch of each of two sequences, without its end. */
interface Stretch {
  readonly start1: number;
  readonly end1: number;
  readonly start2: number;
  readonly end2: number;
}

// A replacement costs less than a removal with an insertion, and two of them more. So a changed item stays in its
// place, and a shifted one is found again.
const GAP_COST = 2;
const REPLACEMENT_COST = 3;
/** The search for the cheapest edits takes this many steps for each item at worst. */
const MOST_COST = 400;

/**
 * The items that two sequences share, in order. For up to 130 edits these are the cheapest. Past that, the items that
 * each has only once divide the work, as in patience diff, so that the time stays about linear.
 */
export function commonItems(first: readonly number[], second: readonly number[]): Match[] {
  const matches: Match[] = [];
  const whole = { start1: 0, end1: first.length, start2: 0, end2: second.length };
  if (addCheapest(first, second, whole, matches)) return matches;
  let start1 = 0;
  let start2 = 0;
  for (const [end1, end2] of [...uniqueMatches(first, second), [first.length, second.length]]) {
    const stretch = { start1, end1, start2, end2 };
    if (!addCheapest(first, second, stretch, matches)) addEqualEnds(first, second, stretch, matches);
    if (end1 < first.length) matches.push([end1, end2]);
    start1 = end1 + 1;
    start2 = end2 + 1;
  }
  return matches;
}

/** The end of a way through both sequences, after a row of equal items. */
interface Way {
  readonly at1: number;
  readonly at2: number;
  readonly equalCount: number;
  readonly before: Way | undefined;
}

/** Ukkonen's search, which keeps the furthest way of each cost on each diagonal. Returns false if it gives up. */
function addCheapest(first: readonly number[], second: readonly number[], stretch: Stretch, matches: Match[]): boolean {
  const { start1, end1, start2, end2 } = stretch;
  if (start1 === end1 || start2 === end2) return true;
  const waysByCost: (Way | undefined)[][] = [];
  for (let cost = 0; cost <= MOST_COST; cost++) {
    const ways: (Way | undefined)[] = [];
    waysByCost.push(ways);
    const width = Math.floor(cost / GAP_COST);
    for (let diagonal = -width; diagonal <= width; diagonal++) {
      let before: Way | undefined;
      let from1 = cost === 0 ? start1 : -1;
      const consider = (earlierCost: number, step1: number, step2: number): void => {
        const way = waysByCost[earlierCost]?.[diagonal - step1 + step2 + Math.floor(earlierCost / GAP_COST)];
        if (!way || way.at1 + step1 <= from1 || way.at1 + step1 > end1 || way.at2 + step2 > end2) return;
        before = way;
        from1 = way.at1 + step1;
      };
      consider(cost - REPLACEMENT_COST, 1, 1);
      consider(cost - GAP_COST, 1, 0);
      consider(cost - GAP_COST, 0, 1);
      if (from1 < 0) {
        ways.push(undefined);
        continue;
      }
      let at1 = from1;
      let at2 = start2 + from1 - start1 - diagonal;
      for (; at1 < end1 && at2 < end2 && first[at1] === second[at2]; at2++) at1++;
      const way = { at1, at2, equalCount: at1 - from1, before };
      ways.push(way);
      if (at1 < end1 || at2 < end2) continue;
      addMatchesOf(way, matches);
      return true;
    }
  }
  return false;
}

function addMatchesOf(last: Way, matches: Match[]): void {
  const ways: Way[] = [];
  for (let way: Way | undefined = last; way; way = way.before) ways.push(way);
  for (const { at1, at2, equalCount } of ways.reverse()) {
    for (let back = equalCount; back > 0; back--) matches.push([at1 - back, at2 - back]);
  }
}

function addEqualEnds(first: readonly number[], second: readonly number[], stretch: Stretch, matches: Match[]): void {
  let { start1, start2 } = stretch;
  const { end1, end2 } = stretch;
  while (start1 < end1 && start2 < end2 && first[start1] === second[start2]) matches.push([start1++, start2++]);
  const most = Math.min(end1 - start1, end2 - start2);
  let back = 0;
  while (back < most && first[end1 - back - 1] === second[end2 - back - 1]) back++;
  for (; back > 0; back--) matches.push([end1 - back, end2 - back]);
}

/** The longest series of items that each sequence has once, and that both have in the same order. */
function uniqueMatches(first: readonly number[], second: readonly number[]): Match[] {
  const [places1, places2] = [first, second].map((items) => {
    const places = new Map<number, number>();
    for (let at = 0; at < items.length; at++) places.set(items[at], places.has(items[at]) ? -1 : at);
    return places;
  });
  // By its length, the series that ends earliest in `second`.
  const series: Way[] = [];
  for (const [item, at1] of places1) {
    const at2 = places2.get(item) ?? -1;
    if (at1 < 0 || at2 < 0) continue;
    let low = 0;
    for (let high = series.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (series[middle].at2 <= at2) low = middle + 1;
      else high = middle;
    }
    series[low] = { at1: at1 + 1, at2: at2 + 1, equalCount: 1, before: series[low - 1] };
  }
  const matches: Match[] = [];
  if (series.length > 0) addMatchesOf(series[series.length - 1], matches);
  return matches;
}
