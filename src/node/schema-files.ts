import type { SchemaTypes } from '../schema/bind/schema-types.js';
import { compileModel } from '../schema/compile/compile-model.js';
import { SCHEMA_CALLERS, SCHEMA_OPTIONS, type SchemaOptions } from '../schema/compile-schema.js';
import { Schema } from '../schema/schema.js';
import { LOCATIONS_RULE, type SchemaPaths, workOnFiles } from './referenced-files.js';

/** The options of `loadSchema`. */
export interface LoadSchemaOptions extends SchemaOptions {
  /** For a `schemaLocation`, such as a URL, or for an imported namespace, the file to read in its place. */
  locations?: Readonly<Record<string, string | URL>> | undefined;
}

const LOAD_OPTIONS = SCHEMA_OPTIONS.with<Pick<LoadSchemaOptions, 'locations'>>({ locations: LOCATIONS_RULE });

/** Does the work of `loadSchema`. If `describes`, the model has what a generator of code needs. */
export async function compileFiles<Types extends SchemaTypes>(
  paths: SchemaPaths,
  options: LoadSchemaOptions | undefined,
  describes = false,
): Promise<Schema<Types>> {
  const { locations, roots, integers, lenient } = LOAD_OPTIONS.resolve(options);
  const model = await workOnFiles(paths, locations, SCHEMA_CALLERS, (given) =>
    compileModel(given, { roots, lenient, describes }),
  );
  return new Schema(model, integers);
}
