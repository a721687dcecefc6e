import { expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { parseXML, xml } from '../../src/index.js';
import { codeOf, edited } from './edited.js';

test('an element reads as in a tree', () => {
  const text =
    '\ufeff<r xmlns:p="urn:p" xml:lang="en">\r\n <p:a p:x="&lt;" __proto__="1">t<![CDATA[u]]><!--c-->v<b/></p:a></r>';
  const read = (a) => ({
    ...JSON.parse(JSON.stringify(a)),
    text: a.text,
    location: a.location,
    names: [
      a.parent.name,
      a.parent.parent,
      a.elements[0].name,
      a.get('/r').name,
      a.find('c'),
      a.findAll('.//*').length,
    ],
    values: [a.getAttributeValue('p:x'), a.getAttributeValue('urn:p', 'x'), a.getAttributeValue('x')],
    uris: ['p', 'xml', '', 'q'].map((prefix) => a.getNamespaceURI(prefix)),
    written: [a.toString(), a.toString({ method: 'c14n-with-comments' })],
  });
  expect(read(editXML(text).get('p:a'))).toEqual(read(parseXML(text).get('p:a')));
});

test('later reads see earlier edits, and an element is always the same object', () => {
  const document = editXML('<r><a/></r>');
  const a = document.get('a').append(xml`<b n="1">x</b>`);
  document.get("b[@n='1']").setAttribute('n', 2).after('y');
  expect(document.get(['a[b=$1]', 'x'])).toBe(a);
  expect([a.children[0].attributes.n, a.children[1], document.root.text]).toEqual(['2', 'y', 'xy']);
});

test('paths take the option namespaces, and say when they fail', () => {
  const document = editXML('<x:r xmlns:x="urn:x"><x:a/></x:r>', { namespaces: { '': 'urn:x' } });
  expect(document.get('/r/a').name).toBe('x:a');
  expect([() => document.get('b'), () => document.root.get('r'), () => document.find('a/@b')].map(codeOf)).toEqual([
    'not-found',
    'not-found',
    'invalid-path',
  ]);
});

test('attributes and children cannot be changed behind the back of the document', () => {
  const { root } = editXML('<r a="1"/>');
  expect(() => Object.assign(root.attributes, { a: '2' })).toThrow(TypeError);
  expect(() => root.children.push('x')).toThrow(TypeError);
});

test('an element from an entity is read and found, but findAll gives only what can be edited', () => {
  const document = editXML(`<!DOCTYPE r [<!ENTITY e "x<i n='1'>y</i>z">]><r>a&e;b<c/></r>`);
  expect([document.root.text, document.get('i').attributes.n, document.root.elements.length]).toEqual([
    'axyzb',
    '1',
    2,
  ]);
  expect(document.findAll('*').map(({ name }) => name)).toEqual(['r', 'c']);
});

test.each(['', '<i/>', '<!--c--><i/>', '\n<i>t</i>\n'])('edits beside an entity of %j keep its reference', (value) => {
  const doctype = `<!DOCTYPE r [<!ENTITY e "${value}">]>`;
  const edit = (d) => {
    d.get('a').after(xml`<n/>`).remove();
    d.get('b').remove();
    d.root.append(xml`<m/>`);
  };
  expect(edited(`${doctype}<r>&e;<a/>&e;<b/>&e;</r>`, edit)).toBe(`${doctype}<r>&e;<n/>&e;&e;<m/></r>`);
});

test('an entity that is not known stays in the file, and only reading it fails', () => {
  const text = '<!DOCTYPE r SYSTEM "r.dtd"><r id="1" alt="caf&eacute;"><a>&nbsp;</a></r>';
  const document = editXML(text);
  const root = document.get("r[@id='1']").setAttribute('id', 2);
  expect(document.toString()).toBe(text.replace('"1"', '"2"'));
  expect(root.attributes.id).toBe('2');
  for (const read of [
    () => root.attributes.alt,
    () => root.text,
    () => root.get('a').children,
    () => root.toString(),
  ]) {
    expect(codeOf(read)).toBe('undeclared-entity');
  }
  expect(editXML(text, { entities: { eacute: 'é' } }).root.attributes.alt).toBe('café');
});

test('prefixes are assumed, and not declared', () => {
  expect(edited('<p:r/>', (d) => d.root.append(xml`<p:a/>`), { prefixes: { p: 'urn:p' } })).toBe('<p:r><p:a/></p:r>');
});

test.each([
  ['not-well-formed', '<r><a></r>', undefined],
  ['not-well-formed', Buffer.from('<r>\xff</r>', 'latin1'), undefined],
  ['not-well-formed', Buffer.from([0xff]), undefined],
  ['not-well-formed', new Uint8Array(), undefined],
  ['unsupported-encoding', Buffer.from('<?xml version="1.0" encoding="none"?><r/>'), undefined],
  ['limit-exceeded', '<r><a/></r>', { limits: { depth: 1 } }],
  ['invalid-option', '<r/>', { recover: true }],
  ['invalid-value', 42, undefined],
])('opening can be %s', (code, input, options) => {
  expect(codeOf(() => editXML(input, options))).toBe(code);
});

test('depth needs no stack', () => {
  const depth = 20_000;
  const document = editXML(`${'<a>'.repeat(depth)}<b/>${'</a>'.repeat(depth)}`, { limits: { depth: Infinity } });
  document.get('b').setText('x');
  document.root.setAttribute('xmlns', 'urn:d').append(document.root);
  expect(document.root.text).toBe('xx');
});

test("XHTML's named characters read as their text, and keep their spelling", () => {
  const doctype = '<!DOCTYPE p PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "xhtml1-strict.dtd">';
  const document = editXML(`${doctype}<p>5&nbsp;km &copy;<b>&eacute;</b></p>`);
  expect(document.root.text).toBe('5\u00a0km ©é');
  expect(document.root.children[0]).toBe('5\u00a0km ©');
  document.get('/p/b').moveTo(document.root, 'prepend');
  expect(document.toString()).toBe(`${doctype}<p><b>&eacute;</b>5&nbsp;km &copy;</p>`);
});
