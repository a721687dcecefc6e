#!/usr/bin/env node
import { createRequire } from 'node:module';
import { getSystemErrorMap } from 'node:util';
import { XMLError } from '../index.js';
import { perform } from './actions.js';
import { type Action, type Command, HELP, type Layout, parseCommand, STANDARD_INPUT } from './arguments.js';
import { Progress } from './progress.js';

const FAULT = 1;
const WRONG_USAGE = 2;
const LIBRARY_ONLY = ' (Only the library has that option.)';

async function main(args: string[]): Promise<void> {
  let command: Command;
  try {
    command = parseCommand(args);
  } catch (error) {
    console.error(`xmlwright: ${describe(error)}\nSee xmlwright --help.`);
    process.exitCode = WRONG_USAGE;
    return;
  }
  if (command.action === 'help') console.log(HELP);
  else if (command.action === 'version') console.log(createRequire(import.meta.url)('xmlwright/package.json').version);
  else await performAll(command.action, command.files, command.layout);
}

async function performAll(action: Action, files: readonly string[], layout: Layout): Promise<void> {
  // A document that scrolls by is its own sign of progress.
  const showsProgress =
    process.stderr.isTTY && process.env.TERM !== 'dumb' && !(action === 'print' && process.stdout.isTTY);
  const progress = new Progress(showsProgress ? process.stderr : undefined);
  process.on('exit', () => progress.clear());
  if (action === 'write') exitOnSignals();

  for (const [index, file] of files.entries()) {
    const name = file === STANDARD_INPUT ? '<stdin>' : file;
    progress.start(files.length > 1 ? `${name} (${index + 1} of ${files.length})` : name);
    try {
      if (!(await perform(action, { file, layout, progress }))) continue;
      progress.clear();
      console.log(name);
    } catch (error) {
      const place = error instanceof XMLError && error.line !== undefined ? `:${error.line}:${error.column}` : '';
      progress.clear();
      // The reader's advice is written for programs, and its option encoding is not --encoding.
      const note = error instanceof XMLError && /\bthe option\b/.test(error.advice) ? LIBRARY_ONLY : '';
      console.error(`${name}${place}: ${describe(error)}${note}`);
    }
    process.exitCode = FAULT;
  }
}

/** An error as one line, without the place and the file name that the caller puts first. */
function describe(error: unknown): string {
  if (error instanceof XMLError) return `${error.problem}. ${error.advice}`.trimEnd().replace(/\s*\n\s*/g, ' ');
  const { errno, message } = error as NodeJS.ErrnoException;
  return (errno && getSystemErrorMap().get(errno)?.[1]) || message.replaceAll('\n', ' ');
}

/** Exiting lets `writeXMLFile` remove its temporary file. Dying of the signal after that tells a shell to stop too. */
function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      process.on('exit', () => process.kill(process.pid, signal));
      process.exit(FAULT);
    });
  }
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code === 'EPIPE') process.exit();
  console.error(`xmlwright: cannot write to standard output: ${describe(error)}`);
  process.exit(FAULT);
});

await main(process.argv.slice(2));
