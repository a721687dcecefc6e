import { describe, expect, test } from 'vitest';
import { copyAll, copyElement, createReader, createStringWriter, type ReaderOptions } from 'xmlwright';
import { parseSAX } from 'xmlwright/sax';
import { content, events, fault, withCode } from './events.js';

function copy(text: string, options: ReaderOptions, fragment = false): string {
  const writer = createStringWriter({ fragment });
  copyAll(createReader(text, options), writer);
  return writer.toString();
}

describe('prefixes', () => {
  const prefixes = { '': 'u:', p: 'u:p' };

  test('they hold until a declaration overrides them, and are not reported', async () => {
    const described = await events('<r p:a=""><p:b xmlns:p="v"/><p:c/></r>', { prefixes }, (reader) =>
      reader.eventType === 'startElement' ? `${reader.namespaceURI} ${reader.namespaces.length}` : '',
    );
    expect(described.filter(Boolean)).toEqual(['u: 0', 'v 1', 'u:p 0']);
  });

  test('a copy declares them where they are used, also by a default', () => {
    expect(copy('<r><p:a/></r>', { prefixes })).toBe('<r xmlns="u:"><p:a xmlns:p="u:p"/></r>');
    const doctype = '<!DOCTYPE r [<!ATTLIST r p:a CDATA "1">]>';
    expect(copy(`${doctype}<r/>`, { prefixes: { p: 'u:p' } })).toBe(`${doctype}<r xmlns:p="u:p"/>`);
  });

  test('an element that is taken out brings them along', () => {
    const reader = createReader('<r t="p:int"/>', { prefixes: { p: 'u:p' } });
    const writer = createStringWriter();
    reader.nextTag();
    copyElement(reader, writer);
    expect(writer.toString()).toBe('<r xmlns:p="u:p" t="p:int"/>');
  });

  test.each([{ 'a:b': 'u' }, { p: '' }, { p: 1 }, { xml: 'u' }, { xmlns: 'u' }, ['u']])('%j is refused', (wrong) => {
    expect(() => createReader('<r/>', { prefixes: wrong as never })).toThrow(withCode('invalid-option'));
  });
});

describe('multipleDocuments', () => {
  const options = { multipleDocuments: true };

  test('a declaration, a DOCTYPE, a root or a mark after a root starts a document', async () => {
    const text = '<a/>\n<!--c--><?xml version="1.0"?><b/><!DOCTYPE c><c/><d/>\n\ufeff<?xml version="1.0"?><e/>\n';
    expect((await events(Buffer.from(text), options)).join(' ').split('endDocument')).toEqual([
      'startDocument <a /a space comment c ',
      ' startDocument <b /b ',
      ' startDocument doctype <c /c ',
      ' startDocument <d /d space ',
      ' startDocument <e /e space ',
      '',
    ]);
  });

  test('nothing of one document holds in the next', async () => {
    const first = '<?xml version="1.0" standalone="yes"?><!DOCTYPE a [<!ENTITY e "1"><!ATTLIST a b CDATA "2">]>';
    const described = await events(`${first}<a/><a/>`, options, ({ standalone, doctype, attributes }) =>
      [standalone, doctype?.name, attributes.length].join(),
    );
    expect([described[2], described[6]]).toEqual(['true,a,1', ',,0']);
    expect((await fault(`${first}<a/><a>&e;</a>`, options)).problem).toMatch(/"e" is not declared/);
    expect((await fault('<a xmlns:p="u"/><p:a/>', options)).problem).toMatch(/not declared/);
  });

  test.each([
    ['<a><?xml version="1.0"?><b/>', /not at the very start/],
    ['<a/>text<b/>', /no text after/],
    ['<a/><?xml version="1.0"?>', /no root/],
    ['<a/><?xml version="2"?><b/>', /malformed/],
    ['<a/><?xml version="1.1"?><b/>', /XML 1.1 follows one in XML 1.0/],
    ['<a/><?xml version="1.0" encoding="ISO-8859-1"?><b/>', /"ISO-8859-1" follows one in UTF-8/],
  ])('%s is refused', async (text, problem) => {
    expect((await fault(Buffer.from(text), options)).problem).toMatch(problem);
  });

  test('copyAll goes on to the last document', () => {
    expect(copy('<?xml version="1.0"?><a/>\n<?xml version="1.0"?><b/>', options, true)).toBe('<a/><b/>');
  });
});

describe("XHTML's entities", () => {
  const doctype = '<!DOCTYPE p PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "s.dtd"';
  const page = `${doctype}><p title="&eacute;">&nbsp;&other;</p>`;
  const texts = (text: string, options?: ReaderOptions) =>
    events(text, options, (reader) => reader.getAttributeValue('title') ?? reader.text).then((all) => all.slice(2, -2));

  test('their text is known, and in content they are still references', async () => {
    expect(await content(page)).toEqual(['<p title=é', '&nbsp', '&other', '/p']);
    expect(await texts(page)).toEqual(['é', '\xa0', '']);
    expect(copy(page, {})).toBe(`${doctype}><p title="é">&nbsp;&other;</p>`);
  });

  test('the option entities and the internal subset win', async () => {
    expect(await texts(page, { entities: { eacute: 'e', nbsp: '_' } })).toEqual(['e', '_', '']);
    expect(await texts(`${doctype} [<!ENTITY nbsp "_">]><p>&nbsp;</p>`)).toEqual(['', '_']);
  });

  test('another DOCTYPE does not bring them', async () => {
    expect((await fault('<!DOCTYPE p SYSTEM "p.dtd"><p title="&eacute;"/>')).code).toBe('undeclared-entity');
    expect((await fault('<!DOCTYPE html><p>&nbsp;</p>')).code).toBe('not-well-formed');
  });

  test('SAX reports them as skipped', () => {
    const skipped: string[] = [];
    parseSAX(page, { skippedEntity: (name) => skipped.push(name) });
    expect(skipped).toEqual(['nbsp', 'other']);
  });
});
