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

/** Where a stream writer sends its chunks. A function may return a promise, to hold the writer back. */
export type Target<Chunk = Uint8Array<ArrayBuffer>> = NodeWritable | WebWritable<Chunk> | ((chunk: Chunk) => unknown);

/** Tells the kinds of target apart. */
export function sinkFor(target: unknown): OpenSink {
  if (typeof target === 'function') return (_, returnsChunks) => ({ write: (chunk) => target(chunk), returnsChunks });
  const stream = target as Partial<NodeWritable & WebWritable<Chunk>> | null | undefined;
  if (typeof stream?.getWriter === 'function') return (fail) => webSink(stream as WebWritable<Chunk>, fail);
  if (typeof stream?.write === 'function' && typeof stream.on === 'function') {
    return (fail) => new NodeSink(stream as NodeWritable, fail);
  }
  const advice = 'Give a Node Writable, a web WritableStream or a function. For a path, use writeXMLFile.';
  throw invalidOption(`A target cannot be ${quote(target)}`, advice);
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
