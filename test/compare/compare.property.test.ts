import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatXML, parseXML } from 'xmlwright';
import { compareXML } from 'xmlwright/compare';
import { editXML } from 'xmlwright/edit';
import { commonItems } from '../../src/compare/common-items.js';
import { propertyRuns } from '../support/property.js';

// Few names and values, so that siblings are often alike.
const uris = fc.constantFrom('', 'urn:a', 'urn:b');
const texts = fc.constantFrom('x', 'y', ' <é& ', 'two\nlines');
const { element: elements } = fc.letrec((tie) => ({
  element: fc.record({
    uri: uris,
    name: fc.constantFrom('a', 'b'),
    attributes: fc.dictionary(fc.constantFrom('k', 'l', 'm'), texts, { maxKeys: 2 }),
    children: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'element' },
      fc.array(texts, { maxLength: 1 }),
      fc.array(tie('element'), { maxLength: 6 }),
      fc.array(fc.oneof(texts, tie('element')), { maxLength: 4 }),
    ),
  }),
}));
const choices = fc.array(fc.nat(), { minLength: 40, maxLength: 40 });

/** One of the many ways to write an element, by a list of random numbers. */
function spell(root, numbers) {
  let turn = 0;
  const pick = (...options) => options[numbers[turn++ % numbers.length] % options.length];
  const references = (text) => [...text].map((character) => `&#${character.codePointAt(0)};`).join('');
  const write = ({ uri, name, attributes, children }, isInMixed) => {
    const prefix = uri === '' ? '' : pick('', 'p', 'q');
    const tag = prefix ? `${prefix}:${name}` : name;
    const pairs = Object.entries(attributes).map(
      ([key, value]) => ` ${key}=${pick('"', "'").repeat(2).split('').join(references(value))}`,
    );
    pairs.push(` xmlns${prefix && `:${prefix}`}="${uri}"`, pick('', ' xmlns:unused="urn:u"'));
    const start = `<${tag}${pick(pairs, [...pairs].reverse()).join('')}`;
    const isMixed = isInMixed || children.some((child) => typeof child === 'string');
    const margin = isMixed ? '' : pick('', '\n  ', '\r\n\t');
    const content = children.map((child) => {
      const markup =
        typeof child === 'string' ? pick(references(child), `<![CDATA[${child}]]>`) : write(child, isMixed);
      return margin + markup + pick('', '', '<!--c-->');
    });
    return children.length > 0
      ? `${start}>${content.join('')}${margin}</${tag}>`
      : start + pick('/>', `>${margin}</${tag}>`);
  };
  return pick('', '<?xml version="1.0"?>\n<!--c-->') + write(root, false);
}

const forms = fc.constantFrom((text) => text, Buffer.from, parseXML, editXML, formatXML);

test('a document equals any respelling of itself, in any kind of input', () => {
  fc.assert(
    fc.property(elements, choices, choices, forms, forms, (root, one, other, asActual, asExpected) => {
      expect(compareXML(asActual(spell(root, one)), asExpected(spell(root, other)))).toEqual([]);
    }),
    propertyRuns(300),
  );
});

const allElements = (element) => [
  element,
  ...element.children.flatMap((child) => (child.name ? allElements(child) : [])),
];

/** Each changes an element, and returns the kind of the difference, or nothing if it does not apply. */
const CHANGES = [
  (element) => Object.assign(element, { name: 'c' }) && 'changed',
  (element) => Object.assign(element, { uri: 'urn:c' }) && 'changed',
  ({ attributes }) => Object.assign(attributes, { n: '' }) && 'extra',
  ({ attributes }) => 'k' in attributes && Object.assign(attributes, { k: 'z' }) && 'changed',
  ({ attributes }) => 'k' in attributes && delete attributes.k && 'missing',
  ({ children }, at) => typeof children[at] === 'string' && children.splice(at, 1, 'z') && 'changed',
  ({ children }, at) => children[at]?.name && children.splice(at, 1) && 'missing',
  ({ children }, at, other) => children.splice(at, 0, other) && 'extra',
  ({ children }, at) => children[at]?.name && children.splice(at, 0, children[at]) && 'extra',
];

test('one change is one difference, however both are spelled', () => {
  const changes = fc.record({ change: fc.constantFrom(...CHANGES), which: fc.nat(), at: fc.nat(), other: elements });
  fc.assert(
    fc.property(elements, changes, choices, choices, (root, { change, which, at, other }, one, another) => {
      const changed = structuredClone(root);
      const all = allElements(changed);
      const element = all[which % all.length];
      const kind = change(element, at % (element.children.length + 1), other);
      fc.pre(Boolean(kind));
      expect(compareXML(spell(changed, one), spell(root, another))).toMatchObject([{ kind }]);
    }),
    propertyRuns(600),
  );
});

test('the items that two lists share are equal and in order, and leave the cheapest edits', () => {
  const lists = fc.array(fc.nat(3), { maxLength: 12 });
  fc.assert(
    fc.property(lists, lists, (first, second) => {
      let costs = [0, ...second.map((_, at) => 2 * at + 2)];
      for (const item of first) {
        const next = [costs[0] + 2];
        for (const [at, other] of second.entries()) {
          next.push(Math.min(costs[at] + (item === other ? 0 : 3), costs[at + 1] + 2, next[at] + 2));
        }
        costs = next;
      }
      let [cost, last1, last2] = [0, -1, -1];
      for (const [at1, at2] of [...commonItems(first, second), [first.length, second.length]]) {
        const gaps = [at1 - last1 - 1, at2 - last2 - 1];
        expect([first[at1] === second[at2], Math.min(...gaps) >= 0]).toEqual([true, true]);
        cost += Math.min(...gaps) + 2 * Math.max(...gaps);
        [last1, last2] = [at1, at2];
      }
      expect(cost).toBe(costs.at(-1));
    }),
    propertyRuns(500),
  );
});
