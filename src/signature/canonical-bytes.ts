import { type CanonicalMethodName, METHODS } from '../contracts/methods.js';
import type { TreeElement } from '../elements/tree-element.js';
import { XMLError } from '../errors/errors.js';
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

async function write(
  document: SignatureDocument,
  { element, isWholeDocument, omitted, method, inclusivePrefixes }: Selection,
  mostBytes: number,
  take: (chunk: Uint8Array) => void,
): Promise<void> {
  let size = 0;
  const target = (chunk: Uint8Array): void => {
    size += chunk.length;
    if (size > mostBytes) {
      const problem = `The canonical form of ${element.name} has more than ${mostBytes} bytes`;
      throw new XMLError('limit-exceeded', problem, 'Reject the document.', element.location);
    }
    take(chunk);
  };
  const writer = createStreamWriter(target, { method, ...(isExclusive(method) && { inclusivePrefixes }) });
  for (const node of isWholeDocument ? document.topNodes : [element]) {
    if (node === element) element.writeWithout(writer, omitted);
    else node.writeTo(writer);
  }
  await writer.close();
}
