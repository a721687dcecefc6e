import { describe, expect, test } from 'vitest';
import { choice, element, root, sequence, xsd } from '../bind/schemas.js';
import { generate, schemaOf, typeErrors } from './modules.js';

const annotation = (text) => `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;
const complex = (name, content = sequence(element('n'))) =>
  `<xs:complexType name="${name}">${content}</xs:complexType>`;
const anonymous = (name, content) =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType></xs:element>`;
const typed = (name, type) => element(name, `type="${type}"`);
const namesIn = (source) => [...source.matchAll(/^export (?:type|interface) (\S+?)[ <]/gm)].map(([, name]) => name);
const readNamesIn = (source) => namesIn(source).filter((name) => !/Input$|^Types$/.test(name));

describe('names', () => {
  test("a type keeps its name, and an anonymous one takes its element's", () =>
    expect(
      readNamesIn(
        generate(xsd(root(sequence(typed('a', 'an.odd-name'))) + complex('an.odd-name') + complex('Unused'))),
      ),
    ).toEqual(['r', 'an_odd_name', 'Unused']));

  test('in a clash the one nearest the root keeps it, and the others get their prefix or their parent', () => {
    const item = (content = sequence(element('n'))) => anonymous('Item', content);
    const main = xsd(
      `<xs:import namespace="urn:o" schemaLocation="o.xsd"/>${root(sequence(anonymous('Box', sequence(item() + typed('far', 'o:Party'))) + item() + typed('near', 'Party')))}${complex('Party')}`,
      'xmlns:o="urn:o"',
    );
    const source = generate({ 'main.xsd': main, 'o.xsd': xsd(complex('Party'), 'targetNamespace="urn:o"') });
    expect(source).toContain('export interface r {\n  Box: Box;\n  Item: Item;\n  near: Party;\n}');
    expect(source).toContain('export interface Box {\n  Item: BoxItem;\n  far: OParty;\n}');
  });

  test("the schema may use TypeScript's words, and the names that a module needs itself", () => {
    const names =
      'string class Date Uint8Array Iterable Exclude Choice Many QName Schema XMLElement Types schema documents compileSchema rInput'.split(
        ' ',
      );
    const uses = choice(
      typed('day', 'xs:date') +
        typed('bytes', 'xs:hexBinary') +
        element('name', 'type="xs:QName" maxOccurs="2"') +
        typed('tree', 'xs:anyType'),
    );
    const source = generate(
      xsd(
        root(sequence(names.map((name) => typed(name, name)).join('') + uses)) +
          names.map((name) => complex(name)).join(''),
      ),
    );
    expect(namesIn(source)).toEqual(expect.arrayContaining(['Date', 'Choice', 'Types', 'rInput', 'rString']));
    const program = 'schema.write({ day: new Date(), bytes: new Uint8Array() }, null as never);';
    expect(typeErrors('words', { 'words.ts': source + program })).toEqual([]);
  });
});

describe('text from the schema', () => {
  test('is documentation on types, elements, references and attributes', () => {
    const content = `${annotation('Of the type.\n   Second line.')}${sequence(`<xs:element ref="g">${annotation('Of the use.')}</xs:element>`)}
      <xs:attribute name="a">${annotation('Of the attribute.')}</xs:attribute>`;
    const source = generate(xsd(`${typed('r', 'T')}${complex('T', content)}${element('g')}`));
    expect(source).toContain(
      "/**\n * Of the type.\n * Second line.\n */\nexport interface T {\n  /** Of the attribute. */\n  '@a'?: string;\n  /** Of the use. */\n  g: number;\n}",
    );
    expect(source).not.toContain('annotation');
  });

  test('stays text in comments and strings', () => {
    const odd = [
      '*/ throw 1; /*',
      "'; throw 2; '",
      `\`\${3}\``,
      '\\',
      'a\nb\u2028c\r',
      '\u202e',
      '@ts-expect-error',
      '$&',
    ];
    const escaped = (text) => text.replace(/[&\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
    const values = odd.map((text) => `<xs:enumeration value="${escaped(text)}"/>`).join('');
    const elements = odd.map(
      (text, index) => `<xs:element name="e${index}" type="Odd">${annotation(escaped(text))}</xs:element>`,
    );
    const type = `<xs:simpleType name="Odd"><xs:restriction base="xs:string">${values}</xs:restriction></xs:simpleType>`;
    const source = generate({ '*/\n`.xsd': xsd(elements.join('') + type) });
    expect(odd.map((text) => schemaOf(source).parse(`<e0>${escaped(text)}</e0>`).e0)).toEqual(odd);
    expect(source).not.toMatch(/\u202e|\* @ts/);
    expect(typeErrors('odd', { 'odd.ts': `${source}export const all: Odd[] = ${JSON.stringify(odd)};` })).toEqual([]);
  });
});

describe('the XSD texts', () => {
  const files = (folder) => ({
    [`${folder}/main.xsd`]: xsd(
      `<xs:include schemaLocation="parts/main.xsd"/><xs:import namespace="urn:gone" schemaLocation="${folder}/gone.xsd"/>
      <xs:element name="r" type="Part"/>${element('second')}`,
      'targetNamespace="urn:t" xmlns="urn:t"',
    ),
    [`${folder}/parts/main.xsd`]: xsd(complex('Part') + element('included')),
  });

  test('give the same bytes wherever the files are', () =>
    expect(generate(files('/home/a'))).toBe(generate(files('b'))));

  test("keep an included document in its includer's namespace, and allow the roots of the first", () => {
    const schema = schemaOf(generate(files('a')));
    const roots = [
      '<t:r xmlns:t="urn:t"><n>1</n></t:r>',
      '<second xmlns="urn:t">1</second>',
      '<included xmlns="urn:t">1</included>',
    ];
    expect(roots.map((text) => schema.validate(text).length)).toEqual([0, 0, 1]);
  });

  test('keep a redefinition', () => {
    const longer = complex(
      'T',
      `<xs:complexContent><xs:extension base="T">${sequence(element('m'))}</xs:extension></xs:complexContent>`,
    );
    const main = xsd(`<xs:redefine schemaLocation="old.xsd">${longer}</xs:redefine>${typed('r', 'T')}`);
    const schema = schemaOf(generate({ 'main.xsd': main, 'old.xsd': xsd(complex('T')) }, { roots: ['r'] }));
    expect(schema.parse('<r><n>1</n><m>2</m></r>')).toEqual({ r: { n: 1, m: 2 } });
  });

  const others = `${typed('head', 'Base')}${element('member', 'type="Base" substitutionGroup="head"')}${complex('Base')}
    ${complex('Derived', '<xs:complexContent><xs:extension base="Base"/></xs:complexContent>')}
    <xs:group name="Group">${sequence('<xs:element ref="head"/>')}</xs:group>
    ${typed('unneeded', 'Unneeded')}${complex('Unneeded')}`;

  test('with roots, keep only what those need, substitutes and derived types included', () => {
    const source = generate(xsd(root('<xs:group ref="Group"/>') + others), { roots: ['r'] });
    expect(source).not.toMatch(/unneeded/i);
    const text =
      '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><member xsi:type="Derived"><n>1</n></member></r>';
    expect(schemaOf(source).validate(text)).toEqual([]);
  });

  test('with roots, keep what a wildcard checks', () => {
    const source = generate(xsd(root(sequence('<xs:any processContents="lax"/>')) + others), { roots: ['r'] });
    expect(namesIn(source)).not.toContain('Unneeded');
    expect(schemaOf(source).validate('<r><unneeded/></r>')).toMatchObject([{ code: 'not-valid' }]);
  });
});

test('many choices in one type do not overwhelm the type checker', () => {
  const choices = Array.from({ length: 30 }, (_, index) => choice(element(`a${index}`) + element(`b${index}`)));
  const program = 'export const value: r = { a0: 1 };';
  expect(typeErrors('choices', { 'choices.ts': generate(xsd(root(sequence(choices.join(''))))) + program })).toEqual(
    [],
  );
});

test('an element that is named like a member of Object can be left out', () => {
  const content = element('constructor', 'minOccurs="0"') + choice(element('valueOf') + element('b'));
  const program = `
    const read: r = { b: 1 };
    schema.stringify({ r: read });
    schema.stringify({ r: { constructor: 1, valueOf: 2 } });
    // @ts-expect-error
    schema.stringify({ r: { valueOf: 2, b: 1 } });
    // @ts-expect-error
    schema.stringify({ r: { constructor: 'x', b: 1 } });`;
  expect(typeErrors('inherited', { 'inherited.ts': generate(xsd(root(sequence(content)))) + program })).toEqual([]);
});

test('the comment of a simple type leaves out the facets of its built-in type', () => {
  const type = '<xs:restriction base="xs:int"><xs:minInclusive value="1"/></xs:restriction>';
  const source = generate(xsd(`${typed('r', 'T')}<xs:simpleType name="T">${type}</xs:simpleType>`));
  expect(source).toContain('/** `xs:int`, minInclusive 1 */\nexport type T = number;');
});
