import type { Move } from '../../contracts/internal-cursor.js';
import type { EventType } from '../../contracts/xml-reader.js';
import type { XMLTreeElement } from '../../elements/xml-element.js';
import { quote, XMLError } from '../../errors/errors.js';
import { type ReaderSettings, readerSettings } from '../../options/reader-options.js';
import { asChunk } from '../input/chunks.js';
import type { SourceText } from '../input/source-text.js';
import { eventsOf } from '../recovery/recovery.js';
import type { CurrentEvent, EventSource } from '../tokenizer/current-event.js';
import { Tokenizer } from '../tokenizer/tokenizer.js';
import { Cursor } from './cursor.js';
import { collectText, type TreeMove, toElementEnd, toNextTag, withoutTrees } from './moves.js';
import type { XMLReader } from './readers.js';

/** The reader of a document in memory. It prepares text a slice at a time, as the stream reader does. */
export class MemoryReader extends Cursor implements XMLReader {
  /** A node has no `sourceText`, and its events are always ready. */
  constructor(
    current: CurrentEvent,
    events: EventSource,
    private readonly sourceText: SourceText | undefined,
    private readonly treeMove: TreeMove = withoutTrees,
  ) {
    super(current, events);
  }

  /** How many characters entities and attribute defaults have added so far. */
  get expansion(): number {
    return this.current.entities?.spent ?? 0;
  }

  hasNext(): boolean {
    return !this.current.isFinished || this.failure !== undefined;
  }

  next(): EventType {
    if (!this.events.isReady) this.prepare();
    return this.advance();
  }

  nextBuffered(): EventType | undefined {
    return this.hasNext() ? this.next() : undefined;
  }

  nextTag(): 'startElement' | 'endElement' {
    return this.move(toNextTag(this));
  }

  getElementText(): string {
    return this.move(collectText(this));
  }

  skipElement(): void {
    this.move(toElementEnd(this));
  }

  readElement(): XMLTreeElement {
    return this.move(this.treeMove(this));
  }

  drive(start: () => Move<true> | undefined): undefined {
    const move = start();
    if (move) this.move(move);
  }

  /** Moves on until `move` has a result. */
  move<Result>(move: Move<Result>): Result {
    for (;;) {
      const result = move(this.next());
      if (result !== undefined) return result;
    }
  }

  // Not a generator, which would cost 22% on the benchmark's `documents`, `records` with `for…of`.
  [Symbol.iterator](): Iterator<EventType> {
    return {
      next: () => {
        const done = !this.hasNext();
        return { done, value: done ? undefined : this.next() } as IteratorResult<EventType>;
      },
    };
  }

  private prepare(): void {
    try {
      while (!this.events.isReady) (this.sourceText as SourceText).prepareSlice();
    } catch (error) {
      throw this.fail(error);
    }
  }
}

/** A reader of a string or bytes, for a caller that takes no node. `caller` is the function that the user called. */
export function openReader(
  input: string | Uint8Array,
  settings: ReaderSettings,
  caller: string,
  treeMove?: TreeMove,
): MemoryReader {
  const chunk = asChunk(input);
  if (chunk === undefined) {
    throw new XMLError('invalid-value', `${caller} cannot read ${quote(input)}`, 'Give a string or bytes.');
  }
  const tokenizer = new Tokenizer(settings);
  tokenizer.source.give(chunk, true);
  return new MemoryReader(tokenizer, eventsOf(tokenizer), tokenizer.source, treeMove);
}

/** A reader of content whose prefixes may be bound elsewhere. Their namespace is `''`. */
export function createUnboundReader(fragment: string): MemoryReader {
  const settings = { ...readerSettings({ fragment: true }), allowsUnbound: true, advisesRecover: false };
  return openReader(fragment, settings, 'xml');
}
