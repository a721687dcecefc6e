import { getSystemErrorMap } from 'node:util';
import { printable, XMLError } from '../errors/errors.js';
import { writeStandard } from '../output/node-sink.js';

/** The exit status after a fault in a file, a file that would change, no match, or a difference. */
export const FAULT = 1;
/** The exit status after a command line that makes no sense. */
export const WRONG_USAGE = 2;

/**
 * Writes to standard output, and resolves when that has taken the chunk. As a writer's target, it serves where the
 * stream itself cannot, since a fault in one file would abort the stream for all. main.ts hears of its errors.
 */
export function print(chunk: Uint8Array | string): Promise<void> {
  return new Promise((resolve) => writeStandard(process.stdout, chunk, (error) => error || resolve()));
}

/** Prints text from a document. On a terminal, controls other than tabs and line ends are shown as escapes. */
export function printText(text: string): Promise<void> {
  return print(process.stdout.isTTY ? text.replace(/[^\t\n]+/g, printable) : text);
}

/** An error as one line, `name:line:column: message`. A fault in a schema has the schema's location as its name. */
export function faultLine(name: string, error: unknown): string {
  if (!(error instanceof XMLError)) return `${printable(name)}: ${describe(error)}`;
  const place = error.line === undefined ? '' : `:${error.line}:${error.column}`;
  return `${printable(error.source ?? name)}${place}: ${describe(error)}`;
}

/** An error as one line, without its place. */
export function describe(error: unknown): string {
  if (error instanceof XMLError) return `${error.problem}. ${error.advice}`.trimEnd().replace(/\s*\n\s*/g, ' ');
  const { errno, message } = error as NodeJS.ErrnoException;
  return (errno && getSystemErrorMap().get(errno)?.[1]) || printable(message.replaceAll('\n', ' '));
}
