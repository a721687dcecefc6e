// Lists and counts as messages about values and documents show them.

const MOST_LISTED = 8;
/** To compare two names takes the product of their lengths. */
const LONGEST_COMPARED = 100;
/** Among more names, only the letter case is corrected, so that a fault costs no more than a look-up. */
const MOST_COMPARED = 300;

/** `a, b or c`. Many `items` are cut short, with a word on how many more there are. `last` is always shown. */
export function listAlternatives(
  items: readonly string[],
  last: readonly string[] = [],
  show: (item: string) => string = String,
): string {
  return listIndexes(items.length, undefined, (index) => show(items[index]), last);
}

/** Lists `count` items as `listAlternatives` does, with the one at `first` in front. */
function listIndexes(
  count: number,
  first: number | undefined,
  show: (index: number) => string,
  last: readonly string[],
): string {
  const listed = count > MOST_LISTED + 1 ? MOST_LISTED : count;
  const shown = first === undefined ? [] : [show(first)];
  for (let index = 0; shown.length < listed; index++) if (index !== first) shown.push(show(index));
  if (listed < count) shown.push(`one of ${count - listed} more`);
  shown.push(...last);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join('');
}

/** The names that may stand at some place, for the messages about any number of wrong ones. */
export class Spellings {
  /** The index of the first of each name, as it is and else in small letters. */
  private readonly indexes = new Map<string, number>();

  constructor(readonly names: readonly string[]) {
    for (let index = names.length - 1; index >= 0; index--) this.indexes.set(names[index].toLowerCase(), index);
    for (let index = names.length - 1; index >= 0; index--) this.indexes.set(names[index], index);
  }

  /** The index of the first name that is exactly `name`. */
  indexOf(name: string): number | undefined {
    const index = this.indexes.get(name);
    return index !== undefined && this.names[index] === name ? index : undefined;
  }

  /** The index of the name that `found` is probably a misspelling of, if any is near enough. */
  nearest(found: string): number | undefined {
    const same = this.indexes.get(found) ?? this.indexes.get(found.toLowerCase());
    return same ?? (this.names.length > MOST_COMPARED ? undefined : nearestIndex(found, this.names));
  }

  /** The names as alternatives. The one that `found` probably means comes first, where no cut can hide it. */
  list(found: string, show: (name: string, index: number) => string, last: readonly string[] = []): string {
    const { names } = this;
    return listIndexes(names.length, this.nearest(found), (index) => show(names[index], index), last);
  }
}

/** The one of `names` that `found` is probably a misspelling of, for a fault that comes once. */
export function nearestName(found: string, names: readonly string[]): string | undefined {
  const index = nearestIndex(found, names);
  return index === undefined ? undefined : names[index];
}

function nearestIndex(found: string, names: readonly string[]): number | undefined {
  if (found.length > LONGEST_COMPARED) return undefined;
  let nearest: number | undefined;
  let least = Math.floor(found.length / 3) + 1;
  for (const [index, name] of names.entries()) {
    if (Math.abs(name.length - found.length) >= least) continue;
    const distance = editDistance(found.toLowerCase(), name.toLowerCase());
    if (distance < least) [nearest, least] = [index, distance];
  }
  return nearest;
}

/** The fewest characters to add, remove or change, to turn `a` into `b`. */
export function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let down = 0; down < a.length; down++) {
    const next = [down + 1];
    for (let across = 0; across < b.length; across++) {
      next.push(Math.min(row[across] + (a[down] === b[across] ? 0 : 1), row[across + 1] + 1, next[across] + 1));
    }
    row = next;
  }
  return row[b.length];
}

/** `1 byte`, `2 bytes`. */
export function countOf(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
