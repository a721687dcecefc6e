// Turns a list of URLs, one a line, into as many sitemaps as the protocol's limits call for, and their index.
//
//   npx tsx examples/sitemaps.ts [urls.txt [folder]]
import { mkdir, mkdtemp, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type StreamWriter, xml } from 'xmlwright';
import { writeXMLFile } from 'xmlwright/node';

const SITEMAP = 'http://www.sitemaps.org/schemas/sitemap/0.9';
const MAX_URLS = 50_000;
const MAX_BYTES = 50 * 1024 * 1024;
const MAX_URL_LENGTH = 2047;

// What is written cannot be taken back, so a file ends while the longest entry and the end tag would still fit.
// A parsed URL is ASCII, and its longest escape is "&amp;".
const RESERVE = MAX_URL_LENGTH * '&amp;'.length + '<url><loc></loc></url></urlset>'.length;

function* sampleLines(): Generator<string> {
  for (let id = 1; id <= 60_000; id++) yield `https://example.org/product?id=${id}&lang=en`;
}

async function* readURLs(path: string | undefined): AsyncGenerator<URL, void> {
  for await (const line of path ? (await open(path)).readLines() : sampleLines()) {
    if (line.trim() === '') continue;
    const url = new URL(line.trim());
    if (url.href.length > MAX_URL_LENGTH) throw new Error(`Too long for a sitemap: ${url}`);
    yield url;
  }
}

const [path, folder = await mkdtemp(join(tmpdir(), 'sitemaps-'))] = process.argv.slice(2);
await mkdir(folder, { recursive: true });

async function writeList(name: string, root: string, fill: (writer: StreamWriter) => Promise<void>): Promise<void> {
  await writeXMLFile(join(folder, name), async (writer) => {
    await fill(writer.writeStartDocument().writeStartElement(SITEMAP, root));
    writer.writeEndDocument();
  });
  console.log(join(folder, name));
}

// Leaving a `for await` would close the source, which has to last from one file to the next.
const urls = readURLs(path);
let next = await urls.next();
if (next.done) throw new Error('A sitemap needs at least one URL');
const site = next.value.origin;

await writeList('sitemap.xml', 'sitemapindex', async (index) => {
  for (let number = 1; !next.done; number++) {
    const name = `sitemap-${number}.xml`;
    await writeList(name, 'urlset', async (writer) => {
      for (let count = 0; !next.done && count < MAX_URLS && writer.bytesWritten + RESERVE <= MAX_BYTES; count++) {
        xml`<url><loc>${next.value}</loc></url>`.writeTo(writer);
        if (writer.needsDrain) await writer.drain();
        next = await urls.next();
      }
    });
    xml`<sitemap><loc>${site}/${name}</loc></sitemap>`.writeTo(index);
  }
});
