import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  constants,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import type { StreamWriter } from 'xmlwright';
import { writeXMLFile } from 'xmlwright/node';
import { folderWith } from './folder.js';

const produce = (writer: StreamWriter) => void writer.writeElement('new', 'é');
const NEW = '<new>é</new>';

let folder: string;
let path: string;
beforeEach(() => {
  folder = folderWith({ 'a.xml': '<old/>' });
  path = join(folder, 'a.xml');
});
afterEach(() => vi.restoreAllMocks());

function expectUntouched() {
  expect(readdirSync(folder)).toEqual(['a.xml']);
  expect(readFileSync(path, 'utf8')).toBe('<old/>');
}

async function fileHandlePrototype() {
  const handle = await open(path);
  await handle.close();
  return Object.getPrototypeOf(handle);
}

test('a file is replaced, and nothing else is left', async () => {
  const listeners = process.listenerCount('exit');
  await writeXMLFile(pathToFileURL(path), produce);
  expect(readFileSync(path, 'utf8')).toBe(NEW);
  expect(readdirSync(folder)).toEqual(['a.xml']);
  expect(process.listenerCount('exit')).toBe(listeners);
});

test('a name may be as long as the file system allows', async () => {
  await writeXMLFile(join(folder, 'n'.repeat(255)), produce);
  expect(readFileSync(join(folder, 'n'.repeat(255)), 'utf8')).toBe(NEW);
});

test('of calls at the same time, one wins whole', async () => {
  await Promise.all(['a', 'b'].map((name) => writeXMLFile(path, (writer) => void writer.writeElement(name, 1))));
  expect(['<a>1</a>', '<b>1</b>']).toContain(readFileSync(path, 'utf8'));
});

test('a write that takes only part of a chunk is continued', async () => {
  const prototype = await fileHandlePrototype();
  const { write } = prototype;
  vi.spyOn(prototype, 'write').mockImplementation(function (this: unknown, chunk, offset) {
    return write.call(this, chunk, offset, 1);
  });
  await writeXMLFile(path, produce);
  expect(readFileSync(path, 'utf8')).toBe(NEW);
});

describe('the old file stays', () => {
  afterEach(expectUntouched);

  test('when the producer throws', async () => {
    const failing = async (writer: StreamWriter) => {
      await writer.writeElement('r', 1).flush();
      throw new Error('query failed');
    };
    await expect(writeXMLFile(path, failing)).rejects.toThrow('query failed');
  });

  test('when the producer gives up without throwing', async () => {
    await expect(writeXMLFile(path, (writer) => writer.writeElement('r', 1).abort())).rejects.toThrow();
  });

  test('when the document is incomplete', async () => {
    const promise = writeXMLFile(path, (writer) => void writer.writeStartElement('r'));
    await expect(promise).rejects.toMatchObject({ code: 'incomplete-document' });
  });

  test.each([{ indnet: 2 }, { chunks: 'string' }])('when an option is wrong: %o', async (options) => {
    await expect(writeXMLFile(path, produce, options as never)).rejects.toMatchObject({ code: 'invalid-option' });
  });

  test('when the signal aborts, even during the last sync', async () => {
    const controller = new AbortController();
    vi.spyOn(await fileHandlePrototype(), 'sync').mockImplementation(async () => controller.abort(new Error('stop')));
    await expect(writeXMLFile(path, produce, { signal: controller.signal })).rejects.toThrow('stop');
  });

  test.each(['write', 'sync'])('when %s finds the disk full', async (method) => {
    vi.spyOn(await fileHandlePrototype(), method).mockRejectedValue(Object.assign(new Error(), { code: 'ENOSPC' }));
    await expect(writeXMLFile(path, produce)).rejects.toMatchObject({ code: 'ENOSPC' });
  });
});

test('a path that cannot be a file is refused before anything is produced', async () => {
  const never = vi.fn();
  await expect(writeXMLFile(folder, never)).rejects.toMatchObject({ code: 'EISDIR' });
  await expect(writeXMLFile(join(folder, 'no', 'a.xml'), never)).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(writeXMLFile(undefined as never, never)).rejects.toMatchObject({ code: 'invalid-value' });
  await expect(writeXMLFile(new URL('data:,a'), never)).rejects.toMatchObject({ code: 'invalid-value' });
  expect(never).not.toHaveBeenCalled();
});

describe.skipIf(process.platform === 'win32')('on POSIX', () => {
  test.each([0o600, 0o666, 0o444, 0o755])('the mode %d is kept', async (mode) => {
    chmodSync(path, mode);
    await writeXMLFile(path, produce);
    expect(statSync(path).mode & 0o7777).toBe(mode);
  });

  test('a new file gets the mode that writeFile gives', async () => {
    await writeXMLFile(join(folder, 'b.xml'), produce);
    expect(statSync(join(folder, 'b.xml')).mode).toBe(statSync(path).mode);
  });

  test.runIf(process.getuid?.() === 0)('the owner is kept', async () => {
    chownSync(path, 12, 34);
    await writeXMLFile(path, produce);
    expect(statSync(path)).toMatchObject({ uid: 12, gid: 34 });
  });

  test.each(['a.xml', 'absent.xml'])('a chain of links to %s is kept', async (name) => {
    mkdirSync(join(folder, 'sub'));
    symlinkSync(`../${name}`, join(folder, 'sub', 'inner'));
    symlinkSync('sub/inner', join(folder, 'outer'));
    await writeXMLFile(join(folder, 'outer'), produce);
    expect(readlinkSync(join(folder, 'outer'))).toBe('sub/inner');
    expect(readFileSync(join(folder, name), 'utf8')).toBe(NEW);
  });

  test('a loop of links is refused', async () => {
    symlinkSync('loop', join(folder, 'loop'));
    await expect(writeXMLFile(join(folder, 'loop'), produce)).rejects.toMatchObject({ code: 'ELOOP' });
  });

  test('a named pipe is written to, not replaced', async () => {
    const pipe = join(folder, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const [text] = await Promise.all([readFile(pipe, 'utf8'), writeXMLFile(pipe, produce)]);
    expect([text, statSync(pipe).isFIFO()]).toEqual([NEW, true]);
  });

  test.each([
    ['has no reader', async () => undefined],
    ['is not read', (pipe: string) => open(pipe, constants.O_RDONLY | constants.O_NONBLOCK)],
  ])('a signal ends the wait for a named pipe that %s, and the process can exit', async (_, openReader) => {
    const pipe = join(folder, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const reader = await openReader(pipe);
    const code = `await writeXMLFile('pipe', (w) => w.writeElement('r', 'x'.repeat(1e6)), { signal: AbortSignal.timeout(50) })
      .catch((error) => console.log(error.name));`;
    expect(inShell('exec "$@"', code)).toMatchObject({ stdout: 'TimeoutError\n', status: 0 });
    await reader?.close();
  });

  test('a named pipe whose reader leaves is a failure', async () => {
    const pipe = join(folder, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const leaving = open(pipe).then((reader) => reader.close());
    const writing = writeXMLFile(pipe, (writer) => writer.writeElement('r', 'x'.repeat(1e6)));
    await expect(Promise.all([writing, leaving])).rejects.toMatchObject({ code: 'EPIPE' });
  });

  test.each([
    ['/dev/stdout', '"$@" >> a.xml', '<old/><r/>after'],
    ['/dev/stdout', '"$@" > a.xml', '<r/>after'],
    ['/dev/stdout', '"$@" | cat > a.xml', '<r/>after'],
    ['/dev/fd/5', '"$@" > a.xml 5>&1', '<r/>after'],
  ])('%s is written to where it stands, under %s', (name, line, expected) => {
    inShell(line, `await writeXMLFile('${name}', (w) => w.writeEmptyElement('r')); process.stdout.write('after');`);
    expect(readFileSync(path, 'utf8')).toBe(expected);
  });

  test.runIf(process.getuid?.() === 0)('a group that cannot be kept does not pass its rights to another', () => {
    chmodSync(folder, 0o777);
    chownSync(path, 12, 34);
    chmodSync(path, 0o6674);
    const code = `process.setgroups([]); process.setgid(78); process.setuid(56);
      await writeXMLFile('a.xml', (w) => w.writeEmptyElement('r'));`;
    expect(inShell('"$@"', code).stderr).toBe('');
    expect(statSync(path)).toMatchObject({ uid: 56, gid: 78, mode: 0o100644 });
  });

  test('another hard link keeps the old content', async () => {
    linkSync(path, join(folder, 'b.xml'));
    await writeXMLFile(path, produce);
    expect(readFileSync(join(folder, 'b.xml'), 'utf8')).toBe('<old/>');
  });

  /** Runs a line of shell in the folder, where `"$@"` is a process that runs `code` on the built package. */
  function inShell(line: string, code: string) {
    const script = join(folderWith({}), 'export.mjs');
    const entry = new URL('../../dist/src/node/index.js', import.meta.url);
    writeFileSync(script, `import { writeXMLFile } from '${entry}'; ${code}`);
    const words = ['-c', line, 'sh', process.execPath, script];
    return spawnSync('sh', words, { cwd: folder, encoding: 'utf8', timeout: 60_000 });
  }

  /** Runs a process that writes 1 MB to the file, and then does `ending`. */
  function exportInProcess(ending: string, limit = 'unlimited') {
    return inShell(
      `ulimit -f ${limit}; exec "$@"`,
      `await writeXMLFile('a.xml', async (writer) => {
        await writer.writeElement('r', 'x'.repeat(1e6)).flush();
        ${ending}
      }).catch((error) => console.log(error.code));`,
    );
  }

  test('a file that the system lets grow no further leaves the old one', () => {
    expect(exportInProcess('', '100').stdout).toBe('EFBIG\n');
    expectUntouched();
  });

  test('a process that exits in the middle leaves the old file and nothing else', () => {
    expect(exportInProcess('process.exit(7)').status).toBe(7);
    expectUntouched();
  });

  test('a process that is killed in the middle leaves the old file whole', () => {
    expect(exportInProcess('process.kill(process.pid, "SIGKILL")').signal).toBe('SIGKILL');
    expect(readFileSync(path, 'utf8')).toBe('<old/>');
  });
});

test("under Node's permission model, a file is replaced and keeps its mode", () => {
  const path = join(folderWith({ 'a.xml': '<a/>' }), 'a.xml');
  chmodSync(path, 0o640);
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const program = `import { writeXMLFile } from 'xmlwright/node';
    await writeXMLFile(process.argv[1], (writer) => writer.writeElement('b', 'c'));`;
  const words = [flag, '--allow-fs-read=*', '--allow-fs-write=*', '--input-type=module', '-e', program, path];
  execFileSync(process.execPath, words, { stdio: 'pipe' });
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['<b>c</b>', 0o640]);
});
