import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The built command. */
export const MAIN = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

/** Runs the command with the words of `line`. */
export function run(line: string, input: string | Buffer = '', cwd?: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...line.split(' ').filter(Boolean)], {
    input,
    cwd,
  });
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}
