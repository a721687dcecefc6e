/** The indexes of two equal items, one in each sequence. */
export type Match = readonly [inFirst: number, inSecond: number];

/** A place in each of two sequences. */
export interface Place {
  readonly at1: number;
  readonly at2: number;
}

/** The end of a way through both sequences, after a row of equal items. */
export interface Way extends Place {
  readonly equalCount: number;
  readonly before: Way | undefined;
}

// A replacement costs less than a removal with an insertion, and two of them more. So a changed item stays in its
// place, and a shifted one is found again.
const GAP_COST = 2;
const REPLACEMENT_COST = 3;
const EDITS = [
  { price: REPLACEMENT_COST, step1: 1, step2: 1 },
  { price: GAP_COST, step1: 1, step2: 0 },
  { price: GAP_COST, step1: 0, step2: 1 },
];

/**
 * The cheapest way from `start` to `end`, by Ukkonen's search, which keeps the furthest way of each cost on each
 * diagonal. If that costs more than `mostCost`, the way that has come furthest for its price, which includes
 * the gaps that it makes necessary later.
 */
export function cheapestWay(
  first: readonly number[],
  second: readonly number[],
  start: Place,
  end: Place,
  mostCost: number,
): Way {
  const waysByCost: (Way | undefined)[][] = [];
  const lastDiagonal = end.at1 - start.at1 - (end.at2 - start.at2);
  let best: Way | undefined;
  let bestRate = -1;
  for (let cost = 0; cost <= mostCost; cost++) {
    const ways: (Way | undefined)[] = [];
    waysByCost.push(ways);
    const width = Math.floor(cost / GAP_COST);
    for (let diagonal = -width; diagonal <= width; diagonal++) {
      let before: Way | undefined;
      let from1 = cost === 0 ? start.at1 : -1;
      for (const { price, step1, step2 } of EDITS) {
        if (cost < price) continue;
        const earlier = waysByCost[cost - price];
        const index = diagonal - step1 + step2 + (earlier.length >> 1);
        const way = index >= 0 && index < earlier.length ? earlier[index] : undefined;
        if (!way || way.at1 + step1 <= from1 || way.at1 + step1 > end.at1 || way.at2 + step2 > end.at2) continue;
        before = way;
        from1 = way.at1 + step1;
      }
      if (from1 < 0) {
        ways.push(undefined);
        continue;
      }
      let at1 = from1;
      let at2 = start.at2 + from1 - start.at1 - diagonal;
      for (; at1 < end.at1 && at2 < end.at2 && first[at1] === second[at2]; at2++) at1++;
      const way = { at1, at2, equalCount: at1 - from1, before };
      ways.push(way);
      if (at1 === end.at1 && at2 === end.at2) return way;
      // Only a way that spends the whole cost is long enough to pay for the search.
      if (cost < mostCost - REPLACEMENT_COST) continue;
      const price = cost + GAP_COST * (Math.abs(lastDiagonal - diagonal) - Math.abs(lastDiagonal));
      // Without the constant, a way of nothing but the gaps that are needed anyway would look free.
      const rate = (at1 - start.at1 + at2 - start.at2) / (price + mostCost / 2);
      if (rate > bestRate) [best, bestRate] = [way, rate];
    }
  }
  return best as Way;
}

/** Adds the equal items on the way to `last`, in order, and returns `matches`. */
export function addMatchesOf(last: Way | undefined, matches: Match[] = []): Match[] {
  const ways: Way[] = [];
  for (let way = last; way; way = way.before) ways.push(way);
  for (const { at1, at2, equalCount } of ways.reverse()) {
    for (let back = equalCount; back > 0; back--) matches.push([at1 - back, at2 - back]);
  }
  return matches;
}

/** The cost of the edits that `matches` leave, up to `end`. */
export function costOf(matches: readonly Match[], end: Place): number {
  let [cost, last1, last2] = [0, -1, -1];
  for (const [at1, at2] of [...matches, [end.at1, end.at2]]) {
    const [gap1, gap2] = [at1 - last1 - 1, at2 - last2 - 1];
    cost += REPLACEMENT_COST * Math.min(gap1, gap2) + GAP_COST * Math.abs(gap1 - gap2);
    [last1, last2] = [at1, at2];
  }
  return cost;
}
