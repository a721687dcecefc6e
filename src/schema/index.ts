export { type CompileSchemaOptions, compileSchema, type SchemaOptions, type SchemaSource } from './compile-schema.js';
export type { IntegerForm, Schema } from './schema.js';
export type { ValidateOptions } from './validate/all-faults.js';
