import { readFile, stat } from 'node:fs/promises';
import { replaceIfChanged } from '../../node/edit-xml-file.js';
import type { LoadSchematronOptions } from '../../node/rule-files.js';
import { defineCommand } from '../command.js';
import { errorTerminal, Progress } from '../progress.js';
import { printWarnings, SCHEMA_FLAGS, schemaOptionsOf, throwSchemaFault } from '../schema-flags.js';
import { print } from '../standard-streams.js';

const flags = {
  out: { value: 'FILE', help: 'write the module to FILE, and not to standard output' },
  root: { ...SCHEMA_FLAGS.root, help: 'keep only what this root element needs: a local name, or {URI}name' },
  location: SCHEMA_FLAGS.location,
  lenient: SCHEMA_FLAGS.lenient,
  rules: { value: 'SCH', repeats: true, help: 'also export these Schematron rules, as rules' },
  integers: { value: 'bigint', help: 'make bigints of the integer types wider than 32 bits' },
} as const;

/** `xmlwright types`. */
export const types = defineCommand({
  operands: 'XSD…|WSDL',
  summary: 'generates a TypeScript module that reads and writes the documents of a schema as typed objects.',
  flags,
  prepare(values, paths) {
    const { out, integers = 'number' } = values;
    if (paths.length === 0 || paths.includes('-')) throw new Error('types needs the file of a schema.');
    if (integers !== 'number' && integers !== 'bigint') {
      throw new Error(`--integers takes bigint or number, not "${integers}".`);
    }
    if (out === '' || /\.(?:xsd|wsdl|sch)$/i.test(out ?? ''))
      throw new Error(`--out takes the name of a module, not "${out}".`);
    const options = schemaOptionsOf(values);
    return async () => {
      const progress = new Progress(errorTerminal());
      const { compileFiles } = await import('../../node/schema-files.js');
      const { generateModule } = await import('../../schema/generate/generate-module.js');
      const { model } = await compileFiles(paths, options, true).then(printWarnings, throwSchemaFault);
      const rules = values.rules ? `\n${await sourceOfRules(values.rules, options.locations)}` : '';
      progress.start('Generating types');
      const source =
        generateModule(model, { integers, onProgress: (done, total) => progress.update(done, total) }) + rules;
      progress.clear();
      if (out === undefined || out === '-') return print(source);
      // A module that is as it was keeps its time, so that a watching build has nothing to do.
      const isFile = (await stat(out).catch(() => undefined))?.isFile();
      await replaceIfChanged(out, isFile ? await readFile(out) : Buffer.alloc(0), Buffer.from(source));
    };
  },
});

async function sourceOfRules(paths: readonly string[], locations: LoadSchematronOptions['locations']): Promise<string> {
  const { compileRuleFiles } = await import('../../node/rule-files.js');
  const { carriedRules } = await import('../../schematron/carried-rules.js');
  return carriedRules(await compileRuleFiles(paths, { locations }).catch(throwSchemaFault));
}
