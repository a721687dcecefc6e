export { editXMLFile } from './edit-xml-file.js';
export { loadSchema } from './load-schema.js';
export { loadSchematron } from './load-schematron.js';
export type { LoadSchematronOptions } from './rule-files.js';
export type { LoadSchemaOptions } from './schema-files.js';
export { type WriteXMLFileOptions, writeXMLFile } from './write-xml-file.js';
