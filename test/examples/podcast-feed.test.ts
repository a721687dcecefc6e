import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { runExample } from '../support/programs.js';

const run = (files = {}) => runExample('podcast-feed.ts', folderWith(files), Object.keys(files));

test('lists the episodes of a sloppy feed, and tells where it was repaired', async () => {
  const { stdout, stderr } = await run();
  expect(stdout).toBe(`Nuts & Bolts
- Café talk: why 1 < 2 (31:07): https://example.org/1.mp3?source=rss&id=1
- Q&A (length unknown): https://example.org/2.mp3
`);
  expect(stderr).toContain('Repaired 4:15: ');
});

test('a sound feed needs no repair, whatever its prefix', async () => {
  const item = '<item><enclosure url="u"/><i:duration>1:00</i:duration></item>';
  const feed = `<rss xmlns:i="http://www.itunes.com/dtds/podcast-1.0.dtd"><channel><title>T</title>${item}</channel></rss>`;
  expect(await run({ 'feed.xml': feed })).toEqual({ stdout: 'T\n- Untitled (1:00): u\n', stderr: '' });
});
