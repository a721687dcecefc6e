// `validate` and `validateStream`: a reader whose validator collects its faults in place of throwing them.
import type { InternalCursor } from '../../contracts/internal-cursor.js';
import { CREATE_VALIDATOR } from '../../contracts/validator.js';
import type { XMLError } from '../../errors/errors.js';
import { isDocumentFault, MAX_ERRORS_RULE } from '../../options/fault-lists.js';
import type { OptionRule } from '../../options/option-set.js';
import {
  READER_OPTIONS,
  type ReaderOptions,
  type ReaderSettings,
  toReaderSettings,
} from '../../options/reader-options.js';
import { openInput, type XMLInput } from '../../reader/cursors/open-input.js';
import { StreamReader } from '../../reader/cursors/stream-reader.js';
import type { XMLSource } from '../../reader/input/chunks.js';
import type { SchemaModel } from '../model/components.js';
import { findRuleErrors, NO_RULES_OPTION, RULES_OPTION, type RulesOption } from './rules-option.js';
import { SchemaValidator } from './validator.js';

/** The options of `validate` and `validateStream`: the reader's, and one more. */
export interface ValidateOptions extends Omit<ReaderOptions, 'schema'> {
  /** The number of faults after which reading stops. Default 100. */
  maxErrors?: number | undefined;
}

/** The options of `validate`, which holds the whole document and so can apply rules too. */
export interface SchemaValidateOptions extends ValidateOptions, RulesOption {}

/** The methods of a schema take the options of a reader or a writer, but not another schema. */
export const NO_SCHEMA_OPTION: Readonly<Record<'schema', OptionRule>> = {
  schema: [undefined, () => false, 'it to a reader or a writer, and not to a schema'],
};

const OPTIONS = READER_OPTIONS.with<{ maxErrors: number; schema: undefined } & RulesOption>({
  maxErrors: MAX_ERRORS_RULE,
  ...NO_SCHEMA_OPTION,
  ...RULES_OPTION,
});
const STREAM_OPTIONS = OPTIONS.with(NO_RULES_OPTION);

type ResolvedOptions = ReturnType<typeof OPTIONS.resolve>;

/** The faults of a document in memory, in order. */
export function findFaults(model: SchemaModel, input: XMLInput, options?: SchemaValidateOptions): XMLError[] {
  const resolved = OPTIONS.resolve(options);
  const search = new FaultSearch(model, resolved, (settings) => openInput(input, settings, 'validate'));
  try {
    search.readBuffered();
  } catch (error) {
    search.addLast(error);
  }
  const { rules, maxErrors } = resolved;
  if (rules === undefined || search.faults.length > 0) return search.faults;
  return findRuleErrors(rules, input, toReaderSettings(resolved), maxErrors);
}

/** The faults of a stream, in order. The stream is released, also if it is not read to its end. */
export async function findFaultsInStream(
  model: SchemaModel,
  source: XMLSource,
  options?: ValidateOptions,
): Promise<XMLError[]> {
  const search = new FaultSearch(
    model,
    STREAM_OPTIONS.resolve(options),
    (settings) => new StreamReader(source, settings),
  );
  try {
    while (!search.isDone && (await search.reader.fill())) search.readBuffered();
  } catch (error) {
    search.addLast(error);
  } finally {
    await search.reader.close();
  }
  return search.faults;
}

/** A reader, and the faults that it has met. */
class FaultSearch<Reader extends InternalCursor> {
  readonly faults: XMLError[] = [];
  readonly reader: Reader;
  /** Whether there are as many faults as were asked for. */
  isDone = false;
  private readonly maxErrors: number;
  /** That of the current document, where there are several. */
  private validator: SchemaValidator | undefined = undefined;

  constructor(model: SchemaModel, resolved: ResolvedOptions, open: (settings: ReaderSettings) => Reader) {
    const onFault = (error: XMLError): void => this.add(this.reader.located(error));
    const createValidator = (): SchemaValidator => {
      this.validator = new SchemaValidator(model, { onFault, joinsFaults: true });
      return this.validator;
    };
    this.maxErrors = resolved.maxErrors;
    this.reader = open({ ...toReaderSettings(resolved), schema: { [CREATE_VALIDATOR]: createValidator } });
  }

  /** Reads as far as the reader can without waiting. */
  readBuffered(): void {
    const { reader } = this;
    // Looking for indentation where there is none costs 10% of the benchmark's row `validate` on `entries`.
    let isIndented = false;
    while (!this.isDone) {
      const type = reader.nextBuffered();
      if (type === undefined) return;
      if ((isIndented || type === 'characters') && this.validator?.frame?.content === 'elements') {
        isIndented = true;
        reader.skipIndentation();
      }
    }
  }

  /** Takes what ended the reading, if it is a fault of the document. */
  addLast(error: unknown): void {
    if (!isDocumentFault(error)) throw error;
    this.add(error);
  }

  private add(error: XMLError): void {
    if (!this.isDone) this.isDone = this.faults.push(error) >= this.maxErrors;
  }
}
