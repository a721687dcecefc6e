import { expect, test } from 'vitest';
import { createStringWriter, xml } from 'xmlwright';
import { codeOf, faultOf, inRoot } from '../support/write.js';

/** Checks a template at the top, where it is written by calls, and inside an element, where it can be ready bytes. */
function expectOutput(template, expected) {
  expect(template.toString()).toBe(expected);
  expect(inRoot((w) => template.writeTo(w.writeComment('')))).toBe(`<r><!---->${expected}</r>`);
}

test('a value is always text', () => {
  expectOutput(xml`<a b='${'"\'<'}'>${'<b>&amp;'}</a>`, '<a b="&quot;\'&lt;">&lt;b&gt;&amp;amp;</a>');
});

test('null writes nothing, and drops an attribute whose whole value it is', () => {
  expectOutput(xml`<a b="${null}" c="x${undefined}" d="${''}">${null}${[]}</a>`, '<a c="x" d=""/>');
});

test('any iterable is a list, and one that is used up is remembered', () => {
  const template = xml`<a>${new Set([1, 2])}${[[xml`<b/>`].values()]}</a>`;
  expectOutput(template, '<a>12<b/></a>');
});

test('bytes continue one base64 run', () => {
  expectOutput(xml`<a b="${Buffer.from('f')}">${[Buffer.from('f'), Buffer.from('oo')]}</a>`, '<a b="Zg==">Zm9v</a>');
});

test('layout is dropped, and is one space between holes that give text', () => {
  const lines = (a, b, c) => xml`<p>
    ${a}
    ${b}
    ${c}
  </p>`;
  expectOutput(lines('a', 'b', ['c', 'd']), '<p>a b cd</p>');
  expectOutput(lines('a', null, 'c'), '<p>a c</p>');
  expectOutput(lines('', 'b', undefined), '<p>b</p>');
  expectOutput(lines('a', xml`<b>b</b>`, 'c'), '<p>a<b>b</b>c</p>');
  expectOutput(lines(null, null, null), '<p/>');
});

test('other blank text stays', () => {
  expectOutput(xml`<a><b/> <c/>&#10;<d/><!--&#10;--></a>`, '<a><b/> <c/>\n<d/><!--&#10;--></a>');
});

test('a boolean is refused in content unless it is all that its element holds', () => {
  expectOutput(xml`<a b="${false}">${false}</a>`, '<a b="false">false</a>');
  for (const template of [xml`<a>x${false}</a>`, xml`<a>${[true]}</a>`, xml`${false}`]) {
    expect(codeOf(() => inRoot((w) => template.writeTo(w.writeComment(''))))).toBe('invalid-value');
  }
});

test('other values are refused', () => {
  const cycle = [];
  cycle.push(cycle);
  for (const template of [
    xml`<a>${{}}</a>`,
    xml`<a b="${xml`c`}"/>`,
    xml`<a b="${[1]}"/>`,
    xml`<a>${cycle}</a>`,
    xml`<a>${new Int8Array(1)}</a>`,
  ]) {
    expect(codeOf(() => inRoot((w) => template.writeTo(w.writeComment(''))))).toBe('invalid-value');
  }
  expect(codeOf(() => xml('<a/>'))).toBe('invalid-value');
});

test.each([
  () => xml`<a${'b'}/>`,
  () => xml`<a>&${'amp'};</a>`,
  () => xml`<!DOCTYPE a SYSTEM "${'a'}"><a/>`,
  () => xml`<?p ${'a'}?>`,
  () => xml`<a b="1" b="2"/>`,
  () => xml`<a>&nbsp;</a>`,
  () => xml`<?xml version="${'1.0'}"?><a/>`,
  () => xml`<a>\unicode</a>`,
])('%s is not well-formed', (make) => {
  expect(codeOf(make)).toBe('not-well-formed');
});

test('a misplaced hole is named, with its line', () => {
  const error = faultOf(() => xml`<a>\n<b c=${1}/></a>`);
  expect(error.line).toBe(2);
  expect(error.message).not.toMatch(/[\ue000-\uf8ff]|U\+E/);
});

test('private-use characters in the static parts are only text', () => {
  expectOutput(xml`<a>\ue000&#xE001;${1}</a>`, '<a>\ue000\ue0011</a>');
});

test('declarations, also from holes, apply to nested templates', () => {
  expectOutput(xml`<a xmlns:p="${'urn:a'}">${xml`<p:b p:c="1"/>`}</a>`, '<a xmlns:p="urn:a"><p:b p:c="1"/></a>');
});

test('a rejected template leaves the start tag before it open, and the root still to come', () => {
  const w = createStringWriter({ doctypeSystem: 's' });
  expect(codeOf(() => xml`<a/><b/>`.writeTo(w))).toBe('invalid-state');
  w.writeStartElement('r');
  expect(faultOf(() => xml`<a><b c="${'\0'}"/></a>`.writeTo(w)).path).toBe('/r/a/b/@c');
  expect(w.writeAttribute('x', 1).writeEndDocument().toString()).toBe('<!DOCTYPE r SYSTEM "s"><r x="1"/>');
});

test('templates nest 100,000 deep', () => {
  let template = xml`<a/>`;
  for (let level = 0; level < 100_000; level++) template = xml`<a>${template}</a>`;
  expect(template.toString().length).toBe(700_004);
});

test.each([
  ['text', () => xml`<p>a\x85b</p>`],
  ['an attribute', () => xml`<p title="a\x85b"/>`],
])('static %s that the method cannot carry is refused, as in a call', (_, template) => {
  const writer = createStringWriter({ method: 'html', encoding: 'ISO-8859-1' });
  writer.writeStartElement('div').writeCharacters('x');
  expect(codeOf(() => template().writeTo(writer))).toBe('unencodable');
  expect(writer.writeEndDocument().toString()).toBe('<div>x</div>');
});

test('a comment takes values, which cannot end it', () => {
  expectOutput(xml`<a><!-- ${'<v1>'}${null} ${2} --></a>`, '<a><!-- <v1> 2 --></a>');
  for (const value of ['--><b/><!--', '-']) {
    expect(codeOf(() => xml`<a><!--${value}--></a>`.toString())).toBe('invalid-comment');
  }
  expect(codeOf(() => xml`<a><!---${'-x'}--></a>`.toString())).toBe('invalid-comment');
  expect(codeOf(() => xml`<!--${xml`<b/>`}-->`.toString())).toBe('invalid-value');
  expect(xml.optional`<!-- ${undefined} -->`.toString()).toBe('');
});

test('markup from a string keeps all whitespace, and every kind of node', () => {
  const markup = '\n <b k="\ue000">a</b>\n<i>&amp;\ue001</i><!--c--><?p d?><![CDATA[<]]>\n';
  expectOutput(xml.fromMarkup(markup), markup);
  expectOutput(xml.fromMarkup(''), '');
  expectOutput(xml`<a>${xml.fromMarkup('x<b/>')}</a>`, '<a>x<b/></a>');
});

test('markup from a string takes the namespaces of its place', () => {
  const markup = xml.fromMarkup('<p:b/>');
  expectOutput(xml`<a xmlns:p="urn:p">${markup}</a>`, '<a xmlns:p="urn:p"><p:b/></a>');
  expect(codeOf(() => markup.toString())).toBe('unbound-namespace');
});

test.each(['<a>', '</a>', 'a & b', '&nbsp;', '<!DOCTYPE a><a/>', '<?xml version="1.0"?><a/>', '\0'])(
  'the markup %j is not well-formed content',
  (markup) => expect(faultOf(() => xml.fromMarkup(markup))).toMatchObject({ code: 'not-well-formed', line: 1 }),
);

test('markup must be a string', () => {
  expect(codeOf(() => xml.fromMarkup`<a>${'b'}</a>`)).toBe('invalid-value');
  expect(codeOf(() => xml.fromMarkup(undefined))).toBe('invalid-value');
});
