import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseXML, XMLError } from '../../src/index.js';
import { parseObject } from '../../src/object/index.js';
import { propertyRuns } from '../support/property.js';

const texts = fc.constantFrom('1', '20', ' ', '\n  ', 'x', '<![CDATA[3]]>', '<!--c-->');
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('a', 'b', 'p:a', 'c'),
      fc.subarray([' k="1"', ' p:k="x"', ' n=""']),
      fc.array(fc.oneof({ maxDepth: 3 }, texts, tie('element'), tie('element')), { maxLength: 4 }),
    )
    .map(([name, attributes, content]) => `<${name}${attributes.join('')}>${content.join('')}</${name}>`),
}));
const documents = fc.array(element, { maxLength: 4 }).map((all) => `<r xmlns:p="urn:p">${all.join('')}</r>`);

const types = fc.constantFrom('string', 'string', 'string', 'number');
const { object: shapes } = fc.letrec((tie) => {
  const item = fc.oneof({ maxDepth: 2 }, types, tie('object'));
  const entry = fc.oneof(
    fc.tuple(fc.constantFrom('a', 'b', 'p:a', '*:a'), fc.oneof(item, fc.tuple(item), fc.tuple(item))),
    fc.tuple(fc.constantFrom('@k', '@n', '@p:k', '#text'), types),
  );
  const entries = fc.uniqueArray(fc.tuple(entry, fc.constantFrom('', '?', '?')), {
    maxLength: 4,
    selector: ([[key]]) => key,
  });
  return { object: entries.map((all) => Object.fromEntries(all.map(([[key, shape], mark]) => [key + mark, shape]))) };
});

function fits(value, shape) {
  if (typeof shape === 'string') return typeof value === shape;
  if (Array.isArray(shape)) return Array.isArray(value) && value.every((item) => fits(item, shape[0]));
  const keys = Object.keys(shape);
  return (
    Object.getPrototypeOf(value) === Object.prototype &&
    Object.keys(value).every((key) => keys.includes(key) || keys.includes(`${key}?`)) &&
    keys.every((key) => {
      const name = key.replace('?', '');
      return name in value ? fits(value[name], shape[key]) : name !== key;
    })
  );
}

/** The manual's rules, on a tree. It throws where the document does not fit. */
function expectedOf(node, shape) {
  if (shape === 'string') return node.text;
  if (shape === 'number') return /^\s*\d+\s*$/.test(node.text) ? Number(node.text) : expect.unreachable();
  const entries = Object.entries(shape).flatMap(([written, given]) => {
    const key = written.replace('?', '');
    const [item] = [given].flat();
    const found = matchesOf(node, key, key !== written).filter(
      ({ text }) => key === written || item !== 'number' || text.trim() !== '',
    );
    const values = found.map((each) => expectedOf(each, item));
    if (values.length === 0 && key !== written) return [];
    if (Array.isArray(given)) return [[key, values]];
    return values.length === 1 ? [[key, values[0]]] : expect.unreachable();
  });
  return Object.fromEntries(entries);
}

function matchesOf(node, key, isOptional) {
  if (key[0] === '@') return key.slice(1) in node.attributes ? [{ text: node.attributes[key.slice(1)] }] : [];
  const text = node.children.filter((child) => typeof child === 'string').join('');
  if (key === '#text') return text === '' && isOptional ? [] : [{ text }];
  if (key.includes(':')) return node.findAll(key);
  return node.elements.filter(
    ({ localName, namespaceURI }) => localName === key && ['', node.namespaceURI].includes(namespaceURI),
  );
}

test('what a shape gives fits that shape and is what the document has, or the document is refused', () => {
  let fitting = 0;
  const property = fc.property(documents, shapes, (text, shape) => {
    let value;
    try {
      value = parseObject(text, { shape: { r: shape } }).r;
    } catch (error) {
      expect(error).toBeInstanceOf(XMLError);
      expect(() => expectedOf(parseXML(text), shape)).toThrow(/not to be reached/);
      return;
    }
    fitting++;
    expect(fits(value, shape)).toBe(true);
    expect(value).toStrictEqual(expectedOf(parseXML(text), shape));
  });
  fc.assert(property, propertyRuns(600));
  expect(fitting).toBeGreaterThan(100);
});
