import { nodeProcess } from '../engine/platform.js';
import { type Chunk, closedEarly, type Sink } from './sink.js';
import { nextTask } from './turns.js';

/** The part of a Node `Writable` that the writer uses. An HTTP response has it too. */
export interface NodeWritable {
  write(chunk: Uint8Array | string, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  destroy?(error?: Error): unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
  removeListener(event: string, listener: (error?: unknown) => void): unknown;
}

/** The public members that Node's own streams have, and that other libraries and mocks have only in part. */
interface OptionalMembers {
  readonly fd?: number;
  readonly closed?: boolean;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  readonly writableLength?: number;
}

interface HTTPResponse {
  write(chunk: Chunk, encoding: undefined, callback: WriteCallback): boolean;
  /** Added by compression middleware, which holds its output back until this is called. */
  flush?(): void;
}

type WriteCallback = (error?: Error | null) => void;

const SHORTEST_POLL_MILLISECONDS = 4;
const LONGEST_POLL_MILLISECONDS = 256;

/** The waits whose poll no longer keeps the process alive. They get a last look before it exits. */
const stalled = new Set<() => void>();

function wakeStalled(): void {
  for (const wake of stalled) wake();
}

/**
 * The sink of a Node `Writable`, or of anything that behaves like one. It relies only on what all of them do: `write`
 * returns false until `drain`, and `end` leads to `finish`. Callbacks and state make it more exact where they exist.
 */
export class NodeSink implements Sink {
  private readonly response: HTTPResponse | undefined;
  private readonly isStandard: boolean;
  private readonly waiters = new Set<() => void>();
  /** The chunks whose callback has not come. Wrappers of `write` often drop it. */
  private unconfirmed = 0;
  private hasCalledBack = false;
  private isFull = false;
  private isEnding = false;
  private hasFinished = false;
  private hasFailed = false;

  private readonly listeners: Record<string, (error?: unknown) => void> = {
    error: (error) => this.fail(error),
    drain: () => {
      this.isFull = false;
      this.wake();
    },
    finish: () => {
      this.hasFinished = true;
      if (this.isEnding) this.wake();
      else this.fail();
    },
    close: () => (this.isComplete ? this.wake() : this.fail()),
  };

  constructor(
    private readonly stream: NodeWritable & OptionalMembers,
    private readonly onFailure: (error: unknown) => void,
  ) {
    const process = nodeProcess();
    this.isStandard = stream === process?.stdout || stream === process?.stderr;
    this.response = 'setHeader' in stream ? (stream as unknown as HTTPResponse) : undefined;
    for (const [event, listener] of Object.entries(this.listeners)) stream.on(event, listener);
    if (stream.destroyed || stream.writableEnded) this.fail();
  }

  write(chunk: Chunk): Promise<void> | undefined {
    if (this.stream.writableEnded) this.fail();
    if (this.hasFailed) return undefined;
    // A write would now raise an error of its own, ahead of the reason for which the stream was destroyed.
    if (this.stream.destroyed) return this.untilSoon(() => this.hasFailed);
    this.unconfirmed++;
    // Both `drain` and the callback may come before the call returns.
    this.isFull = true;
    if (this.send(chunk) !== false) this.isFull = false;
    const hasRoom = (): boolean => !this.isFull || this.unconfirmed === 0;
    return hasRoom() ? undefined : this.until(hasRoom);
  }

  async flush(): Promise<void> {
    this.response?.flush?.();
    return this.settle();
  }

  async close(end: boolean): Promise<void> {
    const { stream } = this;
    if (!end || this.isStandard) {
      await this.settle();
      if (!this.hasFailed) this.release();
      return;
    }
    this.isEnding = true;
    if (!stream.writableEnded) stream.end();
    await this.untilSoon(() => this.isComplete);
    // A stream that destroys itself on finishing, such as a file, can still fail while it closes.
    if (stream.destroyed && stream.closed === false) await this.untilSoon(() => stream.closed === true);
  }

  async abort(reason: unknown): Promise<void> {
    const { stream } = this;
    const error = reason instanceof Error ? reason : closedEarly();
    this.fail(error);
    // Standard output lives on. The `error` event of a failed write comes after its callback, so it is waited for.
    if (this.isStandard) await nextTask().then(() => this.release());
    // A target that someone else has ended is theirs: it may hold their error page.
    else if (this.isEnding || !stream.writableEnded) stream.destroy?.(error);
  }

  private get isComplete(): boolean {
    return this.isEnding && (this.hasFinished || this.stream.writableFinished === true);
  }

  private send(chunk: Chunk): boolean {
    const confirm: WriteCallback = (error) => {
      this.hasCalledBack = true;
      this.unconfirmed--;
      if (error) this.fail(this.stream.errored ?? error);
      else this.wake();
    };
    // Middleware and mocks replace the `write` of a response by one that takes any second argument for an encoding.
    if (this.response) return this.response.write(chunk, undefined, confirm);
    return this.isStandard ? writeStandard(this.stream, chunk, confirm) : this.stream.write(chunk, confirm);
  }

  /** Waits until the stream has dealt with every chunk, as far as it lets that be known. */
  private settle(): Promise<void> {
    const holdsChunks = (): boolean => Boolean(this.stream.writableLength ?? this.hasCalledBack);
    const isSettled = (): boolean => this.unconfirmed === 0 || !holdsChunks();
    if (!this.hasCalledBack) return this.untilSoon(isSettled);
    const settling = this.until(isSettled);
    if (this.unconfirmed === 0) this.wake();
    return settling;
  }

  /** As `until`, for what may be true after this turn without any event. */
  private untilSoon(isReady: () => boolean): Promise<void> {
    nextTask().then(() => this.wake());
    return this.until(isReady);
  }

  /** Waits for `isReady` or a failure. It also polls, since a stream with `emitClose: false` dies without an event. */
  private until(isReady: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout;
      const wake = (): void => this.wake();
      const poll = (delay: number): void => {
        timer = setTimeout(() => {
          poll(Math.min(2 * delay, LONGEST_POLL_MILLISECONDS));
          wake();
        }, delay);
        if (delay < LONGEST_POLL_MILLISECONDS) return;
        // A target that is stuck for good must not keep the process alive.
        timer.unref?.();
        if (stalled.size === 0) nodeProcess()?.on('beforeExit', wakeStalled);
        stalled.add(wake);
      };
      const check = (): void => {
        if (!this.hasFailed && !isReady()) return;
        clearTimeout(timer);
        if (stalled.delete(wake) && stalled.size === 0) nodeProcess()?.off('beforeExit', wakeStalled);
        this.waiters.delete(check);
        resolve();
      };
      this.waiters.add(check);
      poll(SHORTEST_POLL_MILLISECONDS);
    });
  }

  private wake(): void {
    const { destroyed, errored } = this.stream;
    const isGone = errored || (destroyed && !this.isComplete);
    // A stream without `errored` gives its reason only in an event, which may be still to come.
    if (isGone && !this.hasFailed) nextTask().then(() => this.fail());
    else for (const check of this.waiters) check();
  }

  private fail(error: unknown = this.stream.errored): void {
    this.hasFailed = true;
    this.onFailure(error ?? closedEarly());
    this.wake();
  }

  private release(): void {
    for (const [event, listener] of Object.entries(this.listeners)) this.stream.removeListener(event, listener);
  }
}

/**
 * As `stream.write`, for standard output or error. Where that is a file, Node takes a short write for a whole one,
 * so a full disk would go unseen. The end of the chunk therefore gets a write of its own, which then fails.
 */
export function writeStandard(stream: NodeWritable & OptionalMembers, chunk: Chunk, callback: WriteCallback): boolean {
  const { fd } = stream;
  const isFile = fd !== undefined && nodeProcess()?.getBuiltinModule?.('fs').fstatSync(fd).isFile();
  if (!isFile) return stream.write(chunk, callback);
  const endsInPair = typeof chunk === 'string' && (chunk.codePointAt(chunk.length - 2) ?? 0) > 0xffff;
  const cut = endsInPair ? -2 : -1;
  stream.write(typeof chunk === 'string' ? chunk.slice(0, cut) : chunk.subarray(0, cut), () => {});
  return stream.write(chunk.slice(cut), callback);
}
