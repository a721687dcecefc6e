import type { Leaves } from './leaves.js';
import { writeObjectForm } from './object-form.js';
import { hasProperties, isOwn, jsonValue } from './values.js';

/** Writes the nodes of `preserveOrder`, `{ name: [children], ':@': attributes }`, without recursion. */
export function writeOrderedForm(top: readonly unknown[], leaves: Leaves): void {
  const { writer, keys, ancestors } = leaves;
  const outerNodes: (readonly unknown[])[] = [];
  const outerIndexes: number[] = [];
  let nodes = top;
  let index = 0;
  for (;;) {
    if (index === nodes.length) {
      if (outerNodes.length === 0) return;
      writer.writeEndElement();
      ancestors.pop();
      nodes = outerNodes.pop() as unknown[];
      index = outerIndexes.pop() as number;
      continue;
    }
    const node = nodes[index++];
    if (node === undefined || node === null) continue;
    if (!hasProperties(node)) throw notOneNode(index, leaves);
    let property: string | undefined;
    let value: unknown;
    let attributes: unknown;
    for (const name in node) {
      if (!isOwn(node, name)) continue;
      if (name === ':@') attributes = node[name];
      else if (property !== undefined) throw notOneNode(index, leaves);
      else {
        property = name;
        value = node[name];
      }
    }
    if (property === undefined) throw notOneNode(index, leaves);
    const key = keys.get(property);
    value = jsonValue(value);
    if (value === undefined) continue;
    if (key.kind !== 'element' && key.kind !== 'attribute') {
      leaves.content(key, value, attributes);
      continue;
    }
    // Attributes stand apart here, so a key that starts with their prefix is still an element.
    const name = key.kind === 'element' ? key.name : property;
    const children = Array.isArray(value) ? value : [];
    ancestors.push(name, children);
    writer.writeStartElement(name);
    if (attributes !== undefined) leaves.attributes(':@', attributes);
    // An edit may have put a plain value in place of the children.
    if (value !== children) {
      if (hasProperties(value)) writeObjectForm(value, leaves);
      else leaves.content({ kind: 'text', name }, value);
    }
    outerNodes.push(nodes);
    outerIndexes.push(index);
    nodes = children;
    index = 0;
  }
}

function notOneNode(position: number, { ancestors }: Leaves): Error {
  const advice =
    "With preserveOrder, each is { name: [children] } or { '#text': … }. Otherwise pass an object, not an array.";
  return ancestors.fault(`[${position}]`, 'This item is not one node', advice);
}
