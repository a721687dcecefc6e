/** Whether `value` is an object of names and values. A list or a `Map` would lose its entries in silence. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}
