// How time grows with a document's depth and width, and with the number of edits.
import { createReader, createStringWriter, parseXML, type WriterOptions, type XMLStreamWriter, xml } from 'xmlwright';
import { compareXML } from 'xmlwright/compare';
import { type EditableElement, editXML } from 'xmlwright/edit';
import { compileXPath } from 'xmlwright/xpath';
import { printTable } from './markdown.js';
import { ORDER_QUERIES, shopDocument } from './shop.js';
import { spreadOf } from './statistics.js';

/** Prepares a job with `size` of something, and returns what is to be timed. */
type Shape = (size: number) => () => unknown;

const COUNT = 10_000;
const RUNS = 5;

/** Writes one document with `size` of something. */
function writing(writeOne: (writer: XMLStreamWriter, index: number) => void, options?: WriterOptions): Shape {
  return (size) => () => {
    const writer = createStringWriter(options).writeStartElement('r');
    for (let index = 0; index < size; index++) writeOne(writer, index);
    return writer.writeEndDocument().toBytes();
  };
}

/** Reads one document with `size` of something. */
function reading(documentOf: (size: number) => string): Shape {
  return (size) => {
    const text = documentOf(size);
    return () => {
      const reader = createReader(text, { limits: { depth: size, attributes: size } });
      while (reader.hasNext()) reader.next();
    };
  };
}

const tagWith = (size: number, attribute: (index: number) => string): string =>
  `<r ${Array.from({ length: size }, (_, index) => attribute(index)).join(' ')}/>`;

/** Opens a list of `size` items, edits each, and saves it. */
function editing(edit: (item: EditableElement, index: number) => void): Shape {
  return (size) => {
    const bytes = Buffer.from(`<list>\n${'  <item id="a">text</item>\n'.repeat(size)}</list>\n`);
    return () => {
      const document = editXML(bytes);
      for (const [index, item] of document.findAll('item').entries()) edit(item, index);
      return document.toBytes();
    };
  };
}

/** Compares a list of `size` items with one in which `numberOf` gives each its number. */
function comparing(numberOf: (index: number) => number): Shape {
  return (size) => {
    const [actual, expected] = [numberOf, (index: number) => index].map(
      (number) =>
        `<list>\n${Array.from({ length: size }, (_, index) => `  <item n="${number(index)}"/>\n`).join('')}</list>`,
    );
    return () => compareXML(actual, expected);
  };
}

/** A prime, whose multiples go through a list out of order. */
const STRIDE = 7919;

/** Opens a list of `size` items whose numbers are out of order, changes it, and saves it. */
function restructuring(change: (root: EditableElement, items: EditableElement[]) => void): Shape {
  return (size) => {
    const lines = Array.from({ length: size }, (_, index) => `  <item n="${(index * STRIDE) % size}"/> <!-- why -->\n`);
    const bytes = Buffer.from(`<list>\n${lines.join('')}</list>\n`);
    return () => {
      const document = editXML(bytes);
      change(document.root, document.root.elements);
      return document.toBytes();
    };
  };
}

/** Runs an XPath on a parsed shop with `size` orders. */
function querying(text: string): Shape {
  return (size) => {
    const shop = parseXML(shopDocument(size));
    const query = compileXPath(text);
    return () => query.evaluate(shop);
  };
}

const SHAPES: Readonly<Record<string, Shape>> = {
  'writing depth': writing((writer) => writer.writeStartElement('a')),
  'writing depth, a namespace each': writing((writer, index) =>
    writer.writeStartElement(`p${index}`, 'a', `u:${index}`),
  ),
  'writing depth, new names in an svg of HTML': writing(
    (writer, index) => writer.writeStartElement(index === 0 ? 'svg' : `e${index}`),
    { method: 'html' },
  ),
  'writing attributes': writing((writer, index) => writer.writeAttribute(`a${index}`, 'v')),
  'writing attributes, a namespace each': writing((writer, index) => writer.writeAttribute(`u:${index}`, 'a', 'v')),
  'writing declarations': writing((writer, index) => writer.writeNamespace(`p${index}`, `u:${index}`)),
  'reading depth': reading((size) => '<a>'.repeat(size) + '</a>'.repeat(size)),
  'reading attributes': reading((size) => tagWith(size, (index) => `a${index}="v"`)),
  'reading declarations': reading((size) => tagWith(size, (index) => `xmlns:p${index}="u:${index}"`)),
  'xpath, a search with predicates': querying(ORDER_QUERIES['a search with predicates'].xpath),
  'xpath, a join by a set': querying(ORDER_QUERIES['a join'].xpath),
  'xpath, a join by a variable': querying('for $order in //order return //customer[@id = $order/@customer]/name'),
  'xpath, all later siblings': querying('count(//order/following-sibling::order)'),
  'editing text': editing((item, index) => item.setText(index)),
  'editing attributes': editing((item, index) => item.setAttribute('n', index)),
  'editing by inserting': editing((item, index) => item.after(xml`<new>${index}</new>`)),
  'editing by removing': editing((item) => item.remove()),
  'editing small documents': (size) => {
    const bytes = Buffer.from(`<list>${'<item id="a"><price>1.5</price></item>'.repeat(3)}</list>`);
    return () => {
      for (let count = 0; count < size / 10; count++) {
        const document = editXML(bytes);
        document.get('/list/item/price').setText(count);
        document.toBytes();
      }
    };
  },
  'editing one tag, a namespace each': restructuring((root, items) => {
    for (const index of items.keys()) root.setAttribute({ namespaceURI: `u:${index}`, localName: 'a' }, 'v');
  }),
  'editing by sorting': restructuring((root) => root.sortChildren((a, b) => +a.attributes.n - +b.attributes.n)),
  'editing by moving': restructuring((_, items) => {
    for (const [index, item] of items.entries()) item.moveTo(items[(index * STRIDE + 1) % items.length], 'before');
  }),
  'comparing equal siblings': comparing((index) => index),
  'comparing shifted siblings': comparing((index) => index + 1),
  'comparing siblings that all differ': comparing((index) => -index - 1),
};

function medianTime(job: () => unknown): number {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    job();
    return performance.now() - start;
  });
  return spreadOf(times).median;
}

/** Prints the time of each shape at one size and at ten times that. */
export function measureScaling(includes: (label: string) => boolean): void {
  const rows = Object.entries(SHAPES)
    .filter(([label]) => includes(label))
    .map(([label, shape]) => {
      // The large one comes first, and warms the code up for both.
      const [large, small] = [COUNT * 10, COUNT].map((size) => medianTime(shape(size)));
      return [label, `${small.toFixed(1)} ms`, `${large.toFixed(1)} ms`, `${(large / small).toFixed(1)}×`];
    });
  console.log('### Scaling\n');
  printTable([['Shape', `${COUNT}`, `${COUNT * 10}`, 'Growth (linear 10×, quadratic 100×)'], ...rows]);
}
