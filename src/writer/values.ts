import { concatenate } from '../syntax/bytes.js';
import { quote, XMLError } from '../syntax/errors.js';

interface NodeBuffer {
  from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: 'base64'): string };
}

/** Its tag, not `instanceof`, so that values from another realm (a test sandbox, a frame) count too. */
function hasTag(value: unknown, tag: string): boolean {
  return typeof value === 'object' && Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/** Whether `value` is a `Uint8Array`. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && hasTag(value, 'Uint8Array');
}

/** The text of a `Value` other than bytes, or `undefined` if it is none. */
export function scalarText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? plainDecimal(value) : undefined;
  if (typeof value === 'boolean' || typeof value === 'bigint') return `${value}`;
  return hasTag(value, 'Date') && !Number.isNaN(Number(value)) ? (value as Date).toISOString() : undefined;
}

/** The text of a `Value`. */
export function valueText(value: unknown): string {
  const text = isBytes(value) ? base64(value) : scalarText(value);
  if (text !== undefined) return text;
  throw new XMLError(
    'invalid-value',
    `Cannot write ${hasTag(value, 'Date') ? 'an invalid Date' : quote(value)}`,
    'Give a string, a finite number, a bigint, a boolean, a Date or a Uint8Array.',
  );
}

/** `value`, which must be a string. `role` says what it is, for the message. */
export function requireString(value: unknown, role: string): string {
  if (typeof value === 'string') return value;
  throw new XMLError('invalid-value', `Cannot write ${quote(value)} as ${role}`, 'Give a string.');
}

/** XML Schema's decimal and XPath 1.0's number have no exponent. */
function plainDecimal(value: number): string {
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
  const nodeBuffer = (globalThis as { Buffer?: NodeBuffer }).Buffer;
  if (nodeBuffer) return nodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  // A multiple of three, and few enough to pass as arguments.
  const step = 3 * 4096;
  let text = '';
  for (let at = 0; at < bytes.length; at += step) text += btoa(String.fromCharCode(...bytes.subarray(at, at + step)));
  return text;
}

/** Continues a base64 run: the text of all whole groups of three bytes, and the bytes left over. */
export function continueBase64(carry: Uint8Array | undefined, bytes: Uint8Array): [string, Uint8Array | undefined] {
  const all = carry ? concatenate([carry, bytes]) : bytes;
  const whole = all.length - (all.length % 3);
  return [base64(all.subarray(0, whole)), whole < all.length ? new Uint8Array(all.subarray(whole)) : undefined];
}
