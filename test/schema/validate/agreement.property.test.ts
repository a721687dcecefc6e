// Random documents, mostly near to valid ones, under a schema that has every kind of rule.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { propertyRuns } from '../../support/property.js';
import { element, isValid, schemaOf, XS, XSI } from './schemas.js';

const schema = schemaOf(
  `<xs:complexType name="Item"><xs:choice minOccurs="0" maxOccurs="3">
     <xs:element name="item" type="Item" nillable="true"/><xs:element ref="value"/><xs:element ref="group"/>
     <xs:any namespace="##other" processContents="lax"/></xs:choice>
     <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREF"/><xs:attribute name="q" type="xs:QName"/>
     <xs:attribute name="key" type="xs:int"/><xs:attribute name="ref" type="xs:int"/></xs:complexType>
   <xs:complexType name="Heavy"><xs:complexContent><xs:extension base="Item">
     <xs:attribute name="kg" type="xs:int" use="required"/></xs:extension></xs:complexContent></xs:complexType>
   <xs:element name="value" type="xs:decimal" default="1"/>
   <xs:element name="count" type="xs:byte" substitutionGroup="value"/>
   <xs:element name="group" type="Item">
     <xs:unique name="key"><xs:selector xpath=".//t:item"/><xs:field xpath="@key"/></xs:unique>
     <xs:key name="value"><xs:selector xpath="t:value|t:count"/><xs:field xpath="."/></xs:key></xs:element>
   ${element(
     'root',
     '<xs:element ref="group" maxOccurs="unbounded"/>',
     '',
     '<xs:keyref name="ref" refer="key"><xs:selector xpath=".//*"/><xs:field xpath="@ref"/></xs:keyref>',
   )}`,
  'targetNamespace="urn:t" xmlns="urn:t" xmlns:t="urn:t" elementFormDefault="qualified"',
);

interface Node {
  name: string;
  attributes: [string, string][];
  content: (Node | string)[];
}

const pair = (name: string, ...values: string[]) => fc.tuple(fc.constant(name), fc.constantFrom(...values));
const attributes = fc.uniqueArray(
  fc.oneof(
    { weight: 3, arbitrary: pair('id', 'a', 'b', 'c') },
    { weight: 5, arbitrary: pair('key', '1', '01', '2', '3', 'x') },
    pair('to', 'a'),
    pair('ref', '1'),
    pair('kg', '1'),
    pair('q', 'xs:a', 'p:a'),
    pair('xsi:type', 'Heavy', 'Item', 'xs:int'),
    pair('xsi:nil', 'true', 'false'),
    pair('xmlns', 'urn:other', 'urn:t'),
    pair('xmlns:p', 'urn:p'),
  ),
  { maxLength: 2, selector: ([name]) => name },
);
const { node } = fc.letrec<{ node: Node; child: Node | string }>((tie) => ({
  node: fc.record({
    name: fc.constantFrom('item', 'item', 'item', 'group', 'o:any'),
    attributes,
    content: fc.array(tie('child'), { maxLength: 2 }),
  }),
  child: fc.oneof(
    { maxDepth: 2 },
    fc.record({
      name: fc.constantFrom('value', 'count'),
      attributes: fc.constant([]),
      content: fc.array(fc.constantFrom('1', '2', '3', '.'), { maxLength: 2 }),
    }),
    fc.constant('\n  '),
    tie('node'),
  ),
}));
const DECLARATIONS = [...`${XS} ${XSI} xmlns="urn:t" xmlns:o="urn:other"`.matchAll(/(\S+)="(.*?)"/g)];
const documents = fc.array(node, { minLength: 1, maxLength: 2 }).map(
  (nodes): Node => ({
    name: 'root',
    attributes: DECLARATIONS.map(([, name, uri]) => [name, uri]),
    content: nodes.map((child) => ({ name: 'group', attributes: [], content: [child] })),
  }),
);

/** The calls that write a node, each name as typed, so that later declarations can still change it. */
function callsOf(item: Node | string): ((writer) => unknown)[] {
  if (typeof item === 'string') return [(writer) => writer.writeCharacters(item)];
  return [
    (writer) => writer.writeStartElement(item.name),
    ...item.attributes.map((attribute) => (writer) => writer.writeAttribute(...attribute)),
    ...item.content.flatMap(callsOf),
    (writer) => writer.writeEndElement(),
  ];
}

/** The error of a call, as far as two writers must agree on it. */
function attempt(call: () => unknown): string | undefined {
  try {
    call();
    return undefined;
  } catch (error) {
    if (error.name !== 'XMLError') throw error;
    return error.message;
  }
}

test('a writer finishes exactly the documents that validate accepts', () => {
  const verdicts = new Set<boolean>();
  const property = fc.property(documents, (root) => {
    const write = (options) => callsOf(root).reduce((writer, call) => call(writer), createStringWriter(options));
    const valid = isValid(schema, write({}).toString());
    verdicts.add(valid);
    expect(attempt(() => write({ schema }).toString()) === undefined).toBe(valid);
  });
  fc.assert(property, propertyRuns(400));
  expect(verdicts.size).toBe(2);
});

test('a writer that has had calls rejected goes on like one that never got them', () => {
  const property = fc.property(documents, fc.array(fc.tuple(fc.nat(30), node, fc.boolean())), (root, detours) => {
    const calls = callsOf(root);
    const writer = createStringWriter({ schema });
    const accepted: typeof calls = [];
    const replay = () => accepted.reduce((fresh, call) => call(fresh), createStringWriter({ schema }));
    calls.forEach((call, index) => {
      for (const [, record, isNested] of detours.filter(([at]) => at === index)) {
        const write = () => {
          for (const step of callsOf(record)) step(writer);
        };
        const abandon = () => {
          if (isNested) attempt(() => writer.atomically(write));
          else write();
          writer.writeStartElement('not a name');
        };
        expect(attempt(() => writer.atomically(abandon))).toBeDefined();
      }
      const outcome = attempt(() => call(writer));
      expect(outcome).toBe(attempt(() => call(replay())));
      if (outcome === undefined) accepted.push(call);
    });
    const ending = attempt(() => writer.writeEndDocument());
    expect(ending).toBe(attempt(() => replay().writeEndDocument()));
    if (ending !== undefined) return;
    expect(writer.toString()).toBe(replay().writeEndDocument().toString());
    expect(schema.validate(writer.toString())).toEqual([]);
  });
  fc.assert(property, propertyRuns(200));
});
