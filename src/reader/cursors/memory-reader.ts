import type { Step } from '../../contracts/internal-cursor.js';
import type { EventType } from '../../contracts/xml-reader.js';
import { buildTree } from '../../elements/tree-context.js';
import type { XMLTreeElement } from '../../elements/xml-element.js';
import { quote, XMLError } from '../../errors/errors.js';
import { type ReaderOptions, type ReaderSettings, readerSettings } from '../../options/reader-options.js';
import { asChunk } from '../input/chunks.js';
import { Cursor } from './cursor.js';
import { collectText, type TreeMove, toElementEnd, toNextTag, withoutTrees } from './moves.js';
import type { XMLReader } from './readers.js';

/** The reader of a document in memory. It prepares the input a slice at a time, as the stream reader does. */
export class MemoryReader extends Cursor implements XMLReader {
  constructor(
    input: string | Uint8Array,
    settings: ReaderSettings,
    private readonly treeMove: TreeMove = withoutTrees,
  ) {
    super(settings);
    this.tokenizer.source.give(input, true);
  }

  /** How many characters entities and attribute defaults have added so far. */
  get expansion(): number {
    return this.tokenizer.entities.spent;
  }

  hasNext(): boolean {
    return !this.tokenizer.isFinished || this.failure !== undefined;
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

  drive(start: () => Step<true> | undefined): undefined {
    const step = start();
    if (step) this.move(step);
  }

  /** Moves on until `step` has a result. */
  move<Result>(step: Step<Result>): Result {
    for (;;) {
      const result = step(this.next());
      if (result !== undefined) return result;
    }
  }

  // Not a generator, which would cost more than many an event does.
  [Symbol.iterator](): Iterator<EventType> {
    return {
      next: () => {
        const done = !this.hasNext();
        return { done, value: done ? undefined : this.next() } as IteratorResult<EventType>;
      },
    };
  }

  private prepare(): void {
    const { source } = this.tokenizer;
    try {
      while (!this.events.isReady) source.step();
    } catch (error) {
      throw this.fail(error);
    }
  }
}

/** A pull reader over a document in memory. Bytes are decoded as their mark or declaration says. */
export function createReader(input: string | Uint8Array, options?: ReaderOptions): XMLReader {
  return openReader(input, readerSettings(options), 'createReader', buildTree);
}

/** A reader of `input`, which is checked. `caller` is the function that the user called. */
export function openReader(
  input: string | Uint8Array,
  settings: ReaderSettings,
  caller: string,
  treeMove?: TreeMove,
): MemoryReader {
  const chunk = asChunk(input);
  if (chunk !== undefined) return new MemoryReader(chunk, settings, treeMove);
  const advice = `Give a string or bytes${caller === 'createReader' ? '; for a stream, use createStreamReader' : ''}.`;
  throw new XMLError('invalid-value', `${caller} cannot read ${quote(input)}`, advice);
}

/** A reader of content whose prefixes may be bound elsewhere. Their namespace is `''`. */
export function createUnboundReader(fragment: string): MemoryReader {
  return new MemoryReader(fragment, {
    ...readerSettings({ fragment: true }),
    allowsUnbound: true,
    advisesRecover: false,
  });
}
