import { flag, OptionSet } from '../options/option-set.js';
import { answerByResolver, type Callers, givenSources, RESOLVE_RULE, type SchemaSource } from '../sources/sources.js';
import { isName, type Name } from '../syntax/names.js';
import type { SchemaTypes } from './bind/schema-types.js';
import type { IntegerForm } from './bind/value-forms.js';
import { compileModel } from './compile/compile-model.js';
import { Schema } from './schema.js';

/** The two ways to a schema. */
export const SCHEMA_CALLERS: Callers = { compile: 'compileSchema', load: 'loadSchema' };

/** The options that `compileSchema` and `loadSchema` share. */
export interface SchemaOptions {
  /** The elements that may be the root of a document: local names, or `Name` objects. Default: any global one. */
  roots?: readonly Name[] | undefined;
  /** With `'bigint'`, typed objects have bigints for the integer types wider than 32 bits. Default `'number'`. */
  integers?: IntegerForm | undefined;
  /** Takes the faults that common validators take, and lists them in `warnings`. Default `false`. */
  lenient?: boolean | undefined;
}

/** The options of `compileSchema`. */
export interface CompileSchemaOptions extends SchemaOptions {
  /**
   * Gives a document that the sources refer to, or `undefined`. `location` is joined to that of the referrer, and is
   * `''` for an import without one. `namespace` is the one that the document should be for, or `''`.
   */
  resolve?: ((location: string, namespace: string) => SchemaSource | null | undefined) | undefined;
}

/** The rules of `SchemaOptions`. */
export const SCHEMA_OPTIONS = new OptionSet<SchemaOptions & { integers: IntegerForm }>({
  roots: [
    undefined,
    (value) => Array.isArray(value) && value.length > 0 && value.every(isName),
    'an array of one or more local names or { namespaceURI, localName } objects',
  ],
  integers: ['number', (value) => value === 'number' || value === 'bigint', "'number' or 'bigint'"],
  lenient: flag(false),
});

const COMPILE_OPTIONS = SCHEMA_OPTIONS.with<Pick<CompileSchemaOptions, 'resolve'>>({
  resolve: RESOLVE_RULE,
});

/**
 * Compiles XML Schema 1.0 documents, or those in a WSDL. It opens nothing: what they include or import comes from the
 * other sources, or from the option `resolve`. A wrong schema is `invalid-schema`.
 */
export function compileSchema<Types extends SchemaTypes = SchemaTypes>(
  sources: SchemaSource | readonly SchemaSource[],
  options?: CompileSchemaOptions,
): Schema<Types> {
  const { resolve, roots, integers, lenient } = COMPILE_OPTIONS.resolve(options);
  const compiling = compileModel(givenSources(sources, SCHEMA_CALLERS), { roots, lenient });
  return new Schema(answerByResolver(compiling, resolve, SCHEMA_CALLERS), integers);
}
