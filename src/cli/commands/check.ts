import { createStreamReader } from '../../index.js';
import { defineCommand } from '../command.js';
import { forEachFile } from '../input-files.js';
import { INPUT_FLAGS } from '../reading-flags.js';

const flags = INPUT_FLAGS;

/** `xmlwright check`. */
export const check = defineCommand({
  operands: '[files…]',
  summary: 'tests that each file is well-formed.',
  flags,
  prepare: (values, files) =>
    forEachFile({ files, flags, values }, (file) =>
      file.read(async (chunks) => {
        const reader = createStreamReader(chunks, file.readerOptions);
        while (await reader.fill()) while (reader.hasBuffered()) reader.next();
      }),
    ),
});
