import { METHOD_NAMES, traitsOf } from '../../contracts/methods.js';
import { formatStream, type RunProducer } from '../../format/format-stream.js';
import { type FormatSettings, resolveLayout, writerOptionsOf } from '../../format/layout.js';
import { createStringWriter, type MethodName, writeXML } from '../../index.js';
import { writeXMLFile } from '../../node/index.js';
import { defineCommand, type Flags, type FlagValues } from '../command.js';
import { Comparison } from '../comparison.js';
import { forEachFile, type InputFile } from '../input-files.js';
import { INPUT_FLAGS, RECOVER_FLAG } from '../reading-flags.js';
import { print } from '../standard-streams.js';

const flags = {
  indent: { value: 'N|tab|none', help: 'the indentation of one level (default: 2)' },
  'line-width': { value: 'N', help: 'wrap longer start tags between their attributes' },
  method: {
    value: 'M',
    help: `${METHOD_NAMES.join(', ')} (default: xml)`,
  },
  encoding: { value: 'E', help: "convert to this encoding (default: the file's own)" },
  'omit-comments': { help: 'leave comments out' },
  'keep-style': { help: 'change only indentation: keep blank lines, quotes, references and line breaks in tags' },
  minify: { help: 'take the layout out, and put none in' },
  write: { help: 'replace each file, instead of printing it' },
  check: { help: 'list the files that would change' },
  ...RECOVER_FLAG,
  ...INPUT_FLAGS,
} as const satisfies Flags;

/** `xmlwright format`. */
export const format = defineCommand({
  operands: '[files…]',
  summary: 'lays XML out without changing its text.',
  flags,
  prepare(values, files) {
    const layout = layoutOf(values);
    if (values.write && values.check) throw new Error('--write and --check exclude each other.');
    const { hasXMLProlog, canonical } = traitsOf(layout.method);
    if (values.write && !hasXMLProlog && !canonical) {
      const problem = `--method ${layout.method} may not give XML, so --write would lose the original.`;
      throw new Error(`${problem} Redirect the output.`);
    }
    const output = values.write ? 'replaces' : values.check ? undefined : 'prints';
    return forEachFile({ files, flags, values, output }, async (file) => {
      if (output === 'prints') return formatTo(file, layout, (produce, options) => writeXML(print, produce, options));
      // A file that is in order keeps its time and its hard links. One that is not mostly shows it at once.
      if (!(await wouldChange(file, layout, output === 'replaces'))) return;
      if (values.check) file.list();
      else await formatTo(file, layout, (produce, options) => writeXMLFile(file.path, produce, options));
    });
  },
});

function layoutOf(values: FlagValues<typeof flags>): FormatSettings {
  const { indent, 'line-width': lineWidth } = values;
  const given: FormatSettings = {
    method: (values.method ?? 'xml') as MethodName,
    encoding: values.encoding,
    indent: indent === undefined ? undefined : parseIndent(indent),
    lineWidth: lineWidth === undefined ? undefined : parseCount('--line-width', lineWidth),
    omitComments: values['omit-comments'],
    keepStyle: values['keep-style'],
    minify: values.minify,
  };
  const layout = resolveLayout(
    given,
    indent === 'none',
    (option) => `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
  );
  // The writer is the judge of its options, and should speak before any file is opened.
  createStringWriter(writerOptionsOf(layout));
  return layout;
}

function parseIndent(word: string): FormatSettings['indent'] {
  if (word === 'none') return undefined;
  return word === 'tab' ? '\t' : parseCount('--indent', word, ', tab or none');
}

function parseCount(option: string, word: string, alternatives = ''): number {
  if (!/^\d+$/.test(word)) throw new Error(`${option} takes a whole number${alternatives}, not "${word}".`);
  return Number(word);
}

function formatTo(
  file: InputFile,
  layout: FormatSettings,
  output: RunProducer,
  onInput?: (chunk: Buffer) => void,
): Promise<void> {
  return file.read((chunks) => formatStream(chunks, file.readerOptions, layout, output), onInput);
}

/** Ends a comparison whose answer is known. */
class Diverged extends Error {}

/** With `stopsEarly`, a fault after the first difference goes unseen. */
async function wouldChange(file: InputFile, layout: FormatSettings, stopsEarly: boolean): Promise<boolean> {
  const comparison = new Comparison();
  const compare = (chunk: Uint8Array): void => {
    comparison.add('output', chunk);
    if (stopsEarly && comparison.hasDiverged) throw new Diverged();
  };
  try {
    const output: RunProducer = (produce, options) => writeXML(compare, produce, options);
    await formatTo(file, layout, output, (chunk) => comparison.add('input', chunk));
  } catch (error) {
    if (!(error instanceof Diverged)) throw error;
  }
  return !comparison.isEqual;
}
