import { readFileSync, writeFileSync } from 'node:fs';
import { editXML } from 'xmlwright/edit';
import type { Job } from './main.js';

/** Opens a catalog, changes the price of its first product, and saves it. */
export const edit: Job = ({ input, output }) => {
  const document = editXML(readFileSync(input));
  document.get('/catalog/product/price').setText('0.99');
  writeFileSync(output, document.toBytes());
};

/** What the process holds before it has a document. */
export const nothing: Job = () => {};
