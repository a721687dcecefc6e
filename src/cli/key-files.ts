import { readFile } from 'node:fs/promises';
import { describe } from './standard-streams.js';

/** The content of files that hold keys or certificates. A fault names its file, and says that it must be `expected`. */
export function readKeyFiles(
  paths: readonly string[] | undefined,
  parse: (content: Buffer) => unknown,
  expected: string,
): Promise<Buffer[]> {
  const read = async (path: string): Promise<Buffer> => {
    const content = await readFile(path).catch((cause) => {
      throw new Error(`${path}: ${describe(cause)}`, { cause });
    });
    try {
      parse(content);
    } catch (cause) {
      throw new Error(`${path}: This is not ${expected}. Name a PEM file that has one.`, { cause });
    }
    return content;
  };
  return Promise.all((paths ?? []).map(read));
}
