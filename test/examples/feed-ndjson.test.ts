import { expect, test } from 'vitest';
import { folderWith } from '../node/folder.js';
import { runExample } from '../support/programs.js';
import { saxesEvents } from '../support/saxes-events.js';

const run = async (files = {}) => (await runExample('feed-ndjson.ts', folderWith(files), Object.keys(files))).stdout;

test('a feed goes to lines, and those to a feed with the same items', async () => {
  const lines = await run();
  expect(JSON.parse(lines.split('\n')[1])).toEqual({
    'g:id': '002',
    title: 'Nuts & bolts',
    'g:quantity': 20,
    'g:additional_image_link': ['https://example.org/a.png'],
  });

  const feed = await run({ 'items.ndjson': lines });
  const ids = saxesEvents(feed).filter(({ type, local }) => type === 'start' && local === 'id');
  expect(ids.map(({ uri }) => uri)).toEqual(Array(3).fill('http://base.google.com/ns/1.0'));
  expect(feed.match(/xmlns/g)).toHaveLength(1);
  expect(await run({ 'feed.xml': feed })).toBe(lines);
});
