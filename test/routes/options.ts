import fc from 'fast-check';
import { compileSchema } from 'xmlwright/schema';
import { XSD } from './documents.js';

/** The compiled schema of the random documents. */
export const schema = compileSchema(XSD);

/** Objects with some of these keys, each with one of its values. */
export function someOf(choices) {
  const entries = Object.entries(choices).map(([key, values]) =>
    fc.option(fc.constantFrom(...values), { freq: 2, nil: undefined }).map((value) => [key, value]),
  );
  return fc.tuple(...entries).map((all) => Object.fromEntries(all.filter(([, value]) => value !== undefined)));
}

export const INDENTS = [2, '\t', 0];
export const ENCODINGS = ['UTF-8', 'UTF-16', 'ISO-8859-1', 'US-ASCII', 'Shift_JIS'];
export const CANONICAL_METHODS = ['c14n', 'c14n11-with-comments', 'exc-c14n', 'exc-c14n-with-comments'];

const ALWAYS = { omitComments: [true], omitDocumentType: [true, false], isChecked: [true] };

/** The options of a writer that change its bytes. `isChecked` stands for the option `schema`. */
export const writerOptions = fc.oneof(
  {
    weight: 4,
    arbitrary: someOf({
      ...ALWAYS,
      method: ['xml', 'html', 'xhtml', 'auto'],
      indent: INDENTS,
      encoding: ENCODINGS,
      lineWidth: [20, undefined],
      lineSeparator: ['\r\n', '\n'],
      emptyElements: ['expanded', 'spaced'],
      cdataElements: [['item', { namespaceURI: 'urn:a', localName: 'p' }], []],
      // In HTML, a line width also breaks running text.
    }).map((options) => (options.method === 'html' ? { ...options, lineWidth: undefined } : options)),
  },
  someOf({ ...ALWAYS, omitXMLDeclaration: [true], indent: INDENTS }),
  fc
    .tuple(someOf(ALWAYS), fc.constantFrom(...CANONICAL_METHODS, 'text'))
    .map(([rest, method]) => ({ ...rest, method })),
);
