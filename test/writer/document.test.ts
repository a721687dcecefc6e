import { describe, expect, test } from 'vitest';
import { createStringWriter, presets } from 'xmlwright';
import { codeOf, inRoot, write } from '../support/write.js';

const root = (w) => w.writeEmptyElement('r');

describe('the declaration', () => {
  test.each([
    [{}, ''],
    [{ standalone: true }, '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'],
    [{ version: '1.1' }, '<?xml version="1.1" encoding="UTF-8"?>'],
    [{ encoding: 'ascii' }, '<?xml version="1.0" encoding="US-ASCII"?>'],
    [{ encoding: 'ascii', omitXMLDeclaration: true }, ''],
  ])('is written only when asked for or needed: %j', (options, declaration) => {
    expect(write(root, options)).toBe(`${declaration}<r/>`);
  });

  test('sets what the options leave open', () => {
    const w = createStringWriter({ standalone: false }).writeStartDocument({
      version: '1.1',
      encoding: 'utf-16',
      standalone: true,
    });
    expect(['version', 'encoding', 'standalone', 'byteOrderMark'].map((name) => w.getProperty(name))).toEqual([
      '1.1',
      'UTF-16',
      false,
      true,
    ]);
  });

  test('changes nothing when it is rejected', () => {
    const w = createStringWriter();
    expect(codeOf(() => w.writeStartDocument('latin1', '2.0'))).toBe('invalid-value');
    expect(codeOf(() => w.writeStartDocument('klingon', '1.1'))).toBe('unsupported-encoding');
    expect(root(w).toString()).toBe('<r/>');
  });
});

describe('document rules', () => {
  test('outside the root stand only comments, instructions and whitespace', () => {
    expect(write((w) => root(w.writeComment('c').writeCharacters('\r\n')).writeProcessingInstruction('p'))).toBe(
      '<!--c-->\r\n<r/><?p?>',
    );
    for (const call of [
      (w) => w.writeCData(' '),
      (w) => w.writeEntityRef('amp'),
      (w) => w.writeCharacters(new Uint8Array(3)),
    ]) {
      expect(codeOf(() => call(createStringWriter()))).toBe('invalid-state');
    }
  });

  test('a fragment takes any content, or none', () => {
    expect(write((w) => root(root(w.writeCharacters('<')).writeCData('x')), { fragment: true })).toBe(
      '&lt;<r/><![CDATA[x]]><r/>',
    );
    expect(createStringWriter({ fragment: true }).toString()).toBe('');
  });

  test('a document without a root cannot end', () => {
    const w = createStringWriter().writeComment('c');
    expect(codeOf(() => w.writeEndDocument())).toBe('incomplete-document');
    expect(root(w).writeEndDocument().writeEndDocument().toString()).toBe('<!--c--><r/>');
  });

  test('an end call can name its element', () => {
    const w = createStringWriter().writeStartElement('p', 'r', 'urn:a').writeStartElement('b').writeEmptyElement('c');
    expect(w.depth).toBe(2);
    expect(codeOf(() => w.writeEndElement('c'))).toBe('invalid-state');
    w.writeEndElement('b');
    expect(codeOf(() => w.writeEndElement({ namespaceURI: 'urn:b', localName: 'r' }))).toBe('invalid-state');
    expect(w.writeEndElement({ namespaceURI: 'urn:a', localName: 'r' }).depth).toBe(0);
  });

  test('empty text leaves an element empty, and a full end tag does not', () => {
    expect(
      inRoot((w) =>
        w.writeStartElement('a').writeCharacters('').writeEndElement().writeStartElement('b').writeFullEndElement(),
      ),
    ).toBe('<r><a/><b></b></r>');
  });

  test('raw markup is written as it is, and may hold the root', () => {
    expect(inRoot((w) => w.writeRaw('<a>&b'))).toBe('<r><a>&b</r>');
    expect(write((w) => w.writeStartDocument().writeRaw('<r/>'))).toMatch(/\?><r\/>$/);
    expect(codeOf(() => inRoot((w) => w.writeRaw('\ud800')))).toBe('unencodable');
  });

  test('toString can be called again, and toBytes gives new memory each time', () => {
    const w = root(createStringWriter());
    w.toBytes().fill(0);
    expect([w.toString(), w.writeComment('c').toString()]).toEqual(['<r/>', '<r/><!--c-->']);
  });

  test('closing ends a whole document, and aborts any other', async () => {
    const whole = root(createStringWriter());
    await whole.close();
    expect([whole.toString(), codeOf(() => whole.writeComment('c'))]).toEqual(['<r/>', 'invalid-state']);
    const cut = createStringWriter().writeStartElement('r');
    await expect(cut.close()).rejects.toMatchObject({ code: 'incomplete-document', path: '/r' });
    expect([codeOf(() => cut.writeEndElement()), codeOf(() => cut.toString())]).toEqual([
      'invalid-state',
      'incomplete-document',
    ]);
  });

  test('depth, width and ever new names are no problem', () => {
    const count = 100_000;
    const output = write((w) => {
      for (let index = 0; index < count; index++) w.writeStartElement(`e${index}`);
      for (let index = 0; index < count; index++) w.writeAttribute(`urn:${index}`, 'a', '');
    });
    expect(output).toContain(` ns${count}:a=""/></e${count - 2}>`);
    expect(output.endsWith('</e1></e0>')).toBe(true);
  });
});

describe('the DOCTYPE', () => {
  test.each([
    [{ name: 'r' }, '<!DOCTYPE r>'],
    [{ name: 'r', systemId: 'a"b' }, `<!DOCTYPE r SYSTEM 'a"b'>`],
    [{ name: 'r', publicId: 'p', systemId: '', internalSubset: '<!--c-->' }, '<!DOCTYPE r PUBLIC "p" "" [<!--c-->]>'],
    ["<!DOCTYPE  r SYSTEM 's' >", "<!DOCTYPE  r SYSTEM 's' >"],
  ])('%j', (doctype, markup) => {
    expect(write((w) => root(w.writeDTD(doctype)))).toBe(`${markup}<r/>`);
  });

  test.each([
    { name: 'r SYSTEM "x"' },
    { name: 'r', publicId: 'p' },
    { name: 'r', publicId: 'p" "s" [<!--', systemId: '-->]' },
    { name: 'r', systemId: `"'` },
    { name: 'r', internalSubset: ']><x' },
    { name: 'r', systemId: 1 },
    '<!DOCTYPE r [<!ATTLIST r xmlns:xml CDATA "urn:a">]>',
    null,
  ])('%j is refused', (doctype) => {
    expect(codeOf(() => createStringWriter().writeDTD(doctype))).toBe('invalid-doctype');
  });

  test('the options replace the identifiers of a written one, and keep its subset', () => {
    const calls = (w) => root(w.writeDTD('<!DOCTYPE r PUBLIC "p" "s" [<!ENTITY e "x">]>'));
    expect(write(calls, { doctypeSystem: 'n' })).toBe('<!DOCTYPE r SYSTEM "n" [<!ENTITY e "x">]><r/>');
  });

  test('the options name it after the root, with its prefix', () => {
    expect(write((w) => w.writeComment('c').writeEmptyElement('p', 'r', 'urn:a'), { doctypeSystem: 's' })).toBe(
      '<!--c--><!DOCTYPE p:r SYSTEM "s"><p:r xmlns:p="urn:a"/>',
    );
  });

  const reference = (doctype, options = {}) =>
    write((w) => w.writeDTD(doctype).writeStartElement('r').writeEntityRef('e'), options);

  test.each([
    ['<!DOCTYPE r>', 'undeclared-entity'],
    ['<!DOCTYPE r [<!ENTITY e "<a>">]>', 'invalid-content'],
    ['<!DOCTYPE r [<!ENTITY e "&e;">]>', 'invalid-content'],
    ['<!DOCTYPE r [<!ENTITY e SYSTEM "e" NDATA n>]>', 'invalid-content'],
    ['<!DOCTYPE r [<!ENTITY e "<p:a/>">]>', 'unbound-namespace'],
  ])('a reference after %s is %s', (doctype, code) => {
    expect(codeOf(() => reference(doctype))).toBe(code);
  });

  test('an external subset allows any reference, unless the document is standalone', () => {
    expect(inRoot((w) => w.writeEntityRef('nbsp'), presets.mathml)).toContain('<r>&nbsp;</r>');
    expect(codeOf(() => reference('<!DOCTYPE r SYSTEM "s">', { standalone: true }))).toBe('undeclared-entity');
  });

  test('without the DOCTYPE, a reference becomes its text or is refused', () => {
    expect(reference('<!DOCTYPE r [<!ENTITY e "a&#38;#60;">]>', { omitDocumentType: true })).toBe('<r>a&lt;</r>');
    expect(codeOf(() => reference('<!DOCTYPE r SYSTEM "s">', { omitDocumentType: true }))).toBe('undeclared-entity');
  });

  test('its defaults count for namespaces', () => {
    const doctype = '<!DOCTYPE r [<!ATTLIST r xmlns CDATA "urn:d"><!ATTLIST a p:x CDATA "1">]>';
    const after = (calls) => write((w) => calls(w.writeDTD(doctype))).slice(doctype.length);
    expect(after((w) => w.writeStartElement('urn:d', 'r').writeEmptyElement('urn:d', 'b'))).toBe('<r><b/></r>');
    expect(after((w) => w.writeStartElement('', 'r'))).toBe('<r xmlns=""/>');
    expect(codeOf(() => after((w) => w.writeStartElement('a')))).toBe('unbound-namespace');
  });
});

describe('options', () => {
  test.each([
    { indnet: 2 },
    { indent: -1 },
    { indent: 'x' },
    { method: 'pdf' },
    { version: 1.1 },
    { fragment: null },
    { prefixes: { xml: 'urn:a' } },
    { prefixes: { p: '' } },
    { cdataElements: 'a' },
    { lineSeparator: ' ' },
    { doctypePublic: 'p' },
    { doctypePublic: '<', doctypeSystem: 's' },
    { encoding: 'latin1', byteOrderMark: true },
    { chunks: 'string' },
    'xml',
  ])('%j is invalid', (options) => {
    expect(codeOf(() => createStringWriter(options))).toBe('invalid-option');
  });

  test('getProperty gives the value in force', () => {
    const w = createStringWriter({ indent: 2, method: undefined });
    expect(['indent', 'method', 'mediaType', 'lineWidth'].map((name) => w.getProperty(name))).toEqual([
      2,
      'xml',
      'application/xml',
      undefined,
    ]);
    expect(codeOf(() => w.getProperty('toString'))).toBe('invalid-option');
  });

  test('every preset makes a writer with its media type', () => {
    for (const preset of Object.values(presets))
      expect(createStringWriter(preset).getProperty('mediaType')).toBe(preset.mediaType);
  });

  test('cdataElements and nonEscapingElements apply to the own text of an element', () => {
    const calls = (w) =>
      w.writeStartElement('urn:a', 'a').writeCharacters('<').writeElement('b', '<').writeElement('c', '<i/>');
    expect(
      inRoot(calls, { cdataElements: [{ namespaceURI: 'urn:a', localName: 'a' }], nonEscapingElements: ['c'] }),
    ).toBe('<r><a xmlns="urn:a"><![CDATA[<]]><b>&lt;</b><c><i/></c></a></r>');
  });

  test('lineSeparator is used for every line break', () => {
    expect(
      inRoot((w) => w.writeCharacters('\n').writeCData('\n').writeComment('\n\r\n').writeRaw('\n'), {
        lineSeparator: '\r\n',
      }),
    ).toBe('<r>\r\n<![CDATA[\r\n]]><!--\r\n\r\n-->\r\n</r>');
  });
});

test('changing a list from getProperty changes no writer', () => {
  const writer = createStringWriter();
  writer.getProperty('cdataElements').push('a');
  expect(writer.writeElement('a', 'x').toString()).toBe('<a>x</a>');
});

test('the option declaration needs no call, and leaves room for one', () => {
  const written = (calls, more = {}) => write((w) => calls(w).writeEmptyElement('a'), { declaration: true, ...more });
  expect(written((w) => w)).toBe('<?xml version="1.0" encoding="UTF-8"?><a/>');
  expect(written((w) => w.writeStartDocument('1.1'))).toBe('<?xml version="1.1" encoding="UTF-8"?><a/>');
  expect(written((w) => w, { omitXMLDeclaration: true })).toBe('<a/>');
});

test('a string writer gives the same document as text and as bytes, in any order, and can go on', () => {
  const w = createStringWriter({ fragment: true }).writeElement('é', 1);
  expect([w.toString(), w.writeElement('b', 2).toString()]).toEqual(['<é>1</é>', '<é>1</é><b>2</b>']);
  expect(Buffer.from(w.writeCharacters('3').toBytes()).toString()).toBe('<é>1</é><b>2</b>3');
  expect(w.writeCharacters('4').toString()).toBe('<é>1</é><b>2</b>34');
});
