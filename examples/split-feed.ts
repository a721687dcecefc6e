// Splits an Atom feed of any size into one file for each entry. Each file gets the namespaces that its entry had.
//
//   npx tsx examples/split-feed.ts [feed.xml [folder]]
import { createReadStream } from 'node:fs';
import { mkdir, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readElements } from 'xmlwright';
import { writeXMLFile } from 'xmlwright/node';

const ATOM = 'http://www.w3.org/2005/Atom';

function* sampleFeed(): Generator<string> {
  yield `<feed xmlns="${ATOM}" xmlns:geo="http://www.georss.org/georss"><title>Earthquakes</title>`;
  for (const place of ['Chile', 'Japan', 'Iceland']) {
    yield `<entry><title>Tremor in ${place}</title><geo:elev>-10000</geo:elev></entry>`;
  }
  yield '</feed>';
}

const [path, folder = await mkdtemp(join(tmpdir(), 'entries-'))] = process.argv.slice(2);
await mkdir(folder, { recursive: true });

let count = 0;
const source = path ? createReadStream(path) : sampleFeed();
for await (const entry of readElements(source, 'entry', { namespaces: { '': ATOM } })) {
  const file = join(folder, `entry-${++count}.xml`);
  await writeXMLFile(file, (writer) => entry.writeTo(writer), { declaration: true });
  console.log(`${file}: ${entry.find('title')?.text ?? ''}`);
}
