import type { Schema } from '../schema/schema.js';
import type { LoadSchemaOptions, SchemaPaths } from './schema-files.js';

/**
 * Compiles XML Schema 1.0 files, with the files that they refer to by relative path or that `locations` names. No URL
 * is ever fetched. A wrong schema is `invalid-schema`; a given file that cannot be read is the system's own error.
 */
export async function loadSchema<Roots = Record<string, unknown>>(
  paths: SchemaPaths,
  options?: LoadSchemaOptions,
): Promise<Schema<Roots>> {
  // Programs that use no schema should not load the compiler.
  const { compileFiles } = await import('./schema-files.js');
  return compileFiles(paths, options);
}
