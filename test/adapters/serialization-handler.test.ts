import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { createSAXWriter, parseSAX } from 'xmlwright/sax';
import { OutputFormat, SerializationHandler, XMLSerializer } from 'xmlwright/serializer';
import { fault, recorder, written } from './support.js';

/** What these calls write after the start of an element `a`. */
const inElement = (calls, options?) =>
  written((writer) => {
    const handler = new SerializationHandler(writer);
    handler.startElement('a');
    calls(handler);
    handler.endDocument();
  }, options);

test('a later attribute replaces an earlier one of the same namespace and local name', () => {
  const output = inElement((h) => {
    h.addAttributes([
      { qName: 'k', value: '1' },
      { qName: 'p:k', value: '1' },
    ]);
    h.addUniqueAttribute('u', '<');
    h.characters('');
    h.addAttribute('', 'k', 'k', 'CDATA', '2');
    h.addAttribute('urn:p', 'k', 'p:k', 'CDATA', '2');
    h.addAttribute('xmlns:p', 'urn:p');
  });
  expect(output).toBe('<a xmlns:p="urn:p" k="2" p:k="2" u="&lt;"/>');
});

test("it replaces one that came with SAX's startElement", () => {
  const output = inElement((h) => {
    h.startElement('', 'b', 'b', [{ qName: 'k', value: '1' }]);
    h.addAttribute('k', '2');
  });
  expect(output).toBe('<a><b k="2"/></a>');
});

test('a refused call changes nothing, and the tag stays open', () => {
  const output = inElement((h) => {
    h.addAttribute('k', '1');
    expect(() => h.addAttribute('k', '\0')).toThrow(fault('invalid-character'));
    expect(() =>
      h.addAttributes([
        { qName: 'j', value: '' },
        { qName: '1', value: '' },
      ]),
    ).toThrow(fault('invalid-name'));
    h.addAttribute('p:k', '2');
    expect(() => h.flushPending()).toThrow(fault('unbound-namespace'));
    h.namespaceAfterStartElement('p', 'urn:p');
  });
  expect(output).toBe('<a k="1" p:k="2" xmlns:p="urn:p"/>');
});

test.each([
  (h) => h.flushPending(),
  (h) => h.characters('x'),
  (h) => h.characters('\ud83d') ?? h.characters('\ude00'),
  (h) => h.charactersRaw('<b/>'),
  (h) => h.comment('c'),
  (h) => h.processingInstruction('p'),
  (h) => h.entityReference('amp'),
  (h) => h.startCDATA() ?? h.endCDATA(),
  (h) => h.startElement('b') ?? h.endElement('b'),
])('%s ends the start tag', (event) => {
  const output = inElement((h) => {
    h.addAttribute('k', '1');
    event(h);
    expect(() => h.addAttribute('j', '2')).toThrow(fault('invalid-state'));
    expect(() => h.namespaceAfterStartElement('p', 'urn:p')).toThrow(fault('invalid-state'));
  });
  expect(output).toMatch(/^<a k="1"\/?>/);
});

test('a binding is declared unless it is in scope, also one that the writer only prefers', () => {
  const calls = (h) => {
    h.namespaceAfterStartElement('p', 'urn:p');
    h.namespaceAfterStartElement('', '');
    h.startElement(null, 'b', 'b');
    h.namespaceAfterStartElement('p', 'urn:p');
    h.namespaceAfterStartElement('', 'urn:d');
    h.addAttribute('urn:q', 'k', 'q:k', 'CDATA', '1');
    expect(['urn:p', 'urn:d', 'urn:q', 'urn:none'].map((uri) => h.getPrefix(uri))).toEqual(['p', '', 'q', null]);
    expect(['p', 'q', 'z'].map((prefix) => h.getNamespaceURIFromPrefix(prefix))).toEqual(['urn:p', 'urn:q', null]);
    h.endElement('b');
    expect(h.getPrefix('urn:q')).toBe(null);
  };
  expect(inElement(calls, { prefixes: { p: 'urn:p' } })).toBe(
    '<a xmlns:p="urn:p"><b xmlns:q="urn:q" xmlns="urn:d" q:k="1"/></a>',
  );
});

test('escaping can be turned off, and warnings and errors are passed over', () => {
  const output = inElement((h) => {
    expect([h.setEscaping(false), h.setEscaping(false)]).toEqual([true, false]);
    h.addAttribute('k', '<');
    h.charactersRaw('<b/>');
    h.characters('<c/>');
    h.warning(new Error());
    h.error(new Error());
    expect(h.setEscaping(true)).toBe(false);
    h.charactersRaw('.<d/>.', 1, 4);
    h.characters('<');
  });
  expect(output).toBe('<a k="&lt;"><b/><c/><d/>&lt;</a>');
});

test('over a SAX writer, flushPending reports the start tag', () => {
  const { handler, events } = recorder();
  const extended = new SerializationHandler(createSAXWriter(handler));
  extended.startElement('a');
  extended.addAttribute('k', '1');
  expect(events.join()).not.toContain('startElement');
  extended.flushPending();
  expect(events.at(-1)).toBe('startElement||a|a|{}k k=1');
});

test("an attribute's fault has the place that the source gives", () => {
  const handler = new SerializationHandler(createStringWriter({ encoding: 'US-ASCII' }));
  expect(() => parseSAX('<a>\n<b é=""/></a>', handler)).toThrow(fault('unencodable', { line: 2 }));
});

test("a serializer has the handler, its format, and Xerces's names for a target", async () => {
  const format = new OutputFormat();
  format.setOmitXMLDeclaration(true);
  const serializer = new XMLSerializer(format);
  expect(serializer.getOutputFormat()).toBe(format);
  const chunks = [];
  for (const setter of ['setOutputCharStream', 'setOutputByteStream']) {
    serializer[setter]((chunk) => void chunks.push(chunk));
    const handler = serializer.asSerializationHandler();
    expect(serializer.asContentHandler()).toBe(handler);
    parseSAX('<a/>', handler);
    await serializer.close();
  }
  expect([chunks[0], [...chunks[1]]]).toEqual(['<a/>', [...Buffer.from('<a/>')]]);
});

test('the bindings are those that the tag will have, where an attribute takes a prefix or must give it up', () => {
  const answers = [];
  const output = inElement((h) => {
    const ask = () => answers.push([h.getNamespaceURIFromPrefix('p'), h.getPrefix('urn:1'), h.getPrefix('urn:2')]);
    h.namespaceAfterStartElement('p', 'urn:1');
    h.addAttribute('urn:2', 'k', 'p:k', 'CDATA', 'x');
    ask();
    h.startElement('b');
    h.addAttribute('urn:3', 'k', 'p:k', 'CDATA', 'x');
    ask();
  });
  expect(output).toBe('<a xmlns:ns1="urn:2" xmlns:p="urn:1" ns1:k="x"><b xmlns:p="urn:3" p:k="x"/></a>');
  expect(answers).toEqual([
    ['urn:1', 'p', null],
    ['urn:3', null, 'ns1'],
  ]);
});

test('a binding is in scope from its startPrefixMapping on', () => {
  const handler = new SerializationHandler(createStringWriter());
  handler.startPrefixMapping('p', 'urn:p');
  expect([handler.getPrefix('urn:p'), handler.getNamespaceURIFromPrefix('p')]).toEqual(['p', 'urn:p']);
  handler.endPrefixMapping('p');
  expect([handler.getPrefix('urn:p'), handler.getNamespaceURIFromPrefix('p')]).toEqual([null, null]);
});
