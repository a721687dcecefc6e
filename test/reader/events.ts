import { expect } from 'vitest';
import { createReader, createStreamReader, type ReaderOptions, type XMLCursor, XMLError } from 'xmlwright';

type Input = string | Uint8Array;
type Describe = (reader: XMLCursor) => string;

/** An event on one line, such as `<a b=1`, `/a` or `characters text`. */
export function describeEvent({ eventType: type, name, text, attributes }: XMLCursor): string {
  if (type === 'startElement') return `<${name}${attributes.map((a) => ` ${a.name}=${a.value}`).join('')}`;
  if (type === 'endElement') return `/${name}`;
  if (type === 'processingInstruction') return `?${name} ${text}`;
  if (type === 'entityReference') return `&${name}`;
  return type === 'characters' || type === 'cdata' || type === 'comment' ? `${type} ${text}` : `${type}`;
}

/** The events up to the end or to the error. */
export interface Outcome {
  readonly events: string[];
  readonly error?: XMLError;
}

function failed(events: string[], error: unknown): Outcome {
  if (!(error instanceof XMLError)) throw error;
  return { events, error };
}

/** Reads `input` from memory. */
export function readWhole(input: Input, options?: ReaderOptions, describe: Describe = describeEvent): Outcome {
  const events: string[] = [];
  try {
    const reader = createReader(input, options);
    for (const _ of reader) events.push(describe(reader));
    return { events };
  } catch (error) {
    return failed(events, error);
  }
}

/** Reads `chunks` as a stream. */
export async function readChunks(
  chunks: Iterable<Input>,
  options?: ReaderOptions,
  describe: Describe = describeEvent,
): Promise<Outcome> {
  const events: string[] = [];
  try {
    const reader = createStreamReader(chunks, options);
    while (await reader.fill()) {
      while (reader.hasBuffered()) {
        reader.next();
        events.push(describe(reader));
      }
    }
    return { events };
  } catch (error) {
    return failed(events, error);
  }
}

/** `input` in chunks of `size`. */
export function* chunksOf(input: Input, size: number): Generator<Input> {
  for (let at = 0; at < input.length; at += size) yield input.slice(at, at + size);
}

/** What must not depend on the chunks. */
export function comparable({ events, error }: Outcome): unknown {
  return { events, code: error?.code, message: error?.message };
}

/** Reads `input` whole, a unit at a time, and cut in two at each position. All must agree. */
export async function readEveryWay(input: Input, options?: ReaderOptions, describe?: Describe): Promise<Outcome> {
  const whole = readWhole(input, options, describe);
  const ways = [[...chunksOf(input, 1)]];
  for (let at = 0; at <= input.length; at++) ways.push([input.slice(0, at), input.slice(at)]);
  for (const chunks of ways) {
    const place = `first cut at ${chunks[0]?.length}`;
    expect(comparable(await readChunks(chunks, options, describe)), place).toEqual(comparable(whole));
  }
  return whole;
}

/** All events of a well-formed document, however it is cut. */
export async function events(input: Input, options?: ReaderOptions, describe?: Describe): Promise<string[]> {
  const outcome = await readEveryWay(input, options, describe);
  if (outcome.error) throw outcome.error;
  return outcome.events;
}

/** As `events`, without those that frame the content. */
export async function content(input: Input, options?: ReaderOptions): Promise<string[]> {
  return (await events(input, options)).filter((event) => !/^(startDocument|endDocument|doctype|space)$/.test(event));
}

/** The error for a document, however it is cut. */
export async function fault(input: Input, options?: ReaderOptions): Promise<XMLError> {
  const { error } = await readEveryWay(input, options);
  if (!error) throw new Error('The document was read without an error');
  return error;
}

/** Matches an error with this code. */
export function withCode(code: XMLError['code']) {
  return expect.objectContaining({ name: 'XMLError', code });
}
