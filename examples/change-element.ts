// Raises every price in a catalog by a tenth and keeps all else, in memory that does not grow with the file.
//
//   npx tsx examples/change-element.ts [catalog.xml] > raised.xml
import { createReadStream } from 'node:fs';
import { copyEvent, createStreamWriter, pipeXML, type XMLStreamReader, type XMLStreamWriter } from 'xmlwright';

function* sampleCatalog(): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<catalog>\n  <!-- Prices include tax. -->\n';
  for (let id = 1; id <= 3; id++) {
    yield `  <product id="${id}"><name>Nuts &amp; bolts</name><price currency="EUR">${id}0.00</price></product>\n`;
  }
  yield '</catalog>\n';
}

async function raisePrice(reader: XMLStreamReader, writer: XMLStreamWriter): Promise<void> {
  // The start tag goes out as it came, with its attributes.
  copyEvent(reader, writer);
  const text = await reader.getElementText();
  const price = Number(text);
  if (text.trim() === '' || Number.isNaN(price)) throw new Error(`Line ${reader.location.line} has no valid price`);
  writer.writeCharacters((price * 1.1).toFixed(2)).writeEndElement();
}

const [path] = process.argv.slice(2);
const output = createStreamWriter(process.stdout);
await pipeXML(path ? createReadStream(path) : sampleCatalog(), output, {
  // Not an async function: only the events that return a promise pay for waiting.
  transform: (reader, writer) =>
    reader.eventType === 'startElement' && reader.localName === 'price'
      ? raisePrice(reader, writer)
      : copyEvent(reader, writer),
});
await output.close();
