import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bundleForBrowser } from '../support/bundle.js';

// The goal is 20 kB, and is not met: docs/performance.md says where the size goes.
test('a bundle of createStringWriter has no reader or adapter, and does not grow past 40 kB gzipped', async () => {
  const { code, files } = await bundleForBrowser("export { createStringWriter } from 'xmlwright';");
  expect(files).toContain('dist/chunks/writer.js');
  expect(files.filter((file) => /reader|adapters|template|iconv|txml|fast-xml/.test(file))).toEqual([]);
  expect(gzipSync(code).length).toBeLessThanOrEqual(40_000);
});
