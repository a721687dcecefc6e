// From a document's bytes to the same document, as it is or indented.
import { XmlDocument } from 'libxml2-wasm';
import { copyAll, createReader, createStringWriter, formatXML } from 'xmlwright';
import type { Contender, Written } from '../contender.js';
import { onEachInput } from '../inputs.js';

const copying = (copy: (bytes: Buffer) => Written): Contender => onEachInput(copy, (copies) => copies);

function withLibxml2(format: boolean): Contender {
  return copying((bytes) => {
    const document = XmlDocument.fromBuffer(bytes);
    const text = document.toString({ format });
    document.dispose();
    return text;
  });
}

/** Our reader into our writer. */
export const copy: Contender = copying((bytes) => {
  const writer = createStringWriter();
  copyAll(createReader(bytes), writer);
  return writer.toString();
});
/** Our formatter. */
export const format: Contender = copying((bytes) => formatXML(bytes));
/** libxml2, parsing and serializing. */
export const libxml2Copy: Contender = withLibxml2(false);
/** libxml2's formatter. It leaves an element as it is where that holds blanks already, which favours it. */
export const libxml2Format: Contender = withLibxml2(true);
