import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseXML } from '../../src/index.js';
import { parseObject, readObjects, stringifyObject } from '../../src/object/index.js';
import { propertyRuns } from '../support/property.js';
import { collect } from '../tree/support.js';

const names = fc.constantFrom('a', 'b', 'p:c', 'é', '__proto__', 'constructor', 'length', 'writeTo');
const textOf = (minLength) => fc.string({ unit: fc.constantFrom(...'a0 \n\r\t<>&"\']é😀'), minLength, maxLength: 20 });
const words = textOf(0).map((text) => `${text}w`);
const entriesOf = (keys, values, minLength) =>
  fc.uniqueArray(fc.tuple(keys, values), { selector: ([key]) => key, minLength, maxLength: 3 });
const attributes = (minLength) =>
  entriesOf(
    names.map((name) => `@${name}`),
    textOf(0),
    minLength,
  );
const objectOf = (...lists) => fc.tuple(...lists).map((entries) => Object.fromEntries(entries.flat()));

/** Every value that reading can give. */
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, textOf(0), fc.constant(null), tie('leaf'), tie('parent'), tie('mixed')),
  leaf: objectOf(attributes(1), entriesOf(fc.constant('#text'), textOf(1), 0)),
  parent: objectOf(
    attributes(0),
    entriesOf(names, fc.oneof(tie('value'), fc.array(tie('value'), { minLength: 2, maxLength: 3 })), 1),
  ),
  mixed: objectOf(
    attributes(0),
    fc
      .tuple(
        fc.array(fc.tuple(names, tie('value'), fc.option(textOf(1))), { maxLength: 2 }),
        names,
        tie('value'),
        words,
      )
      .map(([first, ...last]) =>
        [...first, last].flatMap(([name, value, text]) => [{ [name]: value }, ...(text ? [text] : [])]),
      )
      .map((items) => [['#content', items]]),
  ),
}));

test('object → XML → object is the identity, indented or not, whole or streamed', async () => {
  const options = { namespaces: { p: 'urn:p' } };
  await fc.assert(
    fc.asyncProperty(values, fc.constantFrom(undefined, 2), async (r, indent) => {
      const text = stringifyObject({ r }, { ...options, indent });
      expect(JSON.stringify(parseObject(text, options))).toBe(JSON.stringify({ r }));
      const chunks = text.match(/[\s\S]{1,7}/gu);
      expect(JSON.stringify(await collect(readObjects(chunks, '/r', options)))).toBe(JSON.stringify([r]));
      // A predicate about content leads through a tree.
      expect(JSON.stringify(parseObject(text, { ...options, arrays: ['none[x]'] }))).toBe(JSON.stringify({ r }));
    }),
    propertyRuns(400),
  );
});

test('typed values come back as they went', () => {
  const types = { n: 'number', i: 'bigint', b: 'boolean', d: 'date', y: 'base64' };
  const records = fc.record(
    {
      n: fc.double({ min: -(2 ** 53), max: 2 ** 53, noNaN: true }).map((number) => number + 0),
      i: fc.bigInt(),
      b: fc.boolean(),
      d: fc.date({ noInvalidDate: true }),
      y: fc.uint8Array(),
    },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(records, (r) => void expect(parseObject(stringifyObject({ r }), { types })).toEqual({ r })),
    propertyRuns(300),
  );
});

const uris = fc.constantFrom('urn:1', 'urn:2', 'urn:3');
const prefixes = fc.constantFrom('', 'p', 'q');
const { element: elements } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      prefixes,
      fc.dictionary(prefixes, uris),
      fc.subarray(['k', 'p:k', 'q:m']),
      fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie('element'), { maxLength: 3 })),
    )
    .map(([prefix, bindings, keys, children]) => {
      const name = prefix ? `${prefix}:e` : 'e';
      const declarations = Object.entries(bindings).map(([each, uri]) => ` xmlns${each && ':'}${each}="${uri}"`);
      return `<${name}${declarations.join('')}${keys.map((key) => ` ${key}=""`).join('')}>${children.join('')}</${name}>`;
    }),
}));

test("under any of the caller's prefixes, XML → object → XML keeps each name in its namespace", () => {
  const namesIn = (text) =>
    parseXML(text)
      .findAll('//*')
      .map((element) => [
        element.namespaceURI,
        ...Object.keys(element.attributes).map((name) =>
          name.includes(':') ? element.getNamespaceURI(name.split(':')[0]) : '',
        ),
      ]);
  fc.assert(
    fc.property(elements, fc.dictionary(prefixes, uris), (element, namespaces) => {
      const text = `<r xmlns="urn:1" xmlns:p="urn:2" xmlns:q="urn:3">${element}</r>`;
      const options = { namespaces, ordered: ['*'] };
      expect(namesIn(stringifyObject(parseObject(text, options), options))).toEqual(namesIn(text));
    }),
    propertyRuns(500),
  );
});
