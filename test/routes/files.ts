import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that is removed after the tests of the file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'xmlwright-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** `bytes` as a stream, cut at places that fall inside characters and markup. */
export async function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += 7) yield bytes.subarray(at, at + 7);
}
