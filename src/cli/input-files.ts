import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { printable } from '../errors/errors.js';
import { type ReaderOptions, XMLError } from '../index.js';
import type { Flags, Work } from './command.js';
import { errorTerminal, Progress } from './progress.js';
import { FLAG_OF_OPTION, inputOptionsOf, type ReadingValues } from './reading-flags.js';
import { FAULT, faultLine } from './standard-streams.js';

const STANDARD_INPUT = '-';

/** What a command says of the documents that it reads. */
export interface Inputs {
  /** The operands that name them. With none, standard input is read. */
  readonly files: readonly string[];
  /** The command's flags, and what the command line gave for them. */
  readonly flags: Flags;
  readonly values: ReadingValues;
  /** Whether the work prints documents, or replaces the files. */
  readonly output?: 'prints' | 'replaces' | undefined;
}

/** One document that a command works on. */
export class InputFile {
  /** What messages call it. */
  readonly name: string;
  /** The options of its reader. Under `--recover`, they report each repair. */
  readonly readerOptions: ReaderOptions;
  private repairsReported = 0;
  private repairsSeen = 0;

  constructor(
    readonly path: string,
    private readonly inputs: Inputs,
    options: ReaderOptions,
    private readonly progress: Progress,
  ) {
    this.name = path === STANDARD_INPUT ? '<stdin>' : printable(path);
    const recover = (repair: XMLError): void => this.reportRepair(repair);
    this.readerOptions = { ...options, ...(inputs.values.recover && { recover }) };
  }

  /** Opens the file for `use`, and closes it however that ends. `onChunk` sees each chunk first. */
  async read<Result>(
    use: (chunks: AsyncGenerator<Buffer>) => Promise<Result>,
    onChunk?: (chunk: Buffer) => void,
  ): Promise<Result> {
    const { path, progress } = this;
    const stats = path === STANDARD_INPUT ? undefined : await stat(path);
    if (stats?.isDirectory()) {
      throw new Error('This is a directory. Name the files in it, with a pattern such as *.xml.');
    }
    if (this.inputs.output === 'replaces' && !stats?.isFile()) throw new Error('Only a regular file can be replaced.');
    async function* readChunks(): AsyncGenerator<Buffer> {
      let bytes = 0;
      for await (const chunk of stats ? createReadStream(path) : process.stdin) {
        bytes += chunk.length;
        progress.update(bytes, stats?.size);
        onChunk?.(chunk);
        yield chunk;
      }
    }
    this.repairsSeen = 0;
    const chunks = readChunks();
    return use(chunks).finally(() => chunks.return(undefined));
  }

  /** The whole file. */
  bytes(): Promise<Buffer> {
    return this.read(buffer);
  }

  /** Prints a fault of this file on standard error, and makes the exit status 1. */
  report(error: unknown): void {
    this.warn(error);
    process.exitCode = FAULT;
  }

  /** Prints an error as `report` does, but leaves the exit status alone. */
  warn(error: unknown): void {
    this.progress.clear();
    console.error(faultLine(this.name, error) + this.noteOnOption(error));
  }

  /** Prints a remark on this file on standard error. It is no fault. */
  note(remark: string): void {
    this.progress.clear();
    console.error(`${this.name}: note: ${remark}`);
  }

  /** Prints the name of this file as one that would change, and makes the exit status 1. */
  list(): void {
    this.progress.clear();
    console.log(this.name);
    process.exitCode = FAULT;
  }

  private reportRepair(repair: XMLError): void {
    // A file that is read twice has the same repairs both times.
    if (++this.repairsSeen <= this.repairsReported) return;
    this.repairsReported++;
    this.progress.clear();
    console.error(`${this.name}:${repair.line}:${repair.column}: repaired: ${repair.problem}.`);
  }

  /** The library's advice is written for programs, and names options where the user needs a flag. */
  private noteOnOption(error: unknown): string {
    // No flag supplies an entity, and here each repair is reported.
    const isUnknownEntity = error instanceof XMLError && error.code === 'undeclared-entity';
    if (isUnknownEntity && Object.hasOwn(this.inputs.flags, 'recover') && /option entities\.$/.test(error.advice)) {
      return ' To take the reference itself for text, set the option recover. (Here that is --recover.)';
    }
    const options = error instanceof XMLError ? error.advice.match(/(?<=\bthe option )\w+/g) : null;
    if (options === null) return '';
    const flag = options.map((option) => FLAG_OF_OPTION.get(option)).find((each) => each !== undefined);
    if (flag === undefined) return ' (Only the library has that option.)';
    if (Object.hasOwn(this.inputs.flags, flag)) return ` (Here that is --${flag}.)`;
    return flag === 'recover' ? ' (format has it as --recover.)' : ' (This command does not have that option.)';
  }
}

/**
 * Checks `inputs`, and returns the work of calling `perform` for each file. What that throws is reported as the
 * file's fault, and the other files are still done.
 */
export function forEachFile(inputs: Inputs, perform: (file: InputFile) => Promise<void>): Work {
  const { output } = inputs;
  const paths = inputs.files.length > 0 ? inputs.files : [STANDARD_INPUT];
  if (paths.indexOf(STANDARD_INPUT) !== paths.lastIndexOf(STANDARD_INPUT)) {
    throw new Error('Standard input can be read only once.');
  }
  if (output === 'replaces' && paths.includes(STANDARD_INPUT)) {
    throw new Error('--write needs files: standard input cannot be replaced.');
  }
  const options = inputOptionsOf(inputs.values);

  return async () => {
    // A document that scrolls by is its own sign of progress.
    const progress = new Progress(output === 'prints' && process.stdout.isTTY ? undefined : errorTerminal());
    process.on('exit', () => progress.clear());
    if (output === 'replaces') exitOnSignals();

    for (const [index, path] of paths.entries()) {
      const file = new InputFile(path, inputs, options, progress);
      progress.start(paths.length > 1 ? `${file.name} (${index + 1} of ${paths.length})` : file.name);
      await perform(file).catch((error) => file.report(error));
    }
  };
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
