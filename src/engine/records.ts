/** Whether `value` is an object of names and values. A list or a `Map` would lose its entries in silence. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

/** Gives `record` a property of its own. To assign `__proto__` would not, but change its prototype. */
export function setOwn(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** `Object.hasOwn`, in the spelling that V8 drops inside `for…in`. `Object.keys` there costs 10% on the benchmark's `object` of a tree. */
export function isOwnKey(record: object, key: string): boolean {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: see above
  return Object.prototype.hasOwnProperty.call(record, key);
}
