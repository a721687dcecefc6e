import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { propertyRuns } from '../support/property.js';

// Few names and long series, so that one tag often meets what an earlier one left behind.
const uri = fc.constantFrom('urn:a', 'urn:b', '');
const prefix = fc.constantFrom('', 'p');
const call = (...parts) => fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)));
const start = fc.oneof(
  call('writeStartElement', 'a'),
  call('writeStartElement', uri, 'a'),
  call('writeStartElement', prefix, 'a', uri),
);
const inTag = fc.oneof(
  { weight: 4, arbitrary: call('writeNamespace', prefix, uri) },
  call('writeAttribute', 'b', '1'),
  call('writeAttribute', uri, 'b', '1'),
  call('setPrefix', prefix, uri),
  call('getPrefix', uri),
);
const element = fc
  .tuple(start, fc.array(inTag, { maxLength: 2 }), fc.constantFrom([], [['writeEndElement']], [['writeEndElement']]))
  .map(([first, middle, end]) => [first, ...middle, ...end]);

function outcomes(calls, options) {
  const writer = createStringWriter(options).writeStartElement('r');
  return [...calls, ['writeEndDocument'], ['toString']].map(([method, ...given]) => {
    try {
      const result = writer[method](...given);
      return result === writer ? undefined : result;
    } catch (error) {
      return error.message;
    }
  });
}

test('the two paths declare the same namespaces', () => {
  const elements = fc.array(element, { minLength: 10, maxLength: 20 });
  fc.assert(
    fc.property(elements, fc.constantFrom({}, { indent: 1 }, { prefixes: { p: 'urn:a' } }), (groups, options) => {
      // A trace needs every event, so it turns the fast path off.
      expect(outcomes(groups.flat(), options)).toEqual(outcomes(groups.flat(), { ...options, trace: () => {} }));
    }),
    propertyRuns(500),
  );
});
