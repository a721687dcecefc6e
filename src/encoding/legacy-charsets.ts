// Stands in for legacy-charsets.node.ts outside Node, where iconv-lite would need polyfills.
import type { Charset } from './charset.js';
import type { Scheme } from './decoder.js';

/** What to do about a charset that cannot be written. */
export const LEGACY_ADVICE: string = 'Use UTF-8, UTF-16, ISO-8859-1 or US-ASCII; the others need Node.';

/** Only the built-in charsets can be written here. */
export function findLegacyCharset(_label: string): Charset | undefined {
  return undefined;
}

/** Reading is left to `TextDecoder` here. */
export function findLegacyScheme(_label: string): Scheme | undefined {
  return undefined;
}
