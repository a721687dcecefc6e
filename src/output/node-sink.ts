import { closedEarly, type Sink } from './sink.js';

/** The part of a Node `Writable` that the writer uses. An HTTP response has it too. */
export interface NodeWritable {
  write(chunk: Uint8Array | string, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  destroy?(error?: Error): unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
  removeListener(event: string, listener: (error?: unknown) => void): unknown;
}

interface NodeState {
  destroyed?: boolean;
  writableEnded?: boolean;
  writableFinished?: boolean;
  errored?: unknown;
  read?: unknown;
  _writableState?: { autoDestroy?: boolean; emitClose?: boolean };
}

interface NodeProcess {
  stdout?: unknown;
  stderr?: unknown;
  getBuiltinModule?(name: 'node:fs'): { WriteStream: { prototype: unknown } };
}

/** The sink of a Node `Writable`. */
export function nodeSink(stream: NodeWritable & NodeState, fail: (error: unknown) => void): Sink {
  const { process } = globalThis as { process?: NodeProcess };
  const { fd } = stream as { fd?: unknown };
  const isStandard = (fd === 1 && stream === process?.stdout) || (fd === 2 && stream === process?.stderr);
  // Compression middleware replaces `write` by one of two parameters, which drops the callback.
  const callsBack = stream.write.length !== 2;
  const returnsChunks = isPlainFileStream(stream, process);
  // A file can still fail while it closes. A duplex closes only when its other side has ended too.
  const willClose = stream._writableState?.autoDestroy && stream._writableState.emitClose && !stream.read;
  let isEnding = false;
  let unconfirmed = 0;
  let onRoom: (() => void) | undefined;
  let settling: Promise<void> | undefined;
  let onSettled: (() => void) | undefined;
  let onFinish: (() => void) | undefined;

  const listeners: Record<string, (error?: unknown) => void> = {
    error: fail,
    drain: () => onRoom?.(),
    finish: () => (isEnding ? willClose || onFinish?.() : fail(closedEarly())),
    close: () => (isEnding && stream.writableFinished ? onFinish?.() : fail(stream.errored ?? closedEarly())),
  };
  for (const [event, listener] of Object.entries(listeners)) stream.on(event, listener);
  if (stream.destroyed || stream.writableEnded) fail(stream.errored ?? closedEarly());

  function confirm(error?: Error | null): void {
    if (error) fail(stream.errored ?? error);
    else if (--unconfirmed === 0) {
      settling = undefined;
      onRoom?.();
      onSettled?.();
    }
  }

  function settle(): Promise<void> | undefined {
    if (unconfirmed <= 0) return undefined;
    settling ??= new Promise((resolve) => {
      onSettled = resolve;
    });
    return settling;
  }

  return {
    returnsChunks,
    write(chunk) {
      if (callsBack) unconfirmed++;
      if ((stream.write(chunk, confirm) && !returnsChunks) || (callsBack && unconfirmed === 0)) return undefined;
      return new Promise<void>((resolve) => {
        onRoom = resolve;
      });
    },
    settle,
    async close(end) {
      if (end && !isStandard) {
        isEnding = true;
        await new Promise<void>((resolve) => {
          onFinish = resolve;
          stream.end();
        });
        return;
      }
      await settle();
      for (const [event, listener] of Object.entries(listeners)) stream.removeListener(event, listener);
    },
    abort(reason) {
      if (!isStandard) stream.destroy?.(reason instanceof Error ? reason : closedEarly());
      return undefined;
    },
  };
}

/** Whether `stream` gives its chunks straight to Node's file system, so that no code of the user's can keep one. */
function isPlainFileStream(stream: object, process: NodeProcess | undefined): boolean {
  if (!('bytesWritten' in stream)) return false;
  const fs = process?.getBuiltinModule?.('node:fs');
  if (!fs || Object.getPrototypeOf(stream) !== fs.WriteStream.prototype) return false;
  if (['write', '_write', '_writev'].some((name) => Object.hasOwn(stream, name))) return false;
  // It holds its file system under a symbol, and the option `fs` can put another there.
  return Object.getOwnPropertySymbols(stream).some((key) => Reflect.get(stream, key) === fs);
}
