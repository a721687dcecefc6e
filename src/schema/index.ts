export { type CompileSchemaOptions, compileSchema, type SchemaOptions, type SchemaSource } from './compile-schema.js';
export type { Schema } from './schema.js';
