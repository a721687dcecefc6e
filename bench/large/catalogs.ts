import { createReadStream, createWriteStream } from 'node:fs';
import { pipeXML, type WriterOptions, writeXML, type XMLStreamWriter } from 'xmlwright';
import { writeXMLFile } from 'xmlwright/node';
import { writeProduct } from '../contenders/xmlwright.js';
import { createWorkload } from '../workloads.js';
import type { Job } from './main.js';

// Few products, used over and over, so that the memory is the writer's and not the data's.
const { products } = createWorkload('message');
const product = (writer: XMLStreamWriter, index: number): void =>
  writeProduct(writer, products[index % products.length]);

function exporting(
  writeRecord: (writer: XMLStreamWriter, index: number) => void,
  options?: WriterOptions,
  write: typeof writeXMLFile = writeXMLFile,
): Job {
  return ({ size, output }) =>
    write(
      output,
      async (writer) => {
        writer.writeStartElement('catalog');
        for (let index = 0; writer.bytesWritten < size; index++) {
          writeRecord(writer, index);
          if (writer.needsDrain) await writer.drain();
        }
        writer.writeEndDocument();
      },
      options,
    );
}

/** A catalog, by `writeXMLFile`. */
export const plain: Job = exporting(product);
/** The same, indented. */
export const indented: Job = exporting(product, { indent: 2 });
/** A document in which no name repeats. */
export const newNames: Job = exporting((writer, index) => writer.writeElement(`e${index}`, products[0].description));
/** A catalog, through a Node stream. */
export const throughStream: Job = exporting(product, {}, (path, produce) => writeXML(createWriteStream(path), produce));
/** A copy of a file. */
export const pipe: Job = ({ input, output }) =>
  writeXMLFile(output, (writer) => pipeXML(createReadStream(input), writer));
