// `validate` and `validateStream`: a reader whose validator collects its faults in place of throwing them.
import type { InternalCursor } from '../../contracts/internal-cursor.js';
import { CREATE_VALIDATOR } from '../../contracts/validator.js';
import type { XMLCursor } from '../../contracts/xml-reader.js';
import type { OptionRule } from '../../options/option-set.js';
import { READER_OPTIONS, type ReaderOptions } from '../../options/reader-options.js';
import { createReader } from '../../reader/cursors/memory-reader.js';
import { createStreamReader } from '../../reader/cursors/stream-reader.js';
import type { XMLSource } from '../../reader/input/chunks.js';
import { XMLError, type XMLErrorCode } from '../../syntax/errors.js';
import type { SchemaModel } from '../model/components.js';
import { SchemaValidator } from './validator.js';

/** The options of `validate` and `validateStream`: the reader's, and one more. */
export interface ValidateOptions extends Omit<ReaderOptions, 'schema'> {
  /** The number of faults after which reading stops. Default 100. */
  maxErrors?: number | undefined;
}

const OWN_OPTIONS: Readonly<Record<'maxErrors' | 'schema', OptionRule>> = {
  maxErrors: [
    100,
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
    'a whole number from 1, or Infinity',
  ],
  schema: [undefined, () => false, 'it to a reader or a writer, and not to a schema'],
};

/** These say that the call is wrong, and not the document, so they are thrown. */
const MISUSES: readonly XMLErrorCode[] = ['invalid-option', 'invalid-state', 'invalid-value'];

/** The faults of a document in memory, in order. */
export function findFaults(model: SchemaModel, input: string | Uint8Array, options?: ValidateOptions): XMLError[] {
  const list = new FaultList(model, options);
  list.watch(createReader(input, list.readerOptions));
  try {
    list.readBuffered();
  } catch (error) {
    list.addLast(error);
  }
  return list.faults;
}

/** The faults of a stream, in order. The stream is released, also if it is not read to its end. */
export async function findFaultsInStream(
  model: SchemaModel,
  source: XMLSource,
  options?: ValidateOptions,
): Promise<XMLError[]> {
  const list = new FaultList(model, options);
  const reader = list.watch(createStreamReader(source, list.readerOptions));
  try {
    while (!list.isFull && (await reader.fill())) list.readBuffered();
  } catch (error) {
    list.addLast(error);
  } finally {
    await reader.close();
  }
  return list.faults;
}

class FaultList {
  readonly faults: XMLError[] = [];
  readonly readerOptions: ReaderOptions;
  isFull = false;
  private readonly maxErrors: number;
  private cursor: InternalCursor | undefined = undefined;
  /** That of the current document, where there are several. */
  private validator: SchemaValidator | undefined = undefined;

  constructor(model: SchemaModel, options: ValidateOptions | undefined) {
    const { maxErrors, ...rest } = READER_OPTIONS.with<{ maxErrors: number }>(OWN_OPTIONS).resolve(options);
    this.maxErrors = maxErrors;
    const onFault = (error: XMLError): void => {
      const { line, column } = (this.cursor as XMLCursor).location;
      this.add(error.at({ line, column }));
    };
    const createValidator = (): SchemaValidator => {
      this.validator = new SchemaValidator(model, { onFault });
      return this.validator;
    };
    this.readerOptions = { ...rest, schema: { [CREATE_VALIDATOR]: createValidator } };
  }

  /** Names the reader from which faults get their line and column. */
  watch<Cursor extends XMLCursor>(cursor: Cursor): Cursor {
    this.cursor = cursor as XMLCursor as InternalCursor;
    return cursor;
  }

  /** Reads as far as the reader can without waiting, or until the list is full. */
  readBuffered(): void {
    const cursor = this.cursor as InternalCursor;
    while (!this.isFull && cursor.nextBuffered() !== undefined) {
      if (this.validator?.frame?.content === 'elements') cursor.skipIndentation();
    }
  }

  /** Takes what ended the reading, if it is a fault of the document. */
  addLast(error: unknown): void {
    if (!(error instanceof XMLError) || MISUSES.includes(error.code)) throw error;
    this.add(error);
  }

  private add(error: XMLError): void {
    if (!this.isFull) this.isFull = this.faults.push(error) >= this.maxErrors;
  }
}
