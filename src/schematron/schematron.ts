import { FIND_RULE_FAULTS, type RuleFault, type RuleSource } from '../contracts/rules.js';
import type { XMLError } from '../errors/errors.js';
import type { NavigatorNode } from '../navigator/node.js';
import { isDocumentFault, MAX_ERRORS_RULE } from '../options/fault-lists.js';
import { flag } from '../options/option-set.js';
import {
  READER_OPTIONS,
  type ReaderOptions,
  type ReaderSettings,
  readerSettings,
  toReaderSettings,
} from '../options/reader-options.js';
import { openInput, type XMLInput } from '../reader/cursors/open-input.js';
import { readDocument } from '../tree/read-document.js';
import { CandidateIndex } from './compile/candidate-index.js';
import type { RuleSet } from './compile/rule-set.js';
import type { Rule } from './compile/rules.js';
import { FaultList, type ListSettings } from './run/fault-list.js';
import { fireRules } from './run/fire-rules.js';
import { Report } from './run/svrl.js';

/** The options of a Schematron's `validate`: the reader's, and which findings to list. */
export interface SchematronValidateOptions extends ReaderOptions {
  /** Whether to list warnings and information too. Default `false`. */
  warnings?: boolean | undefined;
  /** The most findings of each severity. Default 100. */
  maxErrors?: number | undefined;
  /** Whether a document on which no rule fires passes. Default `false`, since it most likely has the wrong namespace. */
  allowNoMatch?: boolean | undefined;
}

/** Compiled business rules. They keep nothing of a document, so one serves any number of calls. */
export interface Schematron extends RuleSource {
  /** The failed assertions and successful reports, in document order. A fault in reading is listed too. */
  validate(input: XMLInput, options?: SchematronValidateOptions): XMLError[];
  /** The standard's report, with the findings of every severity. A fault in reading is thrown. */
  toSVRL(input: XMLInput, options?: ReaderOptions): string;
}

const VALIDATE_OPTIONS = READER_OPTIONS.with<ListSettings>({
  warnings: flag(false),
  maxErrors: MAX_ERRORS_RULE,
  allowNoMatch: flag(false),
});

/** The rules of one or more rule sets, which run in one pass. */
export class CompiledRules implements Schematron {
  // These are # fields, so that a log does not show a thousand rules.
  readonly #ruleSets: readonly RuleSet[];
  readonly #rules: CandidateIndex<Rule>;

  constructor(ruleSets: readonly RuleSet[]) {
    this.#ruleSets = ruleSets;
    this.#rules = new CandidateIndex(ruleSets.flatMap(({ rules }) => rules));
  }

  validate(input: XMLInput, options?: SchematronValidateOptions): XMLError[] {
    const resolved = VALIDATE_OPTIONS.resolve(options);
    let document: NavigatorNode;
    try {
      document = read(input, toReaderSettings(resolved), 'validate');
    } catch (error) {
      if (!isDocumentFault(error)) throw error;
      return [error];
    }
    return this.#list(document, resolved).map(({ error }) => error);
  }

  toSVRL(input: XMLInput, options?: ReaderOptions): string {
    const report = new Report(this.#ruleSets);
    fireRules(this.#rules, read(input, readerSettings(options), 'toSVRL'), report);
    return report.toString();
  }

  [FIND_RULE_FAULTS](input: unknown, most: number): RuleFault[] {
    const document = read(input as XMLInput, readerSettings(), 'validate');
    return this.#list(document, { warnings: false, maxErrors: most, allowNoMatch: false });
  }

  #list(document: NavigatorNode, settings: ListSettings): RuleFault[] {
    const list = new FaultList(settings);
    fireRules(this.#rules, document, list);
    return list.finish(document);
  }
}

/** A node is read too, since an element counts as a document of its own. */
function read(input: XMLInput, settings: ReaderSettings, caller: string): NavigatorNode {
  return readDocument(openInput(input, settings, caller));
}
