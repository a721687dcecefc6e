import { expect, test } from 'vitest';
import { createStringWriter, XML_NAMESPACE, XMLNS_NAMESPACE } from 'xmlwright';
import { codeOf, write } from '../support/write.js';

const contextOf = (bindings) => ({
  getNamespaceURI: (prefix) => bindings[prefix] ?? null,
  getPrefix: (uri) => Object.keys(bindings).find((prefix) => bindings[prefix] === uri) ?? null,
  getPrefixes: (uri) => Object.keys(bindings).filter((prefix) => bindings[prefix] === uri),
});

test.each([
  [
    'a typed name takes the default in scope',
    (w) => w.writeStartElement('urn:a', 'r').writeEmptyElement('b'),
    '<r xmlns="urn:a"><b/></r>',
  ],
  [
    'no namespace undeclares the default',
    (w) => w.writeStartElement('urn:a', 'r').writeEmptyElement('', 'b'),
    '<r xmlns="urn:a"><b xmlns=""/></r>',
  ],
  [
    'a later declaration counts',
    (w) => w.writeStartElement('urn:a', 'r').writeEmptyElement('urn:a', 'b').writeNamespace('p', 'urn:a'),
    '<r xmlns="urn:a"><p:b xmlns:p="urn:a"/></r>',
  ],
  [
    'a taken default gives way to a prefix',
    (w) => w.writeStartElement('urn:a', 'r').writeDefaultNamespace('urn:b'),
    '<ns1:r xmlns:ns1="urn:a" xmlns="urn:b"/>',
  ],
  [
    'an attribute gives up a prefix that its tag uses',
    (w) => w.writeStartElement('p', 'r', 'urn:a').writeAttribute('p', 'urn:b', 'x', 1),
    '<p:r xmlns:p="urn:a" xmlns:ns1="urn:b" ns1:x="1"/>',
  ],
  [
    'repairs come first, the rest in call order',
    (w) =>
      w.writeStartElement('r').writeAttribute('a', 1).writeNamespace('q', 'urn:q').writeAttribute('p', 'urn:p', 'b', 2),
    '<r xmlns:p="urn:p" a="1" xmlns:q="urn:q" p:b="2"/>',
  ],
  [
    'a made-up prefix is free again after its element',
    (w) =>
      w
        .writeStartElement('r')
        .writeEmptyElement('a')
        .writeAttribute('urn:a', 'x', 1)
        .writeEmptyElement('b')
        .writeAttribute('urn:b', 'x', 1),
    '<r><a xmlns:ns1="urn:a" ns1:x="1"/><b xmlns:ns1="urn:b" ns1:x="1"/></r>',
  ],
  [
    'a preference ends with its element',
    (w) =>
      w
        .writeStartElement('r')
        .writeStartElement('a')
        .setPrefix('p', 'urn:a')
        .writeEmptyElement('urn:a', 'b')
        .writeEndElement()
        .writeEmptyElement('urn:a', 'c'),
    '<r><a><p:b xmlns:p="urn:a"/></a><c xmlns="urn:a"/></r>',
  ],
  [
    'a prefix in scope wins over a preference',
    (w) => w.writeStartElement('q', 'r', 'urn:a').setPrefix('p', 'urn:a').writeEmptyElement('urn:a', 'b'),
    '<q:r xmlns:q="urn:a"><q:b/></q:r>',
  ],
  [
    'declarations can come as DOM attributes',
    (w) =>
      w
        .writeStartElement('r')
        .writeAttribute('xmlns', XMLNS_NAMESPACE, 'p', 'urn:a')
        .writeAttribute(XMLNS_NAMESPACE, 'xmlns', 'urn:b'),
    '<r xmlns:p="urn:a" xmlns="urn:b"/>',
  ],
  [
    'xml is never declared',
    (w) => w.writeStartElement('r').writeNamespace('xml', XML_NAMESPACE).writeAttribute(XML_NAMESPACE, 'lang', 'en'),
    '<r xml:lang="en"/>',
  ],
  [
    'a Name takes a URI without a colon',
    (w) => w.writeEmptyElement({ namespaceURI: 'a"b', localName: 'r' }),
    '<r xmlns="a&quot;b"/>',
  ],
  [
    'a later declaration can part two attributes',
    (w) =>
      w
        .writeStartElement('r')
        .writeNamespace('p', 'urn:a')
        .writeNamespace('q', 'urn:a')
        .writeEmptyElement('b')
        .writeAttribute('p:x', 1)
        .writeAttribute('q:x', 2)
        .writeNamespace('q', 'urn:b'),
    '<r xmlns:p="urn:a" xmlns:q="urn:a"><b p:x="1" q:x="2" xmlns:q="urn:b"/></r>',
  ],
])('%s', (_, calls, expected) => {
  expect(write(calls)).toBe(expected);
});

test.each([
  ['invalid-name', (w) => w.writeStartElement('title', 'Hello')],
  ['invalid-name', (w) => w.writeAttribute('title', 'b', 1)],
  ['invalid-name', (w) => w.writeStartElement('urn:a', 'p:b')],
  ['invalid-name', (w) => w.writeStartElement(null, 'b')],
  ['namespace-conflict', (w) => w.writeStartElement('p', 'b', '')],
  ['namespace-conflict', (w) => w.writeStartElement('xmlns:b')],
  ['namespace-conflict', (w) => w.writeStartElement(XMLNS_NAMESPACE, 'b')],
  ['namespace-conflict', (w) => w.writeAttribute('p', XML_NAMESPACE, 'b', 1)],
  ['namespace-conflict', (w) => w.writeStartElement('', 'b').writeDefaultNamespace('urn:a')],
  ['namespace-conflict', (w) => w.writeNamespace('p', 'urn:a').writeAttribute('xmlns:p', 'urn:b')],
  ['namespace-conflict', (w) => w.setPrefix('xml', 'urn:a')],
  ['duplicate-attribute', (w) => w.writeAttribute('p', 'urn:a', 'x', 1).writeAttribute('urn:a', 'x', 2)],
  ['duplicate-attribute', (w) => w.writeAttribute('x', 1).writeAttribute('', 'x', 2)],
  ['duplicate-attribute', (w) => w.writeAttribute('xml:id', 1).writeAttribute(XML_NAMESPACE, 'id', 2)],
])('%s is thrown by the call that brings it (%#)', (code, calls) => {
  expect(codeOf(() => calls(createStringWriter().writeStartElement('r')))).toBe(code);
  expect(codeOf(() => calls(createStringWriter().writeStartElement('r').writeStartElement('a')))).toBe(code);
});

test('XML 1.1 can undeclare a prefix', () => {
  const w = createStringWriter({ version: '1.1' }).writeStartElement('p', 'r', 'urn:a');
  w.writeStartElement('b').writeNamespace('p', '');
  expect(codeOf(() => w.writeElement('p:c', 1))).toBe('unbound-namespace');
  expect(w.writeEndDocument().toString()).toContain('<b xmlns:p=""/>');
});

test('strict mode declares nothing', () => {
  const strict = (calls) => write(calls, { repairNamespaces: false, prefixes: { p: 'urn:a' } });
  for (const calls of [
    (w) => w.writeStartElement('p:r'),
    (w) => w.writeStartElement('p', 'r', 'urn:a'),
    (w) => w.writeStartElement('r').writeAttribute('urn:a', 'b', 1),
  ]) {
    expect(codeOf(() => strict(calls))).toBe('unbound-namespace');
  }
});

test('a context surrounds a fragment or a strict writer, and only suggests prefixes for a repaired document', () => {
  const calls = (w) =>
    w
      .setNamespaceContext(contextOf({ p: 'urn:a', '': 'urn:d' }))
      .writeStartElement('urn:a', 'r')
      .writeEmptyElement('urn:d', 'b');
  expect(write(calls, { fragment: true })).toBe('<p:r><b/></p:r>');
  expect(write(calls, { repairNamespaces: false })).toBe('<p:r><b/></p:r>');
  expect(write(calls)).toBe('<p:r xmlns:p="urn:a"><b xmlns="urn:d"/></p:r>');
  expect(codeOf(() => createStringWriter().writeStartElement('r').setNamespaceContext(contextOf({})))).toBe(
    'invalid-state',
  );
});

test('the context is a live view without shadowed prefixes', () => {
  const w = createStringWriter({ prefixes: { s: 'urn:s' } });
  const context = w.getNamespaceContext();
  w.writeStartElement('p', 'r', 'urn:a').writeNamespace('q', 'urn:a');
  expect([...context.getPrefixes('urn:a')].sort()).toEqual(['p', 'q']);
  w.writeStartElement('b').writeNamespace('q', 'urn:b');
  expect([w.getPrefix('urn:a'), w.getPrefix('urn:s'), w.getPrefix('urn:x'), w.getPrefix(XML_NAMESPACE)]).toEqual([
    'p',
    's',
    null,
    'xml',
  ]);
  expect(['q', 'x', 'xmlns'].map((prefix) => context.getNamespaceURI(prefix))).toEqual([
    'urn:b',
    null,
    XMLNS_NAMESPACE,
  ]);
});

test.each(['urn:\x01', 'http://www.w3.org/XML/1998/namespace'])('a context cannot bind a prefix to %j', (uri) => {
  const context = { getNamespaceURI: () => uri, getPrefix: () => null, getPrefixes: () => [] };
  expect(codeOf(() => write((w) => w.setNamespaceContext(context).writeStartElement('p:a')))).toBe('unbound-namespace');
});

test('a null prefix declares the default namespace, as in StAX', () => {
  expect(write((w) => w.writeStartElement('a').writeNamespace(null, 'urn:a'))).toBe('<a xmlns="urn:a"/>');
});

test('a preferred prefix ends with its element', () => {
  const output = write((w) => {
    w.writeStartElement('r').writeStartElement('a').setPrefix('p', 'urn:x').writeEndElement();
    expect(w.getPrefix('urn:x')).toBeNull();
    w.writeEmptyElement('urn:x', 'b');
  });
  expect(output).toBe('<r><a/><b xmlns="urn:x"/></r>');
});

test('a made-up prefix avoids those that are declared around it', () => {
  const output = write((w) => {
    w.writeStartElement('r').writeNamespace('ns1', 'urn:1').writeNamespace('ns3', 'urn:3');
    w.writeEmptyElement('a').writeAttribute('urn:a', 'x', '').writeAttribute('urn:b', 'x', '');
  });
  expect(output).toContain('<a xmlns:ns2="urn:a" xmlns:ns4="urn:b" ns2:x="" ns4:x=""/>');
});

test('an element does not take a preferred prefix that one of its attributes needs as it is', () => {
  const w = createStringWriter({ prefixes: { q: 'urn:b' } })
    .writeStartElement('r')
    .writeNamespace('q', 'urn:a');
  w.writeStartElement('urn:b', 'a').writeAttribute('q:c', 1).writeEndDocument();
  expect(w.toString()).toBe('<r xmlns:q="urn:a"><a xmlns="urn:b" q:c="1"/></r>');
});

test('a declaration is written also after a tag whose repair of that prefix the caller replaced', () => {
  const w = createStringWriter().writeStartElement('r');
  w.writeStartElement('', 'x', 'urn:u').writeAttribute('f', '').writeDefaultNamespace('urn:u').writeEndElement();
  w.writeStartElement('', 'q', '').writeDefaultNamespace('').writeEndDocument();
  expect(w.toString()).toBe('<r><x f="" xmlns="urn:u"/><q xmlns=""/></r>');
});
