export type { SchemaSource } from '../sources/sources.js';
export type { SchemaTypes } from './bind/schema-types.js';
export type { SchemaParseOptions, SchemaReadOptions } from './bind/typed-reading.js';
export type { SchemaCheckOptions, SchemaStringifyOptions, SchemaWriteOptions } from './bind/write-options.js';
export { type CompileSchemaOptions, compileSchema } from './compile-schema.js';
export type { Schema } from './schema.js';
export type { SchemaValidateOptions, ValidateOptions } from './validate/all-faults.js';
