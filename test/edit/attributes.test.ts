import { expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { codeOf, edited } from './edited.js';

test.each([
  ['<a x = "1"  y="2"/>', `<a x = "'&quot;&#xA;"  y="2"/>`],
  [`<a x='1' y="2" z="3"/>`, `<a x='&apos;"&#xA;' y="2" z="3"/>`],
])('a new value in %s keeps its quotes and its place', (before, after) => {
  expect(edited(before, (d) => d.root.setAttribute('x', `'"\n`))).toBe(after);
});

test.each([
  ['<a/>', '<a n="1"/>'],
  ['<a />', '<a n="1" />'],
  ["<a x='1' >t</a>", "<a x='1' n='1' >t</a>"],
  ['<a x="1"\r\n   y="2"\r\n/>', '<a x="1"\r\n   y="2"\r\n   n="1"\r\n/>'],
  ['<a\n\n\tx="1"/>', '<a\n\n\tx="1"\n\tn="1"/>'],
  ["<?xml version='1.0'?><a/>", "<?xml version='1.0'?><a n='1'/>"],
])('a new attribute in %j follows the last, and can be taken out again', (before, after) => {
  expect(edited(before, (d) => d.root.setAttribute('n', 1))).toBe(after);
  expect(edited(after, (d) => d.root.removeAttribute('n'))).toBe(before);
});

test('the attribute after a removed one takes over its line', () => {
  expect(edited('<a\n  x="1" y="2"/>', (d) => d.root.removeAttribute('x'))).toBe('<a\n  y="2"/>');
});

test('the same value, or removing what is not there, changes nothing', () => {
  const text = '<a x="&#65;\tB"/>';
  expect(edited(text, (d) => d.root.setAttribute('x', 'A B').removeAttribute('y'))).toBe(text);
});

test('a name can be given by its namespace, which is declared if need be', () => {
  const edit = ({ root }) =>
    root
      .setAttribute('mine:x', 2)
      .setAttribute({ namespaceURI: 'urn:p', localName: 'y' }, 3)
      .setAttribute('other:z', 4)
      .removeAttribute('mine:old');
  const namespaces = { mine: 'urn:p', other: 'urn:o' };
  expect(edited('<a xmlns:p="urn:p" p:x="1" p:old=""/>', edit, { namespaces })).toBe(
    '<a xmlns:p="urn:p" p:x="2" p:y="3" xmlns:other="urn:o" other:z="4"/>',
  );
});

test.each(['p:x', { prefix: 'p', namespaceURI: 'urn:new', localName: 'x' }])(
  '%j takes no prefix that is in use',
  (name) => {
    const options = { namespaces: { p: 'urn:new' } };
    expect(edited('<r xmlns:p="urn:p"><p:a/></r>', (d) => d.root.elements[0].setAttribute(name, 1), options)).toBe(
      '<r xmlns:p="urn:p"><p:a xmlns:ns1="urn:new" ns1:x="1"/></r>',
    );
  },
);

test('a declaration is set and removed as an attribute, and counts for the elements inside', () => {
  const document = editXML('<r xmlns:p="urn:old" xmlns:unused="urn:u"><a><p:b/></a></r>');
  const [a, b] = [document.get('a'), document.get('p:b')];
  document.root.setAttribute('xmlns:p', 'urn:new').setAttribute('xmlns', 'urn:d').removeAttribute('xmlns:unused');
  expect(document.toString()).toBe('<r xmlns:p="urn:new" xmlns="urn:d"><a><p:b/></a></r>');
  expect([a.namespaceURI, b.namespaceURI, b.getNamespaceURI('unused')]).toEqual(['urn:d', 'urn:new', null]);
});

test.each([
  ['invalid-name', (d) => d.root.setAttribute('a b', 1)],
  ['invalid-name', (d) => d.root.removeAttribute(undefined)],
  ['invalid-value', (d) => d.root.setAttribute('n', Number.NaN)],
  ['invalid-character', (d) => d.get('a').setAttribute('p:x', '\ufffe')],
  ['unbound-namespace', (d) => d.root.setAttribute('z:x', 1)],
  ['unbound-namespace', (d) => d.root.removeAttribute('xmlns:p')],
  ['duplicate-attribute', (d) => d.root.setAttribute('xmlns:q', 'urn:p')],
  ['duplicate-attribute', (d) => d.get('a').setAttribute('same:x', 1)],
  ['namespace-conflict', (d) => d.root.setAttribute('xmlns:p', '')],
  ['namespace-conflict', (d) => d.root.setAttribute('xmlns:xml', 'urn:x')],
])('%s changes nothing: %s', (code, edit) => {
  const text = '<r xmlns:p="urn:p" xmlns:q="urn:q" xmlns:same="urn:p"><a p:x="1" q:x="2"/></r>';
  expect(edited(text, (d) => expect(codeOf(() => edit(d))).toBe(code))).toBe(text);
});

test('a tag with many attributes is edited like any other', () => {
  const many = Array.from({ length: 100 }, (_, index) => ` a${index}="${index}"`).join('');
  const edit = ({ root }) => {
    root.removeAttribute('x').setAttribute('p:x', 2).setAttribute('x', 3).setAttribute('x', 4);
    expect(codeOf(() => root.setAttribute('q:x', 5))).toBe('duplicate-attribute');
    root.removeAttribute('p:x').setAttribute('q:x', 5);
  };
  expect(edited(`<r xmlns:p="u" xmlns:q="u" x="1"${many}/>`, edit)).toBe(
    `<r xmlns:p="u" xmlns:q="u"${many} x="4" q:x="5"/>`,
  );
});

test('a default from the DOCTYPE is read, and written only when it gets another value', () => {
  const doctype = '<!DOCTYPE a [<!ATTLIST a kind CDATA "plain" ids NMTOKENS #IMPLIED>]>';
  const document = editXML(`${doctype}<a/>`);
  const { root } = document;
  expect(root.setAttribute('kind', 'plain').removeAttribute('kind').attributes).toEqual({ kind: 'plain' });
  expect(document.toString()).toBe(`${doctype}<a/>`);
  expect(root.setAttribute('kind', 'bold').setAttribute('ids', ' x  y').attributes).toEqual({
    kind: 'bold',
    ids: 'x y',
  });
  expect(root.removeAttribute('kind').attributes.kind).toBe('plain');
  expect(document.toString()).toBe(`${doctype}<a ids=" x  y"/>`);
});

test('a tag takes many namespaces, each with a prefix of its own', () => {
  const numbers = Array.from({ length: 50 }, (_, index) => index + 1);
  const edit = ({ root }) => {
    for (const number of numbers) root.setAttribute({ namespaceURI: `urn:${number}`, localName: 'a' }, number);
    expect(root.getAttributeValue('urn:40', 'a')).toBe('40');
    expect(codeOf(() => root.setAttribute('xmlns:ns40', 'urn:41'))).toBe('duplicate-attribute');
  };
  expect(edited('<r/>', edit)).toBe(`<r${numbers.map((n) => ` xmlns:ns${n}="urn:${n}" ns${n}:a="${n}"`).join('')}/>`);
});

test('an element that was removed keeps its namespace when the declaration goes', () => {
  const document = editXML('<r xmlns:p="urn:p"><p:a/></r>');
  const a = document.get('p:a');
  a.remove();
  document.root.removeAttribute('xmlns:p').append(a);
  expect(document.toString()).toBe('<r><p:a xmlns:p="urn:p"/></r>');
});
