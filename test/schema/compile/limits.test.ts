import { describe, expect, test } from 'vitest';
import { compileSchema } from 'xmlwright/schema';
import { faultOf, xsd } from './support.js';

const times = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, at) => part(at)).join('');
const root = (content: string) => `<element name="r"><complexType>${content}</complexType></element>`;
const isValid = (schema, content: string) => schema.validate(`<t:r xmlns:t="urn:t">${content}</t:r>`).length === 0;

/** Schemas that nest to a given depth. Each definition refers to the next, which is the order that needs most stack. */
const NESTED: Record<string, (depth: number) => string> = {
  sequences: (depth) => root(`${'<sequence>'.repeat(depth)}<element name="a"/>${'</sequence>'.repeat(depth)}`),
  groups: (depth) =>
    `${root('<group ref="t:G0"/>') + times(depth, (at) => `<group name="G${at}"><choice><group ref="t:G${at + 1}"/></choice></group>`)}<group name="G${depth}"><choice/></group>`,
  attributeGroups: (depth) =>
    `${times(depth, (at) => `<attributeGroup name="G${at}"><attributeGroup ref="t:G${at + 1}"/></attributeGroup>`)}<attributeGroup name="G${depth}"/>`,
  simpleTypes: (depth) =>
    times(
      depth,
      (at) => `<simpleType name="S${at}"><restriction base="${at + 1 < depth ? `t:S${at + 1}` : 'int'}"/></simpleType>`,
    ),
  extensions: (depth) =>
    `${times(depth, (at) => `<complexType name="T${at}"><complexContent><extension base="t:T${at + 1}"><sequence><element name="e${at}"/></sequence></extension></complexContent></complexType>`)}<complexType name="T${depth}"/>`,
  'extensions, the base first': (depth) =>
    `<complexType name="T0"/>${times(depth, (at) => `<complexType name="T${at + 1}"><complexContent><extension base="t:T${at}"/></complexContent></complexType>`)}`,
  substitutions: (depth) =>
    `${times(depth, (at) => `<element name="e${at}" substitutionGroup="t:e${at + 1}"/>`)}<element name="e${depth}"/>`,
};

describe.each(Object.entries(NESTED))('%s', (_, body) => {
  test('nest almost 500 deep', () => expect(faultOf(() => compileSchema(xsd(body(495))))).toBeUndefined());
  test('do not nest without end', () => {
    const fault = faultOf(() => compileSchema(xsd(body(9000))));
    expect(fault).toMatchObject({ code: 'limit-exceeded', line: 2, message: expect.stringMatching(/500 deep/) });
  });
});

test('elements with anonymous types nest as deep as the reader allows', () => {
  const open = '<element name="a" minOccurs="0"><complexType><sequence>';
  const body = root(`<sequence>${open.repeat(3000) + '</sequence></complexType></element>'.repeat(3000)}</sequence>`);
  const schema = compileSchema(xsd(body));
  expect([3000, 3001].map((depth) => isValid(schema, '<a>'.repeat(depth) + '</a>'.repeat(depth)))).toEqual([
    true,
    false,
  ]);
});

test('a chain of includes ends', () => {
  const link = xsd('<include schemaLocation="x/next.xsd"/>');
  expect(faultOf(() => compileSchema(link, { resolve: () => link }))?.message).toMatch(/longer than 1000 documents/);
});

test('a tree of includes ends', () => {
  const fork = xsd('<include schemaLocation="x/next.xsd"/><include schemaLocation="y/next.xsd"/>');
  expect(faultOf(() => compileSchema(fork, { resolve: () => fork }))?.message).toMatch(/more than 10000 documents/);
});

test('the size of all documents is bounded', () => {
  const resolve = () => new Uint8Array(2 ** 27);
  expect(faultOf(() => compileSchema(xsd('<include schemaLocation="a"/>'), { resolve }))?.code).toBe('limit-exceeded');
});

test('groups that double at each level are refused before they are written out', () => {
  const groups = times(
    60,
    (at) => `<group name="G${at}"><sequence>${`<group ref="t:G${at + 1}"/>`.repeat(2)}</sequence></group>`,
  );
  const body = `${root('<group ref="t:G0"/>') + groups}<group name="G60"><sequence><element name="a"/></sequence></group>`;
  expect(faultOf(() => compileSchema(xsd(body)))?.message).toMatch(/more than 200000 parts/);
});

test('many types that each take in a large group are refused', () => {
  const group = `<attributeGroup name="G">${times(4000, (at) => `<attribute name="a${at}"/>`)}</attributeGroup>`;
  const types = times(4000, (at) => `<complexType name="T${at}"><attributeGroup ref="t:G"/></complexType>`);
  expect(faultOf(() => compileSchema(xsd(group + types)))?.message).toMatch(/more than \d+ steps/);
});

test('large repeats are counted, and not written out', () => {
  const schema = compileSchema(
    xsd(root('<sequence maxOccurs="1000000000"><element name="a" minOccurs="20000" maxOccurs="30000"/></sequence>')),
  );
  const counts = [19_999, 20_000, 30_000, 30_001, 39_999, 40_000, 100_001];
  expect(counts.map((count) => isValid(schema, '<a/>'.repeat(count)))).toEqual([
    false,
    true,
    true,
    false,
    false,
    true,
    true,
  ]);
});

test('a substitution group, a choice and a sequence may each have thousands of members', () => {
  const members = times(5000, (at) => `<element name="m${at}" substitutionGroup="t:h"/>`);
  const choice = `<choice maxOccurs="unbounded"><element ref="t:h"/>${times(5000, (at) => `<element name="c${at}"/>`)}</choice>`;
  const rest = `${times(5000, (at) => `<element name="s${at}" minOccurs="0"/>`)}<any namespace="##other" minOccurs="0"/>`;
  const schema = compileSchema(xsd(`<element name="h"/>${members}${root(`<sequence>${choice}${rest}</sequence>`)}`));
  expect(['<c9/><t:m4999/><s7/><s4000/>', '<c9/><s8/><s7/>'].map((text) => isValid(schema, text))).toEqual([
    true,
    false,
  ]);
});

test('twelve repeats that each hold only the next are counted as one', () => {
  const content = `${'<sequence minOccurs="2" maxOccurs="3">'.repeat(12)}<element name="a"/>${'</sequence>'.repeat(12)}`;
  const schema = compileSchema(xsd(root(content)));
  expect([2 ** 12 - 1, 2 ** 12, 20_000].map((count) => isValid(schema, '<a/>'.repeat(count)))).toEqual([
    false,
    true,
    true,
  ]);
});

test.each([
  ['minOccurs="1" maxOccurs="2"', undefined],
  ['minOccurs="2" maxOccurs="3"', 'limit-exceeded'],
])('twenty nested repeats with %s, each beside an optional element', (occurs, code) => {
  const ends = times(20, (at) => `<element name="e${at}" minOccurs="0"/></sequence>`);
  const content = `${`<sequence ${occurs}>`.repeat(20)}<element name="a"/>${ends}`;
  const faults = compileSchema(xsd(root(content))).validate(`<t:r xmlns:t="urn:t">${'<a/>'.repeat(20_000)}</t:r>`);
  expect(faults.at(-1)?.code).toBe(code);
});

test('the entities of all documents share one limit', () => {
  const doctype = `<!DOCTYPE schema [<!ENTITY a "${'x'.repeat(1000)}"><!ENTITY b "${'&a;'.repeat(3000)}">]>`;
  const document = (at: number) => doctype + xsd(`<element name="e${at}" default="&b;"/>`);
  expect(faultOf(() => compileSchema([0, 1].map(document)))).toBeUndefined();
  expect(faultOf(() => compileSchema([0, 1, 2].map(document)))?.code).toBe('limit-exceeded');
});
