import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { copyAll, copyEvent, createReader, createStringWriter, type WriterOptions, type XMLError } from 'xmlwright';
import { FastPath } from '../../src/writer/fast-path/fast-path.js';
import { propertyRuns } from '../support/property.js';

const name = fc.constantFrom('a', 'é', 'p:a', 'q:b', 'br', 'pre', 'div');
const attribute = fc.constantFrom(
  ...[' b="1"', ' c="é&lt;\'>"', ' é=""', ' p:b="&#10;"', ' xml:space="preserve"', ' xml:lang="de"'],
  ...[' xmlns="u:d"', ' xmlns:q="u:other"', ' href="é"', ` d="${'x'.repeat(300)}"`],
);
const { element } = fc.letrec<{ element: string; node: string }>((tie) => ({
  element: fc
    .tuple(name, fc.uniqueArray(attribute, { maxLength: 3 }), fc.option(fc.array(tie('node'), { maxLength: 4 })))
    .map(
      ([name, attributes, nodes]) => `<${name}${attributes.join('')}${nodes ? `>${nodes.join('')}</${name}>` : '/>'}`,
    ),
  node: fc.oneof({ maxDepth: 4 }, fc.constantFrom('\n  ', ' ', 'text', '€&amp;', '<!--c-->', '<![CDATA[c]]>', '<a/>'), {
    arbitrary: tie('element'),
    weight: 2,
  }),
}));
const doctype = fc.constantFrom('', '<!DOCTYPE r [<!ATTLIST a e CDATA "default">]>');
const options = fc.record(
  {
    method: fc.constantFrom('xml', 'xhtml', 'html', 'c14n'),
    indent: fc.constant(1),
    encoding: fc.constant('US-ASCII'),
    emptyElements: fc.constantFrom('spaced', 'expanded'),
    cdataElements: fc.constant(['div']),
    characterMap: fc.constant({ "'": '&apos;' }),
  },
  { requiredKeys: [] },
) as fc.Arbitrary<WriterOptions>;

test('copyAll writes what copyEvent does for each event, though it hands over whole tags', () => {
  const readTag = vi.spyOn(FastPath.prototype, 'readTag');
  const property = fc.property(doctype, element, element, options, (doctype, first, second, options) => {
    const text = `${doctype}<r xmlns:p="u:p" xmlns:q="u:q">${first}${second}</r>`;
    const outcome = (isWhole: boolean) => {
      try {
        const [reader, writer] = [createReader(text), createStringWriter(options)];
        if (isWhole) copyAll(reader, writer);
        else for (const _ of reader) copyEvent(reader, writer);
        return writer.toString();
      } catch (error) {
        return (error as XMLError).message;
      }
    };
    expect(outcome(true)).toBe(outcome(false));
  });
  fc.assert(property, propertyRuns(1000));
  expect(readTag.mock.results.filter(({ value }) => value).length).toBeGreaterThan(300);
});
