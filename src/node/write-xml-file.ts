import { type Producer, type WriteXMLOptions, writeXML, XMLError } from '../index.js';
import { filePath, openPendingFile } from './pending-file.js';

/** The options of `writeXMLFile`: those of `writeXML`, but for those that describe the target. */
export type WriteXMLFileOptions = Omit<WriteXMLOptions, 'chunks' | 'end' | 'reuseChunks'>;

/**
 * Writes a file whole or not at all. If `produce` throws, the document is incomplete, the disk fills up or `signal`
 * aborts, the promise rejects and the old file stays as it was. A replaced file keeps its mode, its owner where that
 * is permitted, and the symbolic links to it. A device, a named pipe or a name such as `/dev/stdout` cannot be
 * replaced, and is written directly.
 */
export async function writeXMLFile(
  path: string | URL,
  produce: Producer,
  options?: WriteXMLFileOptions,
): Promise<void> {
  const file = filePath(path, 'writeXMLFile');
  if ((options as WriteXMLOptions | undefined)?.chunks === 'string') {
    throw new XMLError('invalid-option', 'A file takes bytes, not strings', 'Leave out the option chunks.');
  }
  const pending = await openPendingFile(file, options?.signal);
  try {
    await writeXML((chunk: Uint8Array) => pending.write(chunk), produce, withReuse(options));
    await pending.commit(options?.signal);
  } catch (error) {
    await pending.discard();
    throw error;
  }
}

/** Options that are no plain object stay as they are, for `writeXML` to refuse. */
function withReuse(options: WriteXMLFileOptions = {}): WriteXMLOptions {
  const isPlain = typeof options === 'object' && options !== null && !(Symbol.iterator in options);
  return isPlain ? { ...options, reuseChunks: true } : options;
}
