import { expect, test } from 'vitest';
import { joinText } from '../../src/contracts/internal-cursor.js';
import { createReader } from '../../src/index.js';

// Every builder grows its text by this function. To stream half a gigabyte through each would take too long.
test('a text that grows past the longest string is limit-exceeded, at the place of the reader', () => {
  const reader = createReader('\n<r/>');
  reader.nextTag();
  const half = 'x'.repeat(2 ** 28);
  expect(joinText(reader, half, 'y').length).toBe(2 ** 28 + 1);
  expect(() => joinText(reader, half, half)).toThrow(expect.objectContaining({ code: 'limit-exceeded', line: 2 }));
});
