import { createHash, type KeyObject, sign, type X509Certificate } from 'node:crypto';
import { types } from 'node:util';
import type { CanonicalMethodName } from '../contracts/methods.js';
import { isRecord } from '../engine/records.js';
import { XMLError } from '../errors/errors.js';
import { flag, invalidOption, type OptionRule, OptionSet } from '../options/option-set.js';
import { type CompiledPath, compilePath, toPathNamespaces, type XMLPath } from '../path/path.js';
import { isName, isNCName, isQualifiedName, type Name } from '../syntax/names.js';
import type { XMLTemplate } from '../template/xml-template.js';
import {
  CANONICALIZATION_URIS,
  DIGEST_URIS,
  type DigestName,
  digestOf,
  SIGNATURE_URIS,
  type SignatureAlgorithm,
} from './algorithms.js';
import { isExclusive } from './canonical-bytes.js';
import { DOCUMENT_OPTIONS, type DocumentOptions, ID_NAME } from './document.js';
import { type CertificateInput, isKeyMaterial, toCertificates, toPrivateKey } from './keys.js';
import { defaultAlgorithm, fits, isSignedBy, keyFor } from './schemes.js';
import { MOST_REFERENCES } from './signature-syntax.js';
import type { XAdESOptions } from './xades.js';

/** The options of `signXML`. */
export interface SignOptions extends DocumentOptions {
  /**
   * A private key, as PEM or a `KeyObject`. For one that a device holds, a function from the unhashed bytes to their
   * signature (ECDSA as r‖s), which needs `certificate`.
   */
  key:
    | string
    | Uint8Array
    | KeyObject
    | ((bytes: Uint8Array<ArrayBuffer>) => Promise<Uint8Array | ArrayBuffer> | Uint8Array);
  /** The certificate of the key, or a chain that starts with it, for `KeyInfo`. */
  certificate?: CertificateInput | readonly CertificateInput[] | undefined;
  /** The element to sign. It must match once, and is referred to by its ID. By default, the whole document. */
  path?: XMLPath | undefined;
  /** Several elements to sign, in place of `path`. */
  paths?: readonly XMLPath[] | undefined;
  /** The name of an ID that has to be added. Default `'Id'`. */
  idAttribute?: Name | undefined;
  /** With `true`, a reference has the enveloped-signature transform even where the signature is outside its element. */
  enveloped?: boolean | undefined;
  /** Where the signature goes, seen from the element of `at`. Default `'append'`. */
  where?: 'append' | 'prepend' | 'before' | 'after' | undefined;
  /** It must match once. By default, the first signed element. */
  at?: XMLPath | undefined;
  /** By default, that of the key with SHA-256. */
  algorithm?: SignatureAlgorithm | undefined;
  /** The digest of the references. By default, that of `algorithm`. */
  digest?: DigestName | undefined;
  /** Default `'exc-c14n'`. */
  canonicalization?: CanonicalMethodName | undefined;
  /** The prefixes whose bindings an exclusive form signs though no name uses them. By default, those that values use. */
  inclusivePrefixes?: readonly string[] | undefined;
  /** The prefix of the signature's elements, or `''`. Default `'ds'`. */
  prefix?: string | undefined;
  /** What stands in `KeyInfo`, in place of the certificates. */
  keyInfo?: XMLTemplate | undefined;
  /** Adds signed XAdES properties, and signs `KeyInfo`. It needs `certificate`. */
  xades?: boolean | XAdESOptions | undefined;
}

type Defaulted = 'idAttribute' | 'enveloped' | 'where' | 'canonicalization' | 'prefix';
type ResolvedOptions = SignOptions & { [Key in Defaulted]: NonNullable<SignOptions[Key]> };

/** Options that are checked against each other, with their defaults. */
export interface SignSettings
  extends DocumentOptions,
    Pick<ResolvedOptions, Defaulted | 'inclusivePrefixes' | 'keyInfo'> {
  /** Empty for the whole document. */
  readonly paths: readonly CompiledPath[];
  readonly at: CompiledPath | undefined;
  readonly algorithm: SignatureAlgorithm;
  readonly digest: DigestName;
  readonly certificates: readonly X509Certificate[];
  readonly xades: XAdESOptions | undefined;
  /** Makes the signature's value. */
  readonly sign: (bytes: Uint8Array) => Promise<Uint8Array>;
}

const FEWEST_RSA_BITS = 2048;
/** XAdES adds two references. */
const MOST_PATHS = MOST_REFERENCES - 2;

const A_PATH: OptionRule = [undefined, () => true, ''];
const A_STRING: OptionRule = [undefined, (value) => typeof value === 'string', 'a string'];

function oneOf(names: readonly unknown[], fallback?: unknown): OptionRule {
  return [fallback, (value) => names.includes(value), `one of ${names.join(', ')}`];
}

function isIdName(name: unknown): boolean {
  if (!isName(name)) return false;
  if (typeof name === 'string') return isQualifiedName(name) && ID_NAME.test(name) && !name.startsWith('xmlns:');
  return isNCName(name.localName) && ID_NAME.test(name.localName);
}

const OPTIONS = DOCUMENT_OPTIONS.with<Omit<ResolvedOptions, keyof DocumentOptions>>({
  key: [undefined, (value) => typeof value === 'function' || isKeyMaterial(value), 'PEM, a KeyObject or a function'],
  certificate: [
    undefined,
    (value) => [value].flat().every(isKeyMaterial),
    'PEM, DER or an X509Certificate, or an array',
  ],
  path: A_PATH,
  paths: [
    undefined,
    (value) => Array.isArray(value) && value.length > 0 && value.length <= MOST_PATHS,
    `an array of 1 to ${MOST_PATHS} paths`,
  ],
  idAttribute: ['Id', isIdName, 'a name whose local name is Id, ID or id'],
  enveloped: flag(false),
  where: oneOf(['append', 'prepend', 'before', 'after'], 'append'),
  at: A_PATH,
  algorithm: oneOf(Object.keys(SIGNATURE_URIS)),
  digest: oneOf(Object.keys(DIGEST_URIS)),
  canonicalization: oneOf(Object.keys(CANONICALIZATION_URIS), 'exc-c14n'),
  inclusivePrefixes: [
    undefined,
    (value) => Array.isArray(value) && value.every((each) => each === '#default' || isPrefix(each)),
    "an array of prefixes, with '#default' for the default namespace",
  ],
  prefix: ['ds', (value) => value === '' || isPrefix(value), "a prefix, or '' for none"],
  keyInfo: [undefined, (value) => typeof (value as XMLTemplate | null)?.writeTo === 'function', 'a template'],
  xades: [false, (value) => typeof value === 'boolean' || isRecord(value), 'true, false or an object'],
});

const XADES_OPTIONS = new OptionSet<XAdESOptions>(
  {
    signingTime: [undefined, isSigningTime, 'a Date in the years 1 to 9999'],
    policy: [undefined, isRecord, '{ identifier, digest }'],
    role: A_STRING,
    version: oneOf([1, 2]),
  },
  'xades.',
);

const POLICY_OPTIONS = new OptionSet<Partial<NonNullable<XAdESOptions['policy']>>>(
  { identifier: A_STRING, digest: A_STRING, algorithm: oneOf(Object.keys(DIGEST_URIS)) },
  'xades.policy.',
);

/** `toISOString` spells other years as no `xs:dateTime` does. */
function isSigningTime(value: unknown): boolean {
  return types.isDate(value) && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999;
}

function isPrefix(value: unknown): boolean {
  return typeof value === 'string' && isNCName(value) && value !== 'xml' && value !== 'xmlns';
}

/** Checks the options of `signXML`, the key among them. */
export function toSignSettings(given: SignOptions): SignSettings {
  const options: ResolvedOptions = OPTIONS.resolve(given);
  const { path, paths = path === undefined ? [] : [path], at, canonicalization } = options;
  if (path !== undefined && options.paths) throw invalidOption('path and paths exclude each other', 'Give one.');
  if (options.inclusivePrefixes?.length && !isExclusive(canonicalization)) {
    throw invalidOption(`${canonicalization} takes no inclusivePrefixes`, 'Leave them out: it signs every binding.');
  }
  const certificates = [options.certificate ?? []].flat().flatMap(toCertificates);
  if (options.xades && certificates.length === 0) throw invalidOption('xades needs certificate', 'Give that too.');
  const signing = toSigning(options, certificates[0]);
  const namespaces = toPathNamespaces(options.namespaces);
  return {
    ...options,
    ...signing,
    paths: paths.map((each) => compilePath(each, namespaces)),
    at: at === undefined ? undefined : compilePath(at, namespaces),
    digest: options.digest ?? digestOf(signing.algorithm),
    certificates,
    xades: options.xades ? toXAdES(options.xades) : undefined,
  };
}

function toSigning(
  { key, algorithm: chosen }: SignOptions,
  certificate: X509Certificate | undefined,
): Pick<SignSettings, 'algorithm' | 'sign'> {
  if (key === undefined) throw invalidOption('signXML needs the option key', 'Give a private key.');
  if (typeof key !== 'function') {
    const privateKey = toPrivateKey(key);
    if (certificate && !certificate.checkPrivateKey(privateKey)) {
      throw invalidOption('The certificate is for another key', "Give the key's own certificate, first in a chain.");
    }
    const algorithm = algorithmFor(privateKey, chosen);
    return { algorithm, sign: async (bytes) => signWith(privateKey, algorithm, bytes) };
  }
  if (!certificate) throw invalidOption('A function as the key needs certificate', 'Give that of its key.');
  const algorithm = algorithmFor(certificate.publicKey, chosen);
  const askDevice = async (bytes: Uint8Array): Promise<Uint8Array> => {
    const result = await key(new Uint8Array(bytes));
    const value = types.isArrayBuffer(result) ? new Uint8Array(result) : result;
    if (isSignedBy(certificate.publicKey, algorithm, bytes, value)) return value;
    const problem = `What the key function gave is no ${algorithm} signature by the key of the certificate`;
    const advice = 'It has to hash and sign the bytes that it gets, and give bytes: for ECDSA r‖s, and not DER.';
    throw new XMLError('invalid-signature', problem, advice);
  };
  return { algorithm, sign: askDevice };
}

function signWith(key: KeyObject, algorithm: SignatureAlgorithm, bytes: Uint8Array): Uint8Array {
  try {
    return sign(digestOf(algorithm), bytes, keyFor(algorithm, key));
  } catch (cause) {
    const advice = 'Choose an algorithm that the key and this build of Node allow.';
    throw new XMLError('invalid-option', `The key cannot sign with ${algorithm}`, advice, { cause });
  }
}

function algorithmFor(key: KeyObject, chosen: SignatureAlgorithm | undefined): SignatureAlgorithm {
  const algorithm = chosen ?? defaultAlgorithm(key);
  if (!algorithm || !fits(key, algorithm)) {
    const problem = `A key of the type ${key.asymmetricKeyType} cannot sign ${chosen ? `with ${chosen}` : 'XML here'}`;
    throw invalidOption(problem, 'Use an RSA key with rsa- or rsa-pss-, or an EC key with ecdsa-.');
  }
  const bits = key.asymmetricKeyDetails?.modulusLength ?? Infinity;
  if (bits >= FEWEST_RSA_BITS) return algorithm;
  throw invalidOption(`An RSA key of ${bits} bits is too short to sign with`, `Use ${FEWEST_RSA_BITS} bits or more.`);
}

function toXAdES(given: true | XAdESOptions): XAdESOptions {
  const options = XADES_OPTIONS.resolve(given === true ? {} : given);
  if (!options.policy) return options;
  const { identifier, digest = '', algorithm = 'sha256' } = POLICY_OPTIONS.resolve(options.policy);
  if (!identifier) throw invalidOption('xades.policy needs identifier', 'Give the URI of the policy.');
  const bytes = Buffer.from(digest, 'base64');
  if (bytes.length !== createHash(algorithm).digest().length) {
    throw invalidOption(`xades.policy.digest is no ${algorithm} digest`, 'Give it in base64, with its algorithm.');
  }
  return { ...options, policy: { identifier, digest: bytes.toString('base64'), algorithm } };
}
