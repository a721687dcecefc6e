import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatXML, parseXML } from '../../src/index.js';
import { DOCTYPE, markupOf, spelledDocument } from '../edit/spelled-documents.js';
import { propertyRuns } from '../support/property.js';

const format = (text, options?) => formatXML(text, { keepStyle: true, ...options });

test.each([
  [
    'one blank line for many',
    '<!--c-->\n\n\n<r>\n\n<a/>\n \n\n<b/>\n\n</r>\n\n',
    '<!--c-->\n\n<r>\n\n  <a/>\n\n  <b/>\n\n</r>\n',
  ],
  [
    'comments on their lines',
    '<r> <!--r-->\n<a/>  <!--a--><!--b-->\n<!--c-->\n</r><!--e-->',
    '<r> <!--r-->\n  <a/>  <!--a--><!--b-->\n  <!--c-->\n</r><!--e-->\n',
  ],
  ['an element with only a comment', '<r><a><!--c--></a></r>', '<r>\n  <a><!--c--></a>\n</r>\n'],
  [
    'line breaks in a tag',
    '<r\nx="1"><a  x="1" \n         y="a\n b"\n\n\nz="3"\n/></r>',
    '<r\n  x="1">\n  <a  x="1"\n    y="a\n b"\n\n    z="3"\n    />\n</r>\n',
  ],
  ['a tag in the middle of text', '<r>x <a\nb="1"/></r>', '<r>x <a\nb="1"/></r>\n'],
  [
    'quotes and references',
    `<r><a b = '"&#65;' /><c >&#x41;&apos;></c ><?p  d ?></r>`,
    `<r>\n  <a b = '"&#65;' />\n  <c >&#x41;&apos;></c >\n  <?p  d ?>\n</r>\n`,
  ],
  ['whitespace that is a reference', '<r>&#10;<a/></r>', '<r>&#10;<a/></r>\n'],
  ['CDATA', '<r><a><![CDATA[]]></a></r>', '<r>\n  <a><![CDATA[]]></a>\n</r>\n'],
  ['line ends', '<r>\r\n<a\r\nb="1"/></r>', '<r>\r\n  <a\r\n    b="1"/>\r\n</r>\r\n'],
])('it keeps %s', (_, text, expected) => {
  expect([format(text), format(expected)]).toEqual([expected, expected]);
});

test('a comment that is left out leaves no blank line', () => {
  expect(format('<r>\n<a/>\n<!--c-->\n<b/>\n</r>', { omitComments: true })).toBe('<r>\n  <a/>\n  <b/>\n</r>\n');
});

test('text and CDATA that the reader gives in pieces stay whole', () => {
  const long = 'x'.repeat(2_500_000);
  const text = `<r>\n  <a><![CDATA[${long}]]></a>\n  <b>${long}</b>\n  <c>${' '.repeat(100_000)}</c>\n</r>\n`;
  expect(format(text) === text).toBe(true);
});

test('what the reader repairs is written anew, and the rest is kept', () => {
  expect(format('<r>\n<a b=1 /><p:c />\n<e>&#65;</e><f>x & y<!--a--b--><![CDATA[<', { recover: true })).toBe(
    `<r>\n  <a b="1"/>\n  <p:c xmlns:p="urn:undeclared:p"/>\n  <e>&#65;</e>\n  <f>x &amp; y<!--a- -b-->&lt;</f>\n</r>\n`,
  );
});

test('only whitespace changes, where the plain formatter changes it too, and twice equals once', () => {
  const meaning = (text) => JSON.stringify(parseXML(formatXML(text, { minify: true, blankText: 'layout' })));
  const property = fc.property(spelledDocument(true), (body) => {
    const text = `${DOCTYPE}\n<r xmlns:p="urn:p">${markupOf(body)}</r>`;
    const once = format(text);
    expect(once.replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    expect(meaning(once)).toBe(meaning(text));
    expect(format(once)).toBe(once);
  });
  fc.assert(property, propertyRuns(300));
});

test('a repaired tag keeps a reference to an entity that is not known', () => {
  const doctype = '<!DOCTYPE r SYSTEM "r.dtd">\n';
  expect(format(`${doctype}<r a='&e;' b=1/>`, { recover: true })).toBe(`${doctype}<r a="&e;" b="1"/>\n`);
});

test.each([
  ['<a>x[y[0]]<!-- c -->> 1</a>', '<a>x[y[0]]&gt; 1</a>\n', { omitComments: true }],
  ['<a>]<!---->]<!---->>></a>', '<a>]]&gt;></a>\n', { omitComments: true }],
  ['<a>]<!---->]></a>', '<a>]]&gt;</a>\n', { omitComments: true }],
  ['<a>]]</b>></a>', '<a>]]&gt;</a>\n', { recover: true }],
  ['<a>]]<!---->></a>', '<a>]]<!---->></a>\n', {}],
])('the texts of %s do not meet as the end of a section', (input, output, options) => {
  expect(formatXML(input, { keepStyle: true, ...options })).toBe(output);
});
