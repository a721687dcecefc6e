import { readFile } from 'node:fs/promises';
import { describe } from './standard-streams.js';

/** The content of files that hold keys or certificates. A fault names its file. */
export function readKeyFiles(paths: readonly string[] = []): Promise<Buffer[]> {
  return Promise.all(
    paths.map((path) =>
      readFile(path).catch((cause) => {
        throw new Error(`${path}: ${describe(cause)}`, { cause });
      }),
    ),
  );
}
