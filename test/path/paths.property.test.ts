import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseXML, XMLError } from '../../src/index.js';
import { parseObject, readObjects } from '../../src/object/index.js';
import { propertyRuns } from '../support/property.js';
import { atAnyDepth, bitsInStream, documents, NAMESPACES, streamPaths } from './random-paths.js';

const TOKENS = ['a', 'p:', '*', ':', '/', '//', '.', '[', ']', '@', '=', "'v'", '"', '1', '0', ' ', '(', '|', '-'];

/** The grammar once more, as one pattern over those tokens. */
const NAME = '[ap][ap01.-]*';
const TEST = `(?:\\*(?::${NAME})?|${NAME}(?::(?:\\*|${NAME}))?)`;
const EQUALS = `= *(?:'[^']*'|"[^"]*")`;
const PREDICATE = `\\[ *(?:0*1[01]*|\\. *${EQUALS}|(?:@ *)?${TEST}(?: *${EQUALS})?) *\\]`;
const STEP = `(?:\\.|${TEST}(?: *${PREDICATE})*)`;
const PATH = new RegExp(`^ *(?://? *)?${STEP}(?: *//? *${STEP})* *$`);
const THE_DOCUMENT = /^ *(?:\/ *\. *)+$/;

test('a text is a path of the grammar, or invalid-path', () => {
  const root = parseXML('<a><a a="v">v</a></a>');
  const texts = fc.oneof(
    fc.array(fc.constantFrom(...TOKENS), { maxLength: 6 }),
    fc.array(fc.constantFrom(...TOKENS), { maxLength: 4 }).map((tokens) => ['a[', ...tokens, ']']),
  );
  const outcomeOf = (text) => {
    try {
      return Array.isArray(root.findAll(text));
    } catch (error) {
      return error instanceof XMLError && error.code;
    }
  };
  fc.assert(
    fc.property(texts, (tokens) => {
      const text = tokens.join('');
      expect(outcomeOf(text)).toBe(PATH.test(text) && !THE_DOCUMENT.test(text) ? true : 'invalid-path');
    }),
    propertyRuns(5000),
  );
});

function outermostInTree(xml, path) {
  const all = new Set(parseXML(xml, { namespaces: NAMESPACES }).findAll(atAnyDepth(path)));
  const isInner = ({ parent }) => parent !== undefined && (all.has(parent) || isInner(parent));
  return [...all].filter((element) => !isInner(element)).map((element) => Number(element.attributes.bit));
}

test('a stream gives the outermost of what a tree does, wherever its chunks are cut', async () => {
  await fc.assert(
    fc.asyncProperty(documents, streamPaths, fc.integer({ min: 1, max: 200 }), async (xml, { path }, size) => {
      const expected = outermostInTree(xml, path);
      expect(await bitsInStream(xml, path, size)).toEqual(expected);
      const bits = [];
      const options = { namespaces: NAMESPACES, types: { '@bit': 'number' } };
      for await (const value of readObjects([xml], path, options)) bits.push(value['@bit']);
      expect(bits).toEqual(expected);
    }),
    propertyRuns(400),
  );
});

test('a path in an option matches what it does on a tree', () => {
  fc.assert(
    fc.property(documents, streamPaths, (xml, { path }) => {
      const bits = [];
      parseObject(xml, { namespaces: NAMESPACES, types: { [`${path}/@bit`]: (bit) => bits.push(bit) } });
      const elements = parseXML(xml, { namespaces: NAMESPACES }).findAll(atAnyDepth(path));
      expect(bits).toEqual(elements.map((element) => element.attributes.bit));
    }),
    propertyRuns(400),
  );
});
