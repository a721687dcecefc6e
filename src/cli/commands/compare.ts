import { XMLError } from '../../errors/errors.js';
import { compilePath, toPathNamespaces } from '../../path/path.js';
import type { XMLInput } from '../../reader/cursors/open-input.js';
import { defineCommand, type Flags } from '../command.js';
import { forEachFile, type InputFile } from '../input-files.js';
import { INPUT_FLAGS, NS_FLAG, namespacesOf } from '../reading-flags.js';
import { FAULT, print } from '../standard-streams.js';

const flags = {
  ignore: { value: 'PATH', repeats: true, help: 'leave out the elements or attributes that match' },
  comments: { help: 'make comments count' },
  whitespace: { help: 'make indentation and other blank text count' },
  ...NS_FLAG,
  ...INPUT_FLAGS,
} as const satisfies Flags;

/** `xmlwright compare`. */
export const compare = defineCommand({
  operands: 'ACTUAL EXPECTED',
  summary: 'prints how two documents differ in meaning, a difference a line.',
  flags,
  prepare(values, files) {
    if (files.length !== 2) throw new Error('compare needs two files: the actual one, and the expected one.');
    const { ignore = [], comments, whitespace } = values;
    const namespaces = namespacesOf(values);
    for (const path of ignore) compilePath(path, toPathNamespaces(namespaces), { takesAttribute: true });
    const sides: { file: InputFile; input: XMLInput }[] = [];
    const readBoth = forEachFile({ files, flags, values }, async (file) => {
      const bytes = await file.bytes();
      if (!values['input-encoding'] && !values.prefix) sides.push({ file, input: bytes });
      // compareXML takes no options for reading, but it does take a document that was read with them.
      else sides.push({ file, input: (await import('../../edit/index.js')).editXML(bytes, file.readerOptions) });
    });
    return async () => {
      await readBoth();
      if (sides.length < 2) return;
      const [actual, expected] = sides;
      const { compareXML } = await import('../../compare/index.js');
      try {
        const differences = compareXML(actual.input, expected.input, { ignore, comments, whitespace, namespaces });
        if (differences.length === 0) return;
        process.exitCode = FAULT;
        await print(differences.map(({ message }) => `${message}\n`).join(''));
      } catch (error) {
        if (!(error instanceof XMLError)) throw error;
        (error.source === 'expected' ? expected : actual).file.report(error.at({ source: undefined }));
      }
    };
  },
});
