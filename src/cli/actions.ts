import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createStreamReader, writeXML } from '../index.js';
import { writeXMLFile } from '../node/index.js';
import { type Action, type Layout, STANDARD_INPUT } from './arguments.js';
import { Comparison } from './comparison.js';
import { format, type Output } from './format.js';
import type { Progress } from './progress.js';

/** One file, and what is needed to work on it. */
export interface Job {
  readonly file: string;
  readonly layout: Layout;
  readonly progress: Progress;
}

/** Ends a comparison whose answer is known. */
class Diverged extends Error {}

/** Does `action` to one file, and throws its fault. Returns whether to list the file as one that would change. */
export async function perform(action: Action, job: Job): Promise<boolean> {
  const { file } = job;
  switch (action) {
    case 'check':
      await withInput(job, check);
      return false;
    case 'print':
      await formatTo(job, (produce, options) => writeXML(print, produce, options));
      return false;
    case 'compare':
      return wouldChange(job, false);
    case 'write': {
      const stats = await stat(file);
      if (!stats.isFile() && !stats.isDirectory()) throw new Error('Only a regular file can be replaced.');
      // A file that is in order keeps its time and its hard links. One that is not mostly shows it at once.
      if (await wouldChange(job, true)) await formatTo(job, (produce, options) => writeXMLFile(file, produce, options));
      return false;
    }
  }
}

async function check(input: AsyncGenerator<Buffer>): Promise<void> {
  const reader = createStreamReader(input);
  while (await reader.fill()) while (reader.hasBuffered()) reader.next();
}

/** A function and not the stream itself, which a fault in one file would abort for all. main.ts hears its errors. */
function print(chunk: Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(chunk, (error) => error || resolve()));
}

function formatTo(job: Job, output: Output, onInput?: (chunk: Buffer) => void): Promise<void> {
  return withInput(job, (input) => format(input, job.layout, output), onInput);
}

/** With `stopsEarly`, a fault after the first difference goes unseen. */
async function wouldChange(job: Job, stopsEarly: boolean): Promise<boolean> {
  const comparison = new Comparison();
  const compare = (chunk: Uint8Array): void => {
    comparison.add('output', chunk);
    if (stopsEarly && comparison.hasDiverged) throw new Diverged();
  };
  try {
    const output: Output = (produce, options) => writeXML(compare, produce, options);
    await formatTo(job, output, (chunk) => comparison.add('input', chunk));
  } catch (error) {
    if (!(error instanceof Diverged)) throw error;
  }
  return !comparison.isEqual;
}

/** Opens the job's file for `use`, and closes it however that ends. */
async function withInput(
  { file, progress }: Job,
  use: (input: AsyncGenerator<Buffer>) => Promise<void>,
  onInput?: (chunk: Buffer) => void,
): Promise<void> {
  const stats = file === STANDARD_INPUT ? undefined : await stat(file);
  if (stats?.isDirectory()) throw new Error('This is a directory. Name the files in it, with a pattern such as *.xml.');
  async function* read(): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of stats ? createReadStream(file) : process.stdin) {
      bytes += chunk.length;
      progress.update(bytes, stats?.size);
      onInput?.(chunk);
      yield chunk;
    }
  }
  const input = read();
  await use(input).finally(() => input.return(undefined));
}
