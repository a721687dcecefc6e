import { concatenate } from '../engine/bytes.js';
import { isRecord } from '../engine/records.js';
import { checkStringLength } from '../engine/text-builder.js';
import { quote, XMLError } from '../errors/errors.js';

interface NodeBuffer {
  from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: 'base64'): string };
}

/** Whether `value` is of a built-in class. It asks for the tag, so that values from another realm (a test sandbox, a frame) count too. */
export function hasTag(value: unknown, tag: string): boolean {
  return typeof value === 'object' && Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/** Whether `value` is a `Uint8Array`. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && hasTag(value, 'Uint8Array');
}

/** The text of a `Value` that is no object, or else `undefined`. It runs none of the user's code. */
export function primitiveText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? plainDecimal(value) : undefined;
  return typeof value === 'boolean' || typeof value === 'bigint' ? `${value}` : undefined;
}

/** The text of a `Date` or a `URL`, and any other value as it is. */
export function toPrimitive(value: unknown): unknown {
  if (hasTag(value, 'Date')) return Number.isNaN(Number(value)) ? value : `${(value as Date).toISOString()}`;
  const href = hasTag(value, 'URL') && (value as URL).href;
  return typeof href === 'string' ? href : value;
}

/** The text of a `Value` other than bytes, or `undefined` if it is none. */
export function scalarText(value: unknown): string | undefined {
  return primitiveText(typeof value === 'object' ? toPrimitive(value) : value);
}

/** The text of a `Value`. */
export function valueText(value: unknown): string {
  const text = isBytes(value) ? base64(value) : scalarText(value);
  if (text !== undefined) return text;
  throw new XMLError(
    'invalid-value',
    `Cannot write ${hasTag(value, 'Date') ? 'an invalid Date' : quote(value)}`,
    'Give a string, a finite number, a bigint, a boolean, a Date, a URL or a Uint8Array.',
  );
}

/** Attributes as plain data: each name, and then its value. What is no record stands as a value without a name. */
export type AttributeEntries = readonly unknown[];

/** Reads each property of an attribute record once, and leaves out those that are `null` or `undefined`. */
export function attributeEntries(record: unknown): AttributeEntries {
  if (!isRecord(record)) return [undefined, record];
  const entries: unknown[] = [];
  for (const name of Object.keys(record)) {
    const value = record[name];
    if (value !== null && value !== undefined)
      entries.push(name, typeof value === 'object' ? toPrimitive(value) : value);
  }
  return entries;
}

/** The part of `text` that StAX's `writeCharacters(text, start, length)` means. */
export function rangeOf([text, start, length]: readonly [unknown, number, number]): string {
  const whole = requireString(text, 'a range of characters');
  if (
    Number.isInteger(start) &&
    Number.isInteger(length) &&
    start >= 0 &&
    length >= 0 &&
    start + length <= whole.length
  ) {
    return whole.slice(start, start + length);
  }
  const problem = `A text of ${whole.length} characters has no range of ${length} from the index ${start}`;
  throw new XMLError('invalid-value', problem, 'Give a start and a length that lie within it.');
}

/** Whether `index` lies between the halves of a surrogate pair. */
export function partsPair(text: string, index: number): boolean {
  return (text.codePointAt(index - 1) ?? 0) > 0xffff;
}

/** `value`, which must be a string. `role` says what it is, for the message. */
export function requireString(value: unknown, role: string): string {
  if (typeof value === 'string') return value;
  throw new XMLError('invalid-value', `Cannot write ${quote(value)} as ${role}`, 'Give a string.');
}

/** XML Schema's decimal and XPath 1.0's number have no exponent. */
export function plainDecimal(value: number): string {
  const size = Math.abs(value);
  if (size < 1e21 && (size >= 1e-6 || size === 0)) return `${value}`;
  const [mantissa, power] = `${size}`.split('e');
  const digits = mantissa.replace('.', '');
  const exponent = Number(power);
  const text = exponent > 0 ? digits.padEnd(exponent + 1, '0') : `0.${'0'.repeat(-exponent - 1)}${digits}`;
  return value < 0 ? `-${text}` : text;
}

/** `bytes` in base64, with padding. */
export function base64(bytes: Uint8Array): string {
  checkStringLength(Math.ceil(bytes.length / 3) * 4, 'These bytes in base64', 'Write them with writeCharacters.');
  const nodeBuffer = (globalThis as { Buffer?: NodeBuffer }).Buffer;
  if (nodeBuffer) return nodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  // A multiple of three, and few enough to pass as arguments.
  const pieceSize = 3 * 4096;
  let text = '';
  for (let at = 0; at < bytes.length; at += pieceSize)
    text += btoa(String.fromCharCode(...bytes.subarray(at, at + pieceSize)));
  return text;
}

/** Continues a base64 value: the text of all whole groups of three bytes, and the bytes left over. */
export function continueBase64(carry: Uint8Array | undefined, bytes: Uint8Array): [string, Uint8Array | undefined] {
  const all = carry ? concatenate([carry, bytes]) : bytes;
  const whole = all.length - (all.length % 3);
  return [base64(all.subarray(0, whole)), whole < all.length ? new Uint8Array(all.subarray(whole)) : undefined];
}
