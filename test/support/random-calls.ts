import fc from 'fast-check';
import { XMLError } from 'xmlwright';

const PIECES = [
  'a',
  'word ',
  '<',
  '>',
  '&',
  '"',
  "'",
  ']]',
  ']]>',
  '&amp;',
  '-',
  '?',
  ' ',
  '\t',
  '\n',
  '\r',
  '\\',
  '~',
];
const WIDE = ['é', '\x85', '\xa0', '€', '日本', '\u2028', '\ufffd', '\uff0c', '😀', '\x7f'];
const ILLEGAL = ['\0', '\v', '\ud83d', '\ude00', '\uffff', '\ufffe'];
const LONG = ['plain text that is long enough to be copied in bulk ', 'é'.repeat(40), 'x'.repeat(300)];

/** Text that is hard to write, and now and then illegal. */
export const awkwardText = fc
  .array(
    fc.oneof(
      { weight: 20, arbitrary: fc.constantFrom(...PIECES) },
      { weight: 6, arbitrary: fc.constantFrom(...WIDE) },
      { weight: 4, arbitrary: fc.constantFrom(...LONG) },
      { weight: 1, arbitrary: fc.constantFrom(...ILLEGAL) },
    ),
    { maxLength: 6 },
  )
  .map((pieces) => pieces.join(''));

const local = fc.constantFrom('a', 'a', 'b', 'b', 'c', 'größe', 'a-rather-long-name', '1st');
const prefix = fc.constantFrom('p', 'q', 'ns1', '');
const uri = fc.constantFrom('urn:a', 'urn:a', 'urn:b', 'urn:c', '');
const typed = fc.oneof(local, local, fc.constantFrom('p:a', 'q:a', 'p:b', 'xml:lang'));
const name = fc.oneof(
  typed,
  fc.record({ namespaceURI: uri, localName: local, prefix }, { requiredKeys: ['namespaceURI', 'localName'] }),
);
const record = fc.dictionary(typed, fc.option(awkwardText), { maxKeys: 3 });
const call = (weight, method, ...parts) => ({ weight, arbitrary: fc.tuple(fc.constant(method), ...parts) });

/** Calls as `[method, ...arguments]`, with clashing prefixes. Many of them are to be rejected. */
export const randomCalls = fc.array(
  fc.oneof(
    ...['writeStartElement', 'writeEmptyElement'].flatMap((method) => [
      call(4, method, name),
      call(2, method, uri, local),
      call(2, method, prefix, local, uri),
    ]),
    call(5, 'writeAttribute', name, awkwardText),
    call(3, 'writeAttribute', uri, local, awkwardText),
    call(3, 'writeAttribute', prefix, uri, local, awkwardText),
    call(2, 'writeAttributes', record),
    call(3, 'writeNamespace', prefix, uri),
    call(3, 'setPrefix', prefix, uri),
    call(3, 'writeElement', name, awkwardText),
    call(2, 'writeElement', name, awkwardText, record),
    call(5, 'writeCharacters', awkwardText),
    call(2, 'writeCharacters', fc.constantFrom(' ', '\n', '\n  ')),
    call(1, 'writeCData', awkwardText),
    call(1, 'writeComment', awkwardText),
    call(1, 'writeProcessingInstruction', local, awkwardText),
    call(7, 'writeEndElement'),
    call(1, 'writeFullEndElement'),
  ),
  { maxLength: 40, size: 'max' },
);

/** Makes the calls, and gives for each the code that it was rejected with, or `undefined`. */
export function play(writer, calls) {
  return calls.map(([method, ...given]) => {
    try {
      writer[method](...given);
      return undefined;
    } catch (error) {
      if (!(error instanceof XMLError)) throw error;
      return error.code;
    }
  });
}

/** Starts a root, with or without bindings for `p` and `q` around the calls. */
export const openingCalls = fc.constantFrom(
  [['writeStartElement', 'r']],
  [
    ['writeStartElement', 'urn:a', 'r'],
    ['writeNamespace', 'p', 'urn:b'],
    ['writeNamespace', 'q', 'urn:b'],
  ],
  [
    ['writeStartElement', 'r'],
    ['writeNamespace', 'p', 'urn:a'],
    ['writeNamespace', 'q', 'urn:c'],
    ['writeComment', 'c'],
  ],
);

/** A document's worth of calls. The last tag can still be one that cannot end. */
export const randomDocument = fc.tuple(openingCalls, randomCalls).map(([opening, calls]) => [...opening, ...calls]);

/** Random options of the xml method, other than `indent`. */
export const randomOptions = fc.record(
  {
    encoding: fc.constantFrom('UTF-16', 'ISO-8859-1', 'US-ASCII', 'Shift_JIS'),
    version: fc.constant('1.1'),
    lineSeparator: fc.constantFrom('\r\n', '\r'),
    emptyElements: fc.constantFrom('spaced', 'expanded'),
    invalidCharacters: fc.constantFrom('replace', 'remove'),
    repairNamespaces: fc.constantFrom(true, true, false),
    prefixes: fc.constantFrom({ p: 'urn:a' }, { q: 'urn:c', '': 'urn:b' }),
    cdataElements: fc.constant(['b']),
    omitComments: fc.boolean(),
    fragment: fc.boolean(),
  },
  { requiredKeys: [], noNullPrototype: true },
);
