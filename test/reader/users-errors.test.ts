import { expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { compileSchema } from 'xmlwright/schema';
import { compileXPath } from 'xmlwright/xpath';

const schema = compileSchema(
  '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>',
);

test.each([
  ['recover', (recover) => parseXML('<a>&</a>', { recover })],
  ['onFault', (onFault) => schema.parse('<a>x</a>', { onFault })],
  ['resolve', (resolve) => compileXPath('doc("a.xml")', { resolve }).evaluate()],
])("a RangeError from the function of %s is not taken for the engine's", (_, call) => {
  expect(() =>
    call(() => {
      throw new RangeError('Too many faults');
    }),
  ).toThrow(expect.objectContaining({ name: 'RangeError', message: 'Too many faults' }));
});
