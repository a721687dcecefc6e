import { expect, test } from 'vitest';
import { findName } from '../../src/syntax/known-name.js';

test('once the cache has been full, it takes a name at its second use, and none that comes once', () => {
  const once = Array.from({ length: 10_000 }, (_, index) => findName(`once${index}`));
  expect(once[0].isCached).toBe(true);
  expect(once.slice(5000).filter((name) => name.isCached)).toEqual([]);
  expect([findName('twice').isCached, findName('twice').isCached]).toEqual([false, true]);
  expect(findName('twice')).toBe(findName('twice'));
});
