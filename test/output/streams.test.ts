import { EventEmitter } from 'node:events';
import { createServer } from 'node:http';
import { PassThrough, Writable } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { createStreamWriter, createXMLStream, writeXML } from 'xmlwright';
import { codeOf } from '../support/write.js';

const ROW = `é😀${'x'.repeat(100)}`;
const ROWS = 20_000;
const EXPECTED = `<r>${`<a>${ROW}</a>`.repeat(ROWS)}</r>`;

async function produce(writer, rows = ROWS) {
  writer.writeStartElement('r');
  for (let row = 0; row < rows; row++) {
    writer.writeElement('a', ROW);
    if (writer.needsDrain) await writer.drain();
  }
  writer.writeEndDocument();
}

const TARGETS = {
  'a Node stream': (take) =>
    new Writable({ decodeStrings: false, write: (chunk, _, done) => void take(chunk).then(() => done(), done) }),
  'a web stream': (take) => new WritableStream({ write: take }),
  'a function': (take) => take,
};

describe.each(Object.entries(TARGETS))('%s', (_, targetOf) => {
  test('holds the producer back, and its chunks are never written to again', async () => {
    const chunks = [];
    let taken = 0;
    let lead = 0;
    const w = createStreamWriter(
      targetOf(async (chunk) => {
        await sleep(1);
        lead = Math.max(lead, w.bytesWritten - taken);
        taken += chunk.length;
        chunks.push(chunk);
      }),
    );
    await produce(w);
    await w.close();
    expect(Buffer.concat(chunks).toString() === EXPECTED).toBe(true);
    expect(lead).toBeLessThan(500_000);
  });

  test('can take strings', async () => {
    const chunks = [];
    await writeXML(
      targetOf(async (chunk) => chunks.push(chunk)),
      produce,
      { chunks: 'string' },
    );
    expect(chunks.every((chunk) => typeof chunk === 'string' && chunk.isWellFormed())).toBe(true);
    expect(chunks.join('') === EXPECTED).toBe(true);
  });

  test('keeps its error for every later drain, flush and close', async () => {
    const full = Object.assign(new Error('disk full'), { code: 'ENOSPC' });
    const w = createStreamWriter(targetOf(() => Promise.reject(full)));
    await expect(produce(w)).rejects.toBe(full);
    expect(w.needsDrain).toBe(true);
    w.flush();
    for (const call of ['drain', 'flush', 'close']) await expect(w[call]()).rejects.toBe(full);
  });

  test('reports an error in the last chunk through close', async () => {
    await expect(
      writeXML(
        targetOf(() => Promise.reject(new Error('late'))),
        (w) => w.writeElement('r', 1),
      ),
    ).rejects.toThrow('late');
  });

  test('is left by a signal even while it hangs', async () => {
    const signal = AbortSignal.timeout(20);
    await expect(
      writeXML(
        targetOf(() => new Promise(() => {})),
        produce,
        { signal },
      ),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

test('bytesWritten counts encoded bytes, buffered ones too', async () => {
  for (const options of [{}, { encoding: 'UTF-16' }, { encoding: 'latin1' }, { indent: 2 }]) {
    let taken = 0;
    const w = createStreamWriter((chunk) => {
      taken += chunk.length;
    }, options).writeStartElement('r');
    let counted = 0;
    for (let row = 0; row < 2000; row++) counted = w.writeElement('a', ROW).bytesWritten;
    await w.flush();
    expect(counted).toBe(taken);
  }
});

test('flush keeps back a start tag that can still take attributes', async () => {
  let output = '';
  const w = createStreamWriter(
    (chunk) => {
      output += chunk;
    },
    { chunks: 'string' },
  );
  await w.writeStartElement('r').writeStartElement('a').flush();
  expect(output).toBe('<r>');
  await w.writeAttribute('b', 1).writeRaw('').flush();
  expect(output).toBe('<r><a b="1">');
});

test('timers run although the target never pushes back', async () => {
  let hasFired = false;
  setTimeout(() => {
    hasFired = true;
  }, 1);
  const w = createStreamWriter(() => {}).writeStartElement('r');
  for (let row = 0; row < 20_000_000 && !hasFired; row++) {
    w.writeElement('a', 1);
    if (w.needsDrain) await w.drain();
  }
  expect(hasFired).toBe(true);
});

test('a caller who never drains is refused harmlessly, and can go on after draining', async () => {
  const chunks = [];
  const w = createStreamWriter(async (chunk) => chunks.push(chunk), { maxBufferedBytes: 200_000 }).writeStartElement(
    'r',
  );
  let rows = 0;
  expect(
    codeOf(() => {
      for (; rows < ROWS; rows++) w.writeElement('a', ROW);
    }),
  ).toBe('limit-exceeded');
  await w.drain();
  await w.writeEndDocument().close();
  expect(Buffer.concat(chunks).toString() === `<r>${`<a>${ROW}</a>`.repeat(rows)}</r>`).toBe(true);
});

test('with end false, a target is left open and without our listeners', async () => {
  const target = new PassThrough();
  for (const name of ['a', 'b']) await writeXML(target, (w) => w.writeEmptyElement(name), { end: false });
  expect(target.listenerCount('error')).toBe(0);
  expect(await readText(target.end())).toBe('<a/><b/>');

  const web = new WritableStream();
  await writeXML(web, (w) => w.writeEmptyElement('a'), { end: false });
  expect(web.locked).toBe(false);
  await web.getWriter().write('still open');
});

test('a throw or a cut-off document aborts the target', async () => {
  const reasons = [];
  const target = () => new WritableStream({ abort: (reason) => void reasons.push(reason.code ?? reason.message) });
  await expect(writeXML(target(), () => Promise.reject(new Error('query')))).rejects.toThrow('query');
  await expect(writeXML(target(), (w) => w.writeStartElement('r'))).rejects.toMatchObject({
    code: 'incomplete-document',
  });
  expect(reasons).toEqual(['query', 'incomplete-document']);
});

test('a target that is closed already, or ended by someone else, is an error', async () => {
  await expect(writeXML(new PassThrough().destroy(), produce)).rejects.toMatchObject({ code: 'incomplete-document' });
  const target = new PassThrough().resume();
  const writing = writeXML(target, produce);
  target.end();
  await expect(writing).rejects.toThrow();
});

test('a signal that is aborted already keeps the producer from running', async () => {
  const target = new PassThrough();
  await expect(
    writeXML(target, () => expect.unreachable(), { signal: AbortSignal.abort(new Error('no')) }),
  ).rejects.toThrow('no');
  expect(target.destroyed).toBe(true);
});

test('a wrong target or option leaves the target untouched', () => {
  const web = new WritableStream();
  expect(codeOf(() => createStreamWriter(web, { encoding: 'klingon' }))).toBe('unsupported-encoding');
  expect([web.locked, codeOf(() => createStreamWriter('feed.xml'))]).toEqual([false, 'invalid-option']);
});

test('a response whose write drops the callback, as under compression middleware, works', async () => {
  const chunks = [];
  const response = Object.assign(new EventEmitter(), {
    write(chunk, _encoding) {
      chunks.push(chunk);
      setImmediate(() => response.emit('drain'));
      return false;
    },
    end: () => response.emit('finish'),
  });
  await writeXML(response, produce);
  expect(Buffer.concat(chunks).toString() === EXPECTED).toBe(true);
});

test('an HTTP client that leaves stops the export', async () => {
  let report;
  const outcome = new Promise((resolve) => {
    report = resolve;
  });
  const server = createServer((_, response) =>
    writeXML(response, (w) => produce(w, 5_000_000)).then(() => report('done'), report),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const body = (await fetch(`http://127.0.0.1:${server.address().port}/`)).body.getReader();
  await body.read();
  await body.cancel();
  expect(await outcome).toBeInstanceOf(Error);
  server.closeAllConnections();
  server.close();
});

describe('createXMLStream', () => {
  test('is a response body', async () => {
    expect((await new Response(createXMLStream(produce)).text()) === EXPECTED).toBe(true);
  });

  test('errors when the document is cut off', async () => {
    await expect(readText(createXMLStream((w) => w.writeStartElement('r')))).rejects.toMatchObject({
      code: 'incomplete-document',
    });
  });

  test('makes drain reject when it is cancelled', async () => {
    let outcome;
    const body = createXMLStream((w) => (outcome = produce(w))).getReader();
    await body.read();
    await body.cancel('gone');
    await expect(outcome).rejects.toBe('gone');
  });
});

describe('closing a Node stream', () => {
  const write = (_chunk, _encoding, done) => done();
  const element = (writer) => writer.writeElement('a', 'x');

  test('rejects if it fails to let go of its file', async () => {
    const destroy = (_error, done) => setTimeout(done, 1, new Error('quota'));
    await expect(writeXML(new Writable({ write, destroy }), element)).rejects.toThrow('quota');
  });

  test('works through a write that drops its callback', async () => {
    const stream = new Writable({ write });
    const original = stream.write.bind(stream);
    stream.write = (chunk) => original(chunk);
    await writeXML(stream, element);
    expect(stream.writableFinished).toBe(true);
  });

  test('lets a flush that is under way finish too', async () => {
    const writer = createStreamWriter(new Writable({ write: (_, __, done) => setTimeout(done, 1) }), { end: false });
    element(writer);
    expect(await Promise.all([writer.flush(), writer.flush(), writer.close()])).toHaveLength(3);
  });
});

test.each(['start', 'close'])('a signal does not wait for a web stream that is stuck in its %s', async (step) => {
  const stream = new WritableStream({ [step]: () => new Promise(() => {}) });
  const writing = writeXML(stream, (writer) => writer.writeElement('a', 'x'), { signal: AbortSignal.timeout(10) });
  await expect(writing).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a web stream that is locked is refused', () => {
  const stream = new WritableStream();
  stream.getWriter();
  expect(codeOf(() => createStreamWriter(stream))).toBe('invalid-option');
});

test('after a slow record, timers are due their turn', () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  const writer = createStreamWriter(() => {});
  now.mockReturnValue(50);
  const { needsDrain } = writer;
  now.mockRestore();
  expect(needsDrain).toBe(true);
});

test('each of many flushes waits for what was written before it', async () => {
  let taken = 0;
  const write = (chunk, _, done) =>
    setImmediate(() => {
      taken += chunk.length;
      done();
    });
  const writer = createStreamWriter(new Writable({ write }), { fragment: true });
  const lags = [];
  for (let row = 1; row <= 2000; row++) {
    const flushing = writer.writeElement('a', 'x').flush();
    lags.push(flushing.then(() => row * '<a>x</a>'.length - taken));
    if (row % 3 === 0) await new Promise(setImmediate);
  }
  expect(Math.max(...(await Promise.all(lags)))).toBeLessThanOrEqual(0);
});
