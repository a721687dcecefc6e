import { rmSync, type Stats } from 'node:fs';
import { type FileHandle, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** Where the bytes of a file go until they are known to be complete. */
export interface PendingFile {
  write(chunk: Uint8Array): Promise<void>;
  /** Makes what was written the file's content, unless `signal` has aborted. */
  commit(signal: AbortSignal | undefined): Promise<void>;
  /** Drops what was written. It never rejects, since the failure that led here is the one to report. */
  discard(): Promise<void>;
}

/** The temporary files to remove should the process exit in the middle. */
const unfinished = new Set<string>();

/** Opens `path` for replacing or, if it is not a regular file, for writing. A directory fails here, with EISDIR. */
export async function openPendingFile(path: string): Promise<PendingFile> {
  const old = await stat(path).catch(ignoring('ENOENT'));
  if (old ? old.isFile() : !path.endsWith(sep)) return openReplacement(await followLinks(path), old);
  const handle = await open(path, 'w');
  return {
    write: (chunk) => writeAll(handle, chunk),
    commit: () => handle.close(),
    // Closing waits for a pending write, which a pipe that nobody reads would never finish.
    discard: async () => void handle.close().catch(() => {}),
  };
}

async function openReplacement(path: string, old: Stats | undefined): Promise<PendingFile> {
  // Beside the file, since a rename cannot cross file systems; not named after it, since its name may be at the limit.
  const temporary = join(dirname(path), `.xmlwright-${crypto.randomUUID()}.tmp`);
  track(temporary);
  // Private until it has the old file's owner and mode. A new file gets the usual mode, less the umask.
  const handle = await open(temporary, 'wx', old ? 0o600 : 0o666).catch((error: NodeJS.ErrnoException) => {
    untrack(temporary);
    throw Object.assign(error, { path, message: error.message.replace(temporary, () => path) });
  });
  return {
    write: (chunk) => writeAll(handle, chunk),
    async commit(signal) {
      if (old) await copyPermissions(old, handle);
      await handle.sync().catch(ignoring('EINVAL', 'ENOTSUP'));
      await handle.close();
      signal?.throwIfAborted();
      await rename(temporary, path);
      untrack(temporary);
      // This makes the rename survive a power cut. It is done by now, so a failure here is none of the call's.
      await syncDirectory(dirname(path)).catch(() => {});
    },
    async discard() {
      await handle.close().catch(() => {});
      await rm(temporary, { force: true }).catch(() => {});
      untrack(temporary);
    },
  };
}

/** The absolute path of the file that `path` leads to. Unlike with `realpath`, that file need not exist. */
async function followLinks(path: string): Promise<string> {
  const real = await realpath(path).catch(ignoring('ENOENT'));
  if (real !== undefined) return real;
  const directory = await realpath(dirname(path));
  const link = await readlink(path).catch(ignoring('ENOENT', 'EINVAL'));
  if (link === undefined) return join(directory, basename(path));
  // Not `join`, which would resolve `..` without regard to links.
  return followLinks(isAbsolute(link) ? link : directory + sep + link);
}

/** A write may take only part of a chunk, as when the disk is about to fill up. */
async function writeAll(handle: FileHandle, chunk: Uint8Array): Promise<void> {
  for (let at = 0; at < chunk.length; ) at += (await handle.write(chunk, at)).bytesWritten;
}

async function copyPermissions({ uid, gid, mode }: Stats, handle: FileHandle): Promise<void> {
  const notPermitted = ignoring('EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS');
  // Only root can give a file away, but any member can keep its group. The mode comes last: chown clears some bits.
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(notPermitted);
  await handle.chmod(mode & 0o7777).catch(notPermitted);
}

async function syncDirectory(path: string): Promise<void> {
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

function track(path: string): void {
  if (unfinished.size === 0) process.prependListener('exit', removeUnfinished);
  unfinished.add(path);
}

function untrack(path: string): void {
  unfinished.delete(path);
  if (unfinished.size === 0) process.off('exit', removeUnfinished);
}

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** A rejection handler that turns the system errors of these codes into `undefined`. */
function ignoring(...codes: string[]): (error: NodeJS.ErrnoException) => undefined {
  return (error) => {
    if (!codes.includes(error.code ?? '')) throw error;
  };
}
