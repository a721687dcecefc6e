import { findLegacyScheme } from '#legacy-charsets';
import { quote, XMLError } from '../errors/errors.js';
import { BUILT_IN_SCHEMES } from './built-in-schemes.js';
import { type Decoder, StatelessDecoder } from './decoder.js';
import { builtInName, withLegacyTables } from './labels.js';
import { LenientDecoder } from './lenient-decoder.js';
import { createPlatformDecoder } from './platform-decoder.js';

export { type Decoder, DecodingError, WRONG_BYTES } from './decoder.js';
export { type DetectedEncoding, detectEncoding, signatureOf } from './detection.js';

/**
 * A new decoder for the encoding that `label` names, in any case. Throws `unsupported-encoding`. A lenient one gives
 * `WRONG_BYTES` where another throws.
 */
export function createDecoder(label: string, isLenient = false): Decoder {
  const name = builtInName(label);
  if (name === 'UTF-16') return createUTF16Decoder(isLenient);
  const scheme = name ? BUILT_IN_SCHEMES[name] : withLegacyTables(findLegacyScheme, label);
  if (scheme) return isLenient ? new LenientDecoder(scheme) : new StatelessDecoder(scheme);
  const decoder = createPlatformDecoder(label, isLenient);
  if (decoder) return decoder;
  throw new XMLError(
    'unsupported-encoding',
    `The encoding ${quote(label)} cannot be read`,
    'Correct its name, or convert the input to UTF-8.',
  );
}

/** `name`, or for UTF-16 the name with its byte order. The first byte tells, since XML starts with a mark or ASCII. */
export function withByteOrder(name: string, head: Uint8Array): string {
  if (name !== 'UTF-16') return name;
  return head[0] === 0xfe || head[0] === 0 ? 'UTF-16BE' : 'UTF-16LE';
}

function createUTF16Decoder(isLenient: boolean): Decoder {
  let ordered: Decoder | undefined;
  return {
    name: 'UTF-16',
    decode(bytes, isLast) {
      if (!ordered && bytes.length === 0) return '';
      ordered ??= createDecoder(withByteOrder('UTF-16', bytes), isLenient);
      return ordered.decode(bytes, isLast);
    },
  };
}

/** Whether text in the encoding that `label` names is read right by the decoder called `name`. */
export function isSameEncoding(label: string, name: string): boolean {
  try {
    const other = createDecoder(label).name;
    return other === name || other === 'US-ASCII' || (other === 'UTF-16' && name.startsWith(other));
  } catch {
    return false;
  }
}
