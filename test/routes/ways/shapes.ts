import { parseXML } from 'xmlwright';
import { parseObject, readObjects } from 'xmlwright/object';
import { chunksOf } from '../files.js';
import { rootOf } from '../meaning.js';
import { writeNode } from './calls.js';

const elementsOf = ({ children }) => children.filter(({ type }) => type === 'element');

/** A shape for all of these elements, with their text, their plain attributes and all their children. */
function shapeOf(elements) {
  const children = elements.flatMap(elementsOf);
  const inner = children
    .map(({ local }) => local)
    .map((name) => [`*:${name}`, [shapeOf(children.filter(({ local }) => local === name))]]);
  return { '@k?': 'string', '@d?': 'string', '#text': 'string', ...Object.fromEntries(inner) };
}

/** `element` with the values that a shape gave in place of its own. A shape keeps no order, so that is the element's. */
function withValues(element, value) {
  const attributes = element.attributes.filter(({ name }) => name !== 'k' && name !== 'd');
  for (const name of ['k', 'd']) {
    if (`@${name}` in value) attributes.push({ prefix: '', uri: '', local: name, value: value[`@${name}`] });
  }
  if (elementsOf(element).length === 0)
    return { ...element, attributes, children: [{ type: 'text', text: value['#text'] }] };
  const children = element.children.map((child) =>
    child.type === 'element' ? withValues(child, value[`*:${child.local}`].shift()) : child,
  );
  return { ...element, attributes, children };
}

const byShape = (read) => ({
  losses: 'trees',
  async write({ bytes, tree }, writer) {
    const root = rootOf(tree);
    writeNode(withValues(root, await read(bytes, root.local, shapeOf([root]))), writer);
  },
});

export default {
  'a shape': byShape((bytes, name, shape) => parseObject(bytes, { shape: { [name]: shape } })[name]),
  'a shape of a tree': byShape(
    (bytes, name, shape) => parseObject(parseXML(bytes), { shape: { [name]: shape } })[name],
  ),
  'a shape on a stream': byShape(
    async (bytes, _name, shape) => (await readObjects(chunksOf(bytes), '/*', { shape }).next()).value,
  ),
};
