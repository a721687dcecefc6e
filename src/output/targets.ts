import { quote, XMLError } from '../syntax/errors.js';

/** The part of a Node `Writable` that the writer uses. An HTTP response has it too. */
export interface NodeWritable {
  write(chunk: Uint8Array | string, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  destroy?(error?: Error): unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
  removeListener(event: string, listener: (error?: unknown) => void): unknown;
}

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

/** What is sent to a target. */
export type Chunk = Uint8Array | string;

/** A target of any kind. It gets one chunk at a time. */
export interface Sink {
  /** A promise, if it returns one, settles when the target can take the next chunk. */
  write(chunk: Chunk): unknown;
  /** Waits until the target has dealt with every chunk, where `write` does not. */
  settle?(): Promise<void> | undefined;
  /** Ends the target, or with `end` false only lets go of it. */
  close?(end: boolean): Promise<void> | undefined;
  abort?(reason: unknown): Promise<void> | undefined;
}

/** Makes a sink, which calls `fail` for an error that comes at no call of ours. */
export type OpenSink = (fail: (error: unknown) => void) => Sink;

/** The error for a target that went away without one of its own. */
export function closedEarly(): XMLError {
  return new XMLError('incomplete-document', 'The target closed before the document was complete');
}

/** Tells the kinds of target apart. */
export function sinkFor(target: unknown): OpenSink {
  if (typeof target === 'function') return () => ({ write: (chunk) => target(chunk) });
  const stream = target as Partial<NodeWritable & WebWritable<Chunk>> | null | undefined;
  if (typeof stream?.getWriter === 'function') return (fail) => webSink(stream as WebWritable<Chunk>, fail);
  if (typeof stream?.write === 'function' && typeof stream.on === 'function') {
    return (fail) => nodeSink(stream as NodeWritable, fail);
  }
  const advice = 'Give a Node Writable, a web WritableStream or a function. For a path, use writeXMLFile.';
  throw new XMLError('invalid-option', `A target cannot be ${quote(target)}`, advice);
}

function webSink(stream: WebWritable<Chunk>, fail: (error: unknown) => void): Sink {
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

interface NodeState {
  destroyed?: boolean;
  writableEnded?: boolean;
  writableFinished?: boolean;
  errored?: unknown;
}

function nodeSink(stream: NodeWritable & NodeState, fail: (error: unknown) => void): Sink {
  const { process } = globalThis as { process?: { stdout?: unknown; stderr?: unknown } };
  const { fd } = stream as { fd?: unknown };
  const isStandard = (fd === 1 && stream === process?.stdout) || (fd === 2 && stream === process?.stderr);
  // Compression middleware replaces `write` by one of two parameters, which drops the callback.
  const callsBack = stream.write.length !== 2;
  let isEnding = false;
  let unconfirmed = 0;
  let onRoom: (() => void) | undefined;
  let onSettled: (() => void) | undefined;
  let onFinish: (() => void) | undefined;

  const listeners: Record<string, (error?: unknown) => void> = {
    error: fail,
    drain: () => onRoom?.(),
    finish: () => (isEnding ? onFinish?.() : fail(closedEarly())),
    close: () => (isEnding && stream.writableFinished ? onFinish?.() : fail(stream.errored ?? closedEarly())),
  };
  for (const [event, listener] of Object.entries(listeners)) stream.on(event, listener);
  if (stream.destroyed || stream.writableEnded) fail(stream.errored ?? closedEarly());

  function confirm(error?: Error | null): void {
    if (error) fail(stream.errored ?? error);
    else if (--unconfirmed === 0) {
      onRoom?.();
      onSettled?.();
    }
  }

  return {
    write(chunk) {
      if (callsBack) unconfirmed++;
      if (stream.write(chunk, confirm) || (callsBack && unconfirmed === 0)) return undefined;
      return new Promise<void>((resolve) => {
        onRoom = resolve;
      });
    },
    settle() {
      if (unconfirmed <= 0) return undefined;
      return new Promise((resolve) => {
        onSettled = resolve;
      });
    },
    async close(end) {
      if (end && !isStandard) {
        isEnding = true;
        await new Promise<void>((resolve) => {
          onFinish = resolve;
          stream.end();
        });
      } else for (const [event, listener] of Object.entries(listeners)) stream.removeListener(event, listener);
    },
    abort(reason) {
      if (!isStandard) stream.destroy?.(reason instanceof Error ? reason : closedEarly());
      return undefined;
    },
  };
}
