// Writes one set of calls as XML, HTML, XHTML and text.
//
//   npx tsx examples/methods.ts
import { createStringWriter, type XMLStreamWriter } from 'xmlwright';

function writePage(writer: XMLStreamWriter): void {
  writer.writeStartDocument().writeStartElement('html').writeDefaultNamespace('http://www.w3.org/1999/xhtml');
  writer.writeStartElement('head').writeElement('title', 'Fish & chips: ').writeEndElement();
  writer.writeStartElement('body');
  writer.writeStartElement('p').writeEmptyElement('input').writeAttributes({ type: 'checkbox', checked: true });
  writer.writeCharacters('Salt & vinegar').writeEndElement();
  writer.writeEmptyElement('hr').writeEmptyElement('div');
  writer.writeEndDocument();
}

for (const method of ['xml', 'html', 'xhtml', 'text'] as const) {
  const writer = createStringWriter({ method, indent: 2 });
  writePage(writer);
  console.log(`${method} (${writer.getProperty('mediaType')}):\n${writer.toString()}`);
}
