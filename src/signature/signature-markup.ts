import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { CANONICALIZATION_URIS, DIGEST_URIS, DS, ENVELOPED, EXCLUSIVE, SIGNATURE_URIS } from './algorithms.js';
import type { SignSettings } from './sign-options.js';
import { SIGNED_PROPERTIES_TYPE, writeQualifyingProperties } from './xades.js';

/** A reference that is to be written. */
export interface NewReference {
  /** `undefined` for the whole document. */
  readonly id: string | undefined;
  readonly type?: string;
  readonly isEnveloped: boolean;
  readonly inclusivePrefixes: readonly string[];
}

/** The IDs that XAdES needs in a signature. */
export interface XAdESIds {
  readonly signature: string;
  readonly keyInfo: string;
  readonly properties: string;
}

/** The references that XAdES adds, to parts of the signature itself. */
export function referencesOfXAdES({ properties, keyInfo }: XAdESIds): (NewReference & { id: string })[] {
  return [
    { id: properties, type: SIGNED_PROPERTIES_TYPE, isEnveloped: false, inclusivePrefixes: [] },
    { id: keyInfo, isEnveloped: false, inclusivePrefixes: [] },
  ];
}

/** Writes a signature whose `SignatureValue`, and the `DigestValue` of each reference, are still empty. */
export function writeSignature(
  writer: XMLStreamWriter,
  references: readonly NewReference[],
  ids: XAdESIds | undefined,
  { prefix, canonicalization, algorithm, digest, certificates, keyInfo, xades }: SignSettings,
): void {
  const start = (localName: string) => writer.writeStartElement(prefix, localName, DS);
  const startMethod = (localName: string, uri: string) => start(localName).writeAttribute('Algorithm', uri);

  start('Signature').writeNamespace(prefix, DS);
  if (ids) writer.writeAttribute('Id', ids.signature);
  start('SignedInfo');
  startMethod('CanonicalizationMethod', CANONICALIZATION_URIS[canonicalization]).writeEndElement();
  startMethod('SignatureMethod', SIGNATURE_URIS[algorithm]).writeEndElement();
  for (const { id, type, isEnveloped, inclusivePrefixes } of references) {
    start('Reference').writeAttribute('URI', id === undefined ? '' : `#${id}`);
    if (type) writer.writeAttribute('Type', type);
    start('Transforms');
    if (isEnveloped) startMethod('Transform', ENVELOPED).writeEndElement();
    startMethod('Transform', CANONICALIZATION_URIS[canonicalization]);
    if (inclusivePrefixes.length > 0) {
      writer.writeStartElement('ec', 'InclusiveNamespaces', EXCLUSIVE);
      writer.writeAttribute('PrefixList', inclusivePrefixes.join(' ')).writeEndElement();
    }
    writer.writeEndElement().writeEndElement();
    startMethod('DigestMethod', DIGEST_URIS[digest]).writeEndElement();
    start('DigestValue').writeFullEndElement().writeEndElement();
  }
  writer.writeEndElement();
  start('SignatureValue').writeFullEndElement();

  if (keyInfo || certificates.length > 0) {
    start('KeyInfo');
    if (ids) writer.writeAttribute('Id', ids.keyInfo);
    if (keyInfo) keyInfo.writeTo(writer);
    else {
      start('X509Data');
      for (const { raw } of certificates) start('X509Certificate').writeCharacters(raw).writeEndElement();
      writer.writeEndElement();
    }
    writer.writeEndElement();
  }
  if (ids && xades) {
    const signature = { id: ids.signature, propertiesId: ids.properties, prefix, certificate: certificates[0], digest };
    writeQualifyingProperties(start('Object'), signature, xades);
    writer.writeEndElement();
  }
  writer.writeEndElement();
}
