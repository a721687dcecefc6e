import { printable } from '../../errors/errors.js';
import { compilePath, toPathNamespaces } from '../../path/path.js';
import { defineCommand, type Flags } from '../command.js';
import { forEachFile } from '../input-files.js';
import { INPUT_FLAGS, NS_FLAG, namespacesOf, RECOVER_FLAG } from '../reading-flags.js';
import { FAULT } from '../standard-streams.js';

const flags = {
  text: { help: 'print the text of each match, instead of its XML' },
  json: { help: 'print each match as JSON, as xmlwright/object reads it' },
  ...NS_FLAG,
  ...RECOVER_FLAG,
  ...INPUT_FLAGS,
} as const satisfies Flags;

/** `xmlwright select`. */
export const select = defineCommand({
  operands: 'PATH [files…]',
  summary: 'prints each element or attribute that matches PATH, a match a line.',
  flags,
  prepare(values, [text, ...files]) {
    if (text === undefined) throw new Error('select needs a path, such as channel/item.');
    if (values.text && values.json) throw new Error('--text and --json exclude each other.');
    const form = values.json ? 'json' : values.text ? 'text' : 'xml';
    const path = compilePath(text, toPathNamespaces(namespacesOf(values)), { takesAttribute: true, isStreamed: true });
    let hasMatch = false;
    const work = forEachFile({ files, flags, values, output: 'prints' }, async (file) => {
      const { printMatches } = await import('../print-matches.js');
      const found = await file.read((chunks) => printMatches(chunks, file.readerOptions, path, form));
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
