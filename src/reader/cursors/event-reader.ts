import type { XMLEvent } from '../../contracts/xml-reader.js';
import { type ReaderOptions, readerSettings } from '../../options/reader-options.js';
import { openReader } from './memory-reader.js';

/** StAX's event API: a reader whose events are objects that can be kept. Iterating it calls `nextEvent`. */
export interface XMLEventReader extends Iterable<XMLEvent> {
  /** Whether there is another event. */
  hasNext(): boolean;
  /** Takes the next event. After the last it is `invalid-state`, and after an error it throws that error again. */
  nextEvent(): XMLEvent;
  /** The next event without taking it, or `null` if there is none. */
  peek(): XMLEvent | null;
}

/** A reader of event objects, over a document in memory. Of a stream reader, call `toEvent`. */
export function createEventReader(input: string | Uint8Array, options?: ReaderOptions): XMLEventReader {
  const reader = openReader(input, readerSettings(options), 'createEventReader');
  let peeked: XMLEvent | undefined;
  const hasNext = (): boolean => peeked !== undefined || reader.hasNext();
  const nextEvent = (): XMLEvent => {
    if (peeked === undefined) reader.next();
    const event = peeked ?? reader.toEvent();
    peeked = undefined;
    return event;
  };
  return {
    hasNext,
    nextEvent,
    peek() {
      if (hasNext()) peeked = nextEvent();
      return peeked ?? null;
    },
    *[Symbol.iterator]() {
      while (hasNext()) yield nextEvent();
    },
  };
}
