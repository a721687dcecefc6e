import { parseArgs } from 'node:util';
import { createStringWriter, type MethodName, type WriterOptions } from '../index.js';

/** The text of `--help`. */
export const HELP = `Usage: xmlwright format [options] [files…]
       xmlwright check [files…]

format lays XML out without changing its text. check tests that it is well-formed.
Both read standard input when no file is given, or for "-".

Options of format:
  --indent N|tab|none  the indentation of one level (default: 2)
  --line-width N       wrap longer start tags between their attributes
  --method M           xml (default), xhtml, html, text, auto, c14n, exc-c14n,
                       c14n-with-comments or exc-c14n-with-comments
  --encoding E         convert to this encoding (default: the file's own)
  --omit-comments      leave comments out
  --write              replace each file, instead of printing it
  --check              list the files that would change

  -h, --help           print this help
  -v, --version        print the version

Exit status: 0 fine, 1 a fault in a file or a file that would change, 2 wrong usage.`;

/** The name that stands for standard input. */
export const STANDARD_INPUT = '-';

/** What the options of `format` ask of the output. */
export interface Layout extends Pick<WriterOptions, 'indent' | 'lineWidth' | 'encoding' | 'omitComments'> {
  readonly method: MethodName;
}

/** What to do with each file. */
export type Action = 'check' | 'print' | 'write' | 'compare';

/** A command line that makes sense. */
export type Command =
  | { readonly action: 'help' }
  | { readonly action: 'version' }
  | { readonly action: Action; readonly files: readonly string[]; readonly layout: Layout };

const OPTIONS = {
  indent: { type: 'string' },
  'line-width': { type: 'string' },
  method: { type: 'string' },
  encoding: { type: 'string' },
  'omit-comments': { type: 'boolean' },
  write: { type: 'boolean' },
  check: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** Whether `method` is one of the four canonical ones. */
export function isCanonical(method: string): boolean {
  return method.includes('c14n');
}

/** Reads a command line. Whatever it throws is wrong usage, with a message for the user. */
export function parseCommand(args: string[]): Command {
  // Node's own message for this goes on about "--".
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option' && !Object.hasOwn(OPTIONS, token.name)) {
      throw new Error(`There is no option ${token.rawName}.`);
    }
  }
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [name, ...named] = positionals;
  if (values.help || name === 'help') return { action: 'help' };
  if (values.version) return { action: 'version' };
  if (name !== 'format' && name !== 'check') {
    throw new Error(`${name === undefined ? 'No command is given' : `"${name}" is no command`}: use format or check.`);
  }

  const files = named.length > 0 ? named : [STANDARD_INPUT];
  if (files.indexOf(STANDARD_INPUT) !== files.lastIndexOf(STANDARD_INPUT)) {
    throw new Error('Standard input can be read only once.');
  }
  const [firstOption] = Object.keys(values);
  if (name === 'check' && firstOption) throw new Error(`--${firstOption} is an option of format, not of check.`);

  const method = (values.method ?? 'xml') as MethodName;
  const indent = parseIndent(values.indent ?? '2');
  const lineWidth = values['line-width'] === undefined ? undefined : parseCount('--line-width', values['line-width']);
  const takesIndent = method !== 'text' && !isCanonical(method);
  const layout: Layout = {
    method,
    encoding: values.encoding,
    omitComments: values['omit-comments'],
    ...(takesIndent && { indent, lineWidth }),
  };
  // The writer is the judge of its options, and should speak before any file is opened.
  createStringWriter(layout);

  if (!values.write) return { action: name === 'check' ? 'check' : values.check ? 'compare' : 'print', files, layout };
  if (values.check) throw new Error('--write and --check exclude each other.');
  if (files.includes(STANDARD_INPUT)) throw new Error('--write needs files: standard input cannot be replaced.');
  if (['html', 'text', 'auto'].includes(method)) {
    throw new Error(`--method ${method} may not give XML, so --write would lose the original. Redirect the output.`);
  }
  return { action: 'write', files, layout };
}

function parseIndent(word: string): Layout['indent'] {
  if (word === 'none') return undefined;
  return word === 'tab' ? '\t' : parseCount('--indent', word, ', tab or none');
}

function parseCount(option: string, word: string, alternatives = ''): number {
  if (!/^\d+$/.test(word)) throw new Error(`${option} takes a whole number${alternatives}, not "${word}".`);
  return Number(word);
}
