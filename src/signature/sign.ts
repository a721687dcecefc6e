import { createHash } from 'node:crypto';
import type { InternalCursor } from '../contracts/internal-cursor.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { TreeElement } from '../elements/tree-element.js';
import { quote } from '../errors/errors.js';
import { invalidOption } from '../options/option-set.js';
import { isElementNamed } from '../path/node-tests.js';
import type { CompiledPath } from '../path/path.js';
import { DS } from './algorithms.js';
import { isExclusive, signedInfoBytes, withoutComments, writeSelection } from './canonical-bytes.js';
import { contains, elementsAt, NO_LIMITS, SignatureDocument, selfAndAncestors } from './document.js';
import { requireUnsigned } from './earlier-signatures.js';
import { idOf, type NewId, newIdFor, uniqueId } from './ids.js';
import { Insertions } from './insertions.js';
import { type SignOptions, type SignSettings, toSignSettings } from './sign-options.js';
import { type NewReference, referencesOfXAdES, writeSignature } from './signature-markup.js';
import { prefixesInValues } from './value-prefixes.js';

/** A document that is being signed. */
interface Job {
  readonly document: SignatureDocument;
  readonly insertions: Insertions;
  /** The elements to sign: the root, if it is the whole document. */
  readonly elements: readonly TreeElement[];
  /** The element that `where` is seen from. */
  readonly anchor: TreeElement;
}

/** A reference, with the element that it names and the document that this is in. */
interface Part extends NewReference {
  readonly document: SignatureDocument;
  readonly element: TreeElement;
}

/** The document with a signature added. Every other byte stays, apart from an ID that is added where one is needed. */
export function signXML(input: string, options: SignOptions): Promise<string>;
/** The same for bytes, which keep their encoding. */
export function signXML(input: Uint8Array, options: SignOptions): Promise<Uint8Array<ArrayBuffer>>;
/** The same for either. */
export function signXML(input: string | Uint8Array, options: SignOptions): Promise<string | Uint8Array<ArrayBuffer>>;
export async function signXML(input: string | Uint8Array, options: SignOptions): Promise<string | Uint8Array> {
  const settings = toSignSettings(options);
  const job = withIds(openJob(input, settings), settings);
  const { document, insertions, anchor } = job;
  const { where } = settings;
  const parent = where === 'append' || where === 'prepend' ? anchor : anchor.parent;
  if (!parent) throw invalidOption(`A signature cannot stand ${where} the root`, "Use 'append' or 'prepend', or at.");
  requireUnsigned(document, parent);

  const markup = await makeSignature(job, parent, settings);
  const { start, contentStart, contentEnd, end } = document.placesOf(anchor);
  if (parent === anchor && contentStart === end) insertions.add(end - 2, `>${markup}</${anchor.name}>`, '/>'.length);
  else insertions.add({ before: start, prepend: contentStart, append: contentEnd, after: end }[where], markup);
  return insertions.apply();
}

function openJob(input: string | Uint8Array, settings: SignSettings): Job {
  const { paths, at } = settings;
  const anchorPath: CompiledPath | undefined = at ?? paths[0];
  const lastTest = anchorPath?.steps.at(-1)?.test;
  const mayBeAnchor = (tag: InternalCursor): boolean =>
    anchorPath !== undefined && (!lastTest || isElementNamed(tag, lastTest, anchorPath.namespaces));
  const document = new SignatureDocument(input, settings, 'signXML', mayBeAnchor);
  const elements = paths.length > 0 ? paths.map((path) => document.onlyMatch(path)) : [document.root];
  return {
    document,
    insertions: new Insertions(document),
    elements,
    anchor: at ? document.onlyMatch(at) : elements[0],
  };
}

/** Gives an ID to each element that needs one, in the tree and among the insertions. */
function withIds(job: Job, settings: SignSettings): Job {
  const { document, insertions } = job;
  if (settings.paths.length === 0) return job;
  const added = [...new Set(job.elements)]
    .filter((each) => !idOf(each, document))
    .map((each) => newIdFor(each, settings));
  const isInherited = ({ declares, prefix }: NewId): boolean => declares || prefix === 'xml';
  for (const id of added) {
    const { element, name, value } = id;
    requireUnsigned(document, element, isInherited(id) ? id.prefix : undefined);
    const writeTag = (writer: XMLStreamWriter) =>
      writer.writeEmptyElement('e').writeNamespace(id.prefix, id.namespaceURI);
    const declaration = id.declares ? insertions.write(writeTag).slice('<e'.length, -'/>'.length) : '';
    insertions.add(element.location.offset + `<${element.name}`.length, `${declaration} ${name}="${value}"`);
    element.attributes[name] = value;
  }
  // A tree cannot be told of a new binding, which the canonical forms of the elements inside depend on.
  return added.some(isInherited) ? openJob(insertions.apply(), settings) : job;
}

/** The markup of the signature, for a place in `parent`. */
async function makeSignature(job: Job, parent: TreeElement, settings: SignSettings): Promise<string> {
  const parts = job.elements.map((element) => partFor(element, job.document, parent, settings));
  const ids = settings.xades && { signature: uniqueId(), keyInfo: uniqueId(), properties: uniqueId() };
  const own = ids ? referencesOfXAdES(ids) : [];

  // The signature is written and read in the scope of its place, on which its own canonical forms depend.
  const text = job.insertions.write((writer) =>
    writeInScopeOf(parent, writer, () => writeSignature(writer, [...parts, ...own], ids, settings)),
  );
  const declaration = `<?xml version="${job.document.version}"?>`;
  const placed = new SignatureDocument(declaration + text, { limits: NO_LIMITS }, 'signXML', () => true);
  const [signature] = placed.signatures;
  const taken = parts.find(({ id }) => id !== undefined && placed.withId(id).some((each) => contains(signature, each)));
  if (taken) throw invalidOption(`keyInfo has the ID ${quote(taken.id)} of a signed element`, 'Give it another.');
  for (const reference of own) parts.push({ ...reference, document: placed, element: placed.withId(reference.id)[0] });
  return withValues(placed, parts, settings);
}

function partFor(element: TreeElement, document: SignatureDocument, parent: TreeElement, settings: SignSettings): Part {
  const { paths, enveloped, canonicalization, inclusivePrefixes } = settings;
  return {
    document,
    element,
    id: paths.length === 0 ? undefined : idOf(element, document),
    isEnveloped: enveloped || contains(element, parent),
    inclusivePrefixes: isExclusive(canonicalization) ? (inclusivePrefixes ?? prefixesInValues(element)) : [],
  };
}

/** The markup of the signature in `placed`, with the digest of each part and its own value filled in. */
async function withValues(placed: SignatureDocument, parts: readonly Part[], settings: SignSettings): Promise<string> {
  const { canonicalization } = settings;
  const [signature] = placed.signatures;
  const [signedInfo, signatureValue] = signature.elements;
  const values = new Insertions(placed);
  const fill = (element: TreeElement, bytes: Uint8Array): void => {
    const base64 = Buffer.from(bytes).toString('base64');
    element.children.push(base64);
    values.add(placed.placesOf(element).contentStart, base64);
  };
  const digestValues = elementsAt(signedInfo, DS, 'Reference', 'DigestValue');
  const method = withoutComments(canonicalization);
  for (const [index, { document, element, id, inclusivePrefixes }] of parts.entries()) {
    // The signature is not in the tree, so nothing has to be cut out.
    const selection = { element, isWholeDocument: id === undefined, method, inclusivePrefixes };
    const hash = createHash(settings.digest);
    await writeSelection(document, selection, (chunk) => hash.update(chunk));
    fill(digestValues[index], hash.digest());
  }
  const bytes = await signedInfoBytes(placed, { element: signedInfo, method: canonicalization, inclusivePrefixes: [] });
  fill(signatureValue, await settings.sign(bytes));
  const { start, end } = placed.placesOf(signature);
  return (values.apply() as string).slice(start, end - placed.length);
}

/** Runs `write` inside elements that have the declarations and the `xml:` attributes of `parent` and its ancestors. */
function writeInScopeOf(parent: TreeElement, writer: XMLStreamWriter, write: () => void): void {
  const ancestors = selfAndAncestors(parent).reverse();
  let defaultURI = '';
  for (const { namespaces, attributes } of ancestors) {
    defaultURI = namespaces.find(({ prefix }) => prefix === '')?.uri ?? defaultURI;
    writer.writeStartElement('', 'scope', defaultURI);
    for (const { prefix, uri } of namespaces) writer.writeNamespace(prefix, uri);
    for (const [name, value] of Object.entries(attributes))
      if (name.startsWith('xml:')) writer.writeAttribute(name, value);
  }
  write();
  for (const _ of ancestors) writer.writeEndElement();
}
