import { createRequire } from 'node:module';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import type { Command, Flags, FlagValues, Work } from './command.js';
import { check } from './commands/check.js';
import { compare } from './commands/compare.js';
import { deleteCommand } from './commands/delete.js';
import { format } from './commands/format.js';
import { insert } from './commands/insert.js';
import { select } from './commands/select.js';
import { set } from './commands/set.js';
import { sign } from './commands/sign.js';
import { types } from './commands/types.js';
import { verify } from './commands/verify.js';
import { helpText } from './help.js';

/** Every command, in the order of the help. Each loads what only it needs when its work starts. */
const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({
    check,
    format,
    select,
    set,
    delete: deleteCommand,
    insert,
    compare,
    sign,
    verify,
    types,
  }),
);

/** The flags of all commands, since a flag may stand before the name of its command. */
const OPTIONS: NonNullable<ParseArgsConfig['options']> = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
};
for (const { flags } of COMMANDS.values()) {
  for (const [name, { value, repeats = false }] of Object.entries(flags)) {
    OPTIONS[name] = { type: value === undefined ? 'boolean' : 'string', multiple: repeats };
  }
}

/** Reads a command line. Whatever it throws is wrong usage, with a message for the user. */
export async function parseCommandLine(args: string[]): Promise<Work> {
  // Node's own message for an unknown option goes on about "--".
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option' && !Object.hasOwn(OPTIONS, token.name)) {
      throw new Error(`There is no option ${token.rawName}.`);
    }
  }
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [name, ...operands] = positionals;
  if (values.help || name === 'help') return async () => console.log(helpOn(name === 'help' ? operands[0] : name));
  if (values.version) return async () => console.log(createRequire(import.meta.url)('xmlwright/package.json').version);

  const command = COMMANDS.get(name);
  if (!command) {
    const problem = name === undefined ? 'No command is given' : `"${name}" is no command`;
    throw new Error(`${problem}: use one of ${[...COMMANDS.keys()].join(', ')}.`);
  }
  for (const flag of Object.keys(values)) {
    if (Object.hasOwn(command.flags, flag)) continue;
    const owners = [...COMMANDS].filter(([, { flags }]) => Object.hasOwn(flags, flag)).map(([owner]) => owner);
    throw new Error(`--${flag} is an option of ${owners.join(', ').replace(/, (?=\w+$)/, ' and ')}, not of ${name}.`);
  }
  return command.prepare(values as FlagValues<Flags>, operands);
}

/** The help on one command, or on all if `name` is none. */
function helpOn(name: string): string {
  return helpText([...COMMANDS].filter(([each]) => each === name || !COMMANDS.has(name)));
}
