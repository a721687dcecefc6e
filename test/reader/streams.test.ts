import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { PassThrough, Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { createStreamReader, readElements, type XMLElement, type XMLSource } from 'xmlwright';
import { readChunks, withCode } from './events.js';

const bytes = (text: string) => new TextEncoder().encode(text);
const PARTS = ['<r>', 'é', '</r>'];

async function typesOf(source: XMLSource): Promise<string[]> {
  const types = [];
  for await (const type of createStreamReader(source)) types.push(type);
  return types;
}

/** A web stream as older browsers have it, which cannot be iterated. */
function webStream(parts: string[], cancel?: () => void) {
  const stream = new ReadableStream<Uint8Array>({
    pull: (controller) => (parts.length > 0 ? controller.enqueue(bytes(parts.shift() as string)) : controller.close()),
    cancel: () => cancel?.(),
  });
  return Object.defineProperty(stream, Symbol.asyncIterator, { value: undefined });
}

describe('sources', () => {
  async function* slowly() {
    yield* PARTS;
  }

  test.each<[string, () => XMLSource]>([
    ['a Node stream', () => Readable.from(PARTS.map(bytes))],
    ['a web stream', () => webStream([...PARTS])],
    ['an async iterable', slowly],
    ['an array with empty chunks', () => ['', ...PARTS, new Uint8Array()]],
    ['one string', () => PARTS.join('')],
    ['one array of bytes', () => bytes(PARTS.join(''))],
    ['bytes of another realm', () => [runInNewContext('Uint8Array').from(bytes(PARTS.join('')))]],
  ])('%s can be read', async (_, source) => {
    expect(await typesOf(source())).toEqual([
      'startDocument',
      'startElement',
      'characters',
      'endElement',
      'endDocument',
    ]);
  });

  test('a source may reuse its buffer', async () => {
    function* reusing() {
      const buffer = Buffer.alloc(1);
      for (const byte of bytes('<?xml version="1.0"?><r>€</r>')) yield buffer.fill(byte);
    }
    expect((await readChunks(reusing())).events[2]).toBe('characters €');
  });

  test('strings and bytes can be mixed, between whole characters', async () => {
    expect((await readChunks(['<r>', bytes('é'), 'è', bytes('</r>')])).events[2]).toBe('characters éè');
    expect((await readChunks([bytes('<'), 'r/>'])).events[1]).toBe('<r');
    expect((await readChunks(['<r>', bytes('é').subarray(0, 1), '</r>'])).error?.code).toBe('not-well-formed');
  });

  test('what is neither bytes nor strings is refused', async () => {
    expect(() => createStreamReader(new Response('') as never)).toThrow(/its body/);
    await expect(typesOf([1] as never)).rejects.toEqual(withCode('invalid-value'));
  });

  test("a source's error is passed on and kept, also one from before the first read", async () => {
    const error = new RangeError('gone');
    const source = new PassThrough();
    const reader = createStreamReader(source);
    source.destroy(error);
    await new Promise((resolve) => setImmediate(resolve));
    await expect(reader.fill()).rejects.toBe(error);
    await expect(reader.nextTag()).rejects.toBe(error);
  });

  test('a tag is given as soon as it has arrived', async () => {
    const source = new PassThrough();
    const reader = createStreamReader(source);
    source.write('<stream><message a=">">hi</message>');
    await reader.nextTag();
    await reader.nextTag();
    expect([await reader.getElementText(), reader.hasBuffered()]).toEqual(['hi', false]);
  });
});

describe('moving', () => {
  test('fill leaves the current event as it is', async () => {
    const reader = createStreamReader(['\n<r a="1">', '\n<e b="2"/></r>']);
    await reader.nextTag();
    await reader.fill();
    expect([reader.name, reader.getAttributeValue('a'), reader.location.line]).toEqual(['r', '1', 2]);
  });

  test('next needs a buffered event', () => {
    expect(() => createStreamReader(['<r/>']).next()).toThrow(withCode('invalid-state'));
  });

  test('a move while another is pending is refused, also where all is buffered', async () => {
    const reader = createStreamReader(['<r><a/></r>']);
    await reader.fill();
    const first = reader.nextTag();
    expect(() => reader.next()).toThrow(withCode('invalid-state'));
    await expect(reader.nextTag()).rejects.toEqual(withCode('invalid-state'));
    expect([await first, reader.name]).toEqual(['startElement', 'r']);
  });
});

describe('releasing the source', () => {
  const many = () => ['<r>', ...Array<string>(1000).fill('<a/>'), '</r>'];

  test('leaving a loop destroys a Node stream, cancels a web stream and ends a generator', async () => {
    const released: string[] = [];
    function* generator() {
      try {
        yield* many();
      } finally {
        released.push('generator');
      }
    }
    const node = Readable.from(many());
    const web = webStream(many(), () => released.push('web'));
    for (const source of [node, web, generator()]) for await (const _ of createStreamReader(source)) break;
    expect([node.destroyed, web.locked, released]).toEqual([true, false, ['web', 'generator']]);
  });

  test('a fault releases it', async () => {
    const source = Readable.from(['<r></x>', ...many()]);
    await expect(typesOf(source)).rejects.toEqual(withCode('not-well-formed'));
    expect(source.destroyed).toBe(true);
  });

  test('close releases it during a read that would never end, and nothing more is given', async () => {
    const source = new PassThrough();
    const reader = createStreamReader(source);
    const filling = expect(reader.fill()).rejects.toEqual(withCode('invalid-state'));
    await reader.close();
    await filling;
    expect(source.destroyed).toBe(true);
    await expect(reader.fill()).rejects.toEqual(withCode('invalid-state'));
  });

  test("a server's request is drained and not destroyed, so that the connection serves on", async () => {
    let connections = 0;
    const server = createServer((incoming, response) =>
      typesOf(incoming).then(
        () => response.end(),
        () => response.writeHead(400).end(),
      ),
    ).on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const statusOf = async (body) => {
      const sent = request({ host: '127.0.0.1', port: server.address().port, method: 'POST', agent }).end(body);
      const [response] = await once(sent, 'response');
      return response.resume().statusCode;
    };
    try {
      const statuses = await Promise.all([`<r>&;${'<a/>'.repeat(500_000)}</r>`, '<r>&;</r>', '<r/>'].map(statusOf));
      expect([statuses, connections]).toEqual([[400, 400, 200], 1]);
    } finally {
      agent.destroy();
      server.close();
    }
  });

  test('a branch of a cloned body is released without the other', async () => {
    const [branch, other] = webStream(many()).tee();
    for await (const _ of readElements(branch, 'a')) break;
    expect([branch.locked, await new Response(other).text()]).toEqual([false, many().join('')]);
  });

  test('leaving readElements releases it', async () => {
    const source = Readable.from(many());
    for await (const _ of readElements(source, 'a')) break;
    expect(source.destroyed).toBe(true);
  });
});

describe('readElements', () => {
  async function collect(...parameters: Parameters<typeof readElements>): Promise<XMLElement[]> {
    const elements = [];
    for await (const element of readElements(...parameters)) elements.push(element);
    return elements;
  }

  test('a string matches the name as written, and an object its namespace', async () => {
    const text = '<r xmlns:p="u:"><a>1<a>2</a></a><p:a>3</p:a><x><a xmlns="u:">4</a></x></r>';
    expect((await collect([text], 'a')).map((a) => a.text)).toEqual(['12', '4']);
    expect((await collect([text], { namespaceURI: 'u:', localName: 'a' })).map((a) => a.text)).toEqual(['3', '4']);
  });

  test('a fault after the last element is still thrown', async () => {
    await expect(collect(['<r><a/>'], 'a')).rejects.toEqual(withCode('not-well-formed'));
  });

  test('it needs a name', () => {
    expect(() => readElements([], undefined as never)).toThrow(withCode('invalid-name'));
  });

  test('the trees keep no input alive', async () => {
    setFlagsFromString('--expose-gc');
    const collectGarbage = runInNewContext('gc') as () => void;
    function* source() {
      yield bytes('<r>');
      for (let at = 0; at < 2000; at++) {
        const long = `a-string-too-long-to-be-copied-${at}`;
        yield bytes(`<a xmlns:${long}="${long}" ${long}="${long}">${long}<${long}/></a><b>${'x'.repeat(30_000)}</b>`);
      }
      yield bytes('</r>');
    }
    collectGarbage();
    const before = process.memoryUsage().heapUsed;
    const elements = await collect(source(), 'a');
    collectGarbage();
    // The input has 60 MB.
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(15e6);
    expect(elements).toHaveLength(2000);
  });
});
