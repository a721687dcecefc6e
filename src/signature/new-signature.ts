import { createHash } from 'node:crypto';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { TreeElement } from '../elements/tree-element.js';
import { quote } from '../errors/errors.js';
import { NAVIGATE } from '../navigator/node.js';
import { invalidOption } from '../options/option-set.js';
import { createStringWriter } from '../writer/string-writer.js';
import { DS } from './algorithms.js';
import {
  isExclusive,
  requireSmallSignedInfo,
  signedInfoBytes,
  withoutComments,
  writeSelection,
} from './canonical-bytes.js';
import { contains, forEachElement, idsOf, NO_LIMITS, SignatureDocument, selfAndAncestors } from './document.js';
import { idOf, uniqueId } from './ids.js';
import type { Insertions } from './insertions.js';
import type { SignSettings } from './sign-options.js';
import { type NewReference, SignatureMarkup } from './signature-markup.js';
import { prefixesInValues } from './value-prefixes.js';
import { SIGNED_PROPERTIES_TYPE, writeQualifyingProperties } from './xades.js';

/** Where a new signature goes, and what it signs. */
export interface Site {
  readonly document: SignatureDocument;
  readonly insertions: Insertions;
  /** The elements to sign, which have their IDs: the root, if it is the whole document. */
  readonly elements: readonly TreeElement[];
  /** The element that the signature will stand in. */
  readonly parent: TreeElement;
}

/** The IDs that XAdES needs in a signature. */
interface XAdESIds {
  readonly signature: string;
  readonly keyInfo: string;
  readonly properties: string;
}

/** The markup of a signature. */
export async function makeSignature(site: Site, settings: SignSettings): Promise<string> {
  const { document, insertions, elements, parent } = site;
  const { paths, enveloped, canonicalization, inclusivePrefixes, keyInfo, xades } = settings;
  const ids = xades && { signature: uniqueId(), keyInfo: uniqueId(), properties: uniqueId() };
  const markup = new SignatureMarkup(settings, ids?.signature);

  // 1. The references to the document. The signature is not in its tree, so nothing has to be cut out.
  const references: NewReference[] = [];
  for (const element of elements) {
    const reference = {
      id: paths.length === 0 ? undefined : idOf(element, document, settings.idAttribute),
      isEnveloped: enveloped || contains(element, parent),
      inclusivePrefixes: isExclusive(canonicalization) ? (inclusivePrefixes ?? prefixesInValues(element)) : [],
    };
    references.push(await withDigest(reference, element, document, settings));
  }

  // 2. What follows the value, and the references of XAdES to that.
  let details = keyInfo ? '' : markup.certificates(ids?.keyInfo);
  if (keyInfo || ids) {
    details += insertions.write((writer) => writeDetails(writer, parent, ids, settings));
    const placed = readInPlace(markup.signature(details), site);
    requireNewIds(placed.signatures[0], document);
    for (const id of ids ? [ids.properties, ids.keyInfo] : []) {
      const type = id === ids?.properties ? SIGNED_PROPERTIES_TYPE : undefined;
      const reference = { id, type, isEnveloped: false, inclusivePrefixes: [] };
      references.push(await withDigest(reference, placed.withId(id)[0], placed, settings));
    }
  }

  // 3. The value.
  const { inSignature, exclusive } = markup.signedInfo(references);
  const bytes = isExclusive(canonicalization)
    ? requireSmallSignedInfo(Buffer.from(exclusive))
    : await inclusiveSignedInfo(readInPlace(markup.signature(inSignature), site), settings);
  const value = markup.signatureValue(await settings.sign(bytes));
  return markup.signature(insertions.encodable(inSignature) + value + details);
}

async function withDigest(
  reference: Omit<NewReference, 'digest'>,
  element: TreeElement,
  document: SignatureDocument,
  { canonicalization, digest }: SignSettings,
): Promise<NewReference> {
  const { id, inclusivePrefixes } = reference;
  const method = withoutComments(canonicalization);
  const selection = { element, isWholeDocument: id === undefined, method, inclusivePrefixes };
  const hash = createHash(digest);
  await writeSelection(document, selection, (chunk) => hash.update(chunk));
  return { ...reference, digest: hash.digest() };
}

function inclusiveSignedInfo(placed: SignatureDocument, { canonicalization }: SignSettings): Promise<Buffer> {
  const [element] = placed.signatures[0].elements;
  return signedInfoBytes(placed, { element, method: canonicalization, inclusivePrefixes: [] });
}

/** Writes the parts that hold the user's text, with the bindings that they will have in a signature in `parent`. */
function writeDetails(
  writer: XMLStreamWriter,
  parent: TreeElement,
  ids: XAdESIds | undefined,
  { prefix, keyInfo, xades, certificates: [certificate], digest }: SignSettings,
): void {
  const bindings = new Map(parent[NAVIGATE]().bindingsInScope()).set(prefix, DS);
  const getPrefixes = (uri: string): string[] => [...bindings.keys()].filter((each) => bindings.get(each) === uri);
  writer.setNamespaceContext({
    getNamespaceURI: (each) => bindings.get(each) ?? null,
    getPrefix: (uri) => getPrefixes(uri)[0] ?? null,
    getPrefixes,
  });
  if (keyInfo) {
    writer.writeStartElement(prefix, 'KeyInfo', DS);
    if (ids) writer.writeAttribute('Id', ids.keyInfo);
    keyInfo.writeTo(writer);
    writer.writeEndElement();
  }
  if (ids && xades) {
    const signature = { id: ids.signature, propertiesId: ids.properties, prefix, certificate, digest };
    writeQualifyingProperties(writer.writeStartElement(prefix, 'Object', DS), signature, xades);
    writer.writeEndElement();
  }
}

/** Reads a signature amid the declarations and `xml:` attributes of its place, on which its canonical forms depend. */
function readInPlace(signature: string, { document, parent }: Site): SignatureDocument {
  const writer = createStringWriter({ version: document.version }).writeStartDocument();
  let defaultURI = '';
  for (const { namespaces, attributes } of selfAndAncestors(parent).reverse()) {
    defaultURI = namespaces.find(({ prefix }) => prefix === '')?.uri ?? defaultURI;
    writer.writeStartElement('', 'scope', defaultURI);
    for (const { prefix, uri } of namespaces) writer.writeNamespace(prefix, uri);
    for (const [name, value] of Object.entries(attributes)) {
      if (name.startsWith('xml:')) writer.writeAttribute(name, value);
    }
  }
  writer.writeRaw(signature).writeEndDocument();
  return new SignatureDocument(writer.toString(), { limits: NO_LIMITS }, 'signXML');
}

/** An ID that is not unique would break this signature, or another that refers to it. */
function requireNewIds(signature: TreeElement, document: SignatureDocument): void {
  forEachElement(signature, (element) => {
    const taken = idsOf(element).find((id) => document.withId(id).length > 0);
    if (taken === undefined) return;
    throw invalidOption(`keyInfo has the ID ${quote(taken)}, which the document has already`, 'Give it another.');
  });
}
