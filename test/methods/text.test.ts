import { expect, test } from 'vitest';
import { codeOf, inRoot } from '../support/write.js';

test('the text method writes character data alone, and never indents', () => {
  const calls = (w) =>
    w.writeAttribute('é', 1).writeElement('a', '<&\n').writeComment('é').writeCData('>').writeEntityRef('amp');
  expect(inRoot(calls, { method: 'text', indent: 2, encoding: 'US-ASCII', lineSeparator: '\r\n' })).toBe('<&\r\n>&');
});

test('it has no references, so what the encoding lacks is refused', () => {
  expect(codeOf(() => inRoot((w) => w.writeCharacters('é'), { method: 'text', encoding: 'US-ASCII' }))).toBe(
    'unencodable',
  );
});
