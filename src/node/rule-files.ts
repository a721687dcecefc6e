import {
  compileRules,
  type RulesWithFiles,
  SCHEMATRON_CALLERS,
  SCHEMATRON_OPTIONS,
  type SchematronOptions,
} from '../schematron/compile-schematron.js';
import { LOCATIONS_RULE, type SchemaPaths, workOnFiles } from './referenced-files.js';

/** The options of `loadSchematron`. */
export interface LoadSchematronOptions extends SchematronOptions {
  /** For an include or a document, such as a URL, the file to read in its place. */
  locations?: Readonly<Record<string, string | URL>> | undefined;
}

const LOAD_OPTIONS = SCHEMATRON_OPTIONS.with<Pick<LoadSchematronOptions, 'locations'>>({ locations: LOCATIONS_RULE });

/** Does the work of `loadSchematron`. */
export function compileRuleFiles(paths: SchemaPaths, options?: LoadSchematronOptions): Promise<RulesWithFiles> {
  const resolved = LOAD_OPTIONS.resolve(options);
  return workOnFiles(paths, resolved.locations, SCHEMATRON_CALLERS, (given) => compileRules(given, resolved));
}
