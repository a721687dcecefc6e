import { createHash, type KeyObject, X509Certificate } from 'node:crypto';
import type { TreeElement } from '../elements/tree-element.js';
import type { XMLTreeElement } from '../elements/xml-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { flag, invalidOption } from '../options/option-set.js';
import { type CompiledPath, compilePath, toPathNamespaces, type XMLPath } from '../path/path.js';
import { parseXML } from '../tree/parse-xml.js';
import { DS } from './algorithms.js';
import { type Selection, signedInfoBytes, writeSelection } from './canonical-bytes.js';
import {
  contains,
  DOCUMENT_OPTIONS,
  type DocumentOptions,
  elementsAt,
  idsOf,
  NO_LIMITS,
  SignatureDocument,
  selfAndAncestors,
} from './document.js';
import { type CertificateInput, isKeyMaterial, type Signer, signerOf, toSigners } from './keys.js';
import { isSignedBy } from './schemes.js';
import {
  base64In,
  invalidSignature,
  MOST_REFERENCES,
  onlyChild,
  quoteURI,
  type Reference,
  readCanonicalization,
  readReference,
  readSignatureMethod,
  targetOf,
  unsupportedURI,
} from './signature-syntax.js';
import { allowsCertificate, isSignedProperties, SIGNED_PROPERTIES_TYPE, signingTimeIn } from './xades.js';

/** The options of `verifyXML`. Exactly one of `keys` and `trust` is required. */
export interface VerifyOptions extends DocumentOptions {
  /** The element that must be signed. It must match once. By default, the root. */
  path?: XMLPath | undefined;
  /** The certificates or public keys whose signatures count, as PEM, as DER or parsed. PEM may hold several. */
  keys?: readonly (CertificateInput | KeyObject)[] | undefined;
  /** Gets the certificates of `KeyInfo`, first the one whose key made the signature. Only `true` accepts that one. */
  trust?: ((certificates: X509Certificate[]) => boolean | Promise<boolean>) | undefined;
  /** Accepts SHA-1, in the signature and in digests. */
  allowSHA1?: boolean | undefined;
}

/** An element, and the trusted key that signed it. */
export interface VerifiedXML {
  /** Read from the bytes that were digested, so that nothing unsigned is in it or around it. */
  readonly element: XMLTreeElement;
  readonly key: KeyObject;
  /** The entry of `keys`, or the one that `trust` accepted. `undefined` for a bare key. */
  readonly certificate: X509Certificate | undefined;
  /** When the signer claims to have signed, if the signed XAdES properties say. */
  readonly signingTime: Date | undefined;
}

/** What a caller asks of a document. */
interface Question {
  readonly document: SignatureDocument;
  readonly element: TreeElement;
  readonly options: VerifyOptions;
  readonly keys: readonly Signer[] | undefined;
}

/** The most signatures that refer to one element, and the most certificates in a `KeyInfo`. */
const MOST_SIGNATURES = 16;
const MOST_CERTIFICATES = 16;

const OPTIONS = DOCUMENT_OPTIONS.with<Omit<VerifyOptions, keyof DocumentOptions>>({
  path: ['/*', () => true, ''],
  keys: [
    undefined,
    (value) => Array.isArray(value) && value.length > 0 && value.every(isKeyMaterial),
    'an array of one or more certificates or public keys',
  ],
  trust: [undefined, (value) => typeof value === 'function', 'a function of the certificates'],
  allowSHA1: flag(false),
});

/**
 * Tells which trusted key signed the element at `path`, or throws `invalid-signature`. Read your data from the
 * `element` that it gives, and never from the input.
 */
export async function verifyXML(input: string | Uint8Array, options: VerifyOptions): Promise<VerifiedXML> {
  const settings: VerifyOptions = OPTIONS.resolve(options);
  if ((settings.keys === undefined) === (settings.trust === undefined)) {
    throw invalidOption(
      'verifyXML needs exactly one of keys and trust',
      'Say with one of them whose signatures count.',
    );
  }
  const keys = settings.keys?.flatMap(toSigners);
  const path = compilePath(settings.path as XMLPath, toPathNamespaces(settings.namespaces));
  const document = new SignatureDocument(input, settings, 'verifyXML');
  const element = elementAt(path, document);

  let firstFailure: XMLError | undefined;
  for (const signature of signaturesOver(element, document)) {
    try {
      return await verifySignature(signature, { document, element, options: settings, keys });
    } catch (error) {
      if (!(error instanceof XMLError) || error.code !== 'invalid-signature') throw error;
      firstFailure ??= error.at(signature.location);
    }
  }
  throw firstFailure ?? notSigned(element, document);
}

/** A missing or a second match may be an attack, and is refused with the same code as any other. */
function elementAt(path: CompiledPath, document: SignatureDocument): TreeElement {
  try {
    return document.onlyMatch(path);
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    throw invalidSignature(error.problem, error.advice).at({ line: error.line, column: error.column });
  }
}

/** The URIs of a signature's references, as anyone may have written them. */
function claimedURIs(signature: TreeElement): (string | null)[] {
  return elementsAt(signature, DS, 'SignedInfo', 'Reference').map((each) => each.getAttributeValue('URI'));
}

/** The signatures that claim to refer to an element or to one around it, the innermost first. Nothing rests on this. */
function signaturesOver(element: TreeElement, document: SignatureDocument): TreeElement[] {
  const around = selfAndAncestors(element);
  const distances = new Map<string | undefined, number>([[undefined, around.length]]);
  for (let distance = around.length - 1; distance >= 0; distance--) {
    for (const id of idsOf(around[distance])) distances.set(id, distance);
  }
  const nearer = (nearest: number, uri: string | null): number => {
    const target = targetOf(uri);
    return Math.min(nearest, (target && distances.get(target.id)) ?? Infinity);
  };
  const found = document.signatures
    .map((signature) => ({ signature, distance: claimedURIs(signature).reduce(nearer, Infinity) }))
    .filter(({ distance }) => distance < Infinity);
  requireAtMost(MOST_SIGNATURES, found, 'signatures refer to the element', element);
  return found.sort((a, b) => a.distance - b.distance).map(({ signature }) => signature);
}

function notSigned(element: TreeElement, { signatures }: SignatureDocument): XMLError {
  if (signatures.length === 0) return invalidSignature('The document has no signature');
  const uris = signatures.flatMap(claimedURIs);
  const foreign = uris.find((uri) => !targetOf(uri));
  const problem = `No signature refers to ${quote(element.name)} or to an element around it`;
  const advice =
    foreign === undefined
      ? 'Reject the document, or give the path of the signed element.'
      : `${unsupportedURI(foreign).problem}.`;
  return invalidSignature(problem, advice).at(element.location);
}

/** The steps for one signature. A stranger's ends before any reference is read. */
async function verifySignature(signature: TreeElement, question: Question): Promise<VerifiedXML> {
  const { allowSHA1 = false, trust } = question.options;

  // 1. The value. From here on, all is read from the bytes that it is over.
  const written = onlyChild(signature, 'SignedInfo');
  const value = base64In(onlyChild(signature, 'SignatureValue'));
  const form = readCanonicalization(onlyChild(written, 'CanonicalizationMethod'));
  const bytes = await signedInfoBytes(question.document, { element: written, ...form });
  const signedInfo = readBack(bytes, question);
  const algorithm = readSignatureMethod(signedInfo, allowSHA1);
  const offered = question.keys ?? signersInKeyInfo(signature);
  let signers = offered.filter(({ key }) => isSignedBy(key, algorithm, bytes, value));
  if (signers.length === 0) {
    const whose = trust ? 'a certificate in KeyInfo' : 'any of the given keys';
    const advice = 'Either another key made it, or its SignedInfo was changed.';
    throw invalidSignature(`The SignatureValue is no ${algorithm} signature by ${whose}`, advice);
  }

  // 2. Trust.
  if (trust) {
    signers = signers.slice(0, 1);
    const chain = [...signers, ...offered.filter((each) => each !== signers[0])];
    const certificates = chain.map(({ certificate }) => certificate as X509Certificate);
    if ((await trust(certificates)) !== true) throw invalidSignature('The certificate of the signer is not trusted');
  }

  // 3. The references.
  const listed = elementsAt(signedInfo, DS, 'Reference');
  requireAtMost(MOST_REFERENCES, listed, 'references are in one signature', signature);
  const references = listed.map((each) => readReference(each, allowSHA1));
  const { element, properties } = await checkReferences(references, signature, question);

  // 4. What the signed XAdES properties say of the certificate.
  const signer = signers.find(
    ({ certificate }) => !certificate || !properties || allowsCertificate(properties, certificate, allowSHA1),
  );
  if (!signer) throw invalidSignature('The signed properties have the digest of another certificate');
  return { element, ...signer, signingTime: properties && signingTimeIn(properties) };
}

function signersInKeyInfo(signature: TreeElement): Signer[] {
  const elements = elementsAt(signature, DS, 'KeyInfo', 'X509Data', 'X509Certificate');
  requireAtMost(MOST_CERTIFICATES, elements, 'certificates are in one KeyInfo', signature);
  if (elements.length === 0) {
    throw invalidSignature('KeyInfo has no certificate to ask trust about', "Give the signer's key in keys.");
  }
  return elements.map(base64In).map((der) => {
    try {
      return signerOf(new X509Certificate(der));
    } catch (cause) {
      throw invalidSignature('A certificate in KeyInfo cannot be read').at({ cause });
    }
  });
}

/** Checks every digest. Gives the element that was asked for, and any XAdES properties, from the digested bytes. */
async function checkReferences(
  references: readonly Reference[],
  signature: TreeElement,
  question: Question,
): Promise<{ element: TreeElement; properties: TreeElement | undefined }> {
  let element: TreeElement | undefined;
  let properties: TreeElement | undefined;
  for (const reference of references) {
    const selection = select(reference, signature, question.document);
    const holdsElement = !element && holds(selection, question.element);
    // A countersignature may also refer to the properties of another, but not with this type.
    const isProperties =
      isSignedProperties(selection.element) && (!properties || reference.type === SIGNED_PROPERTIES_TYPE);
    const hash = createHash(reference.digest.algorithm);
    const chunks: Uint8Array[] = [];
    await writeSelection(question.document, selection, (chunk) => {
      hash.update(chunk);
      if (holdsElement || isProperties) chunks.push(chunk);
    });
    if (!hash.digest().equals(reference.digest.value)) {
      const what = reference.uri === '' ? 'the document' : quoteURI(reference.uri);
      const advice = 'It was changed after it was signed; indenting it is enough for that.';
      throw invalidSignature(`The digest of ${what} is not the one that was signed`, advice);
    }
    if (chunks.length === 0) continue;
    const digested = readBack(Buffer.concat(chunks), question);
    if (holdsElement) element = counterpart(question.element, selection, digested);
    if (isProperties) properties = digested;
  }
  if (element) return { element, properties };
  throw invalidSignature(`${quote(question.element.name)} is part of the signature, and no reference signs it`);
}

function select(reference: Reference, signature: TreeElement, document: SignatureDocument): Selection {
  const { id, uri, method, inclusivePrefixes } = reference;
  const found = id === undefined ? [document.root] : document.withId(id);
  if (found.length !== 1) {
    throw invalidSignature(
      `The reference to ${quoteURI(uri)} needs one element with that ID, and finds ${found.length}`,
    );
  }
  const [element] = found;
  const omitted = reference.isEnveloped ? signature : undefined;
  if (omitted && contains(omitted, element)) {
    throw invalidSignature(`The reference to ${quoteURI(uri)} signs nothing, since its transform cuts all of it out`);
  }
  return { element, isWholeDocument: id === undefined, omitted, method, inclusivePrefixes };
}

function holds({ element, omitted }: Selection, wanted: TreeElement): boolean {
  return contains(element, wanted) && !(omitted && contains(omitted, wanted));
}

function readBack(canonical: Uint8Array, { options }: Question): TreeElement {
  return parseXML(canonical, { namespaces: options.namespaces, limits: NO_LIMITS }) as TreeElement;
}

/** The element that stands in `digested` where `wanted` stands in the selection. */
function counterpart(wanted: TreeElement, { element, omitted }: Selection, digested: TreeElement): TreeElement {
  const around = selfAndAncestors(wanted);
  return around.slice(0, around.indexOf(element)).reduceRight((parent, child) => {
    const siblings = (child.parent as TreeElement).elements.filter((sibling) => sibling !== omitted);
    return parent.elements[siblings.indexOf(child)];
  }, digested);
}

function requireAtMost(most: number, items: readonly unknown[], what: string, place: TreeElement): void {
  if (items.length <= most) return;
  throw new XMLError('limit-exceeded', `More than ${most} ${what}`, 'Reject the document.', place.location);
}
