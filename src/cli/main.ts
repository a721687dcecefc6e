#!/usr/bin/env node
import type { Work } from './command.js';
import { parseCommandLine } from './command-line.js';
import { describe, FAULT, faultLine, WRONG_USAGE } from './standard-streams.js';

async function main(args: string[]): Promise<void> {
  let work: Work;
  try {
    work = await parseCommandLine(args);
  } catch (error) {
    console.error(`xmlwright: ${describe(error)}\nSee xmlwright --help.`);
    process.exitCode = WRONG_USAGE;
    return;
  }
  try {
    await work();
  } catch (error) {
    const { syscall, path } = error as NodeJS.ErrnoException;
    console.error(faultLine((syscall && path) || 'xmlwright', error));
    process.exitCode = FAULT;
  }
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code === 'EPIPE') process.exit();
  console.error(`xmlwright: cannot write to standard output: ${describe(error)}`);
  process.exit(FAULT);
});

await main(process.argv.slice(2));
