import { createHash, type X509Certificate } from 'node:crypto';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { TreeElement } from '../elements/tree-element.js';
import { trimSpace } from '../syntax/characters.js';
import { DIGEST_URIS, type DigestName, DS } from './algorithms.js';
import { elementsAt } from './document.js';
import { readDigest } from './signature-syntax.js';

/** The signed properties of XAdES-BES, or with a `policy` of XAdES-EPES. */
export interface XAdESOptions {
  /** By default, now. */
  signingTime?: Date | undefined;
  /** The signature policy: its URI, and the digest of its document in base64, by default with SHA-256. */
  policy?: { identifier: string; digest: string; algorithm?: DigestName | undefined } | undefined;
  /** The role that the signer claims. */
  role?: string | undefined;
  /** 2, the default, writes `SigningCertificateV2`. 1 writes the older `SigningCertificate`. */
  version?: 1 | 2 | undefined;
}

/** The namespace of the properties that are written. */
const XADES = 'http://uri.etsi.org/01903/v1.3.2#';
/** The `Type` of the reference to a signature's own properties. */
export const SIGNED_PROPERTIES_TYPE = 'http://uri.etsi.org/01903#SignedProperties';

const FIRST_XADES = 'http://uri.etsi.org/01903/v1.1.1#';
const ANY_XADES = /^http:\/\/uri\.etsi\.org\/01903\/v1\.\d\.\d#$/;
const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

/** OpenSSL's names for parts of an issuer that RFC 4514 §3 has no name for, and that Java reads only by number. */
const ATTRIBUTE_NUMBERS: ReadonlyMap<string, string> = new Map([
  ['SN', '2.5.4.4'],
  ['title', '2.5.4.12'],
  ['description', '2.5.4.13'],
  ['businessCategory', '2.5.4.15'],
  ['postalCode', '2.5.4.17'],
  ['GN', '2.5.4.42'],
  ['organizationIdentifier', '2.5.4.97'],
]);

/** Whether an element is the `SignedProperties` of any version of XAdES. */
export function isSignedProperties({ localName, namespaceURI }: TreeElement): boolean {
  return localName === 'SignedProperties' && ANY_XADES.test(namespaceURI);
}

/** The `SigningTime`, if it is a time. One without a zone is taken as UTC. */
export function signingTimeIn(properties: TreeElement): Date | undefined {
  const found = DATE_TIME.exec(trimSpace(propertiesAt(properties, 'SigningTime')[0]?.text ?? ''));
  const time = found && new Date(found[1] ? found[0] : `${found[0]}Z`);
  return time && !Number.isNaN(time.getTime()) ? time : undefined;
}

/** Whether the properties name no signing certificate, or have the digest of this one. */
export function allowsCertificate(properties: TreeElement, certificate: X509Certificate, allowSHA1: boolean): boolean {
  const lists = ['SigningCertificate', 'SigningCertificateV2'].flatMap((name) => propertiesAt(properties, name));
  // Version 1.1.1 has the parts of a digest in its own namespace.
  const digestURI = properties.namespaceURI === FIRST_XADES ? FIRST_XADES : DS;
  return lists.every((list) =>
    elementsAt(list, list.namespaceURI, 'Cert', 'CertDigest').some((element) => {
      const { algorithm, value } = readDigest(element, allowSHA1, digestURI);
      return createHash(algorithm).update(certificate.raw).digest().equals(value);
    }),
  );
}

function propertiesAt(properties: TreeElement, localName: string): TreeElement[] {
  return elementsAt(properties, properties.namespaceURI, 'SignedSignatureProperties', localName);
}

/** What `writeQualifyingProperties` needs to know of its signature. */
export interface QualifiedSignature {
  readonly id: string;
  readonly propertiesId: string;
  /** The prefix of the signature's own elements. */
  readonly prefix: string;
  readonly certificate: X509Certificate;
  readonly digest: DigestName;
}

/** Writes the content of a signature's `Object` (ETSI EN 319 132-1 §4.3). */
export function writeQualifyingProperties(
  writer: XMLStreamWriter,
  { id, propertiesId, prefix, certificate, digest }: QualifiedSignature,
  { signingTime = new Date(Math.floor(Date.now() / 1000) * 1000), policy, role, version = 2 }: XAdESOptions,
): void {
  const own = prefix === 'xades' ? 'xa' : 'xades';
  const suffix = version === 2 ? 'V2' : '';
  const start = (localName: string) => writer.writeStartElement(own, localName, XADES);
  const startDS = (localName: string) => writer.writeStartElement(prefix, localName, DS);
  /** Writes elements one inside the other, around a text or what a function writes. */
  const nest = (path: string, content: string | (() => void)): void => {
    const localNames = path.split('/');
    for (const localName of localNames) start(localName);
    if (typeof content === 'string') writer.writeCharacters(content);
    else content();
    for (const _ of localNames) writer.writeEndElement();
  };
  const writeDigest = (algorithm: DigestName, value: string): void => {
    startDS('DigestMethod').writeAttribute('Algorithm', DIGEST_URIS[algorithm]).writeEndElement();
    startDS('DigestValue').writeCharacters(value).writeEndElement();
  };

  start('QualifyingProperties').writeNamespace(own, XADES).writeAttribute('Target', `#${id}`);
  start('SignedProperties').writeAttribute('Id', propertiesId);
  nest('SignedSignatureProperties', () => {
    nest('SigningTime', signingTime.toISOString().replace('.000Z', 'Z'));
    nest(`SigningCertificate${suffix}/Cert`, () => {
      nest('CertDigest', () => writeDigest(digest, createHash(digest).update(certificate.raw).digest('base64')));
      if (version === 2) return;
      nest('IssuerSerial', () => {
        startDS('X509IssuerName').writeCharacters(issuerName(certificate)).writeEndElement();
        startDS('X509SerialNumber').writeCharacters(serialNumber(certificate)).writeEndElement();
      });
    });
    if (policy) {
      nest('SignaturePolicyIdentifier/SignaturePolicyId', () => {
        nest('SigPolicyId/Identifier', policy.identifier);
        nest('SigPolicyHash', () => writeDigest(policy.algorithm ?? 'sha256', policy.digest));
      });
    }
    if (role !== undefined) nest(`SignerRole${suffix}/ClaimedRoles/ClaimedRole`, role);
  });
  writer.writeEndElement().writeEndElement();
}

/** By RFC 4514. Node gives the parts escaped, a line each, in the opposite order. */
function issuerName({ issuer }: X509Certificate): string {
  const numbered = issuer.replace(/(?<=^| \+ )\w+(?==)/gm, (name) => ATTRIBUTE_NUMBERS.get(name) ?? name);
  return numbered.replaceAll(' + ', '+').split('\n').reverse().join(',');
}

/** In decimal. Node gives hexadecimal digits, with a sign if it is negative. */
function serialNumber({ serialNumber: hexadecimal }: X509Certificate): string {
  return hexadecimal.replace(/\w+/, (digits) => String(BigInt(`0x${digits}`)));
}
