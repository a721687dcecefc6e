import { printable } from '../../errors/errors.js';
import { defineCommand, type Flags } from '../command.js';
import { forEachFile, type InputFile } from '../input-files.js';
import { PATH_FLAGS, pathOperand } from '../path-operand.js';
import type { Found } from '../print-matches.js';
import { INPUT_FLAGS, RECOVER_FLAG } from '../reading-flags.js';
import { FAULT } from '../standard-streams.js';

const flags = {
  text: { help: 'print the text of each match, instead of its XML' },
  json: { help: 'print each match as JSON, as xmlwright/object reads it' },
  ...PATH_FLAGS,
  ...RECOVER_FLAG,
  ...INPUT_FLAGS,
} as const satisfies Flags;

/** `xmlwright select`. */
export const select = defineCommand({
  operands: 'PATH [files…]',
  summary: 'prints each element or attribute that matches PATH, a match a line.',
  flags,
  async prepare(values, [text, ...files]) {
    if (text === undefined) throw new Error('select needs a path, such as channel/item.');
    if (values.text && values.json) throw new Error('--text and --json exclude each other.');
    const form = values.json ? 'json' : values.text ? 'text' : 'xml';
    const path = await pathOperand(text, values, true);
    const printFrom = async (file: InputFile): Promise<Found> => {
      if ('itemsIn' in path) {
        const { printItems } = await import('../print-items.js');
        return printItems(await file.bytes(), file.readerOptions, path, form);
      }
      const { printMatches } = await import('../print-matches.js');
      return file.read((chunks) => printMatches(chunks, file.readerOptions, path, form));
    };
    let hasMatch = false;
    const work = forEachFile({ files, flags, values, output: 'prints' }, async (file) => {
      const found = await printFrom(file);
      hasMatch ||= found !== 'nothing';
      if (found === 'inner matches')
        file.note('A match inside another was printed only as a part of it. --xpath prints both.');
    });
    return async () => {
      await work();
      if (hasMatch || process.exitCode) return;
      console.error(`xmlwright: nothing matches ${printable(text)}`);
      process.exitCode = FAULT;
    };
  },
});
