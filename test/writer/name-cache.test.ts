import { expect, test } from 'vitest';
import { findName } from '../../src/name-cache/known-name.js';

test('once the cache has been full, it takes a name at its second use, and none that comes once', () => {
  const once = Array.from({ length: 10_000 }, (_, index) => findName(`once${index}`));
  expect(once[0].isCached).toBe(true);
  expect(once.slice(5000).filter((name) => name.isCached)).toEqual([]);
  expect([findName('twice').isCached, findName('twice').isCached]).toEqual([false, true]);
  expect(findName('twice')).toBe(findName('twice'));
});

test('all the names of a record that repeats get in, also those whose hashes meet', () => {
  for (let index = 0; index < 10_000; index++) findName(`filler${index}`);
  const record = Array.from({ length: 300 }, (_, index) => `field${(index * 7919).toString(36)}`);
  for (let count = 0; count < 10_000; count++) for (const name of record) findName(name);
  expect(record.filter((name) => !findName(name).isCached)).toEqual([]);
});
