import { CREATE_VALIDATOR, type Validator } from '../contracts/validator.js';
import type { XMLSource } from '../reader/input/chunks.js';
import type { XMLError } from '../syntax/errors.js';
import type { SchemaModel } from './model/components.js';
import { findFaults, findFaultsInStream, type ValidateOptions } from './validate/all-faults.js';
import { SchemaValidator } from './validate/validator.js';

/** What the integer types wider than 32 bits become in typed objects. */
export type IntegerForm = 'number' | 'bigint';

/**
 * A compiled XML Schema, from `compileSchema` or `loadSchema`, to be the option `schema` of a writer or a reader. It
 * serves any number of documents, also at once. `Roots` gives each root element its type as an object.
 */
export class Schema<Roots = Record<string, unknown>> {
  declare private readonly roots?: Roots;
  /** @internal */
  declare readonly model: SchemaModel;
  /** @internal */
  readonly integers: IntegerForm;

  /** @internal */
  constructor(model: SchemaModel, integers: IntegerForm) {
    // Logs and test runners would print all of the model.
    Object.defineProperty(this, 'model', { value: model });
    this.integers = integers;
  }

  /** The faults of a document, in order: none if it is valid. One that ends the reading is the last. */
  validate(input: string | Uint8Array, options?: ValidateOptions): XMLError[] {
    return findFaults(this.model, input, options);
  }

  /** Like `validate`, for a stream of any size. */
  validateStream(source: XMLSource, options?: ValidateOptions): Promise<XMLError[]> {
    return findFaultsInStream(this.model, source, options);
  }

  /** What a writer or a reader calls to check one document. */
  [CREATE_VALIDATOR](): Validator {
    return new SchemaValidator(this.model);
  }
}
