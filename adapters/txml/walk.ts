import type { TNode } from 'txml/txml';
import { XMLError, type XMLStreamWriter } from '../../src/index.js';

/** A node of txml. One made by hand needs only its name. */
export interface TxmlNode {
  readonly tagName: string;
  readonly attributes?: Readonly<TNode['attributes']> | undefined;
  readonly children?: readonly (TxmlNode | string)[] | undefined;
}

/** What the nodes of a tree mean, which depends on how it was parsed. */
export interface Reading {
  /** Writes a string node. `parent` is `undefined` at the top. */
  string(text: string, parent: TxmlNode | undefined): void;
  /** Writes a start tag and returns `true`, or writes the whole node. */
  start(node: TxmlNode): boolean;
}

interface ListLevel {
  readonly node: TxmlNode | undefined;
  readonly children: readonly (TxmlNode | string)[];
  index: number;
}

/** Writes a tree without recursion. */
export function walk(nodes: readonly (TxmlNode | string)[], writer: XMLStreamWriter, reading: Reading): void {
  const levels: ListLevel[] = [{ node: undefined, children: nodes, index: 0 }];
  const open = new Set<TxmlNode>();
  const fault = (problem: string, advice: string): XMLError => {
    const path = levels.map(({ node }) => node?.tagName).join('/') || '/';
    return new XMLError('invalid-value', problem, advice, { path });
  };

  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    if (level.index === level.children.length) {
      levels.pop();
      if (level.node && open.delete(level.node)) writer.writeEndElement();
      continue;
    }
    const node = level.children[level.index++];
    if (typeof node === 'string') {
      reading.string(node, level.node);
    } else if (typeof node?.tagName !== 'string' || !Array.isArray(node.children ?? [])) {
      const advice = 'Pass strings and { tagName, attributes, children }; for a plain object use writeFastXML.';
      throw fault(`Child ${level.index} is not a txml node`, advice);
    } else if (open.has(node)) {
      throw fault(`The node ${JSON.stringify(node.tagName)} contains itself`, 'Remove the cycle.');
    } else if (reading.start(node)) {
      open.add(node);
      levels.push({ node, children: node.children ?? [], index: 0 });
    }
  }
}

/** The nodes for what txml returns with `simplify`: text, or children by their name, and `_attributes`. */
export function fromSimplified(value: unknown, known = new Map<object, TxmlNode[]>()): (TxmlNode | string)[] {
  if (typeof value !== 'object' || value === null) return [value as string];
  // An object gives the same nodes each time, so that the walk finds a cycle.
  let nodes = known.get(value);
  if (!nodes) {
    nodes = Object.entries(value)
      .filter(([tagName]) => tagName !== '_attributes')
      .flatMap(([tagName, items]) => [items].flat().map((item) => nodeOf(tagName, item, known)));
    known.set(value, nodes);
  }
  return nodes;
}

function nodeOf(tagName: string, item: unknown, known: Map<object, TxmlNode[]>): TxmlNode {
  return {
    tagName,
    attributes: (item as { _attributes?: TxmlNode['attributes'] } | null)?._attributes,
    // The children are made on request, so that depth costs no stack.
    get children() {
      return fromSimplified(item, known);
    },
  };
}
