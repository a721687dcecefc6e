// The nodes that instructions make. They are small trees, so the navigator takes them as it does any other.
import type { ResolvedName } from '../../contracts/emitter.js';
import { documentAround } from '../../elements/tree-document.js';
import { TreeNode } from '../../elements/tree-node.js';
import type { XMLElement } from '../../elements/xml-element.js';
import { ANY_ELEMENT, type NavigatorNode } from '../../navigator/node.js';
import { readerSettings } from '../../options/reader-options.js';
import { openNode } from '../../reader/cursors/open-input.js';
import { readRoot } from '../../tree/parse-xml.js';
import { dynamicError } from '../../xpath/errors.js';
import type { Dialect } from '../../xpath/syntax/dialect.js';
import { type Item, isNode, itemsOf, type Value } from '../../xpath/values/items.js';
import { stringOf } from '../../xpath/values/text.js';

type Version = Dialect['version'];

/** A text node. No tree has an empty one, so that is a node of another text, with this one laid over it. */
export function newText(text: string): NavigatorNode {
  if (text === '') return Object.create(newText(' '), { text: { value: '' } });
  return TreeNode.ofDocument(documentAround([text])).firstChild() as NavigatorNode;
}

/** A temporary tree (XSLT 2.0 §9.4). */
export function newDocument(content: Value, version: Version): NavigatorNode {
  return TreeNode.ofDocument(documentAround(childrenOf(content, version)));
}

/** An element, with copies of `content` in it. */
export function newElement(
  { name, prefix, localName, namespaceURI }: ResolvedName,
  attributes: Record<string, string>,
  content: Value,
  version: Version,
): NavigatorNode {
  const element = {
    ...documentAround(childrenOf(content, version)),
    name,
    prefix,
    localName,
    namespaceURI,
    attributes,
  };
  return TreeNode.ofDocument(documentAround([element])).firstElement(ANY_ELEMENT) as NavigatorNode;
}

/** The string values of items with `separator` between them, but not between two texts (XSLT 2.0 §5.7.2). */
export function joinedText(value: Value, separator: string, version: Version): string {
  let text = '';
  let previous: Item | undefined;
  for (const item of itemsOf(value)) {
    if (isText(item) && item.text === '') continue;
    if (previous !== undefined && !(isText(previous) && isText(item))) text += separator;
    text += stringOf(item, version);
    previous = item;
  }
  return text;
}

function isText(item: Item): item is NavigatorNode {
  return isNode(item) && item.kind === 'text';
}

/** XSLT 2.0 §5.7.1. Comments and instructions are left out, as in any tree's `children`. */
function childrenOf(content: Value, version: Version): (XMLElement | string)[] {
  const children: (XMLElement | string)[] = [];
  const add = (node: NavigatorNode): void => {
    if (node.kind === 'text') children.push(node.text);
    else if (node.kind === 'element') children.push(readRoot(openNode(node, readerSettings()), node.pathNamespaces));
    else if (node.kind === 'document')
      for (let child = node.firstChild(); child; child = child.nextSibling()) add(child);
    else if (node.kind === 'attribute' || node.kind === 'namespace') {
      throw dynamicError(
        'XTDE0420',
        `A variable's content cannot hold the ${node.kind} ${node.name}`,
        'Use xsl:value-of.',
      );
    }
  };
  let followsAtomic = false;
  for (const item of itemsOf(content)) {
    const isAtomic = !isNode(item);
    if (isNode(item)) add(item);
    else children.push(`${followsAtomic && isAtomic ? ' ' : ''}${stringOf(item, version)}`);
    followsAtomic = isAtomic;
  }
  return children;
}
