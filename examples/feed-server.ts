// Serves a product feed of any size over HTTP, gzipped. When a client leaves, the work for it stops.
//
//   npx tsx examples/feed-server.ts [port [products]]
//   curl --compressed http://127.0.0.1:8080/ | head
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type StreamWriter, writeXML, xml } from 'xmlwright';

interface Product {
  id: number;
  title: string;
  price: string;
}

const [port = 8080, total = 100_000] = process.argv.slice(2).map(Number);

/** Stands for a database cursor, which has to be released however the request ends. */
async function* queryProducts(): AsyncGenerator<Product> {
  let id = 0;
  try {
    while (id < total) yield { id: ++id, title: `Nuts & bolts, size ${id}`, price: `${1 + (id % 90)}.50 EUR` };
  } finally {
    console.log(`Cursor released after ${id} products`);
  }
}

async function writeFeed(writer: StreamWriter): Promise<void> {
  writer.writeStartDocument().writeStartElement('rss').writeAttribute('version', '2.0');
  writer.writeNamespace('g', 'http://base.google.com/ns/1.0').writeStartElement('channel');
  xml`<title>Hardware</title><link>https://example.org/</link><description>All products</description>`.writeTo(writer);
  for await (const { id, title, price } of queryProducts()) {
    xml`<item><g:id>${id}</g:id><title>${title}</title><g:price>${price}</g:price></item>`.writeTo(writer);
    // This rejects once the client has left, which ends the loop and with it the cursor.
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
  response.setHeader('Content-Type', 'application/rss+xml; charset=utf-8').setHeader('Vary', 'Accept-Encoding');
  const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(String(request.headers['accept-encoding']));
  if (!takesGzip) return writeXML(response, writeFeed);

  response.setHeader('Content-Encoding', 'gzip');
  const gzip = createGzip();
  // With gzip.pipe(response), the writer would never learn that the client has left, and would wait for ever.
  await Promise.all([pipeline(gzip, response), writeXML(gzip, writeFeed)]);
}

const server = createServer((request, response) => {
  // The response is destroyed by then, so the client cannot take a part for the whole.
  respond(request, response).catch((error: Error) => console.log(`Feed cut short: ${error.message}`));
});
server.listen(port, '127.0.0.1', () => console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`));
