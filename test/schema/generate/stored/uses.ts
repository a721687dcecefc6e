// A user's program, for the type checker alone. Each marked line must be refused, and every other accepted.
import { createStringWriter, parseXML, type XMLElement, xml } from 'xmlwright';
import type { Schema } from 'xmlwright/schema';
import { type Book, type BookInput, type library, type libraryInput, type ShelfInput, schema } from './library.js';

/** Takes a value only if its type is exactly the one given. */
declare function is<Wanted>(): <Found>(
  value: Found,
  ...same: [Found, Wanted] extends [Wanted, Found] ? [] : [never]
) => void;

export const plain: Schema = schema;
export const writer = createStringWriter({ schema });

export async function reading(text: string): Promise<void> {
  const document = schema.parse(text);
  is<Book | undefined>()(document.book);
  if (!document.library) return;
  const { library } = document;
  is<library>()(library);
  is<bigint>()(library['@id']);
  is<'1' | undefined>()(library['@version']);
  is<string>()(library.opened);
  is<string | undefined>()(library['@{urn:x}any']);
  is<string | undefined>()(library.keeper?.name);
  const trees: XMLElement[] | undefined = library['#any'];
  trees?.at(0);
  for (const shelf of library.shelf?.[0].shelf ?? []) {
    is<number[] | undefined>()(shelf['@sizes']);
    is<boolean | '' | undefined>()(shelf.locked);
    if (shelf.room === undefined) is<string>()(shelf.street);
  }
  for (const { book, scan } of library['#content'] ?? []) {
    is<Uint8Array | undefined>()(scan);
    if (!book) continue;
    is<'cloth' | 'paper' | undefined>()(book['@binding']);
    is<string | undefined>()(book['@code']);
    is<string | undefined>()(book.year);
    is<string | undefined>()(book.price?.['#text']);
    is<string | undefined>()(book.subject?.localName);
    is<(string | { em: string })[] | undefined>()(book.title['#content']);
  }
  schema.stringify(document);
  for await (const book of schema.readObjects([text], "/library/l:book[@binding='a/b']")) is<Book>()(book);
  for await (const room of schema.readObjects([text], ['room[.=$1]', 1])) is<number>()(room);
  for await (const room of schema.readObjects([text], { namespaceURI: '', localName: 'room' })) is<number>()(room);
  for await (const value of schema.readObjects([text], text)) is<unknown>()(value);
  for await (const book of schema.readObjects<Book>([text], '/*')) is<Book>()(book);
}

const Employee = { namespaceURI: 'urn:people', localName: 'Employee' } as const;
const least = { '@id': 1, opened: new Date(), keeper: null };

export const libraries: libraryInput[] = [
  { ...least, keeper: { '@xsi:type': Employee, name: 'A', since: new Date() }, shelf: undefined },
  { ...least, keeper: { '@xsi:nil': true, '@reason': 'retired' }, shelf: new Set([{ room: 1 }]) },
  { ...least, '#content': [{ scan: new Uint8Array() }, { book: { title: 'A' } }], '#any': [parseXML(''), xml``] },
  // @ts-expect-error A required child is missing.
  { '@id': 1, keeper: null },
  // @ts-expect-error A required attribute is missing.
  { opened: '', keeper: null },
  // @ts-expect-error The key is misspelt.
  { ...least, shelves: [] },
  // @ts-expect-error An integer is no string.
  { ...least, '@id': '1' },
  // @ts-expect-error The value is fixed.
  { ...least, '@version': '2' },
  // @ts-expect-error This one cannot be nil.
  { ...least, opened: null },
  // @ts-expect-error What is nil has no children.
  { ...least, keeper: { '@xsi:nil': true, name: 1 } },
  // @ts-expect-error The derived type needs more.
  { ...least, keeper: { '@xsi:type': Employee, name: 'A' } },
  // @ts-expect-error What may repeat is an array.
  { ...least, shelf: { room: 1 } },
  // @ts-expect-error An item has one key.
  { ...least, '#content': [{ scan: new Uint8Array(), book: { title: 'A' } }] },
  // @ts-expect-error An abstract element cannot be written.
  { ...least, '#content': [{ holding: '' }] },
];

export const shelves: ShelfInput[] = [
  { room: 1, shelf: [{ street: 'A', town: 'B' }] },
  // @ts-expect-error A choice needs a branch.
  {},
  // @ts-expect-error Branches exclude each other.
  { room: 1, street: 'A' },
  // @ts-expect-error A branch must be whole.
  { town: 'B' },
];

export const books: BookInput[] = [
  { title: { '#content': ['A', { em: 'B' }] }, price: 1.5, extra: parseXML('') },
  { title: 'A', price: { '@currency': 'EUR', '#text': '1.50' } },
  // @ts-expect-error It is not in the enumeration.
  { title: 'A', '@binding': 'leather' },
  // @ts-expect-error The text is missing.
  { title: 'A', price: { '@currency': 'EUR' } },
];

export function writing(): void {
  schema.write({ shelf: { room: 1 } }, writer).toString();
  schema.write({ shelf: [{ room: 1 }], book: { title: 'A' } }, writer);
  // @ts-expect-error There is no such element.
  schema.write({ shelve: {} }, writer);
  // @ts-expect-error It is no root.
  schema.stringify({ shelf: { room: 1 } });
  // @ts-expect-error A document has one root.
  schema.stringify({ library: least, book: { title: 'A' } });
}
