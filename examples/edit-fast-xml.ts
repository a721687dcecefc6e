// Adds a line to an order that fast-xml-parser parsed, and writes the order back.
import { XMLParser } from 'fast-xml-parser';
import { createStringWriter } from 'xmlwright';
import { writeFastXML } from 'xmlwright/fast-xml-parser';

const ORDER = '<order id="0042"><line sku="007">Salt &amp; pepper</line></order>';

// The object form is the easiest to edit. Where order, comments and whitespace matter, use fastXMLOptions.
const options = { ignoreAttributes: false, parseTagValue: false, isArray: (name: string) => name === 'line' };
const document = new XMLParser(options).parse(ORDER);
document.order.line.push({ '@_sku': '008', '#text': 'Oil <1 l>' });
document.order.changed = new Date('2026-01-01T12:00:00Z');

const writer = createStringWriter({ indent: 2 });
writeFastXML(document, writer, options);
process.stdout.write(writer.toString());
