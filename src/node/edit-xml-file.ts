import { readFile, stat } from 'node:fs/promises';
import type { EditableDocument, EditOptions } from '../edit/index.js';
import { quote, XMLError } from '../errors/errors.js';
import { filePath, openPendingFile } from './pending-file.js';

/**
 * Opens a file for `edit`, and replaces it whole or not at all, as `writeXMLFile` does. If `edit` throws or changes
 * nothing, the file is not touched. Resolves to whether the file has changed.
 */
export async function editXMLFile(
  path: string | URL,
  edit: (document: EditableDocument) => unknown,
  options?: EditOptions,
): Promise<boolean> {
  const file = filePath(path, 'editXMLFile');
  if (typeof edit !== 'function') {
    throw new XMLError('invalid-value', `editXMLFile cannot edit with ${quote(edit)}`, 'Give (document) => ….');
  }
  const stats = await stat(file);
  if (!stats.isFile() && !stats.isDirectory()) {
    throw new XMLError('invalid-value', `${quote(file)} is not a regular file`, 'Read it, and use editXML.');
  }
  // Loaded here, so that a program that only writes files does without it.
  const { editXML } = await import('../edit/index.js');
  const before = await readFile(file);
  const document = editXML(before, options);
  await edit(document);
  return replaceIfChanged(file, before, document.toBytes());
}

/** Gives a file the bytes `after`, unless they are those that it had. Resolves to whether it did. */
export async function replaceIfChanged(file: string, before: Buffer, after: Uint8Array): Promise<boolean> {
  if (before.equals(after)) return false;
  const pending = await openPendingFile(file);
  try {
    await pending.write(after);
    await pending.commit(undefined);
  } catch (error) {
    await pending.discard();
    throw error;
  }
  return true;
}
