import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bundleForBrowser } from '../support/bundle.js';

/** For each part of the main entry, a name that only it has, and that a minifier keeps. */
const MARKS = { writer: 'omitXMLDeclaration', streams: 'maxBufferedBytes', reader: 'tokenLength' };
const partsIn = (code) => Object.keys(MARKS).filter((part) => code.includes(MARKS[part]));

const WRITER = "export { createStringWriter } from 'xmlwright';";

test('a bundle of createStringWriter has no reader or adapter, and does not grow past 52 kB gzipped', async () => {
  const { code, files } = await bundleForBrowser(WRITER);
  expect(files.filter((file) => /adapters|iconv|txml|fast-xml/.test(file))).toEqual([]);
  expect(partsIn(code)).toEqual(['writer']);
  expect(gzipSync(code).length).toBeLessThanOrEqual(52_000);
});

test.each([
  ["export { XMLError } from 'xmlwright';", []],
  ["export { parseObject } from 'xmlwright/object';", ['reader']],
  // The manual names this as the small reader.
  ["export { createEventReader } from 'xmlwright';", ['reader']],
  ["export * from 'xmlwright';", ['writer', 'streams', 'reader']],
])('a bundle of %s has only what that needs', async (contents, parts) => {
  expect(partsIn((await bundleForBrowser(contents)).code)).toEqual(parts);
});
