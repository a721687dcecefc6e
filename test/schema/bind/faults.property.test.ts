import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { propertyRuns } from '../../support/property.js';
import { faultOf } from '../compile/support.js';
import { collect, schema } from './orders.js';

const plain = (model, requiredKeys) => fc.record(model, { requiredKeys, noNullPrototype: true });
const word = fc.stringMatching(/^[a-z<&]{1,5}$/);
const lines = fc.array(
  plain(
    {
      '@count': fc.nat(9),
      price: plain({ '#text': fc.nat(99).map(String), '@currency': fc.constantFrom('EUR', 'USD') }, ['#text']),
      gift: fc.boolean(),
    },
    ['price'],
  ),
  { minLength: 1, maxLength: 4 },
);
const documents = plain(
  {
    '@id': fc.nat(),
    placed: fc.constant('2026-01-31'),
    note: word,
    contact: plain({ name: word, phone: fc.array(word, { minLength: 1, maxLength: 3 }) }, []),
    card: fc.nat(),
    line: lines.map((all) => all.map((line, index) => ({ '@sku': `A${index}`, ...line }))),
    '#content': fc.array(
      fc.constantFrom('sent', 'held').map((key) => ({ [key]: 1 })),
      { minLength: 1, maxLength: 3 },
    ),
  },
  ['@id', 'placed', 'card', 'line'],
).map((order) => structuredClone({ order }));

/** The keys of each value in an object, and the value. */
function valuesIn(value, keys = []) {
  if (typeof value !== 'object') return [[keys, value]];
  const keyOf = (key) => (Array.isArray(value) ? Number(key) : key);
  return [[keys, value], ...Object.entries(value).flatMap(([key, each]) => valuesIn(each, [...keys, keyOf(key)]))];
}

const leavesOf = (value) => valuesIn(value).filter(([, each]) => typeof each !== 'object');
const holderOf = (value, keys) => keys.slice(0, -1).reduce((object, key) => object?.[key], value);
const joined = (all) => all.map((keys) => keys.join('.')).sort();
const picks = (item) => fc.array(fc.tuple(fc.nat(), item), { maxLength: 4 });

test('check is empty exactly when stringify succeeds, and starts with what that throws', () => {
  const values = fc.constantFrom(undefined, null, '', 'A0', 1, '\0', {}, [], [1, 1], { x: 1 }, new Date(0), NaN);
  const outcomes = new Set();
  const property = fc.property(documents, picks(values), fc.boolean(), (document, changes, omitEmpty) => {
    const value = structuredClone(document);
    const places = valuesIn(value)
      .slice(1)
      .map(([keys]) => [holderOf(value, keys), keys.at(-1)]);
    for (const [at, other] of changes) places[at % places.length][0][places[at % places.length][1]] = other;
    const [fault] = schema.check(value, { omitEmpty });
    const thrown = faultOf(() => schema.stringify(value, { omitEmpty }));
    expect([thrown?.problem, thrown?.keys]).toEqual([fault?.problem, fault?.keys]);
    if (!fault) expect(schema.validate(schema.stringify(value, { omitEmpty }))).toEqual([]);
    outcomes.add(fault === undefined);
  });
  fc.assert(property, propertyRuns(300));
  expect(outcomes.size).toBe(2);
});

test('the keys of the faults lead to exactly the values that were spoiled', () => {
  const ways = fc.constantFrom('character', 'sort', 'text', 'absent', 'unknown');
  const property = fc.property(documents, picks(ways), (document, changes) => {
    const value = structuredClone(document);
    const leaves = leavesOf(value);
    const spoiled = [...new Map(changes.map(([at, way]) => [leaves[at % leaves.length][0], way]))].map(
      ([keys, way]) => {
        const [holder, key] = [holderOf(value, keys), keys.at(-1)];
        if (way === 'unknown' && typeof key === 'string') {
          holder[`${key}X`] = 1;
          return [...keys.slice(0, -1), `${key}X`];
        }
        if (way === 'absent' && ['@id', 'placed', '@sku', '#text'].includes(key)) delete holder[key];
        else if (way === 'text' && !keys.includes('contact')) holder[key] = 'not of any type';
        else holder[key] = way === 'sort' ? Symbol.iterator : 'a\v';
        return keys;
      },
    );
    expect(joined(schema.check(value).map(({ keys }) => keys))).toEqual(joined(spoiled));
  });
  fc.assert(property, propertyRuns(300));
});

test('under onFault, a valid document reads as it does without', async () => {
  const property = fc.asyncProperty(documents, async (document) => {
    const text = schema.stringify(document, { indent: 1 });
    const onFault = (fault) => expect.fail(fault.message);
    expect(schema.parse(text, { onFault })).toStrictEqual(document);
    expect(await collect(schema.readObjects(text.match(/.{1,7}/gs), 'line', { onFault }))).toEqual(document.order.line);
  });
  await fc.assert(property, propertyRuns(100));
});

test('under onFault, a damaged document loses only what was reported', () => {
  const DAMAGES = {
    text: (element) => element.elements.length === 0 && element.children.splice(0, 1, 'not of any type'),
    attribute: ({ attributes }) => Object.assign(attributes, { [Object.keys(attributes)[0] ?? 'new']: '?' }),
    unknown: ({ children }) => children.unshift(parseXML('<o:new xmlns:o="urn:o"><o:card>5</o:card></o:new>')),
    order: ({ children }) => children.reverse(),
    twice: ({ children }) => typeof children[0] === 'object' && children.push(parseXML(`${children[0]}`)),
  };
  /** The values of a document, each as its path and its text. */
  const valuesOf = (root) =>
    [root, ...root.findAll('.//*')].flatMap((element) => {
      const attributes = Object.entries(element.attributes).map(([name, value]) => [`@${name}`, value]);
      const text = element.children.filter((child) => typeof child === 'string').join('');
      return [...attributes, ...(text === '' ? [] : [[element.localName, text]])].map(([name, value]) => ({
        element,
        entry: `${name}=${value}`,
      }));
    });
  const property = fc.property(documents, picks(fc.constantFrom(...Object.keys(DAMAGES))), (document, changes) => {
    const tree = parseXML(schema.stringify(document));
    const elements = [tree, ...tree.findAll('.//*')];
    for (const [at, damage] of changes) DAMAGES[damage](elements[at % elements.length]);
    // Each tag ends a line, so a fault's line tells its element: at the start tag or at the end tag.
    const text = `${tree}`.replace(/\/?>/g, '\n$&');
    const lines = new Set();
    const read = schema.parse(text, { onFault: ({ line }) => lines.add(line) });
    const nameOf = (keys) => keys.findLast((key) => typeof key === 'string' && key !== '#text');
    const kept = leavesOf(read).map(([keys, value]) => `${nameOf(keys)}=${value}`);
    const spanOf = (element) => {
      const first = element.location.line;
      return Array.from(`${element}`.match(/</g), (_, index) => first + index);
    };
    const isReported = (element) =>
      spanOf(element).some((line) => lines.has(line)) ||
      (element.parent?.parent !== undefined && lines.has(element.parent.location.line)) ||
      (element.parent?.parent?.parent !== undefined && lines.has(element.parent.parent.location.line));
    const values = valuesOf(parseXML(text));
    for (const { element, entry } of values) if (!isReported(element)) expect(kept).toContain(entry);
    // Nothing is made up.
    for (const entry of kept) expect(values.map((each) => each.entry)).toContain(entry);
    expect(lines.size === 0).toBe(schema.validate(text).length === 0);
  });
  fc.assert(property, propertyRuns(200));
});
