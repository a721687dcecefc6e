// Opens a catalog, changes the price of its first product, and saves it.
import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { editXML } from 'xmlwright/edit';
import type { Contender } from '../contender.js';
import { onEachInput } from '../inputs.js';

function changePrice(bytes: Uint8Array): Uint8Array {
  const document = editXML(bytes);
  document.get('/catalog/product/price').setText('0.99');
  return document.toBytes();
}

/** Our editor. */
export const xmlwright: Contender = onEachInput(changePrice, (documents) => documents);

/** xmldom. */
export const xmldom: Contender = onEachInput(
  (bytes) => {
    const document = new DOMParser().parseFromString(bytes.toString(), 'text/xml');
    const price = document.documentElement?.firstChild?.childNodes[1];
    if (price) price.textContent = '0.99';
    return Buffer.from(new XMLSerializer().serializeToString(document));
  },
  (documents) => documents,
);
