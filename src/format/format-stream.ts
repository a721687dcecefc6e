import { traitsOf } from '../contracts/methods.js';
import { verbatimLabelOf } from '../encoding/verbatim.js';
import { READER_OPTIONS, type ReaderOptions } from '../options/reader-options.js';
import type { WriterOptions } from '../options/writer-options.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { Producer } from '../writer/stream-writer.js';
import { findConventions } from './conventions.js';
import { atReader, Formatter, settingsFor } from './formatter.js';
import type { FormatSettings } from './layout.js';

/** Runs `produce` on a writer with these options, as `writeXML` and `writeXMLFile` do. */
export type RunProducer = (produce: Producer, options: WriterOptions) => Promise<void>;

/** Streams one document, for the command. Every `XMLError` that it throws has a line and column. */
export async function formatStream(
  input: AsyncGenerator<Uint8Array>,
  options: ReaderOptions,
  layout: FormatSettings,
  run: RunProducer,
): Promise<void> {
  const [conventions, chunks, head] = await findConventions(input);
  const given = settingsFor(READER_OPTIONS.resolve(options), layout);
  const keepsBytes = traitsOf(layout.method).hasXMLProlog && given.encoding === undefined && !given.recover;
  const verbatimEncoding = keepsBytes ? verbatimLabelOf(head, layout.encoding) : undefined;
  const settings = verbatimEncoding ? { ...given, encoding: verbatimEncoding, verbatimEncoding } : given;
  const reader = new StreamReader(chunks, settings);
  await reader.fill();
  reader.next();
  try {
    const formatter = new Formatter(reader, settings, conventions, layout);
    await run(async (writer) => void (await formatter.write(writer)), formatter.options);
  } catch (error) {
    throw atReader(error, reader, 'Add --encoding UTF-8 to convert the file.');
  }
}
