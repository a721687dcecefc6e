// The part of `check` that runs business rules.
import { XMLError } from '../index.js';
import { loadSchematron } from '../node/load-schematron.js';
import type { LoadSchematronOptions } from '../node/rule-files.js';
import type { Flags, FlagValues } from './command.js';
import type { InputFile } from './input-files.js';
import { throwSchemaFault } from './schema-flags.js';
import { print } from './standard-streams.js';

/** The flags that go with `--rules`. */
export const RULE_FLAGS = {
  phase: { value: 'P', help: 'run only this phase of the rules' },
  warnings: { help: "also print the rules' warnings, which do not change the exit status" },
  svrl: { help: "print the rules' report as SVRL on standard output" },
} as const satisfies Flags;

/** Loads rule sets, and returns what checks a file by them. It prints up to `most` findings of each severity. */
export async function loadRuleCheck(
  paths: readonly string[],
  locations: LoadSchematronOptions['locations'],
  { phase, warnings, svrl }: FlagValues<typeof RULE_FLAGS>,
  most: number,
): Promise<(file: InputFile, bytes: Uint8Array) => Promise<void>> {
  const rules = await loadSchematron(paths, { phase, locations }).catch(throwSchemaFault);
  return async (file, bytes) => {
    const counts = { error: 0, warning: 0, info: 0 };
    for (const finding of rules.validate(bytes, { ...file.readerOptions, warnings, maxErrors: most + 1 })) {
      const { severity } = finding;
      if (severity === undefined) throw finding;
      const kind = severity === 'error' ? 'errors' : 'findings of this kind';
      const shown =
        ++counts[severity] > most ? new Error(`There are more ${kind} than these ${most}.`) : asLine(finding);
      if (severity === 'error') file.report(shown);
      else file.warn(shown);
    }
    if (svrl) await print(`${rules.toSVRL(bytes, file.readerOptions).trimEnd()}\n`);
  };
}

/** A finding with its id before its text, unless the text starts with that already, as in EN 16931. */
function asLine({
  code,
  rule,
  severity,
  problem,
  advice,
  diagnostics = [],
  xpathCode,
  line,
  column,
}: XMLError): XMLError {
  const start = `${severity === 'error' ? '' : `${severity}: `}${rule && !problem.startsWith(`[${rule}]`) ? `[${rule}] ` : ''}`;
  const help = diagnostics.length > 0 ? diagnostics.join(' ') : xpathCode || !rule ? advice : '';
  return new XMLError(code, start + (problem || 'The rule has no text'), help, { line, column });
}
