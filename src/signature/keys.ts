import { createPrivateKey, createPublicKey, KeyObject, X509Certificate } from 'node:crypto';
import { XMLError } from '../errors/errors.js';

/** A certificate, as PEM, as DER or parsed. PEM may hold several. */
export type CertificateInput = string | Uint8Array | X509Certificate;

/** A public key, with the certificate that it came in. */
export interface Signer {
  readonly key: KeyObject;
  readonly certificate: X509Certificate | undefined;
}

const PEM_BLOCK = /-----BEGIN (CERTIFICATE|PUBLIC KEY|RSA PUBLIC KEY)-----([^-]*)-----END \1-----/g;

/** Whether a value has a type that a key or a certificate can come in. */
export function isKeyMaterial(value: unknown): boolean {
  const isParsed = value instanceof KeyObject || value instanceof X509Certificate;
  return isParsed || typeof value === 'string' || ArrayBuffer.isView(value);
}

/** The key of the option `key`. */
export function toPrivateKey(given: string | Uint8Array | KeyObject): KeyObject {
  const advice = 'Give a private key as PEM or a KeyObject. For a passphrase, use createPrivateKey of node:crypto.';
  // Without a passphrase, OpenSSL may ask the terminal for one.
  const parse = () => (given instanceof KeyObject ? given : createPrivateKey({ key: textOf(given), passphrase: '' }));
  const key = parsing('key', advice, parse);
  if (key.type !== 'private') throw new XMLError('invalid-option', `The option key is a ${key.type} key`, advice);
  return key;
}

/** The certificates in one entry of the option `certificate`. */
export function toCertificates(given: CertificateInput): X509Certificate[] {
  return parsing('certificate', 'Give PEM with its BEGIN line, DER or an X509Certificate.', () => {
    if (given instanceof X509Certificate) return [given];
    const found = signersInPEM(given).flatMap(({ certificate }) => certificate ?? []);
    return found.length > 0 ? found : [new X509Certificate(given)];
  });
}

/** The keys in one entry of the option `keys`. */
export function toSigners(given: CertificateInput | KeyObject): Signer[] {
  const advice =
    "Give certificates or public keys: PEM with its BEGIN line, or for bare base64 Buffer.from(text, 'base64').";
  return parsing('keys', advice, () => {
    if (given instanceof X509Certificate) return [signerOf(given)];
    if (given instanceof KeyObject) return [bare(given.type === 'public' ? given : createPublicKey(given))];
    const found = signersInPEM(given);
    if (found.length > 0) return found;
    try {
      return [signerOf(new X509Certificate(given))];
    } catch {
      return [bare(createPublicKey({ key: given as Buffer, format: 'der', type: 'spki' }))];
    }
  });
}

/** A certificate with its key. */
export function signerOf(certificate: X509Certificate): Signer {
  return { key: certificate.publicKey, certificate };
}

function bare(key: KeyObject): Signer {
  return { key, certificate: undefined };
}

/** Every certificate and public key. OpenSSL would read only the first, and none that is indented or on one line. */
function signersInPEM(given: string | Uint8Array): Signer[] {
  return Array.from(textOf(given).matchAll(PEM_BLOCK), ([, label, base64]) => {
    const der = Buffer.from(base64, 'base64');
    if (label === 'CERTIFICATE') return signerOf(new X509Certificate(der));
    return bare(createPublicKey({ key: der, format: 'der', type: label === 'PUBLIC KEY' ? 'spki' : 'pkcs1' }));
  });
}

/** Windows PowerShell saves what a command prints as UTF-16. */
function textOf(given: string | Uint8Array): string {
  if (typeof given === 'string') return given;
  return new TextDecoder(given[0] === 0xff && given[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(given);
}

/** The error shows nothing of the value, which may be a secret. */
function parsing<Result>(option: string, advice: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (cause) {
    throw new XMLError('invalid-option', `The option ${option} cannot be read`, advice, { cause });
  }
}
