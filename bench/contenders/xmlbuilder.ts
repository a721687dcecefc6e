// In callback mode, which builds no tree.
import xmlbuilder from 'xmlbuilder';
import { type Contender, toBytesInBatches, writeInBatches } from '../contender.js';
import { CATALOG, GOODS, type Workload } from '../workloads.js';

function writeCatalog({ products, isNamespaced }: Workload, onText: (text: string) => void): void {
  const [id, price, description] = isNamespaced ? ['g:id', 'g:price', 'g:description'] : ['id', 'price', 'description'];
  const writer = xmlbuilder.begin(onText).ele('catalog');
  if (isNamespaced) writer.att('xmlns', CATALOG).att('xmlns:g', GOODS);
  for (const p of products) {
    writer.ele('product').att(id, p.id);
    writer.ele('name').txt(p.name).up();
    writer.ele(price).att('currency', p.currency).txt(p.price).up();
    writer.ele(description).txt(p.description).up();
    writer.up();
  }
  writer.up().end();
}

/** Writes to memory. */
export const write: Contender = (workload) => () => toBytesInBatches((onText) => writeCatalog(workload, onText));

/** Writes to a file. */
export const toFile: Contender = (workload, path) => () =>
  writeInBatches(path, (onText) => writeCatalog(workload, onText));
