// Lists and counts as messages about values and documents show them.

const MOST_LISTED = 8;

/** `a, b or c`. A long list is cut short, and says how many more there are. */
export function listAlternatives(items: readonly string[]): string {
  if (items.length > MOST_LISTED + 1) {
    return `${items.slice(0, MOST_LISTED).join(', ')} or one of ${items.length - MOST_LISTED} more`;
  }
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items.join('');
}

/** `1 byte`, `2 bytes`. */
export function countOf(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
