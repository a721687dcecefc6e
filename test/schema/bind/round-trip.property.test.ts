import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';
import { propertyRuns } from '../../support/property.js';
import { faultOf } from '../compile/support.js';
import { generate, sourceOf, TREE, typeErrors } from '../generate/modules.js';
import { element, root, xsd } from './schemas.js';

/** `h` stands for `s` and `t`, and `*` for any element of another namespace. */
const GLOBALS = `${element('h', 'abstract="true"')}${['s', 't'].map((name) => element(name, 'substitutionGroup="h"')).join('')}
  <xs:element name="d"><xs:complexType><xs:simpleContent><xs:extension base="xs:int">
    <xs:attribute name="at" type="xs:int" use="required"/>
  </xs:extension></xs:simpleContent></xs:complexType></xs:element>`;

const occurs = fc.constantFrom([1, 1], [1, 1], [1, 1], [0, 1], [0, 1], [2, 2], [0, 3], [1, Infinity]);
const { group } = fc.letrec((tie) => ({
  leaf: fc.record({ name: fc.constantFrom(...'abcdefh*'), occurs }),
  part: fc.oneof({ maxDepth: 2 }, { arbitrary: tie('leaf'), weight: 3 }, { arbitrary: tie('group'), weight: 1 }),
  group: fc.record({
    kind: fc.constantFrom('sequence', 'choice'),
    parts: fc.array(tie('part'), { minLength: 1, maxLength: 4 }),
    occurs,
  }),
}));

function particleOf({ name, kind, parts, occurs: [min, max] }) {
  const counts = `minOccurs="${min}" maxOccurs="${max === Infinity ? 'unbounded' : max}"`;
  if (kind) return `<xs:${kind} ${counts}>${parts.map(particleOf).join('')}</xs:${kind}>`;
  if (name === '*') return `<xs:any namespace="urn:x" processContents="skip" ${counts}/>`;
  return 'dh'.includes(name) ? `<xs:element ref="${name}" ${counts}/>` : element(name, counts);
}

/** Children that the particle allows. `below(n)` is a random whole number under n. */
function childrenOf({ name, kind, parts, occurs: [min, max] }, below) {
  return Array.from({ length: min + below(Math.min(max, 3) - min + 1) }, () => {
    if (kind === 'sequence') return parts.map((part) => childrenOf(part, below)).join('');
    if (kind === 'choice') return childrenOf(parts[below(parts.length)], below);
    if (name === '*') return `<x xmlns="urn:x">${below(99)}</x>`;
    const tag = name === 'h' ? 'st'[below(2)] : name;
    return `<${tag}${name === 'd' ? ' at="1"' : ''}>${below(99)}</${tag}>`;
  }).join('');
}

/** A schema that is not ambiguous, with a document of it. */
const cases = fc
  .tuple(group, fc.integer({ min: 1, max: 2 ** 30 }))
  .map(([particle, start]) => {
    let seed = start;
    const below = (count) => {
      seed = (seed * 48271) % 2147483647;
      return seed % count;
    };
    const source = xsd(root(particleOf(particle)) + GLOBALS);
    return { source, text: `<r>${childrenOf(particle, below)}</r>`.replace('<r></r>', '<r/>') };
  })
  .filter(({ source }) => !faultOf(() => compileSchema(source)));

test('a document is written back as it was, whatever the order of the keys', () => {
  const property = fc.property(cases, ({ source, text }) => {
    const schema = compileSchema(source);
    const { r } = schema.parse(text);
    expect(schema.stringify({ r })).toBe(text);
    expect(schema.stringify({ r: Object.fromEntries(Object.entries(r).reverse()) })).toBe(text);
  });
  fc.assert(property, propertyRuns(300));
});

const CHANGES = [
  () => undefined,
  () => 'no number',
  () => ({}),
  () => 5,
  (value) => [value, value].flat(),
  (value) => [value].flat().slice(1),
  (value) => [value].flat().reverse(),
];

test('a damaged object is judged as the validating writer judges it', () => {
  const key = fc.constantFrom(...'abcdefst', '#content');
  const property = fc.property(cases, key, fc.constantFrom(...CHANGES), ({ source, text }, key, change) => {
    const schema = compileSchema(source);
    const { r } = schema.parse(text);
    const damaged = { r: { ...r, [key]: change(r[key] ?? 1) } };
    const outcome = (write) => faultOf(write)?.code ?? write();
    expect(outcome(() => schema.stringify(damaged))).toBe(
      outcome(() => schema.write(damaged, createStringWriter({ schema })).toString()),
    );
  });
  fc.assert(property, propertyRuns(300));
});

test('what is read has the generated type, and can be written', () => {
  const files = fc.sample(cases, propertyRuns(150)).map(({ source, text }, index) => {
    const value = sourceOf(compileSchema(source).parse(text).r);
    const uses = `export ${TREE}\nconst value: r = ${value};\nschema.stringify({ r: value });`;
    return [`${index}.mts`, generate(source, { roots: ['r'] }) + uses];
  });
  expect(typeErrors('random', Object.fromEntries(files))).toEqual([]);
});
