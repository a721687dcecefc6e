import { findLegacyScheme } from '#legacy-charsets';
import { quote, XMLError } from '../syntax/errors.js';
import { BUILT_IN_SCHEMES } from './built-in-schemes.js';
import { type Decoder, StatelessDecoder } from './decoder.js';
import { builtInName, withLegacyTables } from './labels.js';
import { createPlatformDecoder } from './platform-decoder.js';

export { type Decoder, DecodingError } from './decoder.js';
export { type DetectedEncoding, detectEncoding } from './detection.js';

/** A new decoder for the encoding that `label` names, in any case. Throws `unsupported-encoding`. */
export function createDecoder(label: string): Decoder {
  const name = builtInName(label);
  if (name === 'UTF-16') return createUTF16Decoder();
  const scheme = name ? BUILT_IN_SCHEMES[name] : withLegacyTables(findLegacyScheme, label);
  const decoder = scheme ? new StatelessDecoder(scheme) : createPlatformDecoder(label);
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

function createUTF16Decoder(): Decoder {
  let ordered: Decoder | undefined;
  return {
    name: 'UTF-16',
    decode(bytes, isLast) {
      if (!ordered && bytes.length === 0) return '';
      ordered ??= createDecoder(withByteOrder('UTF-16', bytes));
      return ordered.decode(bytes, isLast);
    },
  };
}
