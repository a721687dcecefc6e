import { XMLError } from '../syntax/errors.js';

/** What is sent to a target. */
export type Chunk = Uint8Array | string;

/** A target of any kind. It gets one chunk at a time. */
export interface Sink {
  /** A promise, if it returns one, settles when the target can take the next chunk. */
  write(chunk: Chunk): unknown;
  /** Whether nobody looks at a chunk once its `write` has settled. */
  readonly returnsChunks?: boolean;
  /** Waits until the target has dealt with every chunk, where `write` does not. */
  settle?(): Promise<void> | undefined;
  /** Settles, and ends the target, or with `end` false only lets go of it. */
  close?(end: boolean): Promise<void> | undefined;
  abort?(reason: unknown): Promise<void> | undefined;
}

/** Makes a sink, which calls `fail` for an error that comes at no call of ours. */
export type OpenSink = (fail: (error: unknown) => void, reuseChunks: boolean) => Sink;

/** The error for a target that went away without one of its own. */
export function closedEarly(): XMLError {
  return new XMLError('incomplete-document', 'The target closed before the document was complete');
}
