import type { TxmlNode } from './walk.js';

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
    // On request, so that depth costs no stack.
    get children() {
      return fromSimplified(item, known);
    },
  };
}
