import { type Charset, piecesOf } from '../encoding/charset.js';
import { UTF_8 } from '../encoding/charsets.js';
import { decode } from '../engine/bytes.js';
import { XMLError } from '../errors/errors.js';
import { ChunkPool } from './chunk-pool.js';
import { CHUNK_SIZE, encode, type Receiver } from './output.js';
import { type Chunk, closedEarly, type OpenSink, type Sink } from './sink.js';
import { Turns } from './turns.js';

/** The options of a writer to a target, with their defaults. */
export interface PumpSettings {
  readonly chunks: 'bytes' | 'string';
  readonly end: boolean;
  readonly maxBufferedBytes: number;
  readonly reuseChunks: boolean;
}

/** Enough to keep a target busy while the next chunk is written. */
const HIGH_WATER_MARK = 3 * CHUNK_SIZE;

interface QueuedChunk {
  readonly chunk: Chunk;
  readonly size: number;
  next: QueuedChunk | undefined;
}

interface Waiter {
  readonly isReady: () => boolean;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Feeds chunks to a target, one at a time, and keeps its first error. */
export class Pump implements Receiver {
  /** The size of all chunks so far. */
  bytesReceived = 0;
  private sink: Sink = { write() {} };
  private pool: ChunkPool | undefined = undefined;
  private readonly turns = new Turns();
  private readonly highWaterMark: number;
  /** The queue is a linked list, since shifting a long array is slow. The first is with the target while `isWriting`. */
  private first: QueuedChunk | undefined = undefined;
  private last: QueuedChunk | undefined = undefined;
  private queuedBytes = 0;
  /** Whether the caller was told that there is room since the last chunk, which may then hold earlier calls. */
  private wasCleared = false;
  /**
   * What counts towards `maxBufferedBytes`: the chunks since the caller was cleared or the queue was empty. The first
   * and the largest of them are left out, since no draining would have made those smaller.
   */
  private overrun = 0;
  private largest = 0;
  private isWriting = false;
  private isClosed = false;
  private failure: { readonly error: unknown } | undefined = undefined;
  private flushing: Promise<void> | undefined = undefined;
  private aborting: Promise<void> | undefined = undefined;
  private waiters: Waiter[] = [];

  constructor(private readonly settings: PumpSettings) {
    this.highWaterMark = Math.min(HIGH_WATER_MARK, settings.maxBufferedBytes / 2);
  }

  /** Takes hold of the target. It comes before any chunk. */
  connect(open: OpenSink): void {
    this.sink = open((error) => this.fail(error), this.settings.reuseChunks);
    if (this.sink.returnsChunks) this.pool = new ChunkPool();
  }

  get needsDrain(): boolean {
    const needsDrain = this.queuedBytes > this.highWaterMark || this.failure !== undefined || this.turns.isDue;
    if (!needsDrain) this.wasCleared = true;
    return needsDrain;
  }

  receive(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void {
    const isExcused = this.wasCleared || !this.first;
    const before = this.bytesReceived;
    for (const [index, piece] of piecesOf(utf8).entries()) this.enqueue(piece, charset, index === 0 ? mark : undefined);
    const size = this.bytesReceived - before;
    this.overrun = isExcused ? 0 : this.overrun + Math.min(size, this.largest);
    this.largest = isExcused ? 0 : Math.max(size, this.largest);
    this.wasCleared = false;
    this.turns.check();
  }

  checkRoom(): void {
    const { maxBufferedBytes } = this.settings;
    if (this.wasCleared || Math.min(this.queuedBytes, this.overrun) <= maxBufferedBytes) return;
    throw new XMLError(
      'limit-exceeded',
      `More than ${maxBufferedBytes} bytes are waiting for the target`,
      'Write "if (writer.needsDrain) await writer.drain()" in your loop, or raise maxBufferedBytes.',
    );
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  async drain(): Promise<void> {
    await this.until(() => this.queuedBytes <= this.highWaterMark / 2);
    await this.turns.takeIfDue();
    this.throwIfFailed();
    this.wasCleared = true;
  }

  /** Callers share one wait, since StAX code may flush after each record without waiting. */
  flush(): Promise<void> {
    this.flushing ??= this.flushAll();
    return this.flushing;
  }

  async close(): Promise<void> {
    await this.until(() => !this.first);
    await this.unlessFailed(this.sink.close?.(this.settings.end));
    this.isClosed = true;
  }

  abort(reason: unknown): Promise<void> {
    this.aborting ??= this.abortSink(reason);
    return this.aborting;
  }

  private enqueue(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void {
    const asString = this.settings.chunks === 'string';
    let bytes = utf8;
    if (charset !== UTF_8 || mark) bytes = encode(utf8, charset, mark);
    else if (!asString) bytes = this.pool?.take(utf8) ?? utf8.slice();
    const size = bytes.length;
    this.bytesReceived += size;
    if (this.failure) return;
    // Strings are the characters before encoding, so only the mark of UTF-8 belongs among them.
    const queued = { chunk: asString ? decode(charset === UTF_8 ? bytes : utf8) : bytes, size, next: undefined };
    if (this.last) this.last.next = queued;
    else this.first = queued;
    this.last = queued;
    this.queuedBytes += size;
  }

  private async flushAll(): Promise<void> {
    let flushed: number;
    do {
      await this.until(() => !this.first);
      flushed = this.bytesReceived;
      await this.unlessFailed(this.sink.flush?.());
    } while (flushed < this.bytesReceived);
    this.flushing = undefined;
  }

  private async abortSink(reason: unknown): Promise<void> {
    if (this.isClosed) return;
    this.fail(reason);
    // A failure to abort is dropped, so that the caller sees the reason for aborting.
    const aborting = (async () => this.sink.abort?.(reason))().catch(() => {});
    // A web stream aborts only after the write that it is in, which may never end.
    if (!this.isWriting) await aborting;
  }

  deliver(): void {
    while (!this.isWriting && this.first) {
      this.isWriting = true;
      try {
        const result = this.sink.write(this.first.chunk) as PromiseLike<unknown> | undefined;
        if (typeof result?.then !== 'function') this.finishWrite();
        else {
          result.then(
            () => {
              this.finishWrite();
              this.deliver();
            },
            (error) => this.failWrite(error),
          );
        }
      } catch (error) {
        this.failWrite(error);
      }
    }
    this.wake();
  }

  private finishWrite(): void {
    this.isWriting = false;
    const written = this.first;
    if (!written) return;
    this.first = written.next;
    if (!this.first) this.last = undefined;
    this.queuedBytes -= written.size;
    if (typeof written.chunk !== 'string') this.pool?.giveBack(written.chunk);
  }

  private failWrite(error: unknown): void {
    this.isWriting = false;
    this.fail(error);
  }

  private fail(error: unknown): void {
    if (this.failure || this.isClosed) return;
    this.failure = { error: error ?? closedEarly() };
    this.first = this.last = undefined;
    this.queuedBytes = 0;
    this.wake();
  }

  private until(isReady: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiters.push({ isReady, resolve, reject });
      this.wake();
    });
  }

  /** Waits for `work`, but no longer than the target lives. */
  private async unlessFailed(work: Promise<void> | undefined): Promise<void> {
    let isDone = false;
    Promise.resolve(work).then(
      () => {
        isDone = true;
        this.wake();
      },
      (error) => this.fail(error),
    );
    await this.until(() => isDone);
  }

  private wake(): void {
    if (this.waiters.length === 0) return;
    this.waiters = this.waiters.filter(({ isReady, resolve, reject }) => {
      if (this.failure) reject(this.failure.error);
      else if (isReady()) resolve();
      else return true;
      return false;
    });
  }
}
