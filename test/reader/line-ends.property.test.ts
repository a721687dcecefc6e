import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createReader } from 'xmlwright';
import { propertyRuns } from '../support/property.js';

// XML 1.0 §2.11 and XML 1.1 §2.11.
test.each([
  ['1.0', /\r\n|\r/g],
  ['1.1', /\r\n|\r\x85|\x85|\u2028|\r/g],
])('in XML %s, text that is nearly all line ends has a line feed for each', (version, lineEnd) => {
  const unit = fc.constantFrom('\r', '\n', '\r\n', '\x85', '\u2028', 'a', '😀', '\ufeff');
  const property = fc.property(fc.string({ unit, minLength: 1 }), (piece) => {
    const text = piece.repeat(4000);
    const reader = createReader(`<?xml version="${version}"?><r>${text}</r>`);
    reader.nextTag();
    expect(reader.getElementText()).toBe(text.replace(lineEnd, '\n'));
  });
  fc.assert(property, propertyRuns(100));
});
