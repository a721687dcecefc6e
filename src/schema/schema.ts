import { CREATE_VALIDATOR, type Validator } from '../contracts/validator.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { XMLError } from '../errors/errors.js';
import type { XMLPath } from '../path/path.js';
import type { XMLInput } from '../reader/cursors/open-input.js';
import type { XMLSource } from '../reader/input/chunks.js';
import type { Name } from '../syntax/names.js';
import { parseDocument, readValues } from './bind/read-values.js';
import type {
  DeepPartial,
  DocumentInput,
  ElementsInput,
  NullIf,
  OneRoot,
  PartialIf,
  PlainDocument,
  RecordKinds,
  RecordOf,
  SchemaTypes,
  ValueAt,
} from './bind/schema-types.js';
import { type StandardSchemaProps, standardSchemaProps } from './bind/standard-schema.js';
import type { OnFaultOption, SchemaParseOptions, SchemaReadOptions } from './bind/typed-reading.js';
import type { IntegerForm } from './bind/value-forms.js';
import { findObjectFaults, stringifyDocument } from './bind/write-document.js';
import { writeElements } from './bind/write-elements.js';
import type { SchemaCheckOptions, SchemaStringifyOptions, SchemaWriteOptions } from './bind/write-options.js';
import type { SchemaModel } from './model/components.js';
import {
  findFaults,
  findFaultsInStream,
  type SchemaValidateOptions,
  type ValidateOptions,
} from './validate/all-faults.js';
import { SchemaValidator } from './validate/validator.js';

/**
 * A compiled XML Schema, from `compileSchema` or `loadSchema`. It checks documents, reads and writes them as objects,
 * and is the option `schema` of a writer or a reader. It serves any number of documents, also at once.
 */
export class Schema<Types extends SchemaTypes = SchemaTypes> {
  // The methods infer their types from `this`. Were they to use `Types`, a typed schema would be no plain `Schema`.
  declare protected readonly types?: Types;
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

  /** Each location that was not read, with the reason, and what the option `lenient` let through. */
  get warnings(): readonly XMLError[] {
    return this.model.warnings;
  }

  /** Makes it a Standard Schema of its documents, which form and server libraries take as it is. */
  get '~standard'(): StandardSchemaProps<PlainDocument<Types>> {
    return standardSchemaProps(this.model);
  }

  /** The faults of a document, in order: none if it is valid. One that ends the reading is the last. */
  validate(input: XMLInput, options?: SchemaValidateOptions): XMLError[] {
    return findFaults(this.model, input, options);
  }

  /** Like `validate`, for a stream of any size. */
  validateStream(source: XMLSource, options?: ValidateOptions): Promise<XMLError[]> {
    return findFaultsInStream(this.model, source, options);
  }

  /** The faults of an object, each with its `keys`: none if `stringify` takes it. It also takes a record. */
  check(value: unknown, options?: SchemaCheckOptions): XMLError[] {
    return findObjectFaults(this.model, value, options);
  }

  /**
   * A document in memory as an object, whose one key is the name of the root. An invalid one is `not-valid`, but with
   * `onFault` reading goes on, and any key may be absent.
   */
  parse<Own extends SchemaTypes, OnFault = unknown>(
    this: Schema<Own>,
    input: XMLInput,
    options?: SchemaParseOptions & OnFaultOption & { onFault?: OnFault },
  ): PartialIf<OnFault, OneRoot<Own['roots']>>;
  parse(input: XMLInput, options?: SchemaParseOptions): object {
    return parseDocument(this.model, this.integers, input, options);
  }

  /** An object as a valid document, with the children in the schema's order. Its one key is the name of the root. */
  stringify<Own extends SchemaTypes, OmitsEmpty extends boolean | undefined = undefined>(
    this: Schema<Own>,
    document: DocumentInput<Own['rootInputs'], NullIf<OmitsEmpty>>,
    options?: SchemaStringifyOptions & { omitEmpty?: OmitsEmpty },
  ): string {
    return stringifyDocument(this.model, document, options);
  }

  /**
   * The value of each element that matches `path`, in memory that does not grow with the document, all of which is
   * checked. A name from the schema matches whatever prefix the document has. Leaving the loop releases the source.
   */
  readObjects<Own extends SchemaTypes, const Path extends XMLPath | Name, OnFault = unknown>(
    this: Schema<Own>,
    source: XMLSource,
    path: Path,
    options?: SchemaReadOptions & OnFaultOption & { onFault?: OnFault },
  ): AsyncGenerator<PartialIf<OnFault, ValueAt<Own['elements'], Path>>, void, undefined>;
  /** Several kinds of record in document order, each under the key that its path has in `kinds`. */
  readObjects<Own extends SchemaTypes, const Kinds extends RecordKinds, OnFault = unknown>(
    this: Schema<Own>,
    source: XMLSource,
    kinds: Kinds,
    options?: SchemaReadOptions & OnFaultOption & { onFault?: OnFault },
  ): AsyncGenerator<RecordOf<Own['elements'], Kinds, OnFault>, void, undefined>;
  /** Under `onFault`, where you name the type of the values. */
  readObjects<Value>(
    source: XMLSource,
    path: XMLPath | Name | RecordKinds,
    options: SchemaReadOptions & Required<OnFaultOption>,
  ): AsyncGenerator<DeepPartial<Value>, void, undefined>;
  /** The same, where you name the type of the values. That is not checked. */
  readObjects<Value>(
    source: XMLSource,
    path: XMLPath | Name | RecordKinds,
    options?: SchemaReadOptions,
  ): AsyncGenerator<Value, void, undefined>;
  readObjects(source: XMLSource, path: unknown, options?: SchemaReadOptions): AsyncGenerator<unknown, void, undefined> {
    return readValues(this.model, this.integers, source, path, options);
  }

  /**
   * Writes an element for each key, where the writer stands. A writer with this schema as its option `schema` says
   * what may stand there; with any other, each element is checked on its own. If it throws, it has written nothing.
   */
  write<Own extends SchemaTypes, Target extends XMLStreamWriter, OmitsEmpty extends boolean | undefined = undefined>(
    this: Schema<Own>,
    elements: ElementsInput<Own['elementInputs'], NullIf<OmitsEmpty>>,
    writer: Target,
    options?: SchemaWriteOptions & { omitEmpty?: OmitsEmpty },
  ): Target {
    writeElements(this.model, elements, writer, options);
    return writer;
  }

  /** @internal What a writer or a reader calls to check one document. */
  [CREATE_VALIDATOR](): Validator;
  /** Marks it as a value for the option `schema`. */
  [CREATE_VALIDATOR](): unknown;
  [CREATE_VALIDATOR](): Validator {
    return new SchemaValidator(this.model);
  }
}
