import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';

/** Runs a program to its end, and gives its output. Rejects if it fails. */
export const runProgram = promisify(execFile);

/** Calls `use` with an empty folder, which is removed afterwards. */
export async function inEmptyFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'xmlwright-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs TypeScript against the built package, in `cwd`. `name` is where it stands under build/programs. */
export async function runSource(name, contents, cwd, words = []) {
  const outfile = join(process.cwd(), 'build/programs', `${name}.mjs`);
  buildSync({ stdin: { contents, loader: 'ts' }, outfile, format: 'esm' });
  return runProgram(process.execPath, [outfile, ...words], { cwd, maxBuffer: 1 << 28 });
}

/** Runs a file of the folder examples against the built package, in `cwd`. */
export function runExample(name, cwd, words = [], encoding = 'utf8') {
  const tsx = pathToFileURL(join(process.cwd(), 'node_modules/tsx/dist/loader.mjs')).href;
  const file = join(process.cwd(), 'examples', name);
  return runProgram(process.execPath, ['--import', tsx, file, ...words], { cwd, encoding, maxBuffer: 1 << 28 });
}
