import { CANONICAL_METHOD_NAMES, type CanonicalMethodName, METHODS } from '../contracts/methods.js';

/** The namespace of XML Signature. */
export const DS = 'http://www.w3.org/2000/09/xmldsig#';
/** The URI of exclusive canonicalization, which is also the namespace of its `InclusiveNamespaces`. */
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
/** The URI of the transform that cuts a signature out of what it signs. */
export const ENVELOPED = `${DS}enveloped-signature`;

const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';

/** A digest, by the name that `node:crypto` has for it. */
export type DigestName = 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512';

/** A way to sign, with its digest, such as `'rsa-sha256'`. */
export type SignatureAlgorithm = `${'rsa' | 'rsa-pss' | 'ecdsa'}-${DigestName}`;

/** The URI of each digest. */
export const DIGEST_URIS: Readonly<Record<DigestName, string>> = {
  sha1: `${DS}sha1`,
  sha224: `${MORE}sha224`,
  sha256: 'http://www.w3.org/2001/04/xmlenc#sha256',
  sha384: `${MORE}sha384`,
  sha512: 'http://www.w3.org/2001/04/xmlenc#sha512',
};

/** The URI of each canonical form. */
export const CANONICALIZATION_URIS = Object.fromEntries(
  CANONICAL_METHOD_NAMES.map((name) => [name, METHODS[name].canonical?.algorithm]),
) as Readonly<Record<CanonicalMethodName, string>>;

/** The URI of each way to sign (RFC 9231 §2.3). */
export const SIGNATURE_URIS = Object.fromEntries(
  Object.keys(DIGEST_URIS).flatMap((digest) => [
    [`rsa-${digest}`, `${digest === 'sha1' ? DS : MORE}rsa-${digest}`],
    [`rsa-pss-${digest}`, `http://www.w3.org/2007/05/xmldsig-more#${digest}-rsa-MGF1`],
    [`ecdsa-${digest}`, `${MORE}ecdsa-${digest}`],
  ]),
) as Readonly<Record<SignatureAlgorithm, string>>;

/** The digest that an algorithm signs. */
export function digestOf(algorithm: SignatureAlgorithm): DigestName {
  return algorithm.slice(algorithm.lastIndexOf('-') + 1) as DigestName;
}
