export { type CompileSchematronOptions, compileSchematron, type SchematronOptions } from './compile-schematron.js';
export type { Schematron, SchematronValidateOptions } from './schematron.js';
