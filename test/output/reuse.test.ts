import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { writeXML } from 'xmlwright';
import { inEmptyFolder } from '../support/programs.js';

// Every row differs, and some are larger than a chunk, so that memory reused too early shows.
const ROWS = Array.from({ length: 20_000 }, (_, row) => `é${row}`.repeat(row % 5000 === 0 ? 30_000 : 12));
const EXPECTED = `<r>${ROWS.map((row) => `<a>${row}</a>`).join('')}</r>`;

async function produce(writer) {
  writer.writeStartElement('r');
  for (const row of ROWS) {
    writer.writeElement('a', row);
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

test('with reuseChunks, a chunk stays whole until its call has settled, and its memory comes again', async () => {
  const memory = new Set();
  const copies = [];
  const target = async (chunk) => {
    await sleep(1);
    memory.add(chunk.buffer);
    copies.push(chunk.slice());
  };
  await writeXML(target, produce, { reuseChunks: true });
  expect(Buffer.concat(copies).toString() === EXPECTED).toBe(true);
  expect(memory.size).toBeLessThan(copies.length);
});

test.each([undefined, 1 << 24])('a file stream with the high-water mark %s gets every byte', (highWaterMark) =>
  inEmptyFolder(async (folder) => {
    const path = join(folder, 'a.xml');
    await writeXML(fs.createWriteStream(path, { highWaterMark }), produce);
    expect(fs.readFileSync(path, 'utf8') === EXPECTED).toBe(true);
  }),
);

test.each([
  [
    'a file system of its own',
    (path, keep) => {
      const write = (fd, chunk, ...rest) => fs.write(fd, keep(chunk), ...rest);
      return fs.createWriteStream(path, { fs: { open: fs.open, close: fs.close, write } });
    },
  ],
  [
    'a replaced write',
    (path, keep) => {
      const stream = fs.createWriteStream(path);
      const write = stream.write.bind(stream);
      return Object.assign(stream, { write: (chunk, ...rest) => write(keep(chunk), ...rest) });
    },
  ],
  [
    'a class of its own',
    (path, keep) =>
      new (class extends fs.WriteStream {
        _write(chunk, encoding, done) {
          super._write(keep(chunk), encoding, done);
        }
        _writev(entries, done) {
          for (const { chunk } of entries) keep(chunk);
          super._writev(entries, done);
        }
      })(path),
  ],
])('a file stream with %s may keep its chunks', (_, open) =>
  inEmptyFolder(async (folder) => {
    const chunks = [];
    const keep = (chunk) => chunks[chunks.push(chunk) - 1];
    await writeXML(open(join(folder, 'a.xml'), keep), produce);
    expect(Buffer.concat(chunks).toString() === EXPECTED).toBe(true);
  }),
);
