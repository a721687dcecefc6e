// The option `rules`: business rules, which run once a document is valid.
import { FIND_RULE_FAULTS, type RuleSource } from '../../contracts/rules.js';
import type { XMLError } from '../../errors/errors.js';
import { nodeOf } from '../../navigator/node.js';
import type { OptionRule } from '../../options/option-set.js';
import type { ReaderSettings } from '../../options/reader-options.js';
import { openInput, type XMLInput } from '../../reader/cursors/open-input.js';
import { readDocument } from '../../tree/read-document.js';

/** The option of the methods that have a whole document. */
export interface RulesOption {
  /** Business rules from `xmlwright/schematron`. They run once the document is valid. */
  rules?: RuleSource | undefined;
}

/** The rule of `RulesOption`. */
export const RULES_OPTION: Readonly<Record<'rules', OptionRule>> = {
  rules: [
    undefined,
    (value) => typeof (value as Partial<RuleSource> | null)?.[FIND_RULE_FAULTS] === 'function',
    'rules from compileSchematron or loadSchematron',
  ],
};

/** The same for a stream. */
export const NO_RULES_OPTION: Readonly<Record<'rules', OptionRule>> = {
  rules: [undefined, () => false, 'it to parse or validate: rules need the whole document, which a stream never is'],
};

/** The first `most` errors of the rules in a valid document, which they see as a reader with `settings` does. */
export function findRuleErrors(rules: RuleSource, input: XMLInput, settings: ReaderSettings, most: number): XMLError[] {
  // The user has been told of each repair in the first reading.
  const quiet = { ...settings, recover: settings.recover !== false };
  const document = nodeOf(input) ? input : readDocument(openInput(input, quiet, 'validate')).toItem();
  return rules[FIND_RULE_FAULTS](document, most).map(({ error }) => error);
}
