import { XMLError } from '../../index.js';
import { loadSchema } from '../../node/load-schema.js';
import { readerSettings } from '../../options/reader-options.js';
import { StreamReader } from '../../reader/cursors/stream-reader.js';
import type { Schema } from '../../schema/schema.js';
import { defineCommand } from '../command.js';
import { forEachFile, type InputFile } from '../input-files.js';
import { INPUT_FLAGS } from '../reading-flags.js';
import { printWarnings, SCHEMA_FLAGS, schemaOptionsOf, throwSchemaFault } from '../schema-flags.js';

const MOST_FAULTS = 100;

const flags = {
  schema: { value: 'XSD', repeats: true, help: 'also test that each file is valid for this schema' },
  ...SCHEMA_FLAGS,
  ...INPUT_FLAGS,
} as const;

/** `xmlwright check`. */
export const check = defineCommand({
  operands: '[files…]',
  summary: 'tests that each file is well-formed, and with a schema that it is valid.',
  flags,
  prepare(values, files) {
    const paths = values.schema;
    const stray = Object.keys(SCHEMA_FLAGS).find((name) => values[name as keyof typeof SCHEMA_FLAGS]);
    if (paths === undefined && stray) throw new Error(`--${stray} needs --schema.`);
    const options = schemaOptionsOf(values);
    let schema: Schema | undefined;
    const checkFiles = forEachFile({ files, flags, values }, (file) =>
      schema ? checkValid(file, schema) : checkWellFormed(file),
    );
    return async () => {
      schema = paths && (await loadSchema(paths, options).then(printWarnings, throwSchemaFault));
      await checkFiles();
    };
  },
});

function checkWellFormed(file: InputFile): Promise<void> {
  return file.read(async (chunks) => {
    // No value is needed, so an entity that only an unread DTD declares does no harm.
    const reader = new StreamReader(chunks, { ...readerSettings(file.readerOptions), allowsUnknownInValues: true });
    while (await reader.fill()) while (reader.hasBuffered()) reader.next();
  });
}

async function checkValid(file: InputFile, schema: Schema): Promise<void> {
  const options = { ...file.readerOptions, maxErrors: MOST_FAULTS + 1 };
  const faults = await file.read((chunks) => schema.validateStream(chunks, options));
  for (const { code, path, problem, advice, line, column } of faults.slice(0, MOST_FAULTS)) {
    file.report(new XMLError(code, path ? `${path}: ${problem}` : problem, advice, { line, column }));
  }
  if (faults.length > MOST_FAULTS) file.report(new Error(`There are more faults than these ${MOST_FAULTS}.`));
}
