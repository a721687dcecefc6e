import type { Move } from '../../contracts/internal-cursor.js';
import type { EventType } from '../../contracts/xml-reader.js';
import { buildTree } from '../../elements/tree-context.js';
import type { XMLTreeElement } from '../../elements/xml-element.js';
import { quote, XMLError } from '../../errors/errors.js';
import { type ReaderOptions, type ReaderSettings, readerSettings } from '../../options/reader-options.js';
import { asChunk, type Chunks, openChunks, type XMLSource } from '../input/chunks.js';
import type { SourceText } from '../input/source-text.js';
import { eventsOf } from '../recovery/recovery.js';
import { Tokenizer } from '../tokenizer/tokenizer.js';
import { type BackPressure, Cursor } from './cursor.js';
import { collectText, type TreeMove, toElementEnd, toNextTag, withoutTrees } from './moves.js';
import type { XMLStreamReader } from './readers.js';

/** The reader of a stream. It pulls a chunk only when it has no event left. */
export class StreamReader extends Cursor implements XMLStreamReader {
  private readonly sourceText: SourceText;
  /** The source, until it has ended or been released. */
  private chunks: Chunks | undefined;
  private released: Promise<void> | undefined = undefined;
  /** Whether a promise of this reader has yet to settle. */
  private isPending = false;

  constructor(
    source: XMLSource,
    settings: ReaderSettings,
    private readonly treeMove: TreeMove = withoutTrees,
  ) {
    const tokenizer = new Tokenizer(settings);
    super(tokenizer, eventsOf(tokenizer));
    this.sourceText = tokenizer.source;
    this.chunks = openChunks(source);
  }

  hasBuffered(): boolean {
    return !this.current.isFinished && this.events.isReady;
  }

  async fill(): Promise<boolean> {
    if (this.current.isFinished && !this.failure) return false;
    this.requireIdle();
    this.isPending = true;
    try {
      await this.pull();
      return true;
    } finally {
      this.isPending = false;
    }
  }

  next(): EventType {
    this.requireIdle();
    if (!this.events.isReady && this.failure === undefined) {
      throw new XMLError('invalid-state', 'No event is buffered', 'Await fill() whenever hasBuffered() is false.');
    }
    return this.advance();
  }

  nextBuffered(): EventType | undefined {
    return this.hasBuffered() ? this.advance() : undefined;
  }

  nextTag(): Promise<'startElement' | 'endElement'> {
    return this.move(toNextTag);
  }

  getElementText(): Promise<string> {
    return this.move(collectText);
  }

  skipElement(): Promise<void> {
    return this.move(toElementEnd).then(() => {});
  }

  readElement(): Promise<XMLTreeElement> {
    return this.move(this.treeMove);
  }

  async drive(start: () => Move<true> | undefined, pressure: BackPressure): Promise<void> {
    this.requireIdle();
    const move = start();
    if (move) await this.move(() => move, pressure);
  }

  /** Moves on until the move that `start` makes has a result. */
  async move<Result>(start: (cursor: Cursor) => Move<Result>, pressure?: BackPressure): Promise<Result> {
    this.requireIdle();
    const move = start(this);
    this.isPending = true;
    try {
      for (;;) {
        if (!this.events.isReady) await this.pull();
        const result = move(this.advance());
        // Waits even where all was buffered, so that a move without `await` fails however the chunks fall.
        if (result !== undefined) return await result;
        if (pressure?.needsDrain) await pressure.drain?.();
      }
    } finally {
      this.isPending = false;
    }
  }

  async close(): Promise<void> {
    if (this.current.isFinished) return;
    this.fail(new XMLError('invalid-state', 'The reader is closed', 'Leaving a "for await" loop closes it too.'));
    await this.released;
  }

  // Not a generator, which takes several turns for each event.
  [Symbol.asyncIterator](): AsyncIterator<EventType> {
    const end = { done: true, value: undefined } as const;
    return {
      next: async () => (this.hasBuffered() || (await this.fill()) ? { done: false, value: this.next() } : end),
      return: () => this.close().then(() => end),
    };
  }

  protected override fail(error: unknown): unknown {
    const { chunks } = this;
    this.chunks = undefined;
    if (chunks) {
      // A source that fails as it is released has nothing to add to the reason for releasing it.
      const released = (async () => void (await chunks.release()))().catch(() => {});
      // An iterator returns only after a read that is under way, which may never end.
      if (!this.isPending) this.released = released;
    }
    return super.fail(error);
  }

  private requireIdle(): void {
    if (this.isPending) {
      const advice = 'Await each promise of the reader before the next call; in a transform, return it.';
      throw new XMLError('invalid-state', 'The reader is still moving', advice);
    }
  }

  private async pull(): Promise<void> {
    const source = this.sourceText;
    while (!this.failure && !this.events.isReady) {
      const result = source.isHungry ? await this.read() : undefined;
      try {
        if (!result) source.prepareSlice();
        else if (result.done) source.end();
        else source.give(checkChunk(result.value));
      } catch (error) {
        this.fail(error);
      }
    }
    if (this.failure) throw this.failure.error;
  }

  private async read(): Promise<{ done?: boolean | undefined; value?: unknown }> {
    try {
      const result = await (this.chunks as Chunks).next();
      if (result.done) this.chunks = undefined;
      return result;
    } catch (error) {
      this.failure ??= { error };
      throw this.fail(error);
    }
  }
}

function checkChunk(value: unknown): string | Uint8Array {
  const chunk = asChunk(value);
  if (chunk !== undefined) return chunk;
  throw new XMLError('invalid-value', `The source gave ${quote(value)}`, 'Each chunk must be bytes or a string.');
}

/** A pull reader over a stream, in memory that does not grow with the document. */
export function createStreamReader(source: XMLSource, options?: ReaderOptions): XMLStreamReader {
  return new StreamReader(source, readerSettings(options), buildTree);
}
