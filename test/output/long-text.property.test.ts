import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { propertyRuns } from '../support/property.js';
import { awkwardText } from '../support/random-calls.js';
import { saxesEvents } from '../support/saxes-events.js';

/** XML 1.0 §2.2. */
const LEGAL = /^[\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u;

// The lengths straddle the points where the way of copying changes, and the end of the scratch area.
const padding = fc.tuple(
  fc.constantFrom('x', 'x', 'é', '日', '😀', '"'),
  fc.constantFrom(0, 12, 240, 10_900, 32_750),
  fc.nat(20),
);
const longText = fc
  .array(
    fc.oneof(
      awkwardText,
      padding.map(([piece, base, more]) => piece.repeat(base + more)),
    ),
    { maxLength: 4 },
  )
  .map((pieces) => pieces.join(''));
const options = fc.constantFrom(
  {},
  {},
  { encoding: 'ISO-8859-1' },
  { encoding: 'Shift_JIS' },
  { lineSeparator: '\r\n' },
  { method: 'c14n' },
);

describe.each(['with WebAssembly', 'without WebAssembly'])('%s', (variant) => {
  let createStringWriter;

  beforeAll(async () => {
    vi.resetModules();
    ({ createStringWriter } = await import('xmlwright'));
    const { simdCopy } = await import('../../src/output/simd-copy.js');
    if (variant.startsWith('without')) vi.stubGlobal('WebAssembly', undefined);
    expect(simdCopy() === undefined).toBe(variant.startsWith('without'));
  });
  afterAll(() => vi.unstubAllGlobals());

  test('text of any length reads back, or is refused because it is illegal', () => {
    fc.assert(
      fc.property(longText, options, (text, given) => {
        const w = createStringWriter(given).writeStartElement('r').writeStartElement('a');
        const calls = [() => w.writeAttribute('b', text), () => w.writeCharacters(text)];
        for (const call of calls) {
          if (LEGAL.test(text)) call();
          else expect(call).toThrow(expect.objectContaining({ code: 'invalid-character' }));
        }
        const [, { attributes }, content] = saxesEvents(w.writeEndDocument().toString());
        const expected = LEGAL.test(text) ? text : '';
        expect([(attributes[0]?.value ?? '') === expected, (content.text ?? '') === expected]).toEqual([true, true]);
      }),
      propertyRuns(400),
    );
  });
});

test('text of middle length is the same after text beyond ASCII, which picks another loop', async () => {
  const { createStringWriter } = await import('xmlwright');
  fc.assert(
    fc.property(fc.array(awkwardText, { maxLength: 4 }), (pieces) => {
      const after = (before) => {
        const writer = createStringWriter({ fragment: true, invalidCharacters: 'replace' });
        return writer.writeCharacters(before).writeCharacters(pieces.join('')).toString().slice(before.length);
      };
      expect(after('日'.repeat(30))).toBe(after('a'.repeat(30)));
    }),
    propertyRuns(300),
  );
});
