import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Comparison } from '../../src/cli/comparison.js';
import { propertyRuns } from '../support/property.js';

test('two streams compare as their whole contents do, however they are cut and interleaved', () => {
  const step = fc.tuple(fc.constantFrom('input', 'output'), fc.uint8Array({ max: 1, maxLength: 3 }));
  const property = fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
    const comparison = new Comparison();
    const whole = { input: '', output: '' };
    for (const [side, chunk] of steps) {
      comparison.add(side, chunk);
      whole[side] += chunk.join('');
    }
    expect(comparison.isEqual).toBe(whole.input === whole.output);
  });
  fc.assert(property, propertyRuns(2000));
});
