// Template strings with an escape function and no checks: what people write when they want speed.
import { type Contender, flattened, toBytesInBatches, writeInBatches } from '../contender.js';
import { CATALOG, GOODS, type Product, type Workload } from '../workloads.js';

const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const SPECIAL = /[&<>"]/;
const EVERY_SPECIAL = /[&<>"]/g;

const e = (text: string): string =>
  SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (character) => REFERENCES[character]) : text;

const plain = (p: Product): string =>
  `<product id="${e(p.id)}"><name>${e(p.name)}</name><price currency="${e(p.currency)}">${e(p.price)}</price><description>${e(p.description)}</description></product>`;

const namespaced = (p: Product): string =>
  `<product g:id="${e(p.id)}"><name>${e(p.name)}</name><g:price currency="${e(p.currency)}">${e(p.price)}</g:price><g:description>${e(p.description)}</g:description></product>`;

function writeCatalog({ products, isNamespaced }: Workload, onText: (text: string) => void): void {
  const product = isNamespaced ? namespaced : plain;
  onText(isNamespaced ? `<catalog xmlns="${CATALOG}" xmlns:g="${GOODS}">` : '<catalog>');
  for (const p of products) onText(product(p));
  onText('</catalog>');
}

/** The document of a workload. It is also the readers' input. */
export function documentOf(workload: Workload): Buffer {
  let document = '';
  writeCatalog(workload, (text) => {
    document += text;
  });
  return Buffer.from(document);
}

/** Encodes as it goes, which is twice as fast as building one long string. */
export const writeBatched: Contender = (workload) => () => toBytesInBatches((onText) => writeCatalog(workload, onText));

/** A message in a default namespace, as a string. */
export const message: Contender = (workload) => () => {
  let text = `<catalog xmlns="${CATALOG}">`;
  for (const p of workload.products) text += plain(p);
  return flattened(`${text}</catalog>`);
};

/** Writes to a file. */
export const toFile: Contender = (workload, path) => () =>
  writeInBatches(path, (onText) => writeCatalog(workload, onText));
