import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStreamWriter } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { play, randomCalls, randomOptions } from '../support/random-calls.js';

test('bytesWritten is what a flush then gives the target, also when indenting and asked after each call', () =>
  fc.assert(
    fc.asyncProperty(randomCalls, randomOptions, fc.constantFrom(undefined, 2), async (calls, options, indent) => {
      let taken = 0;
      const target = (chunk) => {
        taken += chunk.length;
      };
      const writer = createStreamWriter(target, { ...options, indent, fragment: false });
      let size = writer.writeStartElement('r').bytesWritten;
      for (const call of calls) {
        // Blank text without a line break would make the flush take indentation back.
        play(writer, [call[0] === 'writeCharacters' ? [call[0], `${call[1]}\n`] : call]);
        size = writer.bytesWritten;
      }
      await writer.flush();
      expect(size).toBe(taken);
    }),
    propertyRuns(500),
  ));
