import XMLWriter from 'xml-writer';
import { type Contender, flattened, toBytesInBatches, writeInBatches } from '../contender.js';
import { CATALOG, GOODS, type Workload } from '../workloads.js';

function writeCatalog(writer: XMLWriter, { name, products, isNamespaced }: Workload): XMLWriter {
  const [id, price, description] = isNamespaced ? ['g:id', 'g:price', 'g:description'] : ['id', 'price', 'description'];
  writer.startElement('catalog');
  if (isNamespaced) writer.writeAttribute('xmlns', CATALOG).writeAttribute('xmlns:g', GOODS);
  else if (name === 'messages') writer.writeAttribute('xmlns', CATALOG);
  for (const p of products) {
    writer.startElement('product').writeAttribute(id, p.id);
    writer.writeElement('name', p.name);
    writer.startElement(price).writeAttribute('currency', p.currency).text(p.price).endElement();
    writer.writeElement(description, p.description);
    writer.endElement();
  }
  return writer.endElement();
}

/** A message in a default namespace, as a string. */
export const message: Contender = (workload) => () =>
  flattened(writeCatalog(new XMLWriter(false), workload).toString());

/** The same, indented. */
export const indentedMessage: Contender = (workload) => () =>
  flattened(writeCatalog(new XMLWriter('  '), workload).toString());

/** Encodes as it goes, which is its fastest way. */
export const write: Contender = (workload) => () =>
  toBytesInBatches((onText) => writeCatalog(new XMLWriter(false, onText), workload));

/** Writes to a file. */
export const toFile: Contender = (workload, path) => () =>
  writeInBatches(path, (onText) => writeCatalog(new XMLWriter(false, onText), workload));
