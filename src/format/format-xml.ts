import { writableCharset } from '../encoding/charsets.js';
import { flag, invalidOption, type OptionRule } from '../options/option-set.js';
import { READER_OPTIONS, type ReaderOptions } from '../options/reader-options.js';
import { openReader } from '../reader/cursors/memory-reader.js';
import { asChunk } from '../reader/input/chunks.js';
import { createStringWriter } from '../writer/string-writer.js';
import { conventionsOf } from './conventions.js';
import { atReader, Formatter, settingsFor } from './formatter.js';
import { type LayoutOptions, resolveLayout } from './layout.js';

/** The options of `formatXML`: those of the layout, and the reader's. */
export interface FormatOptions extends LayoutOptions, ReaderOptions {}

/** The writer checks these. */
const LEFT_TO_WRITER: OptionRule = [undefined, () => true, ''];

const FORMAT_OPTIONS = READER_OPTIONS.with<LayoutOptions & Pick<ReaderOptions, 'expandEntities'>>({
  indent: LEFT_TO_WRITER,
  lineWidth: LEFT_TO_WRITER,
  omitComments: flag(false),
  expandEntities: flag(false),
  keepStyle: flag(false),
  minify: flag(false),
  blankText: ['text', (value) => value === 'text' || value === 'layout', "'text' or 'layout'"],
});

/** Lays a document out without changing its text, as the command `format` does. From bytes, it is made UTF-8. */
export function formatXML(input: string | Uint8Array, options?: FormatOptions): string {
  const resolved = FORMAT_OPTIONS.resolve(options);
  const { indent, lineWidth, omitComments, keepStyle, minify, blankText, expandEntities } = resolved;
  const given = {
    method: 'xml',
    encoding: undefined,
    indent,
    lineWidth,
    omitComments,
    keepStyle,
    minify,
    blankText,
  } as const;
  const layout = resolveLayout(given, false, (option) => option);
  if (keepStyle && expandEntities)
    throw invalidOption('keepStyle and expandEntities exclude each other', 'Leave one out.');
  const settings = settingsFor(resolved, layout, expandEntities);
  const reader = openReader(input, settings, 'formatXML');
  const chunk = asChunk(input) as string | Uint8Array;
  const conventions = conventionsOf(chunk);
  let output = '';
  while (reader.nextBuffered() !== undefined) {
    // A string may be saved in the encoding that it declares, so it keeps references for what that lacks.
    const keepsEncoding = typeof chunk === 'string' && writableCharset(reader.encoding) !== undefined;
    const formatter = new Formatter(reader, settings, conventions, {
      ...layout,
      encoding: keepsEncoding ? undefined : 'UTF-8',
    });
    const writer = createStringWriter(formatter.options);
    try {
      formatter.write(writer);
      if (output === '' && formatter.options.byteOrderMark) output = '\ufeff';
      output += writer.toString();
    } catch (error) {
      throw atReader(error, reader, 'Give the bytes of the file, or correct the encoding in its declaration.');
    }
  }
  return output;
}
