import { XMLError, type XMLStreamWriter } from '../../src/index.js';

/** Refuses what is not a writer, such as options that stand in its place. */
export function checkWriter(writer: XMLStreamWriter): void {
  if (typeof writer?.writeStartElement === 'function') return;
  throw new XMLError('invalid-value', 'A writer is missing', 'Pass one, such as createStringWriter().');
}

/** Gives `options` back, if they are an object. */
export function checkOptions<Options extends object>(options: Options): Options {
  if (typeof options === 'object' && options !== null) return options;
  throw new XMLError('invalid-option', `Options cannot be ${String(options)}`, 'Give an object.');
}

/** Refuses a document that a parser of strings cannot take. */
export function checkSource(text: string): void {
  if (typeof text === 'string') return;
  const advice = 'Decode the bytes, or read them with createReader.';
  throw new XMLError('invalid-value', 'The document is not a string', advice);
}
