import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bundleForBrowser } from '../support/bundle.js';

test('a bundle of createStringWriter has no reader or adapter, and is at most 20 kB gzipped', async () => {
  const { code, files } = await bundleForBrowser("export { createStringWriter } from 'xmlwright';");
  expect(files).toContain('dist/src/writer/writer.js');
  expect(files.filter((file) => /reader|adapters|template|iconv|txml|fast-xml/.test(file))).toEqual([]);
  expect(gzipSync(code).length).toBeLessThanOrEqual(20_000);
});
