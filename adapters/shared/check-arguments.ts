import { XMLError, type XMLStreamWriter } from '../../src/index.js';
import { invalidOption, wrongValue } from '../../src/options/option-set.js';

/** Refuses what is not a writer, such as options that stand in its place. */
export function checkWriter(writer: XMLStreamWriter): void {
  if (typeof writer?.writeStartElement === 'function') return;
  throw new XMLError('invalid-value', 'A writer is missing', 'Pass one, such as createStringWriter().');
}

/** Gives `options` back, if they are an object. */
export function checkOptions<Options extends object>(options: Options): Options {
  if (typeof options === 'object' && options !== null) return options;
  throw invalidOption(`Options cannot be ${String(options)}`, 'Give an object.');
}

/** The value of an option that is `false` by default, and that stands among those of a reader or a writer. */
export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === 'boolean') return value;
  throw wrongValue(name, value, 'true or false');
}
