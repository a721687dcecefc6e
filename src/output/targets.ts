import { quote } from '../errors/errors.js';
import { invalidOption } from '../options/option-set.js';
import { NodeSink, type NodeWritable } from './node-sink.js';
import { type Chunk, closedEarly, type OpenSink, type Sink } from './sink.js';

/** The part of a web `WritableStream` that the writer uses. */
export interface WebWritable<Chunk> {
  getWriter(): {
    readonly closed: Promise<unknown>;
    write(chunk: Chunk): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** The part of Node's `FileHandle` that the writer uses. */
export interface OpenFile {
  readonly fd: number;
  writeFile(chunk: Chunk): Promise<void>;
  close(): Promise<void>;
}

/** Where a stream writer sends its chunks. A function may return a promise, to hold the writer back. */
export type Target<Chunk = Uint8Array<ArrayBuffer>> =
  NodeWritable | WebWritable<Chunk> | OpenFile | ((chunk: Chunk) => unknown);

/** Tells the kinds of target apart. */
export function sinkFor(target: unknown): OpenSink {
  if (typeof target === 'function') return (_, returnsChunks) => ({ write: (chunk) => target(chunk), returnsChunks });
  const stream = target as Partial<NodeWritable & WebWritable<Chunk> & OpenFile> | null | undefined;
  if (typeof stream?.getWriter === 'function') return (fail) => webSink(stream as WebWritable<Chunk>, fail);
  // It has `write` and `on` too, but is no stream.
  if (typeof stream?.writeFile === 'function' && typeof stream.fd === 'number')
    return () => fileSink(stream as OpenFile);
  if (typeof stream?.write === 'function' && typeof stream.on === 'function') {
    return (fail) => new NodeSink(stream as NodeWritable, fail);
  }
  const advice =
    'Give a Node Writable, a web WritableStream, a FileHandle or a function. For a path, use writeXMLFile.';
  throw invalidOption(`A target cannot be ${quote(target)}`, advice);
}

function fileSink(file: OpenFile): Sink {
  return {
    // Unlike `write`, this goes on until the whole chunk is written. It starts where the last one ended.
    write: (chunk) => file.writeFile(chunk),
    close: (end) => (end ? file.close() : undefined),
    abort: () => file.close(),
  };
}

function webSink(stream: WebWritable<Chunk>, fail: (error: unknown) => void): Sink {
  if ('locked' in stream && stream.locked)
    throw invalidOption('The target is locked', 'Release its other writer first.');
  const writer = stream.getWriter();
  let isDone = false;
  writer.closed.then(
    () => isDone || fail(closedEarly()),
    (error) => isDone || fail(error ?? closedEarly()),
  );
  return {
    write: (chunk) => writer.write(chunk),
    async close(end) {
      isDone = true;
      if (end) await writer.close();
      writer.releaseLock();
    },
    abort: (reason) => writer.abort(reason),
  };
}
