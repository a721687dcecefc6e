import { expect, test } from 'vitest';
import { formatXML } from '../../src/index.js';

test.each([
  [undefined, '<r>\n  <!--c-->\n  <a x="1" y="2"></a>\n  <p>x <i>y</i></p>\n</r>\n'],
  [{ indent: '\t', omitComments: true }, '<r>\n\t<a x="1" y="2"></a>\n\t<p>x <i>y</i></p>\n</r>\n'],
  [{ lineWidth: 12 }, '<r>\n  <!--c-->\n  <a x="1"\n    y="2"></a>\n  <p>x <i>y</i></p>\n</r>\n'],
  [{ minify: true }, '<r><!--c--><a x="1" y="2"></a><p>x <i>y</i></p></r>'],
])('with %j', (options, expected) => {
  expect(formatXML("\n<r><!--c-->\n\n <a x='1'  y='2'></a><p>x <i>y</i></p></r>\n\n", options)).toBe(expected);
});

test('a blank without a line break is text, unless blankText says that it is layout', () => {
  const text = '<r> <a/> <b> </b> <p>x <i/> <i/></p></r>';
  expect(formatXML(text)).toBe(`${text}\n`);
  expect(formatXML(text, { blankText: 'layout' })).toBe('<r>\n  <a/>\n  <b> </b>\n  <p>x <i/> <i/></p>\n</r>\n');
  expect(formatXML(text, { blankText: 'layout', minify: true })).toBe('<r><a/><b> </b><p>x <i/> <i/></p></r>');
});

test('a string keeps its mark, its declaration, its line ends, and references that its encoding needs', () => {
  const prolog = "\ufeff<?xml version='1.0' encoding='utf-8' ?>\r\n";
  expect(formatXML(`${prolog}<r><a/></r>`)).toBe(`${prolog}<r>\r\n  <a/>\r\n</r>\r\n`);
  const ascii = '<?xml version="1.0" encoding="US-ASCII"?>\n<r>&#xE9;</r>\n';
  expect(formatXML(ascii)).toBe(ascii);
});

test.each([
  ["<?xml version='1.0' encoding='ISO-8859-1'?>", 'latin1', undefined, "<?xml version='1.0' encoding='UTF-8'?>\n"],
  ['\ufeff<?xml version="1.0" encoding="UTF-16"?>', 'utf16le', undefined, '<?xml version="1.0" encoding="UTF-8"?>\n'],
  ['', 'latin1', { encoding: 'ISO-8859-1' }, ''],
])('from bytes, the declaration %j names UTF-8', (declaration, charset, options, expected) => {
  expect(formatXML(Buffer.from(`${declaration}<r>é</r>`, charset), options)).toBe(`${expected}<r>é</r>\n`);
});

test.each([
  '<!DOCTYPE d [<!ENTITY v "1.2">]>\n<d href="/dl/&v;/&amp;">&v;</d>\n',
  '<!DOCTYPE d [<!ENTITY ns "urn:p">]>\n<p:d xmlns:p="&ns;" p:a="&ns;"/>\n',
  '<!DOCTYPE d SYSTEM "d.dtd">\n<d alt="caf&eacute;"/>\n',
  '<!DOCTYPE d SYSTEM "d.dtd" [<!ATTLIST d alt CDATA "&eacute;">]>\n<d/>\n',
])('references to entities stay in %j', (text) => {
  expect([formatXML(text), formatXML(text, { keepStyle: true })]).toEqual([text, text]);
});

test.each([false, true])('an xml:space that the DOCTYPE gives is heeded (keepStyle: %s)', (keepStyle) => {
  const doctype = '<!DOCTYPE r [<!ATTLIST pre xml:space (preserve) #FIXED "preserve">]>\n';
  expect(formatXML(`${doctype}<r><pre><b/></pre></r>`, { keepStyle })).toBe(`${doctype}<r>\n  <pre><b/></pre>\n</r>\n`);
});

test.each([
  [
    { expandEntities: true },
    '<!DOCTYPE r [<!ENTITY e "x">]><r a="&e;">&e;</r>',
    '<!DOCTYPE r [<!ENTITY e "x">]>\n<r a="x">x</r>\n',
  ],
  [{ entities: { e: 'x' } }, '<r a="&e;">&e;</r>', '<r a="x">x</r>\n'],
  [{ fragment: true }, '<a><b/></a><c/>', '<a>\n  <b/>\n</a>\n<c/>\n'],
  [
    { multipleDocuments: true },
    '<?xml version="1.0"?><a/><?xml version="1.0"?><b/>',
    '<?xml version="1.0"?>\n<a/>\n<?xml version="1.0"?>\n<b/>\n',
  ],
  [
    { recover: true },
    ' <?xml version="1.0"?><r a=1><b>x & \x01',
    '<?xml version="1.0"?>\n<r a="1">\n  <b>x &amp; \ufffd</b>\n</r>\n',
  ],
])("it takes the reader's option %j", (options, text, expected) => {
  expect(formatXML(text, options)).toBe(expected);
});

test.each([
  { indnet: 2 },
  { indent: -1 },
  { indent: null },
  { blankText: 'none' },
  { minify: true, indent: 2 },
  { minify: true, keepStyle: true },
  { keepStyle: true, lineWidth: 80 },
  { keepStyle: true, expandEntities: true },
])('%j is refused', (options) => {
  expect(() => formatXML('<r/>', options)).toThrow(expect.objectContaining({ code: 'invalid-option' }));
});

test('a fault has its place', () => {
  expect(() => formatXML('<r>\n<a></r>')).toThrow(expect.objectContaining({ code: 'not-well-formed', line: 2 }));
});

test('UTF-16 that ends inside a character is a fault of the document', () => {
  const cut = Buffer.from('\ufeff<r><a>text</a></r>', 'utf16le').subarray(0, 21);
  expect(() => formatXML(cut)).toThrow(expect.objectContaining({ code: 'not-well-formed' }));
  expect(formatXML(cut, { recover: true })).toContain('<a>tex');
});

test.each(['xmlns:i="&ns;"><i:b/>', 'xmlns:i="urn:&ns;">', 'xmlns="&ns;">'])('the entity in %s is named', (rest) => {
  const fault = { code: 'undeclared-entity', problem: expect.stringContaining('"ns"'), line: 1 };
  for (const keepStyle of [false, true]) {
    expect(() => formatXML(`<!DOCTYPE a SYSTEM "a.dtd"><a ${rest}</a>`, { keepStyle })).toThrow(
      expect.objectContaining(fault),
    );
  }
});

test.each([{}, { keepStyle: true }, { lineWidth: 20 }])(
  'an element with only comments gets no text, with %o',
  (options) => {
    expect(formatXML('<r><a><!--c--><?p?></a><b>\n<!--c--></b></r>', options)).toBe(
      '<r>\n  <a><!--c--><?p?></a>\n  <b>\n    <!--c-->\n  </b>\n</r>\n',
    );
  },
);
