import { replaceIfChanged } from '../../node/edit-xml-file.js';
import { OptionSet } from '../../options/option-set.js';
import { compilePath, NAMESPACES_RULE, type PathOptions, toPathNamespaces } from '../../path/path.js';
import { defineCommand, type Flags } from '../command.js';
import { forEachFile } from '../input-files.js';
import { INPUT_FLAGS, NS_FLAG, namespacesOf } from '../reading-flags.js';
import { print } from '../standard-streams.js';

const flags = {
  write: { help: 'replace each file, instead of printing it' },
  all: { help: 'set every match, where there are several' },
  ...NS_FLAG,
  ...INPUT_FLAGS,
} as const satisfies Flags;

/** `xmlwright set`. */
export const set = defineCommand({
  operands: 'PATH VALUE [files…]',
  summary: 'changes the text of an element or the value of an attribute, and nothing else.',
  flags,
  prepare(values, operands) {
    if (operands.length < 2) throw new Error('set needs a path and a value.');
    const [text, value, ...files] = operands;
    const { namespaces } = new OptionSet<PathOptions>({ namespaces: NAMESPACES_RULE }).resolve({
      namespaces: namespacesOf(values),
    });
    const path = compilePath(text, toPathNamespaces(namespaces), { takesAttribute: true });
    return forEachFile({ files, flags, values, output: values.write ? 'replaces' : 'prints' }, async (file) => {
      const { editMatches } = await import('../../edit/edit-matches.js');
      const before = await file.bytes();
      const after = editMatches(before, file.readerOptions, {
        path,
        action: { command: 'set', value },
        all: values.all ?? false,
      });
      if (values.write) await replaceIfChanged(file.path, before, after);
      else await print(after);
    });
  },
});
