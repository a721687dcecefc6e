import type { InternalCursor } from '../contracts/internal-cursor.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { TreeElement } from '../elements/tree-element.js';
import { invalidOption } from '../options/option-set.js';
import { isElementNamed } from '../path/node-tests.js';
import type { CompiledPath } from '../path/path.js';
import { SignatureDocument } from './document.js';
import { requireUnsigned } from './earlier-signatures.js';
import { idOf, type NewId, newIdFor } from './ids.js';
import { Insertions } from './insertions.js';
import { makeSignature } from './new-signature.js';
import { type SignOptions, type SignSettings, toSignSettings } from './sign-options.js';

/** A document that is being signed. */
interface Job {
  readonly document: SignatureDocument;
  readonly insertions: Insertions;
  /** The elements to sign: the root, if it is the whole document. */
  readonly elements: readonly TreeElement[];
  /** The element that `where` is seen from. */
  readonly anchor: TreeElement;
}

/** The document with a signature added. Every other byte stays, apart from an ID that is added where one is needed. */
export function signXML(input: string, options: SignOptions): Promise<string>;
/** The same for bytes, which keep their encoding. */
export function signXML(input: Uint8Array, options: SignOptions): Promise<Uint8Array<ArrayBuffer>>;
/** The same for either. */
export function signXML(input: string | Uint8Array, options: SignOptions): Promise<string | Uint8Array<ArrayBuffer>>;
export async function signXML(input: string | Uint8Array, options: SignOptions): Promise<string | Uint8Array> {
  const settings = toSignSettings(options);
  const { document, insertions, elements, anchor } = withIds(openJob(input, settings), settings);
  const { where } = settings;
  const parent = where === 'append' || where === 'prepend' ? anchor : anchor.parent;
  if (!parent) throw invalidOption(`A signature cannot stand ${where} the root`, "Use 'append' or 'prepend', or at.");
  requireUnsigned(document, parent);

  const markup = await makeSignature({ document, insertions, elements, parent }, settings);
  const { start, contentStart, contentEnd, end } = document.placesOf(anchor);
  if (parent === anchor && contentStart === end) insertions.add(end - 2, `>${markup}</${anchor.name}>`, '/>'.length);
  else insertions.add({ before: start, prepend: contentStart, append: contentEnd, after: end }[where], markup);
  return insertions.apply();
}

function openJob(input: string | Uint8Array, settings: SignSettings): Job {
  const { paths, at } = settings;
  const anchorPath: CompiledPath | undefined = at ?? paths[0];
  const lastTest = anchorPath?.steps.at(-1)?.test;
  const mayBeAnchor =
    anchorPath && ((tag: InternalCursor) => !lastTest || isElementNamed(tag, lastTest, anchorPath.namespaces));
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
    .filter((each) => !idOf(each, document, settings.idAttribute))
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
