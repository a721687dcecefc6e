import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { runExample } from '../support/programs.js';

test('its sample gets a key at the end, indented by a tab', async () => {
  const { stdout } = await runExample('plist-key.ts', folderWith({}));
  expect(stdout).toContain(
    'Shop</string>\n\t<key>NSCameraUsageDescription</key>\n\t<string>Scans bar codes &amp; receipts</string>\n</dict>',
  );
});

test.each(['<string>old</string>', '<true/>'])('a key with the value %s gets the new one in its place', async (old) => {
  const plist = (value) =>
    `<plist><dict>\n  <key>It's</key>\n  ${value} <!-- c -->\n  <key>B</key><false/>\n</dict></plist>`;
  const { stdout } = await runExample('plist-key.ts', folderWith({ 'a.plist': plist(old) }), [
    "It's",
    'new',
    'a.plist',
  ]);
  expect(stdout).toBe(plist('<string>new</string>'));
});
