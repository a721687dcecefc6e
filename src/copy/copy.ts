import type { Move } from '../contracts/internal-cursor.js';
import type { XMLCursor } from '../contracts/xml-reader.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { buildTree } from '../elements/tree-context.js';
import { quote, XMLError } from '../errors/errors.js';
import { type ReaderOptions, readerSettings } from '../options/reader-options.js';
import { type BackPressure, Cursor } from '../reader/cursors/cursor.js';
import type { XMLReader, XMLStreamReader } from '../reader/cursors/readers.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { XMLSource } from '../reader/input/chunks.js';
import { EventCopier } from './event-copier.js';

/** The options of `pipeXML`: those of its reader, and one more. */
export interface PipeOptions<Target extends XMLStreamWriter = XMLStreamWriter> extends ReaderOptions {
  /** Is called for each event in place of `copyEvent`. It may move the reader on, and must then return the promise. */
  transform?: ((reader: XMLStreamReader, writer: Target) => unknown) | undefined;
}

/** The copiers of one reader. Most have one writer, but a file that is split has a writer for each part. */
interface CopyState {
  last: EventCopier;
  earlier: WeakMap<XMLStreamWriter, EventCopier> | undefined;
}

/**
 * Writes the current event, keeping prefixes, the order of attributes, and `<a></a>` against `<a/>`. Inside an open
 * element or a fragment, it leaves out the declaration, the DOCTYPE and the space around the root. An end tag that
 * would end the wrong element is `invalid-state`.
 */
export function copyEvent(reader: XMLCursor, writer: XMLStreamWriter): void {
  copierOf(reader, writer).copy(reader.eventType);
}

/** From a start tag, writes the whole element with the namespace bindings in scope, and moves to its end. */
export function copyElement(reader: XMLReader, writer: XMLStreamWriter): void;
/** From a start tag, writes the whole element with the namespace bindings in scope, as fast as the writer drains. */
export function copyElement(reader: XMLStreamReader, writer: XMLStreamWriter): Promise<void>;
export function copyElement(reader: XMLCursor, writer: XMLStreamWriter): unknown {
  const copier = copierOf(reader, writer);
  const cursor = reader as Cursor;
  const start = (): Move<true> => {
    cursor.requireStartTag('copyElement');
    const { depth } = cursor;
    copier.copyStartTag(true);
    const copy = copier.copyEvery(cursor);
    return (type) => {
      copy(type);
      return (type === 'endElement' && cursor.depth === depth) || undefined;
    };
  };
  return cursor.drive(start, writer as BackPressure);
}

/** Writes every event after the current one. */
export function copyAll(reader: XMLReader, writer: XMLStreamWriter): void;
/** Writes every event after the current one, as fast as the writer drains. */
export function copyAll(reader: XMLStreamReader, writer: XMLStreamWriter): Promise<void>;
export function copyAll(reader: XMLCursor, writer: XMLStreamWriter): unknown {
  const copier = copierOf(reader, writer);
  const cursor = reader as Cursor;
  const copy = copier.copyEvery(cursor);
  const move: Move<true> = (type) => {
    copy(type);
    return cursor.isFinished || undefined;
  };
  return cursor.drive(() => (cursor.isFinished ? undefined : move), writer as BackPressure);
}

/**
 * Copies a document from a stream to a writer, reading no faster than the writer's target takes it. It releases the
 * source however it ends, and leaves the writer open.
 */
export async function pipeXML<Target extends XMLStreamWriter>(
  source: XMLSource,
  writer: Target,
  options: PipeOptions<Target> = {},
): Promise<void> {
  const { transform, ...readerOptions } = options ?? {};
  if (typeof options === 'function' || (transform !== undefined && typeof transform !== 'function')) {
    const problem = `pipeXML cannot take ${quote(transform ?? options)} there`;
    throw new XMLError('invalid-option', problem, 'Give { transform: (reader, writer) => … }.');
  }
  const reader = new StreamReader(source, readerSettings(readerOptions), buildTree);
  try {
    const copy = copierOf(reader, writer).copyEvery(reader);
    const pressure = writer as BackPressure;
    while (await reader.fill()) {
      while (reader.hasBuffered()) {
        const type = reader.next();
        const result = transform ? transform(reader, writer) : copy(type);
        if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') await result;
        if (pressure.needsDrain) await pressure.drain?.();
      }
    }
  } finally {
    await reader.close();
  }
}

function copierOf(reader: XMLCursor, writer: XMLStreamWriter): EventCopier {
  if (!(reader instanceof Cursor) || typeof writer?.writeStartElement !== 'function') {
    const advice = 'Give a reader from createReader or createStreamReader, and then a writer.';
    throw new XMLError('invalid-value', `Cannot copy from ${quote(reader)} to ${quote(writer)}`, advice);
  }
  const state = reader.copyState as CopyState | undefined;
  if (state?.last.writer === writer) return state.last;
  const last =
    state?.earlier?.get(writer) ?? new EventCopier(reader, writer, reader.serialAt(1) === 0 ? writer.depth : 0);
  const earlier = state && (state.earlier ?? new WeakMap()).set(state.last.writer, state.last);
  reader.copyState = { last, earlier } satisfies CopyState;
  return last;
}
