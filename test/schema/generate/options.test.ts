// What the options of a schema's methods do to their types, also with a module of an earlier release.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { element, root, sequence, xsd } from '../bind/schemas.js';
import { generate, typeErrors } from './modules.js';

const USES = `
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { createStringWriter, parseXML, type XMLTreeElement, xml } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import type { SchemaReadOptions, SchemaStringifyOptions } from 'xmlwright/schema';
import { type Book, type libraryInput, schema } from './library.js';

declare const decimal: { toJSON(): string };
const least = { '@id': 1, opened: new Date(), keeper: null };
const writer = createStringWriter();

export function writing(tree: XMLTreeElement, options: SchemaStringifyOptions, library: libraryInput): void {
  schema.stringify({ library }, options);
  schema.stringify({ library: tree });
  schema.stringify({ library: { ...least, keeper: editXML('').root, shelf: [tree, { room: tree }] } });
  schema.stringify({ library: { ...least, '#content': [{ book: tree }, { book: { title: 'A', price: decimal } }] } });
  schema.stringify({ library: { ...least, '@xsi:schemaLocation': 'a b', '@id': decimal } }, { timeZone: 'UTC' });
  schema.stringify({ library: { ...least, keeper: { '@xsi:type': 'Employee', name: 'A', since: '2020' } } });
  schema.stringify({ library: { ...least, '@version': null, shelf: [{ room: 1, street: null }] } }, { omitEmpty: true });
  schema.write({ shelf: [tree, { room: 1, locked: null }] }, writer, { omitEmpty: true });
  const book = { title: 'A', price: { '@currency': 'EUR', '#text': null } } as const;
  schema.write({ book }, writer, { omitEmpty: true });
  // @ts-expect-error Without omitEmpty, a text cannot be null.
  schema.write({ book }, writer);
  // @ts-expect-error Without omitEmpty, null is only for nil.
  schema.stringify({ library: { ...least, shelf: null } });
  // @ts-expect-error The same for write.
  schema.write({ shelf: { room: 1, locked: null } }, writer, { omitEmpty: false });
  // @ts-expect-error What is required cannot be left out.
  schema.stringify({ library: { ...least, opened: null } }, { omitEmpty: true });
  // @ts-expect-error A misspelt key is still caught, also one that a tree has.
  schema.stringify({ library: { ...least, shelf: [{ room: 1, name: 'A' }] } }, { omitEmpty: true });
  // @ts-expect-error There is no such type.
  schema.stringify({ library: { ...least, keeper: { '@xsi:type': 'Guest', name: 'A' } } });
  // @ts-expect-error A Date has a toJSON, but is no number.
  schema.stringify({ library: { ...least, '@id': new Date() } });
  // @ts-expect-error An attribute is no element.
  schema.stringify({ library: { ...least, '@id': tree } });
  // @ts-expect-error A template is not the element itself.
  schema.stringify({ library: xml\`\` });
  // @ts-expect-error Branches still exclude each other.
  schema.stringify({ library: { ...least, shelf: [{ room: 1, street: 'A' }] } });
  // @ts-expect-error An option is misspelt.
  schema.stringify({ library }, { omitEmty: true });
}

export async function reading(options: SchemaReadOptions): Promise<unknown[]> {
  const all: unknown[] = [schema.parse(parseXML(''), options).library?.opened.length];
  const { library } = schema.parse('', { onFault: (fault) => fault.code, defaults: true });
  all.push(library?.['#any']?.[0].get('a'), library?.['#content']?.[0].scan?.byteLength);
  // @ts-expect-error It may be absent.
  all.push(library?.['#content']?.[0].book?.price?.['#text'].length);
  const perhaps: { onFault?: (fault: Error) => void } = {};
  // @ts-expect-error It may be absent also where the option is only possible.
  all.push(schema.parse('', perhaps).library?.opened.length);
  all.push(schema.parse('', perhaps).library?.opened, schema.parse('', { onFault: undefined }).library?.opened.length);
  for await (const book of schema.readObjects([''], 'book', { onFault() {} })) {
    // @ts-expect-error It may be absent.
    all.push(book.title['#content']);
  }
  for await (const record of schema.readObjects([''], { book: 'book', day: '/library/opened' })) {
    const book: Book | undefined = record.book;
    all.push(book, record.book === undefined && record.day.length);
    // @ts-expect-error It is no kind.
    all.push(record.shelf);
  }
  for await (const { book } of schema.readObjects([''], { book: 'book' }, { onFault() {} })) {
    // @ts-expect-error It may be absent.
    all.push(book.title['#content']);
  }
  return all;
}

export const standard: StandardSchemaV1 = schema;
export const input: StandardSchemaV1.InferInput<typeof schema> = { library: least };
// @ts-expect-error It is no root.
export const record: StandardSchemaV1.InferInput<typeof schema> = { shelf: { room: 1 } };
`;

const SPAN = `<xs:complexType name="Span">${sequence(element('constructor'))}
  <xs:attribute name="low"/><xs:attribute name="unit" use="required" fixed="s"/></xs:complexType>`;
const INHERITED = `
schema.stringify({ r: { field: 1 } });
schema.write({ field: 1 }, null as never);
schema.stringify({ time: { '@xsi:type': { namespaceURI: '', localName: 'Span' }, constructor: 1 } });
schema.stringify({ time: { '@xsi:nil': true, '@low': '1' } });
schema.stringify({ r: { field: { '@xsi:type': 'short', '#text': 1 } } });
export const unit: 's' | undefined = schema.parse('').time?.['@unit'];
`;

test('the types take what the options allow, and refuse the rest', () => {
  const library = readFileSync(new URL('stored/generated/library.ts', import.meta.url), 'utf8');
  const roots =
    root(sequence(element('field'))) + element('constructor') + element('time', 'type="Span" nillable="true"');
  const inherited = generate(xsd(roots + SPAN)) + INHERITED;
  expect(typeErrors('options', { 'library.ts': library, 'uses.ts': USES, 'inherited.ts': inherited })).toEqual([]);
});
