import { hasProperties, type Leaves, plain } from './leaves.js';
import { writeObjectForm } from './object-form.js';

/** Writes the nodes of `preserveOrder`, `{ name: [children], ':@': attributes }`, without recursion. */
export function writeOrderedForm(top: readonly unknown[], leaves: Leaves): void {
  const { writer, keys, ancestors } = leaves;
  const outer: [nodes: readonly unknown[], index: number][] = [];
  let nodes = top;
  let index = 0;
  for (;;) {
    if (index === nodes.length) {
      const resume = outer.pop();
      if (!resume) return;
      writer.writeEndElement();
      ancestors.pop();
      [nodes, index] = resume;
      continue;
    }
    const node = nodes[index++];
    if (node === undefined || node === null) continue;
    const property = propertyOf(node);
    if (property === undefined || !hasProperties(node)) {
      const advice =
        "With preserveOrder, each is { name: [children] } or { '#text': … }. Otherwise pass an object, not an array.";
      throw ancestors.fault(`[${index}]`, 'This item is not one node', advice);
    }
    const key = keys.get(property);
    const value = plain(node[property]);
    if (value === undefined) continue;
    if (key.kind !== 'element' && key.kind !== 'attribute') {
      leaves.content(key, value, node[':@']);
      continue;
    }
    // Attributes stand apart here, so a key that starts with their prefix is still an element.
    const name = key.kind === 'element' ? key.name : property;
    const children = Array.isArray(value) ? value : [];
    ancestors.push(name, children);
    writer.writeStartElement(name);
    if (node[':@'] !== undefined) leaves.attributes(':@', node[':@']);
    // An edit may have put a plain value in place of the children.
    if (hasProperties(value)) writeObjectForm(value, leaves);
    else if (value !== children) leaves.content({ kind: 'text', name }, value);
    outer.push([nodes, index]);
    nodes = children;
    index = 0;
  }
}

/** The one property of `node` besides its attributes. */
function propertyOf(node: unknown): string | undefined {
  const properties = Object.keys(node as object);
  if (properties.length === 1) return properties[0] === ':@' ? undefined : properties[0];
  return properties.length === 2 && properties.includes(':@') ? properties[properties[0] === ':@' ? 1 : 0] : undefined;
}
