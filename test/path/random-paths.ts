import fc from 'fast-check';
import { parseXML, readElements } from '../../src/index.js';

/** The caller's `x` is what the documents call `p`. The documents' `q` is matched as it is written. */
export const NAMESPACES = { x: 'urn:p' };

const MOST_ELEMENTS = 28;
const text = fc.constantFrom('1', '2');

/** A document whose elements have the attribute `bit`, a power of two, so that a sum names a set of them. */
export const documents = fc
  .array(
    fc.record({
      name: fc.constantFrom('a', 'a', 'b', 'b', 'p:a', 'q:a', 'q:b'),
      attributes: fc.dictionary(fc.constantFrom('k', 'm', 'p:k'), text),
      text: fc.constantFrom('', '', '1', '2'),
      ends: fc.constantFrom(0, 0, 1, 1, 1, 2),
    }),
    { minLength: 8, maxLength: MOST_ELEMENTS, size: 'max' },
  )
  .map((elements) => {
    const open = ['a'];
    let xml = '<a bit="1" xmlns:p="urn:p" xmlns:q="urn:q">';
    elements.forEach(({ name, attributes, text, ends }, index) => {
      const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
      xml += `<${name} bit="${2 ** (index + 1)}"${pairs.join('')}>${text}`;
      open.push(name);
      for (let left = ends; left > 0 && open.length > 1; left--) xml += `</${open.pop()}>`;
    });
    while (open.length > 0) xml += `</${open.pop()}>`;
    return xml;
  });

// Each part is a pair: as we write it, and in XPath 1.0 without bindings.
const inP = "namespace-uri()='urn:p'";
const elementNames = fc.constantFrom(
  ...['a', 'a', 'b', '*', '*'].map((name) => [name, name]),
  ['q:a', "*[name()='q:a']"],
  ['q:*', "*[starts-with(name(),'q:')]"],
  ['x:a', `*[${inP} and local-name()='a']`],
  ['x:*', `*[${inP}]`],
  ['*:a', "*[local-name()='a']"],
);
const attributeNames = fc.constantFrom(
  ['@k', '@k'],
  ['@m', '@m'],
  ['@x:k', `@*[${inP}]`],
  ['@*:k', "@*[local-name()='k']"],
);
const comparisons = fc.constantFrom('', '', "='1'", ' = "2"', "=''");
const predicateOn = (names) =>
  fc.tuple(names, comparisons).map(([pair, rest]) => pair.map((name) => `[${name}${rest}]`));
const twice = (part) => [part, part];
const aboutTags = fc.oneof(fc.constantFrom('[1]', '[2]', '[ 3 ]').map(twice), predicateOn(attributeNames));
const aboutContent = fc.oneof(predicateOn(elementNames), fc.constantFrom("[.='1']", "[.='']", "[.='12']").map(twice));
const joined = (pairs) => [0, 1].map((side) => pairs.map((pair) => pair[side]).join(''));
const stepWith = (predicates) =>
  fc
    .tuple(elementNames, fc.oneof(fc.constant([]), fc.array(predicates, { maxLength: 2 })))
    .map(([name, rest]) => joined([name, ...rest]));
const separators = fc.constantFrom('/', '/', '//', '/./', ' // ', '//./').map(twice);

function pathsWith(earlierStep) {
  return fc
    .tuple(
      fc.constantFrom('', '', '/', '//', './', './/').map(twice),
      fc.array(fc.tuple(earlierStep, separators), { maxLength: 2 }),
      stepWith(fc.oneof(aboutTags, aboutContent)),
    )
    .map(([start, earlier, last]) => joined([start, ...earlier.flat(), last]))
    .map(([path, xpath]) => ({ path, xpath }));
}

/** Paths for a tree. */
export const treePaths = fc
  .tuple(pathsWith(stepWith(fc.oneof(aboutTags, aboutContent))), fc.constantFrom('', '', '', '/.', '//.'))
  .map(([{ path, xpath }, end]) => ({ path: path + end, xpath: xpath + end }));
/** Paths for a stream, where only the last step asks about content. */
export const streamPaths = pathsWith(stepWith(aboutTags));

/** The bits of the elements that a path finds from the root, in the order found. */
export const bitsInTree = (xml, path) =>
  parseXML(xml, { namespaces: NAMESPACES })
    .findAll(path)
    .map((element) => Number(element.attributes.bit));

/** The same on a stream, in chunks of `size` characters. */
export async function bitsInStream(xml, path, size = 50) {
  const bits = [];
  const chunks = xml.match(new RegExp(`.{1,${size}}`, 'g'));
  for await (const element of readElements(chunks, path, { namespaces: NAMESPACES })) {
    bits.push(Number(element.attributes.bit));
  }
  return bits;
}

/** A path that matches on a tree what a relative one does on a stream. */
export const atAnyDepth = (path) => (path.startsWith('/') ? path : `//${path}`);
