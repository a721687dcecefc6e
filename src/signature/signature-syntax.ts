import type { TreeElement } from '../elements/tree-element.js';
import { XMLError } from '../errors/errors.js';
import { isNCName } from '../syntax/names.js';
import {
  CANONICALIZATION_URIS,
  DIGEST_URIS,
  type DigestName,
  DS,
  ENVELOPED,
  EXCLUSIVE,
  SIGNATURE_URIS,
  type SignatureAlgorithm,
} from './algorithms.js';
import { type Canonicalization, isExclusive, withoutComments } from './canonical-bytes.js';
import { elementsAt, isNamed } from './document.js';

/** What the URI of a reference names. */
export interface ReferenceTarget {
  /** `undefined` for the whole document. */
  readonly id: string | undefined;
  readonly keepsComments: boolean;
}

/** A `DigestMethod` with its `DigestValue`. */
export interface Digest {
  readonly algorithm: DigestName;
  readonly value: Buffer;
}

/** A `Reference` that this package can follow. */
export interface Reference extends Canonicalization {
  readonly uri: string;
  readonly id: string | undefined;
  readonly type: string | null;
  readonly isEnveloped: boolean;
  readonly digest: Digest;
}

/** The most references of one signature. */
export const MOST_REFERENCES = 100;

const LONGEST_URI_SHOWN = 200;
/** What a reference without a canonical form has (XML Signature §4.4.3.2). */
const DEFAULT_FORM: Canonicalization = { method: 'c14n', inclusivePrefixes: [] };

/** The error for a step of verifying that fails. */
export function invalidSignature(problem: string, advice = 'Reject the document.'): XMLError {
  return new XMLError('invalid-signature', problem, advice);
}

/** A URI as a message shows it. Its end tells what it is, and `quote` would cut that off. */
export function quoteURI(uri: string): string {
  return JSON.stringify(uri.length > LONGEST_URI_SHOWN ? `${uri.slice(0, LONGEST_URI_SHOWN)}…` : uri);
}

/** The child of this name, of which there must be one. */
export function onlyChild(parent: TreeElement, localName: string, namespaceURI = DS): TreeElement {
  const found = elementsAt(parent, namespaceURI, localName);
  if (found.length === 1) return found[0];
  throw invalidSignature(`A ${parent.localName} must have one ${localName}, and this has ${found.length}`);
}

/** The bytes that an element holds as base64. `Buffer` alone would pass over any other character. */
export function base64In(element: TreeElement): Buffer {
  const text = element.text.replace(/[ \t\r\n]+/g, '');
  if (!/[^A-Za-z0-9+/]/.test(text.replace(/==?$/, ''))) return Buffer.from(text, 'base64');
  throw invalidSignature(`The ${element.localName} is not base64`);
}

/** The canonical form that a `CanonicalizationMethod` or a `Transform` names. */
export function readCanonicalization(element: TreeElement): Canonicalization {
  const method = algorithmOf(element, CANONICALIZATION_URIS);
  return { method, inclusivePrefixes: isExclusive(method) ? prefixListOf(element) : [] };
}

/** The `PrefixList` of an exclusive form. A word that is no prefix can match no binding, and is left out. */
export function prefixListOf(method: TreeElement): string[] {
  const [list] = elementsAt(method, EXCLUSIVE, 'InclusiveNamespaces');
  const words = list?.getAttributeValue('PrefixList')?.match(/[^ \t\r\n]+/g) ?? [];
  return words.filter((word) => word === '#default' || isNCName(word));
}

/** The algorithm that a `SignedInfo` is signed with. */
export function readSignatureMethod(signedInfo: TreeElement, allowSHA1: boolean): SignatureAlgorithm {
  return allowedAlgorithmOf(onlyChild(signedInfo, 'SignatureMethod'), SIGNATURE_URIS, allowSHA1);
}

/** The digest in a `Reference` or a `CertDigest`. */
export function readDigest(parent: TreeElement, allowSHA1: boolean, namespaceURI = DS): Digest {
  return {
    algorithm: allowedAlgorithmOf(onlyChild(parent, 'DigestMethod', namespaceURI), DIGEST_URIS, allowSHA1),
    value: base64In(onlyChild(parent, 'DigestValue', namespaceURI)),
  };
}

/** What a URI names in its own document, or `undefined` if it is of a kind that is not followed. */
export function targetOf(uri: string | null): ReferenceTarget | undefined {
  if (uri === '' || uri === '#xpointer(/)') return { id: undefined, keepsComments: uri !== '' };
  const pointer = uri?.match(/^#xpointer\(id\((?:'([^']+)'|"([^"]+)")\)\)$/);
  if (pointer) return { id: pointer[1] ?? pointer[2], keepsComments: true };
  return uri && /^#[^(]+$/.test(uri) ? { id: uri.slice(1), keepsComments: false } : undefined;
}

/** The error for a reference whose URI `targetOf` does not take. */
export function unsupportedURI(uri: string | null): XMLError {
  const problem = `A reference ${uri === null ? 'without a URI' : `to the URI ${quoteURI(uri)}`} is not supported`;
  return invalidSignature(problem, 'Only the document itself, and an element of it by its ID, can be verified.');
}

/** Reads a `Reference`, and refuses by name what cannot be followed. */
export function readReference(element: TreeElement, allowSHA1: boolean): Reference {
  const uri = element.getAttributeValue('URI');
  const target = targetOf(uri);
  if (uri === null || !target) throw unsupportedURI(uri);
  const transforms = elementsAt(element, DS, 'Transforms').length > 0 ? onlyChild(element, 'Transforms').elements : [];
  const stranger = transforms.find((each) => !isNamed(each, DS, 'Transform'));
  if (stranger) throw invalidSignature(`Transforms cannot hold ${quoteURI(stranger.name)}`);
  const isEnveloped = transforms[0]?.getAttributeValue('Algorithm') === ENVELOPED;
  const [{ method, inclusivePrefixes } = DEFAULT_FORM, second] = transforms
    .slice(isEnveloped ? 1 : 0)
    .map(readCanonicalization);
  if (second) throw invalidSignature(`A reference with a second canonical form, ${second.method}, is not supported`);
  return {
    uri,
    id: target.id,
    type: element.getAttributeValue('Type'),
    isEnveloped,
    method: target.keepsComments ? method : withoutComments(method),
    inclusivePrefixes,
    digest: readDigest(element, allowSHA1),
  };
}

function allowedAlgorithmOf<Name extends string>(
  element: TreeElement,
  uris: Readonly<Record<Name, string>>,
  allowSHA1: boolean,
): Name {
  const name = algorithmOf(element, uris);
  if (allowSHA1 || !name.endsWith('sha1')) return name;
  const problem = `The ${element.localName} uses SHA-1, for which collisions can be made`;
  throw invalidSignature(problem, 'If the signer can use nothing else, set the option allowSHA1.');
}

function algorithmOf<Name extends string>(element: TreeElement, uris: Readonly<Record<Name, string>>): Name {
  const uri = element.getAttributeValue('Algorithm') ?? '';
  const name = (Object.keys(uris) as Name[]).find((each) => uris[each] === uri);
  if (name) return name;
  const advice =
    element.localName === 'Transform'
      ? 'A reference may have the enveloped signature and then a canonical form, each at most once.'
      : `The signer has to use one of ${Object.keys(uris).join(', ')}.`;
  throw invalidSignature(`The ${element.localName} ${quoteURI(uri)} is not supported`, advice);
}
