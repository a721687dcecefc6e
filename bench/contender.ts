import { closeSync, openSync, writeSync } from 'node:fs';
import type { Workload } from './workloads.js';

/** A document, as bytes or text. */
export type Written = Uint8Array | string;

/**
 * What a run made: documents, a checksum, or nothing if the document went to the file. A function gives that after
 * the clock has stopped, where making it comparable is no part of the job.
 */
export type Result = Written | readonly Written[] | number | undefined | (() => Result);

/** Does what is not to be timed, and returns what is. `path` is the file for those that write one. */
export type Contender = (workload: Workload, path: string) => () => Result | Promise<Result>;

const BATCH_LENGTH = 1 << 16;

/** What a reader adds to its checksum for each name, attribute value and text. Reading a character flattens a rope. */
export function touch(given: string): number {
  // Told that it is a string, V8 skips a look-up of `length` that cost a tenth of a run in some processes, and not in others.
  const text = `${given}`;
  return text.length === 0 ? 0 : text.length + text.charCodeAt(0);
}

/** Joins the pieces of a concatenated string, as its first real use would. Until then, V8 puts that work off. */
export function flattened(text: string): string {
  return text.charCodeAt(text.length >> 1) > 0 ? text : '';
}

/** A peer that hands its document over in pieces. */
export type Producer = (onText: (text: string) => void) => void;

/** Encodes the pieces a batch at a time. One long concatenation costs far more in garbage collection. */
export function toBytesInBatches(produce: Producer): Uint8Array {
  const chunks: Buffer[] = [];
  inBatches(produce, (batch) => chunks.push(Buffer.from(batch)));
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** Sends the pieces to a file in the fastest way: in batches, with no stream in between. */
export function writeInBatches(path: string, produce: Producer): undefined {
  const file = openSync(path, 'w');
  inBatches(produce, (batch) => writeSync(file, batch));
  closeSync(file);
}

function inBatches(produce: Producer, onBatch: (batch: string) => void): void {
  let batch = '';
  produce((text) => {
    batch += text;
    if (batch.length < BATCH_LENGTH) return;
    onBatch(batch);
    batch = '';
  });
  onBatch(batch);
}
