import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createDecoder, DecodingError } from '../../src/encoding/decoding.js';
import { propertyRuns } from '../support/property.js';

function decode(label: string, bytes: Uint8Array, size: number) {
  const decoder = createDecoder(label);
  let text = '';
  try {
    for (let at = 0; at < bytes.length; at += size) {
      text += decoder.decode(bytes.subarray(at, at + size), at + size >= bytes.length);
    }
    return { text, fault: undefined };
  } catch (error) {
    if (!(error instanceof DecodingError)) throw error;
    return { text: text + error.decoded, fault: error.message };
  }
}

const damaged = fc
  .tuple(fc.string({ unit: 'grapheme' }), fc.uint8Array({ maxLength: 4 }), fc.string({ unit: 'grapheme' }))
  .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part))));
const size = fc.integer({ min: 1, max: 9 });

test('damaged UTF-8 gives the text that TextDecoder gives before its first replacement', () => {
  const property = fc.property(damaged, size, (bytes, size) => {
    fc.pre(!bytes.includes('\ufffd'));
    const [good, rest] = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes).split('\ufffd');
    const { text, fault } = decode('UTF-8', bytes, size);
    expect([text, fault === undefined]).toEqual([good, rest === undefined]);
  });
  fc.assert(property, propertyRuns(500));
});

test.each(['UTF-8', 'UTF-16BE', 'US-ASCII', 'Shift_JIS', 'EUC-JP', 'GBK', 'GB18030', 'Big5', 'ISO-2022-JP'])(
  'in %s, neither text nor fault depends on where the chunks are cut',
  (label) => {
    const property = fc.property(fc.oneof(damaged, fc.uint8Array()), size, (bytes, size) => {
      expect(decode(label, bytes, size)).toEqual(decode(label, bytes, bytes.length));
    });
    fc.assert(property, propertyRuns(300));
  },
);
