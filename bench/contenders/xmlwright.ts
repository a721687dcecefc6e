import { createWriteStream } from 'node:fs';
import {
  createStringWriter,
  type StringWriter,
  type WriterOptions,
  writeXML,
  type XMLStreamWriter,
  xml,
} from 'xmlwright';
import type { Contender } from '../contender.js';
import { CATALOG, GOODS, type Product, type Workload } from '../workloads.js';

/** Writes one record. */
export function writeProduct(writer: XMLStreamWriter, p: Product): void {
  writer.writeStartElement('product').writeAttribute('id', p.id);
  writer.writeElement('name', p.name);
  writer.writeStartElement('price').writeAttribute('currency', p.currency).writeCharacters(p.price).writeEndElement();
  writer.writeElement('description', p.description);
  writer.writeEndElement();
}

/** By namespace, so that the writer finds each prefix. The npm peers are handed theirs. */
function writeNamespacedProduct(writer: XMLStreamWriter, p: Product): void {
  writer.writeStartElement(CATALOG, 'product').writeAttribute(GOODS, 'id', p.id);
  writer.writeStartElement(CATALOG, 'name').writeCharacters(p.name).writeEndElement();
  writer.writeStartElement(GOODS, 'price').writeAttribute('currency', p.currency);
  writer.writeCharacters(p.price).writeEndElement();
  writer.writeStartElement(GOODS, 'description').writeCharacters(p.description).writeEndElement();
  writer.writeEndElement();
}

function startCatalog({ isNamespaced }: Workload, options?: WriterOptions): StringWriter {
  const writer = createStringWriter(options).writeStartElement('catalog');
  return isNamespaced ? writer.writeDefaultNamespace(CATALOG).writeNamespace('g', GOODS) : writer;
}

function writeCatalog(workload: Workload, options?: WriterOptions): Uint8Array {
  const writer = startCatalog(workload, options);
  const product = workload.isNamespaced ? writeNamespacedProduct : writeProduct;
  for (const p of workload.products) product(writer, p);
  return writer.writeEndDocument().toBytes();
}

const plainTemplate = (p: Product): ReturnType<typeof xml> => xml`
  <product id="${p.id}">
    <name>${p.name}</name>
    <price currency="${p.currency}">${p.price}</price>
    <description>${p.description}</description>
  </product>`;

const namespacedTemplate = (p: Product): ReturnType<typeof xml> => xml`
  <product g:id="${p.id}">
    <name>${p.name}</name>
    <g:price currency="${p.currency}">${p.price}</g:price>
    <g:description>${p.description}</g:description>
  </product>`;

function fillCatalog(workload: Workload, options?: WriterOptions): Uint8Array {
  const writer = startCatalog(workload, options);
  const product = workload.isNamespaced ? namespacedTemplate : plainTemplate;
  for (const p of workload.products) product(p).writeTo(writer);
  return writer.writeEndDocument().toBytes();
}

function withOptions(options?: WriterOptions): Contender {
  return (workload) => () => writeCatalog(workload, options);
}

const OTHER_OPTIONS: readonly WriterOptions[] = [
  { indent: 2 },
  { method: 'html' },
  { method: 'xhtml' },
  { method: 'text' },
  { method: 'c14n' },
  { encoding: 'UTF-16' },
  { encoding: 'ISO-8859-1' },
  { encoding: 'Shift_JIS' },
];

/** Gives the call sites inside the writer every kind of emitter and charset first, as a long-lived server would. */
function afterOtherUse(run: typeof writeCatalog): Contender {
  return (workload) => {
    const sample = { ...workload, products: workload.products.slice(0, 3000) };
    for (const options of OTHER_OPTIONS) run(sample, options);
    return () => run(workload);
  };
}

/** Writer calls, with no options. */
export const write: Contender = withOptions();
/** Writer calls, indented. */
export const indented: Contender = withOptions({ indent: 2 });
/** Writer calls, in ISO-8859-1. */
export const latin1: Contender = withOptions({ encoding: 'ISO-8859-1' });
/** Writer calls, in Shift_JIS. */
export const shiftJIS: Contender = withOptions({ encoding: 'Shift_JIS' });
/** Writer calls, as HTML. */
export const html: Contender = withOptions({ method: 'html' });
/** The `xml` template. */
export const template: Contender = (workload) => () => fillCatalog(workload);
/** Writer calls, in a process that has used other methods and encodings. */
export const writeAfterOtherUse: Contender = afterOtherUse(writeCatalog);
/** The template, in a process that has used other methods and encodings. */
export const templateAfterOtherUse: Contender = afterOtherUse(fillCatalog);

/** Writer calls to a file stream, with back-pressure. */
export const toFile: Contender = (workload, path) => async () => {
  await writeXML(createWriteStream(path), async (writer) => {
    writer.writeStartElement('catalog');
    for (const p of workload.products) {
      writeProduct(writer, p);
      if (writer.needsDrain) await writer.drain();
    }
    writer.writeEndDocument();
  });
  return undefined;
};
