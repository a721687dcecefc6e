import { addMatchesOf, cheapestWay, costOf, type Match, type Place, type Way } from './cheapest-edits.js';

/** A search takes about half the square of its cost in steps. This one is made once, and finds any 130 edits. */
const COST_OF_WHOLE = 400;
/** This one is repeated all along the sequences. */
const COST_OF_STAGE = 48;
/** The lengths of the rows of items that can be landmarks. Where items repeat, a row of them may still be unique. */
const ROW_LENGTHS = [1, 4, 16, 64];
const START: Place = { at1: 0, at2: 0 };

/**
 * The items that two sequences share, in order. For up to 130 edits these leave the cheapest. Past that, landmarks
 * divide the work, as in patience diff, and the search goes in stages, so that the time stays about linear.
 */
export function commonItems(first: readonly number[], second: readonly number[]): Match[] {
  const inFirst = new Set(first);
  if (!second.some((item) => inFirst.has(item))) return [];
  const end = { at1: first.length, at2: second.length };
  const way = cheapestWay(first, second, START, end, COST_OF_WHOLE);
  if (way.at1 === end.at1 && way.at2 === end.at2) return addMatchesOf(way);

  const enough = Math.min(first.length, second.length) / 2;
  let landmarks: Match[] = [];
  for (const length of ROW_LENGTHS) {
    // Two rows can have one hash.
    const found = uniqueMatches(rows(first, length), rows(second, length)).filter(([a, b]) => first[a] === second[b]);
    if (found.length > landmarks.length) landmarks = found;
    if (landmarks.length >= enough) return matchesVia(landmarks, first, second);
  }
  // A few landmarks can mislead: they may be the very items that have moved.
  const guided = matchesVia(landmarks, first, second);
  const unguided = landmarks.length === 0 ? guided : matchesVia([], first, second);
  return costOf(guided, end) <= costOf(unguided, end) ? guided : unguided;
}

/** The landmarks, and the equal items that a search in stages finds between them. */
function matchesVia(landmarks: readonly Match[], first: readonly number[], second: readonly number[]): Match[] {
  const matches: Match[] = [];
  let place = START;
  for (const [at1, at2] of [...landmarks, [first.length, second.length]]) {
    while (place.at1 < at1 && place.at2 < at2) {
      const way = cheapestWay(first, second, place, { at1, at2 }, COST_OF_STAGE);
      addMatchesOf(way, matches);
      place = way;
    }
    if (at1 < first.length) matches.push([at1, at2]);
    place = { at1: at1 + 1, at2: at2 + 1 };
  }
  return matches;
}

/** For each item, a hash of the row of `length` items that it starts. */
function rows(items: readonly number[], length: number): number[] {
  return items.map((_, start) => {
    const end = Math.min(start + length, items.length);
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul((hash ^ (hash >>> 15)) + items[at] + 1, 0x9e3779b1);
    return hash;
  });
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
  return addMatchesOf(series.at(-1));
}
