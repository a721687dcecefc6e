import { constants, type KeyObject, type SignKeyObjectInput, verify } from 'node:crypto';
import { digestOf, type SignatureAlgorithm } from './algorithms.js';

type Scheme = 'rsa' | 'rsa-pss' | 'ecdsa';

/** The types of key that each scheme takes, and how `node:crypto` is told to use it. */
const SCHEMES: Readonly<Record<Scheme, { keyTypes: readonly unknown[]; settings: Omit<SignKeyObjectInput, 'key'> }>> = {
  rsa: { keyTypes: ['rsa'], settings: { padding: constants.RSA_PKCS1_PADDING } },
  'rsa-pss': {
    keyTypes: ['rsa', 'rsa-pss'],
    settings: { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST },
  },
  ecdsa: { keyTypes: ['ec'], settings: { dsaEncoding: 'ieee-p1363' } },
};

const schemeOf = (algorithm: SignatureAlgorithm) => SCHEMES[algorithm.slice(0, algorithm.lastIndexOf('-')) as Scheme];

/** Whether a key is of a type that the algorithm is made for. `node:crypto` goes by the key alone. */
export function fits(key: KeyObject, algorithm: SignatureAlgorithm): boolean {
  return schemeOf(algorithm).keyTypes.includes(key.asymmetricKeyType);
}

/** The algorithm for a key where none is chosen, if there is one. */
export function defaultAlgorithm(key: KeyObject): SignatureAlgorithm | undefined {
  return (['rsa-sha256', 'rsa-pss-sha256', 'ecdsa-sha256'] as const).find((algorithm) => fits(key, algorithm));
}

/** A key with the settings that make `sign` and `verify` of `node:crypto` use the algorithm. */
export function keyFor(algorithm: SignatureAlgorithm, key: KeyObject): SignKeyObjectInput {
  return { key, ...schemeOf(algorithm).settings };
}

/** Whether `value` is the signature of `bytes` by the owner of `key`. */
export function isSignedBy(
  key: KeyObject,
  algorithm: SignatureAlgorithm,
  bytes: Uint8Array,
  value: Uint8Array,
): boolean {
  if (!fits(key, algorithm)) return false;
  try {
    return verify(digestOf(algorithm), bytes, keyFor(algorithm, key), value);
  } catch {
    // An ECDSA value of another length throws, and so does a PSS key that is bound to another digest.
    return false;
  }
}
