import { createWriteStream } from 'node:fs';
import {
  createStringWriter,
  type StringWriter,
  type WriterOptions,
  writeXML,
  type XMLStreamWriter,
  xml,
} from 'xmlwright';
import { type Contender, flattened } from '../contender.js';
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

function writeProductWithCData(writer: XMLStreamWriter, p: Product): void {
  writer.writeStartElement('product').writeAttribute('id', p.id);
  writer.writeElement('name', p.name);
  writer.writeStartElement('price').writeAttribute('currency', p.currency).writeCharacters(p.price).writeEndElement();
  writer.writeStartElement('description').writeCData(p.description).writeEndElement();
  writer.writeEndElement();
}

function writeCommentedProduct(writer: XMLStreamWriter, p: Product): void {
  writeProduct(writer.writeComment(p.name), p);
}

function startCatalog({ isNamespaced }: Workload, options?: WriterOptions): StringWriter {
  const writer = createStringWriter(options).writeStartElement('catalog');
  return isNamespaced ? writer.writeDefaultNamespace(CATALOG).writeNamespace('g', GOODS) : writer;
}

function writeCatalog(
  workload: Workload,
  options?: WriterOptions,
  product = workload.isNamespaced ? writeNamespacedProduct : writeProduct,
): Uint8Array {
  const writer = startCatalog(workload, options);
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

function fillCatalog(workload: Workload): Uint8Array {
  const writer = startCatalog(workload);
  const product = workload.isNamespaced ? namespacedTemplate : plainTemplate;
  for (const p of workload.products) product(p).writeTo(writer);
  return writer.writeEndDocument().toBytes();
}

function withOptions(options?: WriterOptions): Contender {
  return (workload) => () => writeCatalog(workload, options);
}

function messageWith(options?: WriterOptions): Contender {
  return (workload) => () => {
    const writer = createStringWriter(options).writeStartElement(CATALOG, 'catalog');
    for (const p of workload.products) writeProduct(writer, p);
    return flattened(writer.writeEndDocument().toString());
  };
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
export const writeAfterOtherUse: Contender = (workload) => {
  const sample = { ...workload, products: workload.products.slice(0, 3000) };
  for (const options of OTHER_OPTIONS) writeCatalog(sample, options);
  return () => writeCatalog(workload);
};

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
/** The same, indented. Every call takes the general path. */
export const indentedHTML: Contender = withOptions({ method: 'html', indent: 2 });
/** Writer calls, in the exclusive canonical form. */
export const canonical: Contender = withOptions({ method: 'exc-c14n' });
/** Writer calls, with each description as CDATA. */
export const cdata: Contender = (workload) => () => writeCatalog(workload, undefined, writeProductWithCData);
/** Writer calls, with a comment before each record. */
export const commented: Contender = (workload) => () => writeCatalog(workload, undefined, writeCommentedProduct);
/** A message in a default namespace, as a string. */
export const message: Contender = messageWith();
/** The same, indented. */
export const indentedMessage: Contender = messageWith({ indent: 2 });
/** The `xml` template. */
export const template: Contender = (workload) => () => fillCatalog(workload);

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
