import { describe, expect, test } from 'vitest';
import { createReader } from 'xmlwright';
import { content, fault, readEveryWay, readWhole } from './events.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
const many = Array.from({ length: 20 }, (_, index) => ` a${index}=""`).join('');

describe('input as people save it', () => {
  const root = '<r a="é">é\n</r>';

  test.each([
    ['UTF-8', Buffer.from(root)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${declared('utf-8')}${root}`)],
    ['a string with a mark', `\ufeff${root}`],
    ['a string that names another encoding', declared('UTF-16') + root],
    ['a string that names an unknown encoding', declared('x-unknown') + root],
    ['CRLF', root.replace('\n', '\r\n')],
    ['CR', root.replace('\n', '\r')],
    ['single quotes', (declared('UTF-8') + root).replaceAll('"', "'")],
    ['UTF-16 from Windows', utf16(`\ufeff${declared('utf-16')}\r\n${root}`)],
    ['UTF-16 without a declaration', utf16(`\ufeff${root}`)],
    ['big-endian UTF-16', utf16(`\ufeff${root}`).swap16()],
    ['UTF-16 without a mark', utf16(declared('UTF-16LE') + root)],
    ['ISO-8859-1', latin1(declared('Iso-8859-1') + root)],
    ['windows-1252', latin1(declared('WINDOWS-1252') + root)],
  ])('%s reads as the clean file does', async (_, input) => {
    expect(await content(input)).toEqual(['<r a=é', 'characters é\n', '/r']);
  });

  test('the option encoding overrides the declaration', async () => {
    const clean = await content(root);
    expect(await content(latin1(declared('UTF-8') + root), { encoding: 'windows-1252' })).toEqual(clean);
    expect(await content(Buffer.from(`\ufeff${declared('UTF-16')}${root}`), { encoding: 'UTF-8' })).toEqual(clean);
  });

  test('an unknown encoding is unsupported', async () => {
    expect(await fault(Buffer.from(`${declared('x-unknown')}<r/>`))).toMatchObject({
      code: 'unsupported-encoding',
      line: 1,
    });
  });

  test.each([
    ['a blank line before the declaration', '\n<?xml version="1.0"?><r/>', /not at the very start.*blank lines/, 2, 1],
    ['two documents', '<r/><?xml version="1.0"?><r/>', /read each on its own/, 1, 5],
    ['a declaration out of order', '<?xml encoding="UTF-8" version="1.0"?><r/>', /malformed.*order/, 1, 1],
    ['a bare ampersand', '<r>\nQ & A</r>', /"&".*&amp;/, 2, 3],
    ['an ampersand in a link', '<r a="?a=1&b=2"/>', /"&".*&amp;/, 1, 11],
    ['a bare less-than sign', '<r>1 < 2</r>', /&lt;/, 1, 7],
    ['an entity of HTML', '<r>&nbsp;</r>', /"nbsp" is not declared.*&#160;.*option entities/, 1, 4],
    ['windows-1252 in UTF-8', latin1(`${declared('UTF-8')}\n<r>\x93a</r>`), /0x93.*UTF-8.*windows-1252/, 2, 4],
    ['UTF-8 that says UTF-16', Buffer.from(`${declared('UTF-16')}<r/>`), /"UTF-16".*option encoding/, 1, 1],
    ['a control character', '<r>a\x0b</r>', /U\+000B is not allowed.*Remove/, 1, 5],
    ['a control character in a tag', '<r a\x01="1"/>', /U\+0001/, 1, 5],
    ['a control character after the root', '<r/>\x1a', /U\+001A/, 1, 5],
    ['half of a surrogate pair', '<r>\ud83d</r>', /U\+D83D/, 1, 4],
    ['a restricted character of XML 1.1', '<?xml version="1.1"?><r>\x80</r>', /U\+0080.*&#128;/, 1, 25],
    ['two roots', '<a/>\n<b/>', /"b" is a second root.*fragment/, 2, 1],
    ['an empty file', new Uint8Array(), /empty/, 1, 1],
    ['a file without a root', '<!--c-->\n', /no root/, 2, 1],
    ['JSON', '{"a":1}', /input is XML/, 1, 1],
    ['a file cut off in text', '<r><a>1', /ends inside the element "a".*cut off/, 1, 8],
    ['a file cut off in a value', '<r a="1', /closing quote.*cut off/, 1, 8],
    ['a file cut off in an end tag', '<root></ro', /cut off/, 1, 11],
    ['a file cut off in a reference', '<r>&am', /cut off/, 1, 7],
    ['a file cut off in a character', Buffer.from('<r>€').subarray(0, 5), /cut off/, 1, 4],
    ['a tag of HTML that is not ended', '<p>\n<br></p>', /end tag of "br" but found that of "p"/, 2, 5],
    ['a value without quotes', '<r a=1/>', /quotes/, 1, 6],
    ['curly quotes', '<r a=“1”/>', /U\+201C.*straight quotes/, 1, 6],
    ['an attribute without a value', '<r checked/>', /every attribute has a value/, 1, 11],
    ['a DOCTYPE in lower case', '<!doctype html><html/>', /upper case/, 1, 1],
    ['a prefix that is not declared', '<r>\n <p:a/></r>', /"p:a".*xmlns:p=/, 2, 2],
    ['a fault in the DOCTYPE', '<!DOCTYPE r [\n<!ELEMENT r (a,b|c)>]><r/>', /separator/, 2, 17],
  ])('%s gets its cause, cure and place', async (_, input, message, line, column) => {
    const error = await fault(input);
    expect(error.message).toMatch(message);
    expect(error).toMatchObject({ code: 'not-well-formed', line, column });
  });
});

describe('well-formedness', () => {
  test.each([
    ...['<r a="1" a="2"/>', `<r${many} a3=""/>`, `<r${many} a19=""/>`, '<r a="1"b="2"/>', '<r a="<"/>', '<r/ >'],
    ...['<1/>', '< r/>', '<r></ r>', '<r></rr>', '<r></ré>', '<r></r a>', '</r>', '<r/></r>', '<r/>x', '<r/>&#32;'],
    ...['<r>]]></r>', '<r>&#0;</r>', '<r>&#1;</r>', '<r>&#xD800;</r>', '<r>&#x110000;</r>', '<r>&#X41;</r>'],
    ...['<r>&#;</r>', '<r>\uffff</r>', '<r><!--a--b--></r>', '<r><!--a---></r>', '<r><!---></r>', '<r><!x></r>'],
    ...['<r><?XML a?></r>', '<r><??></r>', '<r><?a:b?></r>', '<![CDATA[]]><r/>', '<r><![cdata[]]></r>'],
    ...['<r/><!DOCTYPE r>', '<!DOCTYPE r><!DOCTYPE r><r/>', '<r><!DOCTYPE r></r>', '<?xml version="2.0"?><r/>'],
    ...['<?xml version="1.0" standalone="true"?><r/>', '<?xml?><r/>', '<?xml version="1.1"\x85?><r/>'],
    ...['<:r/>', '<r:/>', '<a:b:c xmlns:a="u"/>', '<r p:a=""/>', '<xmlns:r/>', '<r xmlns:p=""/>', '<r xmlns:xml="u"/>'],
    ...['<r xmlns:xmlns="u"/>', '<r xmlns="http://www.w3.org/XML/1998/namespace"/>'],
    ...['<r><a xmlns:p="u"/><p:a/></r>', '<r xmlns:p="u" xmlns:q="u" p:a="" q:a=""/>'],
    `<r xmlns:p="u" xmlns:q="u" p:a=""${many} q:a=""/>`,
  ])('%j is not well-formed', async (input) => {
    expect((await fault(input)).code).toBe('not-well-formed');
  });

  test.each(['<a>', '</a>', '<!DOCTYPE a><a/>'])('%j is not even a fragment', async (input) => {
    expect((await fault(input, { fragment: true })).code).toBe('not-well-formed');
  });

  test('no start of a document is a document', () => {
    const text = '<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "x">]><r a="1"><!--c--><?p d?><![CDATA[c]]>&e;<e/></r>';
    for (let length = 0; length < text.length; length++) {
      expect(readWhole(text.slice(0, length)).error?.code, text.slice(0, length)).toBe('not-well-formed');
    }
  });

  test('the events before a fault are all given', async () => {
    const { events } = await readEveryWay(latin1('<r><a>1</a><b>\xff</b></r>'));
    expect(events).toEqual(['startDocument', '<r', '<a', 'characters 1', '/a', '<b']);
  });

  test('a reader that failed throws the same error again', () => {
    const reader = createReader('<r><a></b></a></r>');
    expect(() => [...reader]).toThrow(/"b"/);
    expect(() => reader.next()).toThrow(/"b"/);
  });
});
