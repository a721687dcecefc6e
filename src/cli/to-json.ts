/** The JSON of a value made of strings, `null`, arrays and objects, at any depth. `clean` is applied to each string. */
export function toJSON(value: unknown, clean?: (text: string) => string): string {
  try {
    return JSON.stringify(value, clean && ((_, member) => (typeof member === 'string' ? clean(member) : member)));
  } catch (error) {
    // The engine's own is far quicker, but recurses.
    if (error instanceof RangeError) return toJSONWithoutRecursion(value, clean);
    throw error;
  }
}

function toJSONWithoutRecursion(root: unknown, clean: ((text: string) => string) | undefined): string {
  let json = '';
  const waiting: (string | { value: unknown })[] = [{ value: root }];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if (typeof next === 'string') json += next;
    else if (typeof next.value !== 'object' || next.value === null) {
      json += JSON.stringify(typeof next.value === 'string' && clean ? clean(next.value) : next.value);
    } else {
      const isArray = Array.isArray(next.value);
      json += isArray ? '[' : '{';
      waiting.push(isArray ? ']' : '}');
      const entries = Object.entries(next.value);
      for (let at = entries.length - 1; at >= 0; at--) {
        const [key, value] = entries[at];
        waiting.push({ value }, (at > 0 ? ',' : '') + (isArray ? '' : `${JSON.stringify(key)}:`));
      }
    }
  }
  return json;
}
