import type { StreamWriter } from '../contracts/xml-stream-writer.js';
import { quote } from '../errors/errors.js';
import { HeldSize } from '../methods/held-size.js';
import { Pipeline } from '../methods/pipeline.js';
import { flag, invalidOption, type OptionSet } from '../options/option-set.js';
import type { Settings, WriterOptions } from '../options/writer-options.js';
import { checkCombination, WRITER_OPTIONS } from '../options/writer-settings.js';
import { Output } from '../output/output.js';
import { Pump, type PumpSettings } from '../output/pump.js';
import { closedEarly, type OpenSink } from '../output/sink.js';
import { sinkFor, type Target } from '../output/targets.js';
import { nextTask } from '../output/turns.js';
import type { XMLVersion } from '../syntax/characters.js';
import { Writer } from './writer.js';

/** The options of a writer to a target. */
export interface StreamWriterOptions extends WriterOptions {
  /** With `'string'`, the target gets the characters before they are encoded. Default `'bytes'`. */
  chunks?: 'bytes' | 'string' | undefined;
  /** Whether `close()` ends the target. Default `true`; standard output is never ended. */
  end?: boolean | undefined;
  /** How much may wait for the target before a write call throws `limit-exceeded`. Default 256 MiB. */
  maxBufferedBytes?: number | undefined;
  /** Says that a target function is done with each chunk once its call has settled, so that its memory can be reused. */
  reuseChunks?: boolean | undefined;
}

/** The options of the functions that manage a writer's lifetime. */
export interface WriteXMLOptions extends StreamWriterOptions {
  /** Aborts the writer and its target. */
  signal?: AbortSignal | undefined;
}

/** Writes a document. The writer is closed when it returns, and aborted if it throws. */
export type Producer = (writer: StreamWriter) => unknown;

type StreamSettings = Settings & PumpSettings;
type ManagedSettings = StreamSettings & { readonly signal?: AbortSignal };

const STREAM_OPTIONS: OptionSet<StreamSettings> = WRITER_OPTIONS.with<PumpSettings>({
  chunks: ['bytes', (value) => value === 'bytes' || value === 'string', "'bytes' or 'string'"],
  end: flag(true),
  maxBufferedBytes: [2 ** 28, (value) => typeof value === 'number' && value > 0, 'a number above 0'],
  reuseChunks: flag(false),
});
const MANAGED_OPTIONS: OptionSet<ManagedSettings> = STREAM_OPTIONS.with<{ signal?: AbortSignal }>({
  signal: [
    undefined,
    (value) => typeof (value as AbortSignal | null)?.addEventListener === 'function',
    'an AbortSignal',
  ],
});

/** A writer to a target that takes strings. */
export function createStreamWriter(
  target: Target<string>,
  options: StreamWriterOptions & { chunks: 'string' },
): StreamWriter;
/** A writer to a Node `Writable`, a web `WritableStream` or a function. End it with `close()` or `abort()`. */
export function createStreamWriter(target: Target, options?: StreamWriterOptions): StreamWriter;
export function createStreamWriter(target: unknown, options?: StreamWriterOptions): StreamWriter {
  return openWriter(sinkFor(target), STREAM_OPTIONS.resolve(options));
}

/** Writes a document to a target that takes strings. */
export function writeXML(
  target: Target<string>,
  produce: Producer,
  options: WriteXMLOptions & { chunks: 'string' },
): Promise<void>;
/** Writes a document to a target and closes it. A throw from `produce`, or the `signal`, aborts the target. */
export function writeXML(target: Target, produce: Producer, options?: WriteXMLOptions): Promise<void>;
export async function writeXML(target: unknown, produce: Producer, options?: WriteXMLOptions): Promise<void> {
  const settings = MANAGED_OPTIONS.resolve(options);
  requireProducer(produce);
  await manage(openWriter(sinkFor(target), settings), produce, settings.signal);
}

/**
 * A document as a stream of bytes, such as the body of a `Response`. A throw from `produce` errors the stream, and
 * cancelling it makes `drain()` reject.
 */
export function createXMLStream(
  produce: Producer,
  options?: Omit<WriteXMLOptions, 'chunks' | 'end' | 'reuseChunks'>,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const settings = MANAGED_OPTIONS.resolve(options);
  if (settings.chunks !== 'bytes') throw invalidOption('This stream has only bytes', 'Leave out chunks.');
  requireProducer(produce);
  let controller: ReadableStreamDefaultController;
  let onPull: (() => void) | undefined;
  let onCancel: (reason: unknown) => void;
  const writer = openWriter((fail) => {
    onCancel = fail;
    return {
      write(chunk) {
        controller.enqueue(chunk);
        if ((controller.desiredSize ?? 0) > 0) return undefined;
        return new Promise<void>((resolve) => {
          onPull = resolve;
        });
      },
      close: async () => controller.close(),
      abort: async (reason) => controller.error(reason),
    };
  }, settings);
  return new ReadableStream({
    start(given) {
      controller = given;
      // Whatever goes wrong has reached the stream, through the abort.
      manage(writer, produce, settings.signal).catch(() => {});
    },
    pull: () => onPull?.(),
    cancel: (reason) => onCancel(reason ?? closedEarly()),
  });
}

function requireProducer(produce: unknown): void {
  if (typeof produce === 'function') return;
  throw invalidOption(`The producer cannot be ${quote(produce)}`, 'Give a function of the writer.');
}

async function manage(writer: StreamWriter, produce: Producer, signal: AbortSignal | undefined): Promise<void> {
  let onAbort = (): void => {};
  // The producer may be waiting for something else than the writer, so the signal does not wait for it.
  const aborted = new Promise<never>((_, reject) => {
    onAbort = () => {
      writer.abort(signal?.reason);
      reject(signal?.reason);
    };
  });
  const writeAll = async (): Promise<void> => {
    if (signal?.aborted) throw signal.reason;
    await produce(writer);
    await writer.close();
  };
  signal?.addEventListener('abort', onAbort);
  try {
    await Promise.race([aborted, writeAll()]);
  } catch (error) {
    // A web stream that is starting or closing aborts only afterwards, which the signal does not wait for either.
    await Promise.race([writer.abort(error), aborted.catch(nextTask)]);
    throw error;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

function openWriter(open: OpenSink, settings: StreamSettings): StreamWriter {
  checkCombination(settings);
  const pump = new Pump(settings);
  const writer = new TargetWriter(settings, new Output(settings, pump), pump);
  // Last, so that a wrong option leaves the target untouched.
  pump.connect(open);
  return writer;
}

class TargetWriter extends Writer implements StreamWriter {
  private heldSize: HeldSize | undefined = undefined;

  constructor(
    settings: Settings,
    private readonly output: Output,
    private readonly pump: Pump,
  ) {
    super(settings, new Pipeline(settings, output));
  }

  get needsDrain(): boolean {
    return this.pump.needsDrain;
  }

  get bytesWritten(): number {
    this.finalizeBuffer();
    const written = this.pump.bytesReceived + this.output.bufferedSize;
    const { held } = this.pipeline;
    if (!held) return written;
    this.heldSize ??= new HeldSize(this.settings, this.output.encoding, this.getProperty('version') as XMLVersion);
    return written + this.heldSize.of(held);
  }

  drain(): Promise<void> {
    return this.pump.drain();
  }
}
