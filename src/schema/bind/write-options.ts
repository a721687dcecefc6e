import { MAX_ERRORS_RULE } from '../../options/fault-lists.js';
import { flag, OptionSet } from '../../options/option-set.js';
import type { WriterOptions } from '../../options/writer-options.js';
import { WRITER_OPTIONS } from '../../options/writer-settings.js';
import { NO_SCHEMA_OPTION } from '../validate/all-faults.js';
import { NO_RULES_OPTION, RULES_OPTION, type RulesOption } from '../validate/rules-option.js';
import type { RecorderSettings } from './recorder.js';
import { TIME_ZONE_RULE } from './time-zone.js';

/** The options of `write`, which `stringify` and `check` have too. */
export interface SchemaWriteOptions {
  /** Leaves out `null` where there can be no nil, `''`, and what comes out empty through these. Default `false`. */
  omitEmpty?: boolean | undefined;
  /** The IANA name of the time zone in which a `Date` is written, such as `'Europe/Berlin'`. Default UTC. */
  timeZone?: string | undefined;
}

/** The options of `stringify`: the writer's, and these. */
export type SchemaStringifyOptions = Omit<WriterOptions & SchemaWriteOptions & RulesOption, 'schema'>;

/** The options of `check`. */
export interface SchemaCheckOptions extends SchemaWriteOptions, RulesOption {
  /** The number of faults after which it stops. Default 100. */
  maxErrors?: number | undefined;
}

type ValueSettings = Omit<RecorderSettings, 'maxErrors'> & RulesOption;

const VALUE_RULES = { omitEmpty: flag(false), timeZone: TIME_ZONE_RULE, ...RULES_OPTION };

/** The rules of `SchemaWriteOptions`. */
export const WRITE_OPTIONS = new OptionSet<ValueSettings>({ ...VALUE_RULES, ...NO_RULES_OPTION });

/** The rules of `SchemaStringifyOptions`. */
export const STRINGIFY_OPTIONS = WRITER_OPTIONS.with<ValueSettings & { schema: undefined }>({
  ...VALUE_RULES,
  ...NO_SCHEMA_OPTION,
});

/** The rules of `SchemaCheckOptions`. */
export const CHECK_OPTIONS = new OptionSet<RecorderSettings & RulesOption>({
  ...VALUE_RULES,
  maxErrors: MAX_ERRORS_RULE,
});
