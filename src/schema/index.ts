export type { SchemaSource } from '../sources/sources.js';
export type { SchemaReadOptions } from './bind/read-values.js';
export type { SchemaTypes } from './bind/schema-types.js';
export type { SchemaStringifyOptions } from './bind/write-values.js';
export { type CompileSchemaOptions, compileSchema } from './compile-schema.js';
export type { Schema } from './schema.js';
export type { ValidateOptions } from './validate/all-faults.js';
