import { constants, fstatSync, open as openDescriptor, rmSync, type Stats, write as writeToDescriptor } from 'node:fs';
import { chmod, chown, type FileHandle, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { XMLError } from '../errors/errors.js';
import { NodeSink, type NodeWritable } from '../output/node-sink.js';

/** Where the bytes of a file go until they are known to be complete. */
export interface PendingFile {
  /** The caller may change `chunk` once the promise is fulfilled. */
  write(chunk: Uint8Array): Promise<void>;
  /** Makes what was written the file's content, unless `signal` has aborted. */
  commit(signal: AbortSignal | undefined): Promise<void>;
  /** Drops what was written. It never rejects, since the failure that led here is the one to report. */
  discard(): Promise<void>;
}

/** A name for one of this process's open files, once links are followed: `/dev/stdout` leads to such a name. */
const DESCRIPTOR_PATH = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
/** Node's permission model refuses `sync`, `chmod` and `chown` on an open file, and allows the last two by its name. */
const ACCESS_DENIED = 'ERR_ACCESS_DENIED';
const PIPE_POLL_MILLISECONDS = 10;

/** The temporary files to remove should the process exit in the middle. */
const unfinished = new Set<string>();

/** The name of the file that `caller` was given as a string or a URL. */
export function filePath(path: string | URL, caller: string): string {
  // Under Jest there is more than one class `URL`.
  const file = (path as URL | undefined)?.protocol === 'file:' ? fileURLToPath((path as URL).href) : path;
  if (typeof file !== 'string' || file === '') {
    throw new XMLError('invalid-value', `${caller} was given no path`, 'Pass a string or a file: URL first.');
  }
  return file;
}

/**
 * Opens `path` for replacing or, if it is not a regular file with a name of its own, for writing. A directory fails
 * here, with EISDIR. `signal` ends the wait for the reader of a named pipe.
 */
export async function openPendingFile(path: string, signal?: AbortSignal): Promise<PendingFile> {
  // This comes first, since it refuses a loop of links.
  const old = await stat(path).catch(ignoring('ENOENT'));
  // On Windows, the folder of a device or a pipe cannot be resolved.
  if (path.endsWith(sep) || (process.platform === 'win32' && old?.isFile() === false)) return openDevice(path);
  const real = await followLinks(path);
  const descriptor = descriptorAt(real);
  if (descriptor === 1 || descriptor === 2) return fromStream(descriptor === 1 ? process.stdout : process.stderr);
  if (old?.isFIFO()) return openPipe(path, signal);
  if (descriptor !== undefined) return fromDescriptor(descriptor);
  return old?.isFile() === false ? openDevice(path) : openReplacement(real, old);
}

async function openReplacement(path: string, old: Stats | undefined): Promise<PendingFile> {
  // A rename cannot cross file systems, so this is beside the file. The file's own name may be too long to extend.
  const temporary = join(dirname(path), `.xmlwright-${crypto.randomUUID()}.tmp`);
  track(temporary);
  // It is private until it has the old file's owner and mode. A new file gets the usual mode, less the umask.
  const handle = await open(temporary, 'wx', old ? 0o600 : 0o666).catch((error: NodeJS.ErrnoException) => {
    untrack(temporary);
    throw Object.assign(error, { path, message: error.message.replace(temporary, () => path) });
  });
  return {
    write: (chunk) => writeAll(handle, chunk),
    async commit(signal) {
      if (old) await copyPermissions(old, handle, temporary);
      await handle.sync().catch(ignoring('EINVAL', 'ENOTSUP', ACCESS_DENIED));
      await handle.close();
      signal?.throwIfAborted();
      await rename(temporary, path);
      untrack(temporary);
      // This makes the rename survive a power cut. The file is replaced by now, so a failure here is not reported.
      await syncDirectory(dirname(path)).catch(() => {});
    },
    async discard() {
      await handle.close().catch(() => {});
      await rm(temporary, { force: true }).catch(() => {});
      untrack(temporary);
    },
  };
}

async function openDevice(path: string): Promise<PendingFile> {
  const handle = await open(path, 'w');
  return {
    write: (chunk) => writeAll(handle, chunk),
    commit: () => handle.close(),
    // Closing waits for a pending write, which a device may never finish.
    discard: async () => void handle.close().catch(() => {}),
  };
}

/** Nothing may block here: a blocked call cannot be aborted, and keeps the process from exiting. */
async function openPipe(path: string, signal: AbortSignal | undefined): Promise<PendingFile> {
  const { Socket } = await import('node:net');
  while (!signal?.aborted) {
    // ENXIO means that the pipe has no reader yet.
    const fd = await promisify(openDescriptor)(path, constants.O_WRONLY | constants.O_NONBLOCK).catch(
      ignoring('ENXIO'),
    );
    if (fd !== undefined) return fromStream(new Socket({ fd, readable: false }));
    await sleep(PIPE_POLL_MILLISECONDS);
  }
  throw signal.reason;
}

function fromStream(stream: NodeWritable): PendingFile {
  const errors: unknown[] = [];
  const sink = new NodeSink(stream, (error) => errors.push(error));
  const throwIfFailed = (): void => {
    if (errors.length > 0) throw errors[0];
  };
  return {
    async write(chunk) {
      // A stream may keep the chunk, so it gets a copy.
      await sink.write(new Uint8Array(chunk));
      await sink.flush().then(throwIfFailed);
    },
    commit: () => sink.close(true).then(throwIfFailed),
    discard: () => sink.abort(undefined),
  };
}

/** Opening the file anew would empty it, and would not move the offset that its other writers share. */
function fromDescriptor(fd: number): PendingFile {
  // This fails for a descriptor that is not open.
  fstatSync(fd);
  const file = { write: (chunk: Uint8Array, at: number) => promisify(writeToDescriptor)(fd, chunk, at) };
  return { write: (chunk) => writeAll(file, chunk), async commit() {}, async discard() {} };
}

/** The absolute path of the file that `path` leads to, which need not exist. It stops at the name of a descriptor. */
async function followLinks(path: string): Promise<string> {
  const directory = await realpath(dirname(path));
  const file = join(directory, basename(path));
  const link = descriptorAt(file) === undefined ? await readlink(file).catch(ignoring('ENOENT', 'EINVAL')) : undefined;
  if (link === undefined) return file;
  // `join` would resolve `..` without regard to links.
  return followLinks(isAbsolute(link) ? link : directory + sep + link);
}

function descriptorAt(path: string): number | undefined {
  const [, pid = process.pid, descriptor] = DESCRIPTOR_PATH.exec(path) ?? [];
  return descriptor !== undefined && Number(pid) === process.pid ? Number(descriptor) : undefined;
}

/** A write may take only part of a chunk, as when the disk is about to fill up. */
async function writeAll(
  file: { write(chunk: Uint8Array, at: number): Promise<{ bytesWritten: number }> },
  chunk: Uint8Array,
): Promise<void> {
  for (let at = 0; at < chunk.length; ) at += (await file.write(chunk, at)).bytesWritten;
}

async function copyPermissions({ uid, gid, mode }: Stats, handle: FileHandle, path: string): Promise<void> {
  const elseByName = (call: () => Promise<void>) => (error: NodeJS.ErrnoException) =>
    error.code === ACCESS_DENIED ? call() : Promise.reject(error);
  const setOwner = (user: number) => handle.chown(user, gid).catch(elseByName(() => chown(path, user, gid)));
  const notPermitted = ignoring('EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS');
  // Only root can give a file away, but any member can keep its group. The mode comes last: chown clears some bits.
  await setOwner(uid)
    .catch(() => setOwner(-1))
    .catch(notPermitted);
  const owners = await handle.stat();
  let kept = mode & 0o7777;
  // A new owner must not lend its identity, and a new group gets only what both the old one and everybody had.
  if (owners.uid !== uid) kept &= ~0o4000;
  if (owners.gid !== gid) kept &= 0o5707 | ((mode & 0o007) << 3);
  await handle
    .chmod(kept)
    .catch(elseByName(() => chmod(path, kept)))
    .catch(notPermitted);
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
