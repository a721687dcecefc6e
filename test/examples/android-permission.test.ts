import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { runExample } from '../support/programs.js';

test('in its sample, the permission follows the last one and its comment', async () => {
  const { stdout } = await runExample('android-permission.ts', folderWith({}));
  expect(stdout).toContain('feed. -->\n    <uses-permission android:name="android.permission.CAMERA" />\n\n');
});

test("a file gets the permission once, with the file's own style", async () => {
  const manifest = (line) =>
    `<manifest xmlns:android='http://schemas.android.com/apk/res/android'>\r\n${line}\t<application/>\r\n</manifest>`;
  const folder = folderWith({ 'm.xml': manifest('') });
  const run = async () => (await runExample('android-permission.ts', folder, ['NFC', 'm.xml'])).stdout;
  expect([await run(), await run()]).toEqual(['Added to m.xml\n', 'Already in m.xml\n']);
  expect(readFileSync(join(folder, 'm.xml'), 'utf8')).toBe(manifest("\t<uses-permission android:name='NFC'/>\r\n"));
});
