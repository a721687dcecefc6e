import { quote, XMLError } from '../../errors/errors.js';

/** What a stream reader reads: a Node or web stream, any iterable of bytes or strings, or one such chunk. */
export type XMLSource =
  | AsyncIterable<string | Uint8Array>
  | Iterable<string | Uint8Array>
  | { getReader(): { read(): Promise<{ done: boolean; value?: string | Uint8Array | undefined }> } }
  | Uint8Array;

/** A source of any kind, behind one interface. */
export interface Chunks {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }> | IteratorResult<unknown>;
  /** Tells a source that has not ended that no more is wanted. */
  release(): unknown;
}

/** `value` as a string or bytes, or `undefined` if it is neither. Bytes may come from another realm. */
export function asChunk(value: unknown): string | Uint8Array | undefined {
  if (typeof value === 'string' || value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

/** Takes hold of `source`. Nothing is read until `next` is called. */
export function openChunks(source: XMLSource): Chunks {
  const whole = asChunk(source);
  if (whole !== undefined) return fromIterator([whole].values());
  const candidate = Object(source);
  if (typeof candidate.getReader === 'function') return fromWebStream(candidate);
  const iterate = candidate[Symbol.asyncIterator] ?? candidate[Symbol.iterator];
  if (typeof iterate !== 'function') {
    const advice =
      'Give a stream or an iterable of bytes or strings: of a Response its body, of a Blob its stream(), of a FileHandle its createReadStream().';
    throw new XMLError('invalid-value', `A stream reader cannot read ${quote(source)}`, advice);
  }
  const isNodeStream = typeof candidate.destroy === 'function' && typeof candidate.on === 'function';
  if (!isNodeStream) return fromIterator(iterate.call(source));
  // An error before the first read would end the process. The iterator still reports it.
  candidate.on('error', () => {});
  if (isServerRequest(candidate)) return fromServerRequest(candidate);
  const chunks = fromIterator(iterate.call(source));
  return {
    next: chunks.next,
    release() {
      // The iterator would not do this before its first read, nor during one.
      candidate.destroy();
      return chunks.release();
    },
  };
}

/** The part of a Node stream that a server's request is read by. */
interface ServerRequest {
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  resume(): unknown;
}

/** Of HTTP/1 or HTTP/2. A client's response has no method. */
function isServerRequest(stream: Record<string, unknown>): boolean {
  const isRequest = typeof stream.method === 'string' && typeof stream.httpVersion === 'string';
  return (isRequest || typeof stream.respond === 'function') && typeof stream.iterator === 'function';
}

/** To destroy a request would close the connection before the answer. The rest is dropped, as if it was never read. */
function fromServerRequest(request: ServerRequest): Chunks {
  const chunks = fromIterator(request.iterator({ destroyOnReturn: false }));
  return {
    next: chunks.next,
    async release() {
      await chunks.release();
      request.resume();
    },
  };
}

function fromIterator(iterator: Iterator<unknown> | AsyncIterator<unknown>): Chunks {
  return { next: () => iterator.next(), release: () => iterator.return?.() };
}

/** By its reader, since not every browser can iterate a stream. */
function fromWebStream(stream: ReadableStream): Chunks {
  const reader = stream.getReader();
  return {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result;
    },
    release() {
      // For a branch of a cloned body, this settles only when the other branch is cancelled too.
      reader.cancel().catch(() => {});
      reader.releaseLock();
    },
  };
}
