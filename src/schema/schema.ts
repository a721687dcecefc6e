import type { SchemaModel } from './model/components.js';

/** What the integer types wider than 32 bits become in typed objects. */
export type IntegerForm = 'number' | 'bigint';

/** A compiled XML Schema, from `compileSchema` or `loadSchema`. It serves any number of documents, also at once. */
export class Schema<Roots = Record<string, unknown>> {
  /** The type argument gives each root element its type as an object. */
  declare private readonly roots?: Roots;

  /** @internal */
  constructor(
    /** @internal */
    readonly model: SchemaModel,
    /** @internal */
    readonly integers: IntegerForm,
  ) {}
}
