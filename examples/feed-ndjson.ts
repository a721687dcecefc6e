// Turns the items of a product feed into lines of JSON, or such lines into a feed. Both take any size.
//
//   npx tsx examples/feed-ndjson.ts [feed.xml] > items.ndjson
//   npx tsx examples/feed-ndjson.ts items.ndjson > feed.xml
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { type StreamWriter, writeXML, type XMLSource } from 'xmlwright';
import { type ObjectOptions, readObjects, writeObject } from 'xmlwright/object';

const GOODS = 'http://base.google.com/ns/1.0';
const SHAPE: ObjectOptions = {
  namespaces: { g: GOODS },
  arrays: ['g:additional_image_link'],
  types: { 'g:quantity': 'number' },
};

function* sampleFeed(): Generator<string> {
  yield `<rss version="2.0" xmlns:base="${GOODS}"><channel><title>Hardware</title>`;
  for (let id = 1; id <= 3; id++) {
    yield `<item><base:id>00${id}</base:id><title>Nuts &amp; bolts</title><base:quantity>${id}0</base:quantity>`;
    yield `${'<base:additional_image_link>https://example.org/a.png</base:additional_image_link>'.repeat(id - 1)}</item>`;
  }
  yield '</channel></rss>';
}

async function* toLines(feed: XMLSource): AsyncGenerator<string> {
  for await (const item of readObjects(feed, '/rss/channel/item', SHAPE)) yield `${JSON.stringify(item)}\n`;
}

async function toFeed(path: string, writer: StreamWriter): Promise<void> {
  writer.writeStartDocument().writeStartElement('rss').writeAttribute('version', '2.0').writeNamespace('g', GOODS);
  writer.writeStartElement('channel');
  for await (const line of (await open(path)).readLines()) {
    if (line !== '') writeObject({ item: JSON.parse(line) }, writer, SHAPE);
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

const [path] = process.argv.slice(2);
if (path?.endsWith('.ndjson')) await writeXML(process.stdout, (writer) => toFeed(path, writer), { indent: 2 });
else await pipeline(toLines(path ? createReadStream(path) : sampleFeed()), process.stdout);
