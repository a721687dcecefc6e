import { spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createWriteStream, readFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import compression from 'compression';
import { createResponse } from 'node-mocks-http';
import readableStream from 'readable-stream';
import streamx from 'streamx';
import tar from 'tar-stream';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createStreamWriter, createXMLStream, writeXML } from 'xmlwright';
import { folderWith } from '../node/folder.js';
import { codeOf } from '../support/write.js';

const ROW = 'é'.repeat(100);
const ROWS = 5000;
const EXPECTED = `<r>${`<a>${ROW}</a>`.repeat(ROWS)}</r>`;
const small = (writer) => writer.writeElement('a', 'b');
const CLOSED_EARLY = { code: 'incomplete-document' };

async function produce(writer) {
  writer.writeStartElement('r');
  for (let row = 0; row < ROWS; row++) {
    writer.writeElement('a', ROW);
    if (row === 10) await writer.flush();
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

/** Sends one request to a server of `handle`, and gives the response. */
async function request(handle, headers = {}) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return (await once(get({ host: '127.0.0.1', port: server.address().port, headers }), 'response'))[0];
}

describe.each([
  ['streamx', (write) => new streamx.Writable({ write })],
  ['readable-stream 3', (write) => new readableStream.Writable({ write: (chunk, _, done) => write(chunk, done) })],
])('a stream of %s', (_, open) => {
  test('gets every byte, holds the producer back and finishes cleanly', async () => {
    const chunks = [];
    let lead = 0;
    const writer = createStreamWriter(
      open((chunk, done) => {
        lead = Math.max(lead, writer.bytesWritten - Buffer.concat(chunks).length);
        chunks.push(chunk);
        setTimeout(done, 1);
      }),
    );
    await produce(writer);
    await writer.close();
    expect(Buffer.concat(chunks).toString() === EXPECTED).toBe(true);
    expect(lead).toBeLessThan(500_000);
  });

  test.each([true, false])('fails with its own error, under end: %s', async (end) => {
    const target = open((_, done) => done(new Error('full')));
    await expect(writeXML(target, small, { end })).rejects.toThrow('full');
  });

  test('fails with the reason for which it was destroyed', async () => {
    const target = open((_, done) => done());
    const destroying = (writer) => small(writer) && target.destroy(new Error('gone'));
    await expect(writeXML(target, destroying)).rejects.toThrow('gone');
  });
});

test('an entry of tar-stream is filled', async () => {
  const [pack, extract] = [tar.pack(), tar.extract()];
  pack.pipe(extract);
  const reading = once(extract, 'entry').then(([, entry]) => readText(entry));
  await writeXML(pack.entry({ name: 'a.xml', size: Buffer.byteLength(EXPECTED) }), produce);
  pack.finalize();
  expect((await reading) === EXPECTED).toBe(true);
});

test.each([{}, { eventEmitter: EventEmitter }])('a response of node-mocks-http works: %o', async (options) => {
  const response = createResponse(options);
  await writeXML(response, produce);
  expect([response._getData() === EXPECTED, response._isEndCalled(), response._isUTF8()]).toEqual([true, true, false]);
  expect(response.getEncoding()).toBeUndefined();
});

test('a target that has only the declared members gets its callback second', async () => {
  const target = Object.assign(new EventEmitter(), {
    write: (_, callback) => !setImmediate(callback),
    end: () => target.emit('finish'),
  });
  await expect(writeXML(target, produce)).resolves.toBeUndefined();
});

describe.each([
  ['alone', () => {}],
  [
    'and a further wrapper of write',
    (response) => {
      const { write } = response;
      response.write = (...words) => write.apply(response, words);
    },
  ],
])('behind compression() %s', (_, wrap) => {
  const serve = (write, coding) =>
    request(
      (incoming, response) =>
        compression()(incoming, response, () => {
          wrap(response.setHeader('Content-Type', 'text/xml'));
          writeXML(response, write);
        }),
      { 'Accept-Encoding': coding },
    );
  const decoded = (response) => (response.headers['content-encoding'] ? response.pipe(createGunzip()) : response);

  test.each(['gzip', 'identity'])('flush reaches a client that takes %s', async (coding) => {
    const client = new EventEmitter();
    const hasRead = once(client, 'read');
    const response = await serve(async (writer) => {
      await small(writer.writeStartElement('r')).flush();
      await hasRead;
      writer.writeEndDocument();
    }, coding);
    expect(response.headers['content-encoding'] ?? 'identity').toBe(coding);
    const chunks = decoded(response)[Symbol.asyncIterator]();
    expect(String((await chunks.next()).value)).toBe('<r><a>b</a>');
    client.emit('read');
    expect(await readText(chunks)).toBe('</r>');
  });

  test.each(['gzip', 'identity'])('a large document arrives whole as %s', async (coding) => {
    expect((await readText(decoded(await serve(produce, coding)))) === EXPECTED).toBe(true);
  });
});

test('flush waits for a slow stream whose write drops the callback', async () => {
  let isWritten = false;
  const target = new Writable({
    async write(_chunk, _encoding, done) {
      isWritten = await sleep(30, true);
      done();
    },
  });
  const write = target.write.bind(target);
  target.write = (chunk) => write(chunk);
  await small(createStreamWriter(target)).flush();
  expect(isWritten).toBe(true);
});

describe('a stream that emits no close', () => {
  test('finishes', () => expect(writeXML(createWriteStream(devNull, { emitClose: false }), produce)).resolves.toBe());

  test('rejects a waiting drain when it is destroyed', async () => {
    const target = new Writable({ emitClose: false, write() {} });
    setTimeout(() => target.destroy(), 20);
    await expect(writeXML(target, produce)).rejects.toMatchObject(CLOSED_EARLY);
  });

  test.each([true, false])('rejects when it is destroyed in its last write, under end: %s', async (end) => {
    const target = new Writable({ emitClose: false, write: (_, __, done) => target.destroy() && done() });
    await expect(writeXML(target, small, { end })).rejects.toMatchObject(CLOSED_EARLY);
  });

  test.each([
    ['rejects when it is destroyed as the last thing that the process does', 'target.destroy()', 'incomplete-document'],
    ['lets the process exit when it is stuck', '', ''],
  ])('%s', (_, ending, printed) => {
    const code = `const target = new stream.Writable({ emitClose: false, write() {} });
      require('xmlwright').writeXML(target, (w) => w.writeElement('a', 'b')).catch((error) => console.log(error.code));
      setTimeout(() => { ${ending} }, 900);`;
    const { status, stdout } = spawnSync(process.execPath, ['-e', code], { encoding: 'utf8', timeout: 20_000 });
    expect([status, stdout.trim()]).toEqual([0, printed]);
  });

  test('rejects when it fails to close', async () => {
    const destroy = (_, done) => setTimeout(done, 10, new Error('quota'));
    const target = new Writable({ emitClose: false, write: (_, __, done) => done(), destroy });
    await expect(writeXML(target, small)).rejects.toThrow('quota');
  });
});

test('a target that someone else ends is not written to again, and not destroyed', async () => {
  const target = new PassThrough();
  await expect(writeXML(target, (writer) => small(writer) && target.end('theirs'))).rejects.toMatchObject(CLOSED_EARLY);
  expect(await readText(target)).toBe('theirs');
});

test('a producer can answer 500 while nothing is sent', async () => {
  const response = await request((_, answer) => {
    const failing = (writer) => {
      writer.writeStartDocument().writeStartElement('r');
      answer.writeHead(500).end('Try later');
      throw new Error('query');
    };
    writeXML(answer, failing).catch(() => {});
  });
  expect([response.statusCode, await readText(response)]).toEqual([500, 'Try later']);
});

describe('maxBufferedBytes', () => {
  const LIMIT = 200_000;

  test.each([[[70_000, 190_000, 10]], [[70_000, 900_000, 900_000, 10, 900_000]], [[150_000, 150_000, 150_000, 10]]])(
    'is not met by a caller who drains after each of the records %j',
    async (sizes) => {
      const writer = createStreamWriter(() => sleep(5), { maxBufferedBytes: LIMIT }).writeStartElement('r');
      for (const size of sizes) {
        writer.writeStartElement('e').writeCharacters('x'.repeat(size)).writeEndElement();
        if (writer.needsDrain) await writer.drain();
      }
      await writer.writeEndDocument().close();
      expect(writer.bytesWritten).toBe(sizes.reduce((sum, size) => sum + size + 7, 7));
    },
  );

  test('is met by a caller who asks but does not wait', () => {
    const writer = createStreamWriter(() => new Promise(() => {}), { maxBufferedBytes: LIMIT }).writeStartElement('r');
    const ignoring = () => {
      for (let row = 0; row < ROWS; row++) writer.writeElement('a', ROW).needsDrain;
    };
    expect(codeOf(ignoring)).toBe('limit-exceeded');
    expect(writer.bytesWritten).toBeLessThan(3 * LIMIT);
  });
});

test.each([{ chunks: 'string' }, { encoding: 'UTF-16LE', omitXMLDeclaration: false }])(
  'a huge value reaches the target in pieces of whole characters: %o',
  async (options) => {
    const text = '€'.repeat(6_000_000);
    const texts = [];
    const take = (chunk) => texts.push(typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString('utf16le'));
    await writeXML(take, (writer) => writer.writeElement('ab', text), options);
    expect(texts.length).toBeGreaterThan(1);
    expect(texts.join('').endsWith(`<ab>${text}</ab>`)).toBe(true);
  },
);

describe('under fake timers', () => {
  const realTimeout = setTimeout;
  const sleepForReal = (delay) => new Promise((resolve) => realTimeout(resolve, delay));
  afterEach(() => vi.useRealTimers());

  /** Long enough for the event loop to be given a turn although the clock stands still. */
  async function produceMany(writer) {
    writer.writeStartElement('r');
    for (let row = 0; row < 300_000; row++) if (writer.writeEmptyElement('a').needsDrain) await writer.drain();
    writer.writeEndDocument();
  }

  test.each([
    ['a function', () => writeXML(() => {}, produceMany)],
    ['a Node stream', () => writeXML(new PassThrough().resume(), produceMany)],
    ['a mock response', () => writeXML(createResponse(), produceMany)],
    ['a response body', () => new Response(createXMLStream(produceMany)).text()],
  ])('%s is written to the end, and no timer is left', async (_, write) => {
    vi.useFakeTimers();
    await write();
    await sleepForReal(20);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe.skipIf(process.platform === 'win32')('standard output', () => {
  /** Runs the built package in a shell, where `node` stands for a process that runs `code`. */
  function inShell(line, code) {
    const entry = new URL('../../dist/src/index.js', import.meta.url);
    const cwd = folderWith({ 'main.mjs': `import { writeXML } from '${entry}'; ${code}` });
    const run = spawnSync('sh', ['-c', line.replace('node', `'${process.execPath}' main.mjs`)], { cwd });
    return { ...run, read: (name) => readFileSync(join(cwd, name), 'utf8') };
  }

  test.each(['bytes', 'string'])('that is a file gets %s whole, and fails when the file cannot grow', (chunks) => {
    const code = `await writeXML(process.stdout, (w) => w.writeElement('a', '😀'.repeat(9000)), { chunks: '${chunks}', method: 'text' });`;
    expect(inShell('node > out', code).read('out')).toBe('😀'.repeat(9000));
    const { status, stderr } = inShell('ulimit -f 8; node > out', code);
    expect([status, /EFBIG/.test(stderr)]).toEqual([1, true]);
  });

  test('keeps no listener of a writer that failed', () => {
    const code = `await writeXML(process.stdout, (w) => w.writeStartElement('a')).catch(() => {});
      console.log(process.stdout.listenerCount('error'));`;
    expect(String(inShell('node', code).stdout)).toBe('0\n');
  });

  test('of a worker is not ended', () => {
    const code = `import { isMainThread, Worker } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url));
      else console.log(await writeXML(process.stdout, (w) => w.writeElement('a', 'b')) ?? 'after');`;
    expect(String(inShell('node', code).stdout)).toBe('<a>b</a>after\n');
  });
});
