import type { InternalCursor, Move } from '../contracts/internal-cursor.js';
import { NO_NAMESPACES, type PathNamespaces } from '../path/path.js';
import { createStringWriter } from '../writer/string-writer.js';
import { TreeBuilder } from './tree-builder.js';
import type { TreeContext, TreeElement } from './tree-element.js';

// Only this file leads from trees to the writer. What hands out no tree does without it, and so does its bundle.

/** The context of trees that a user gets, which hold a part of the input or the whole. */
export function treeContext(pathNamespaces: PathNamespaces, extent: 'part' | 'whole' = 'part'): TreeContext {
  return { pathNamespaces, locatesAtOnce: extent === 'part', createWriter: createStringWriter };
}

/** The move of `readElement`. */
export function buildTree(cursor: InternalCursor): Move<TreeElement> {
  cursor.requireStartTag('readElement');
  const builder = new TreeBuilder(cursor, undefined, treeContext(NO_NAMESPACES));
  return (type) => (builder.add(type) ? builder.root : undefined);
}
