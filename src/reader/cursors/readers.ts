import type { EventType, XMLCursor } from '../../contracts/xml-reader.js';
import type { XMLTreeElement } from '../../elements/xml-element.js';

/** A pull reader over a document in memory. Iterating it calls `next`. */
export interface XMLReader extends XMLCursor, Iterable<EventType> {
  /** Whether the last `endDocument` is still to come. */
  hasNext(): boolean;
  /** Moves to the next event. After an error, throws that error again. */
  next(): EventType;
  /** Moves to the next start or end tag. Text on the way that is not blank is `invalid-content`. */
  nextTag(): 'startElement' | 'endElement';
  /** From a start tag, moves to its end and returns the text between. A child element is `invalid-content`. */
  getElementText(): string;
  /** From a start tag, moves to its end. What is skipped is still checked. */
  skipElement(): void;
  /** From a start tag, moves to its end and returns the element as a tree. */
  readElement(): XMLTreeElement;
}

/**
 * A pull reader over a stream. The fast loop is `while (await reader.fill()) while (reader.hasBuffered())
 * reader.next()`; `for await` works too. Moving while another move is pending is `invalid-state`.
 */
export interface XMLStreamReader extends XMLCursor, AsyncIterable<EventType> {
  /** Reads until an event is buffered, without moving. False once the last `endDocument` has been returned. */
  fill(): Promise<boolean>;
  /** Whether `next` can be called. */
  hasBuffered(): boolean;
  /** Moves to the next event, which must be buffered. After an error, throws that error again. */
  next(): EventType;
  /** Moves to the next start or end tag. Text on the way that is not blank is `invalid-content`. */
  nextTag(): Promise<'startElement' | 'endElement'>;
  /** From a start tag, moves to its end and returns the text between. A child element is `invalid-content`. */
  getElementText(): Promise<string>;
  /** From a start tag, moves to its end. What is skipped is still checked. */
  skipElement(): Promise<void>;
  /** From a start tag, moves to its end and returns the element as a tree. */
  readElement(): Promise<XMLTreeElement>;
  /** Releases the source, as the end of input, an error and leaving `for await` do by themselves. */
  close(): Promise<void>;
}
