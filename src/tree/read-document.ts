import type { InternalCursor } from '../contracts/internal-cursor.js';
import { Aside } from '../elements/asides.js';
import { documentAbove } from '../elements/tree-document.js';
import { TreeNode } from '../elements/tree-node.js';
import { detach } from '../engine/strings.js';
import type { NavigatorNode } from '../navigator/node.js';
import { NO_NAMESPACES, type PathNamespaces } from '../path/path.js';
import { readRoot } from './parse-xml.js';

/** Reads a document in memory to its end as a tree. Its node also has the comments and instructions beside the root. */
export function readDocument(cursor: InternalCursor, namespaces: PathNamespaces = NO_NAMESPACES): NavigatorNode {
  const asides: Aside[] = [];
  const root = readRoot(cursor, namespaces, (type, rootSoFar) => {
    const aside = new Aside(type === 'comment' ? undefined : cursor.name, detach(cursor.text), 0);
    aside.before = rootSoFar;
    asides.push(aside);
  });
  // Those that came after the root stand before nothing, and the others before it.
  for (const aside of asides) aside.before = aside.before ? undefined : root;
  const attributeTypes = new Map<string, string>();
  for (const each of cursor.doctype?.declarations ?? []) {
    if (each.type === 'attribute') attributeTypes.set(`${each.elementName} ${each.name}`, each.attributeType);
  }
  return TreeNode.ofDocument(documentAbove(root, { asides, attributeTypes }));
}
