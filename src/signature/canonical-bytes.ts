import { type CanonicalMethodName, METHODS } from '../contracts/methods.js';
import type { TreeElement } from '../elements/tree-element.js';
import { quote, XMLError } from '../errors/errors.js';
import { createStreamWriter } from '../writer/stream-writer.js';
import type { SignatureDocument } from './document.js';

/** A canonical form with its parameter. */
export interface Canonicalization {
  readonly method: CanonicalMethodName;
  /** Empty unless the method is exclusive. */
  readonly inclusivePrefixes: readonly string[];
}

/** What is digested or signed: a canonical form of an element, or of the document around it. */
export interface Selection extends Canonicalization {
  readonly element: TreeElement;
  readonly isWholeDocument?: boolean;
  /** The signature that is cut out. */
  readonly omitted?: TreeElement | undefined;
}

// The exclusive form repeats a declaration on each element that uses it, so a small document can have a huge one.
const MOST_SIGNED_INFO_BYTES = 2 ** 20;
const FREE_BYTES = 2 ** 24;
const MOST_GROWTH = 20;

/** Whether a form declares only the namespaces that names use. */
export function isExclusive(method: CanonicalMethodName): boolean {
  return METHODS[method].canonical?.standard === 'exclusive';
}

/** The same form without comments, which a reference leaves out unless it is an XPointer (XML Signature §4.4.3.3). */
export function withoutComments(method: CanonicalMethodName): CanonicalMethodName {
  return method.replace('-with-comments', '') as CanonicalMethodName;
}

/** Gives `take` the bytes of what a reference selects, as they come. */
export function writeSelection(
  document: SignatureDocument,
  selection: Selection,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  return write(document, selection, FREE_BYTES + MOST_GROWTH * document.length, take);
}

/** The bytes of a `SignedInfo`, which a signature's value is made over. */
export async function signedInfoBytes(document: SignatureDocument, selection: Selection): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  await write(document, selection, MOST_SIGNED_INFO_BYTES, (chunk) => chunks.push(chunk));
  return Buffer.concat(chunks);
}

/** Gives back the canonical form of a new `SignedInfo`, unless `signedInfoBytes` would refuse it. */
export function requireSmallSignedInfo(bytes: Buffer): Buffer {
  if (bytes.length > MOST_SIGNED_INFO_BYTES) throw tooLarge('SignedInfo', MOST_SIGNED_INFO_BYTES);
  return bytes;
}

async function write(
  document: SignatureDocument,
  { element, isWholeDocument, omitted, method, inclusivePrefixes }: Selection,
  mostBytes: number,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  let size = 0;
  const target = (chunk: Uint8Array): void => {
    size += chunk.length;
    if (size > mostBytes) throw tooLarge(element.name, mostBytes).at(element.location);
    take(chunk);
  };
  const writer = createStreamWriter(target, { method, ...(isExclusive(method) && { inclusivePrefixes }) });
  try {
    for (const node of isWholeDocument ? document.topNodes : [element]) {
      if (node === element) element.writeWithout(writer, omitted);
      else node.writeTo(writer);
    }
    await writer.close();
  } catch (error) {
    // The canonical forms are those of XML 1.0, and the writer's own advice names options that a caller here lacks.
    if (!(error instanceof XMLError) || error.code === 'limit-exceeded' || document.version === '1.0') throw error;
    const problem = `${quote(element.name)} has no canonical form. ${error.problem}`;
    throw new XMLError('invalid-content', problem, 'Only what XML 1.0 allows can be signed.', element.location);
  }
}

function tooLarge(name: string, mostBytes: number): XMLError {
  const problem = `The canonical form of ${name} has more than ${mostBytes} bytes`;
  return new XMLError('limit-exceeded', problem, 'Reject the document.');
}
