import type { Schematron } from '../schematron/schematron.js';
import type { SchemaPaths } from './referenced-files.js';
import type { LoadSchematronOptions } from './rule-files.js';

/**
 * Compiles Schematron files, each a rule set, with the includes and documents that they name by relative path. No URL
 * is ever fetched. A rule that cannot be run is `invalid-schema`; a given file that cannot be read is the system's error.
 */
export async function loadSchematron(paths: SchemaPaths, options?: LoadSchematronOptions): Promise<Schematron> {
  // Programs that use no rules should not load the XPath engine.
  const { compileRuleFiles } = await import('./rule-files.js');
  return (await compileRuleFiles(paths, options)).rules;
}
