// Lists and counts as messages about values and documents show them.

const MOST_LISTED = 8;
/** To compare two names takes the product of their lengths. */
const LONGEST_COMPARED = 100;

/** `a, b or c`. Many `items` are cut short, with a word on how many more there are. `last` is always shown. */
export function listAlternatives(items: readonly string[], last: readonly string[] = []): string {
  const isLong = items.length > MOST_LISTED + 1;
  const shown = isLong ? [...items.slice(0, MOST_LISTED), `one of ${items.length - MOST_LISTED} more`] : [...items];
  shown.push(...last);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : shown.join('');
}

/** The one of `names` that `found` is probably a misspelling of, if any is near enough. */
export function nearestName(found: string, names: readonly string[]): string | undefined {
  if (found.length > LONGEST_COMPARED) return undefined;
  let nearest: string | undefined;
  let least = Math.floor(found.length / 3) + 1;
  for (const name of names) {
    if (Math.abs(name.length - found.length) >= least) continue;
    const distance = editDistance(found.toLowerCase(), name.toLowerCase());
    if (distance < least) [nearest, least] = [name, distance];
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
