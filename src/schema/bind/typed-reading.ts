import type { InternalCursor } from '../../contracts/internal-cursor.js';
import type { RuleSource } from '../../contracts/rules.js';
import { CREATE_VALIDATOR } from '../../contracts/validator.js';
import { treeContext } from '../../elements/tree-context.js';
import type { TreeContext } from '../../elements/tree-element.js';
import { callUser, type XMLError } from '../../errors/errors.js';
import { flag } from '../../options/option-set.js';
import { type ReaderSettings, toReaderSettings } from '../../options/reader-options.js';
import { toPathNamespaces } from '../../path/path.js';
import { TREE_OPTIONS, type TreeOptions } from '../../tree/parse-xml.js';
import type { SchemaModel } from '../model/components.js';
import { NO_SCHEMA_OPTION } from '../validate/all-faults.js';
import type { FaultSite } from '../validate/faults.js';
import type { Frame } from '../validate/frame.js';
import { NO_RULES_OPTION, RULES_OPTION, type RulesOption } from '../validate/rules-option.js';
import { SchemaValidator } from '../validate/validator.js';
import type { IntegerForm } from './value-forms.js';

/** The options of `readObjects`: the reader's, `namespaces` for paths, and these. */
export type SchemaReadOptions = Omit<TreeOptions, 'schema'> & {
  /** Leaves out the elements and attributes that a type does not declare. Default `false`. */
  ignoreUnknown?: boolean | undefined;
  /** Fills in the schema's default and fixed values, for absent attributes and empty elements. Default `false`. */
  defaults?: boolean | undefined;
};

/** The options of `parse`. */
export interface SchemaParseOptions extends SchemaReadOptions, RulesOption {}

/** The option by which reading goes on after a fault, and then gives what it can. */
export interface OnFaultOption {
  /** Is told of each fault. What is unknown, or not of its type, is left out of the result. */
  onFault?: ((error: XMLError) => void) | undefined;
}

interface OwnOptions extends OnFaultOption {
  readonly schema: undefined;
  readonly ignoreUnknown: boolean;
  readonly defaults: boolean;
  readonly rules: RuleSource | undefined;
}

/** The rules of the options of `parse`. */
export const PARSE_OPTIONS = TREE_OPTIONS.with<OwnOptions>({
  ...NO_SCHEMA_OPTION,
  ...RULES_OPTION,
  ignoreUnknown: flag(false),
  defaults: flag(false),
  onFault: [undefined, (value) => typeof value === 'function', 'a function'],
});

/** The rules of the options of `readObjects`. */
export const STREAM_OPTIONS = PARSE_OPTIONS.with(NO_RULES_OPTION);

/** One call's reading: its settings, and the validator of the current document. */
export class TypedReading {
  readonly treeContext: TreeContext;
  /** Those of a reader that does not validate. */
  readonly readerSettings: ReaderSettings;
  readonly fillsDefaults: boolean;
  /** Whether reading goes on past what the schema does not allow. */
  readonly leavesOut: boolean;
  /** Only under `onFault`. */
  readonly faults: PassedFaults | undefined;
  /** If set, it gets the frame of each element that starts. */
  started: Frame[] | undefined = undefined;
  private readonly ignoreUnknown: boolean;
  private validator!: SchemaValidator;
  private cursor!: InternalCursor;

  constructor(
    readonly model: SchemaModel,
    readonly integers: IntegerForm,
    options: ReturnType<typeof PARSE_OPTIONS.resolve>,
  ) {
    this.treeContext = treeContext(toPathNamespaces(options.namespaces));
    this.readerSettings = toReaderSettings(options);
    this.fillsDefaults = options.defaults;
    this.ignoreUnknown = options.ignoreUnknown;
    this.faults = options.onFault && new PassedFaults(options.onFault);
    this.leavesOut = this.ignoreUnknown || this.faults !== undefined;
  }

  /** The reader that `create` makes with the settings for this reading. */
  open<Reader extends InternalCursor>(create: (settings: ReaderSettings) => Reader): Reader {
    const reader = create({ ...this.readerSettings, schema: this });
    this.cursor = reader;
    return reader;
  }

  /** The frame of the element at whose start tag the reader stands. */
  startedFrame(): Frame {
    return this.validator.frame as Frame;
  }

  [CREATE_VALIDATOR](): SchemaValidator {
    const { started, faults, ignoreUnknown } = this;
    const onStart = (frame: Frame): void => {
      started?.push(frame);
      faults?.start(frame);
    };
    this.validator = new SchemaValidator(this.model, {
      ignoreUnknown,
      onStart: started || faults ? onStart : undefined,
      onFault: faults && ((error, site) => faults.note(this.cursor.located(error), site)),
    });
    return this.validator;
  }
}

/** The faults that reading has gone on after. It keeps no element alive, so any number of them takes flat memory. */
export class PassedFaults {
  hasAny = false;
  /** The elements with a fault of their own, whose values may not be of their types. */
  readonly faulty = new WeakSet<Frame>();
  /** The elements that were reported for where they stand. */
  readonly misplaced = new WeakSet<Frame>();
  private isChildAtFault = false;

  constructor(private readonly onFault: (error: XMLError) => void) {}

  /** Takes a fault from the validator. */
  note(error: XMLError, { frame, child }: FaultSite): void {
    if (frame !== undefined) this.faulty.add(frame);
    this.isChildAtFault ||= child !== undefined && error.constraint !== 'reference';
    this.report(error);
  }

  /** Takes an element whose start tag has been checked. */
  start(frame: Frame): void {
    if (this.isChildAtFault) this.misplaced.add(frame);
    this.isChildAtFault = false;
  }

  report(error: XMLError): void {
    this.hasAny = true;
    callUser(this.onFault, error);
  }
}
