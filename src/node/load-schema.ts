import type { SchemaTypes } from '../schema/bind/schema-types.js';
import type { Schema } from '../schema/schema.js';
import type { SchemaPaths } from './referenced-files.js';
import type { LoadSchemaOptions } from './schema-files.js';

/**
 * Compiles XML Schema 1.0 or WSDL files, with those that they refer to by relative path or that `locations` names. No
 * URL is ever fetched. A wrong schema is `invalid-schema`; a given file that cannot be read is the system's own error.
 */
export async function loadSchema<Types extends SchemaTypes = SchemaTypes>(
  paths: SchemaPaths,
  options?: LoadSchemaOptions,
): Promise<Schema<Types>> {
  // Programs that use no schema should not load the compiler.
  const { compileFiles } = await import('./schema-files.js');
  return compileFiles(paths, options);
}
