import { xml } from 'xmlwright';

/** Writes a node that saxes read, by calls. */
export function writeNode(node, writer, startTag = withNamespaces) {
  if (node.type === 'comment') writer.writeComment(node.text);
  else if (node.type === 'instruction') writer.writeProcessingInstruction(node.target, node.text);
  else if (node.type === 'text') writer[node.isSection ? 'writeCData' : 'writeCharacters'](node.text);
  else {
    if (node.type === 'element') startTag(node, writer);
    for (const child of node.children) writeNode(child, writer, startTag);
    if (node.type === 'element') writer.writeEndElement();
  }
}

/** The declarations and attributes of an element, by their names as written. */
export function attributesOf({ declared, attributes }) {
  const declarations = Object.entries(declared).map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]);
  return [...declarations, ...attributes.map(({ name, value }) => [name, value])];
}

function asTyped(element, writer) {
  writer.writeStartElement(element.name).writeAttributes(Object.fromEntries(attributesOf(element)));
}

function withNamespaces({ prefix, local, uri, declared, attributes }, writer) {
  writer.writeStartElement(prefix, local, uri);
  for (const binding of Object.entries(declared)) writer.writeNamespace(...binding);
  for (const each of attributes) writer.writeAttribute(each.prefix, each.uri, each.local, each.value);
}

/** A template for each element, with a hole for each value. */
function templateOf(node) {
  if (node.type === 'text') return node.isSection ? xml`<![CDATA[${node.text}]]>` : node.text;
  if (node.type === 'document') return xml`${node.children.map(templateOf)}`;
  const tag = (strings, ...values) => xml(Object.assign(strings, { raw: strings }), ...values);
  if (node.type === 'comment') return xml`<!--${node.text}-->`;
  if (node.type === 'instruction') return tag([`<?${node.target} ${node.text}?>`]);
  const attributes = attributesOf(node);
  const source = `<${node.name}${attributes.map(([name]) => ` ${name}="\0"`).join('')}>\0</${node.name}>`;
  return tag(source.split('\0'), ...attributes.map(([, value]) => value), node.children.map(templateOf));
}

export default {
  'calls with names as typed': {
    losses: 'names as typed',
    write: ({ tree }, writer) => writeNode(tree, writer, asTyped),
  },
  'calls with namespaces': { losses: 'nothing', write: ({ tree }, writer) => writeNode(tree, writer) },
  'nested templates': { losses: 'names as typed', write: ({ tree }, writer) => templateOf(tree).writeTo(writer) },
};
