import { XMLError } from '../errors/errors.js';

/** What is sent to a target. */
export type Chunk = Uint8Array | string;

/** A target of any kind. It gets one chunk at a time. */
export interface Sink {
  /** It may return a promise, to hold back the next chunk. */
  write(chunk: Chunk): unknown;
  /** Whether the memory of a chunk can be used again once its `write` is done. */
  readonly returnsChunks?: boolean;
  /** Waits until the target has dealt with every chunk, where `write` does not. */
  flush?(): Promise<void> | undefined;
  /** Waits as `flush` does, and ends the target, or with `end` false only lets go of it. */
  close?(end: boolean): Promise<void> | undefined;
  abort?(reason: unknown): Promise<void> | undefined;
}

/** Makes a sink, which calls `fail` for an error that comes at no call of ours. */
export type OpenSink = (fail: (error: unknown) => void, reuseChunks: boolean) => Sink;

/** The error for a target that went away without one of its own. */
export function closedEarly(): XMLError {
  return new XMLError('incomplete-document', 'The target closed before the document was complete');
}
