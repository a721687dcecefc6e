/** An object whose properties are attributes and content. */
export type Properties = Readonly<Record<string, unknown>>;

/** Whether `value` is made of properties. The writer judges all else: dates, bytes, and what it refuses, such as a map. */
export function hasProperties(value: unknown): value is Properties {
  if (typeof value !== 'object' || value === null) return false;
  const { constructor: type, writeTo } = value as Properties;
  // The properties of a template, or of an element from a reader, are not the XML that it stands for.
  if (typeof writeTo === 'function') return false;
  return type === Object || Object.prototype.toString.call(value) === '[object Object]';
}

/** For `for…in`, which reads properties faster than `Object.keys`. V8 makes this test free there, but not `hasOwn`. */
export function isOwn(object: object, property: string): boolean {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: see above
  return Object.prototype.hasOwnProperty.call(object, property);
}

/** What `value` stands for. As in JSON, a URL or a decimal says so with `toJSON`; the writer knows dates and bytes. */
export function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || ArrayBuffer.isView(value)) return value;
  return Object.prototype.toString.call(value) === '[object Date]' ? value : toJSON.call(value);
}
