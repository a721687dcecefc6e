import type { InternalCursor } from '../contracts/internal-cursor.js';
import { TreeBuilder } from '../elements/tree-builder.js';
import { treeContext } from '../elements/tree-context.js';
import type { TreeElement } from '../elements/tree-element.js';
import type { XMLTreeElement } from '../elements/xml-element.js';
import { XMLError } from '../errors/errors.js';
import { READER_OPTIONS, type ReaderOptions, toReaderSettings } from '../options/reader-options.js';
import { NAMESPACES_RULE, type PathNamespaces, type PathOptions, toPathNamespaces } from '../path/path.js';
import { openReader } from '../reader/cursors/memory-reader.js';
import { isBlank } from '../syntax/characters.js';

/** The options of `parseXML` and `readElements`: those of the reader, and `namespaces`. */
export interface TreeOptions extends ReaderOptions, PathOptions {}

/** The rules of `TreeOptions`. */
export const TREE_OPTIONS = READER_OPTIONS.with<PathOptions>({ namespaces: NAMESPACES_RULE });

/** The root of a document in memory, as a tree. The whole input is checked. */
export function parseXML(input: string | Uint8Array, options?: TreeOptions): XMLTreeElement {
  const resolved = TREE_OPTIONS.resolve(options);
  return readRoot(openReader(input, toReaderSettings(resolved), 'parseXML'), toPathNamespaces(resolved.namespaces));
}

/** Reads a document in memory to its end, and returns its one root. `onAside` is called at what stands beside that. */
export function readRoot(
  cursor: InternalCursor,
  namespaces: PathNamespaces,
  onAside?: (type: 'comment' | 'processingInstruction', rootSoFar: TreeElement | undefined) => void,
): TreeElement {
  let root: TreeElement | undefined;
  for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
    if (type === 'startElement') {
      if (root) throw notOneElement(cursor, 'a second element at the top');
      const builder = new TreeBuilder(cursor, undefined, treeContext(namespaces, 'whole'));
      builder.readOn();
      root = builder.root;
    } else if (type === 'characters' || type === 'cdata' || type === 'entityReference') {
      if (!isBlank(cursor.contentText())) throw notOneElement(cursor, 'text at the top');
    } else if (type === 'comment' || type === 'processingInstruction') onAside?.(type, root);
  }
  if (!root) throw notOneElement(cursor, 'no element');
  return root;
}

/** Only the options `fragment` and `multipleDocuments` let input come this far. */
function notOneElement(cursor: InternalCursor, found: string): XMLError {
  const problem = `A tree is one element, but the input has ${found}`;
  return cursor.located(new XMLError('invalid-content', problem, "For each element, use readElements with '/*'."));
}
