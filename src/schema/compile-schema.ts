import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import { OptionSet } from '../options/option-set.js';
import { asChunk } from '../reader/input/chunks.js';
import { isName, type Name } from '../syntax/names.js';
import type { SchemaTypes } from './bind/schema-types.js';
import type { IntegerForm } from './bind/value-forms.js';
import { compileModel } from './compile/compile-model.js';
import type { LocatedContent } from './compile/documents/document-set.js';
import { Schema } from './schema.js';

/** A schema document: its text or bytes, alone or with the location from which its references start. */
export type SchemaSource = string | Uint8Array | { readonly location: string; readonly content: string | Uint8Array };

/** The options that `compileSchema` and `loadSchema` share. */
export interface SchemaOptions {
  /** The elements that may be the root of a document: local names, or `Name` objects. Default: any global one. */
  roots?: readonly Name[] | undefined;
  /** With `'bigint'`, typed objects have bigints for the integer types wider than 32 bits. Default `'number'`. */
  integers?: IntegerForm | undefined;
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
});

const COMPILE_OPTIONS = SCHEMA_OPTIONS.with<Pick<CompileSchemaOptions, 'resolve'>>({
  resolve: [undefined, (value) => typeof value === 'function', 'a function'],
});

/**
 * Compiles XML Schema 1.0 documents. It opens nothing: what they include or import comes from the other sources, or
 * from the option `resolve`. A wrong schema is `invalid-schema`.
 */
export function compileSchema<Types extends SchemaTypes = SchemaTypes>(
  sources: SchemaSource | readonly SchemaSource[],
  options?: CompileSchemaOptions,
): Schema<Types> {
  const { resolve, roots, integers } = COMPILE_OPTIONS.resolve(options);
  const list: readonly unknown[] = Array.isArray(sources) ? sources : [sources];
  if (list.length === 0) throw new XMLError('invalid-value', 'compileSchema was given no schema', 'Give one or more.');
  const given = Array.from(list, (source) => locatedContent(source, undefined, 'compileSchema was given'));
  const compiling = compileModel(given, { roots });
  let step = compiling.next();
  while (!step.done) {
    const { location, namespace } = step.value;
    const found = resolve?.(location, namespace) ?? undefined;
    step = compiling.next(
      found === undefined ? found : locatedContent(found, location || undefined, 'resolve returned'),
    );
  }
  return new Schema(step.value, integers);
}

/** `source` with its own location, or else with `location`. `origin` starts the message if it is no source. */
function locatedContent(source: unknown, location: string | undefined, origin: string): LocatedContent {
  const bare = asChunk(source);
  const isPath = typeof bare === 'string' && /^[^<\n]*\.xsd$/i.test(bare);
  if (bare !== undefined && !isPath) return { location, content: bare };
  if (isRecord(source) && typeof source.location === 'string') {
    const content = asChunk(source.content);
    if (content !== undefined) return { location: source.location, content };
  }
  const advice = 'Give the text or bytes of a schema, or { location, content }. For files, use loadSchema.';
  throw new XMLError('invalid-value', `${origin} ${quote(source)}`, advice);
}
