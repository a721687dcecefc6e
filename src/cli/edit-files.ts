// What the commands set, delete and insert share.
import type { Action, Request } from '../edit/edit-matches.js';
import { replaceIfChanged } from '../node/edit-xml-file.js';
import type { Flags, FlagValues, Work } from './command.js';
import { forEachFile } from './input-files.js';
import { PATH_FLAGS } from './path-operand.js';
import { INPUT_FLAGS, namespacesOf } from './reading-flags.js';
import { print } from './standard-streams.js';

/** The flags of a command that edits the matches of a path. */
export const EDIT_FLAGS = {
  write: { help: 'replace each file, instead of printing it' },
  all: { help: 'edit every match, where there are several' },
  ...PATH_FLAGS,
  ...INPUT_FLAGS,
} as const satisfies Flags;

/** The work of doing `action` to the matches of `path` in each file. */
export function editFiles(
  files: readonly string[],
  values: FlagValues<typeof EDIT_FLAGS>,
  path: Request['path'],
  action: Action,
): Work {
  const namespaces = namespacesOf(values);
  const output = values.write ? 'replaces' : 'prints';
  return forEachFile({ files, flags: EDIT_FLAGS, values, output }, async (file) => {
    const { editMatches } = await import('../edit/edit-matches.js');
    const before = await file.bytes();
    const after = editMatches(
      before,
      { ...file.readerOptions, namespaces },
      { path, action, all: values.all ?? false },
    );
    if (values.write) await replaceIfChanged(file.path, before, after);
    else await print(after);
  });
}
