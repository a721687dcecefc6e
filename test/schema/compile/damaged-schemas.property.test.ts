import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileSchema } from 'xmlwright/schema';
import { propertyRuns } from '../../support/property.js';
import { RIGHT, WRONG } from './rule-cases.js';
import { faultOf, xsd } from './support.js';

const BODIES = [...RIGHT, ...RIGHT, ...WRONG.map(([body]) => body)];
const found = (pattern: RegExp) => [...new Set(BODIES.join('').match(pattern))];

/** Each kind of damage: what it looks for, and what it may put there. All but the last leave the XML well-formed. */
const DAMAGES: [RegExp, string[]][] = [
  [/"[^"]*"/g, [...found(/"[^"]*"/g), '""', '"t:D"', '"99999999999999999999"', '"__proto__"', '"anySimpleType"']],
  [/ \w+="[^"]*"/g, ['', ...found(/ \w+="[^"]*"/g)]],
  [/(?=\/?>)/g, found(/ \w+="[^"]*"/g)],
  [/<[^<>]*\/>|(?=<)/g, ['', ...found(/<[^<>]*\/>/g), ...BODIES]],
  [/./g, ['', '<', '&', '\0']],
];

const damage = fc.tuple(fc.constantFrom(...DAMAGES), fc.nat(), fc.nat());
const body = fc.tuple(fc.constantFrom(...BODIES), fc.array(damage, { maxLength: 3 })).map(([start, damages]) =>
  damages.reduce((text, [[pattern, replacements], where, which]) => {
    const places = [...text.matchAll(pattern)];
    const { index = 0, 0: old = '' } = places[where % places.length] ?? {};
    return text.slice(0, index) + replacements[which % replacements.length] + text.slice(index + old.length);
  }, start),
);
const reference = fc.constantFrom(
  (own: string) => own,
  (own: string) => `<include schemaLocation="b.xsd"/>${own}`,
  (own: string) => `<redefine schemaLocation="b.xsd">${own}</redefine>`,
);

test('a damaged schema is refused with a place, or else it can be used', () => {
  const property = fc.property(body, body, reference, (own, other, refer) => {
    const fault = faultOf(() => {
      const schema = compileSchema(
        { location: 'a.xsd', content: xsd(refer(own)) },
        { resolve: () => ({ location: 'b.xsd', content: xsd(other) }) },
      );
      for (const type of ['T', 'D']) {
        const start = `<t:e xmlns:t="urn:t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="t:${type}" x="1">`;
        for (const { code } of schema.validate(`${start}<a>1</a><b/><t:m/></t:e>`)) expect(code).toBe('not-valid');
      }
    });
    if (fault === undefined) return;
    expect(fault).toMatchObject({ code: 'invalid-schema', line: expect.any(Number), source: expect.any(String) });
  });
  fc.assert(property, propertyRuns(3000));
});
