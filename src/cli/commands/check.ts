import { XMLError, type XMLSource } from '../../index.js';
import { loadSchema } from '../../node/load-schema.js';
import { readerSettings } from '../../options/reader-options.js';
import { StreamReader } from '../../reader/cursors/stream-reader.js';
import type { Schema } from '../../schema/schema.js';
import { loadRuleCheck, RULE_FLAGS } from '../check-rules.js';
import { defineCommand } from '../command.js';
import { forEachFile, type InputFile } from '../input-files.js';
import { INPUT_FLAGS } from '../reading-flags.js';
import { printWarnings, SCHEMA_FLAGS, schemaOptionsOf, throwSchemaFault } from '../schema-flags.js';

const MOST_FAULTS = 100;

const flags = {
  schema: { value: 'XSD', repeats: true, help: 'also test that each file is valid for this schema' },
  ...SCHEMA_FLAGS,
  rules: { value: 'SCH', repeats: true, help: 'then test that it passes these Schematron rules' },
  ...RULE_FLAGS,
  ...INPUT_FLAGS,
} as const;

/** `xmlwright check`. */
export const check = defineCommand({
  operands: '[files…]',
  summary: 'tests that each file is well-formed, valid for a schema, and within business rules.',
  flags,
  prepare(values, files) {
    const { schema: paths, rules } = values;
    for (const name of Object.keys(values)) {
      const isUsed = paths || (rules && name === 'location');
      if (name in SCHEMA_FLAGS && !isUsed) throw new Error(`--${name} needs --schema.`);
      if (name in RULE_FLAGS && !rules) throw new Error(`--${name} needs --rules.`);
    }
    const options = schemaOptionsOf(values);
    let schema: Schema | undefined;
    let checkRules: Awaited<ReturnType<typeof loadRuleCheck>> | undefined;
    const checkFiles = forEachFile({ files, flags, values }, async (file) => {
      if (checkRules) {
        const bytes = await file.bytes();
        if (!schema || (await isValid(file, [bytes], schema))) await checkRules(file, bytes);
      } else await (schema ? file.read((chunks) => isValid(file, chunks, schema as Schema)) : checkWellFormed(file));
    });
    return async () => {
      schema = paths && (await loadSchema(paths, options).then(printWarnings, throwSchemaFault));
      checkRules = rules && (await loadRuleCheck(rules, options.locations, values, MOST_FAULTS));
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

/** Reports each fault. */
async function isValid(file: InputFile, chunks: XMLSource, schema: Schema): Promise<boolean> {
  const options = { ...file.readerOptions, maxErrors: MOST_FAULTS + 1 };
  const faults = await schema.validateStream(chunks, options);
  for (const { code, path, problem, advice, line, column } of faults.slice(0, MOST_FAULTS)) {
    file.report(new XMLError(code, path ? `${path}: ${problem}` : problem, advice, { line, column }));
  }
  if (faults.length > MOST_FAULTS) file.report(new Error(`There are more faults than these ${MOST_FAULTS}.`));
  return faults.length === 0;
}
