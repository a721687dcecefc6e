import type { NamespaceBinding } from '../../contracts/xml-reader.js';
import { buildTree } from '../../elements/tree-context.js';
import type { XMLElement } from '../../elements/xml-element.js';
import { quote, XMLError } from '../../errors/errors.js';
import { type NavigatorNode, nodeOf } from '../../navigator/node.js';
import { type ReaderOptions, type ReaderSettings, readerSettings } from '../../options/reader-options.js';
import { asChunk } from '../input/chunks.js';
import { Walker } from '../walker/walker.js';
import { MemoryReader, openReader } from './memory-reader.js';
import type { TreeMove } from './moves.js';
import type { XMLReader } from './readers.js';

/**
 * A document in memory: a string, bytes, an element of a tree, an edited document, or an element of one. An element is
 * read as it now is, as a document of its own with the bindings that were in scope.
 */
export type XMLInput = string | Uint8Array | XMLElement | { readonly root: XMLElement };

/** A pull reader over a document in memory. Bytes are decoded as their mark or declaration says. */
export function createReader(input: XMLInput, options?: ReaderOptions): XMLReader {
  return openInput(input, readerSettings(options), 'createReader', buildTree);
}

/** A reader of any input. `caller` is the function that the user called. */
export function openInput(
  input: XMLInput,
  settings: ReaderSettings,
  caller: string,
  treeMove?: TreeMove,
): MemoryReader {
  const chunk = asChunk(input);
  if (chunk !== undefined) return openReader(chunk, settings, caller, treeMove);
  const node = nodeOf(input);
  if (node?.kind === 'element' || node?.kind === 'document') return openNode(node, settings, undefined, treeMove);
  const forStreams = caller === 'createReader' ? '; for a stream, use createStreamReader' : '';
  const advice = `Give a string or bytes, an element that was read, or an edited document${forStreams}.`;
  throw new XMLError('invalid-value', `${caller} cannot read ${quote(input)}`, advice);
}

/**
 * A reader of a document or an element. The start tag of an element declares all that is in scope, or else just
 * `declared`, and the rest is then assumed around it.
 */
export function openNode(
  node: NavigatorNode,
  settings: ReaderSettings,
  declared?: readonly NamespaceBinding[],
  treeMove?: TreeMove,
): MemoryReader {
  const walker = new Walker(node, settings, declared);
  return new MemoryReader(walker, walker, undefined, treeMove);
}
