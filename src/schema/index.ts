export type { ParseOptions } from './bind/read-values.js';
export type { SchemaTypes } from './bind/schema-types.js';
export type { IntegerForm } from './bind/value-forms.js';
export type { StringifyOptions } from './bind/write-values.js';
export { type CompileSchemaOptions, compileSchema, type SchemaOptions, type SchemaSource } from './compile-schema.js';
export type { Schema } from './schema.js';
export type { ValidateOptions } from './validate/all-faults.js';
