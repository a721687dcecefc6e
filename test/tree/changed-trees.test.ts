import { expect, test } from 'vitest';
import { canonicalize, createStringWriter, parseXML, readElements } from 'xmlwright';
import { parseObject } from 'xmlwright/object';
import { xpath } from 'xmlwright/xpath';
import { nodeOf } from '../../src/navigator/node.js';

test.each(['parent', 'location', 'elements', 'namespaces', 'kind', 'innerXML'])(
  "a user's own %s wins, and the element still works",
  (key) => {
    const item = parseXML('<r xmlns:p="urn:p"><p:i xmlns:q="urn:q"><j/></p:i></r>').get('p:i');
    item[key] = 'mine';
    expect(item[key]).toBe('mine');
    expect(item.toString()).toBe('<p:i xmlns:p="urn:p" xmlns:q="urn:q"><j/></p:i>');
    expect(item.get('/r/p:i/j').name).toBe('j');
    expect(() => item.get('z')).toThrow(/line 1, column 20/);
  },
);

test('a writeTo that is refused has written nothing', () => {
  const tree = parseXML('<a><b>1</b><c/></a>');
  tree.get('c').children.push('\v');
  const writer = createStringWriter().writeStartElement('r');
  expect(() => tree.writeTo(writer)).toThrow(/U\+000B/);
  expect(writer.writeEndDocument().toString()).toBe('<r/>');
});

test('innerXML is the children, without the declarations that they inherit', () => {
  const root = parseXML(
    '<r xmlns="urn:d" xmlns:p="urn:p"><t>a &#38; <p:b k=\'1\'><c xmlns=""/></p:b><!--c--><d/></t></r>',
  );
  expect(root.get('t').innerXML).toBe('a &amp; <p:b k="1"><c xmlns=""/></p:b><d/>');
  expect(root.get('t/d').innerXML).toBe('');
  root.get('t/d').children.push(parseXML('<p:x xmlns:p="urn:other"><y/></p:x>'));
  expect(root.get('t/d').innerXML).toBe('<p:x xmlns:p="urn:other"><y xmlns=""/></p:x>');
});

test('a path follows children, and not where an element was read', () => {
  const root = parseXML('<r><a><b><x/></b><b/></a><c/></r>');
  root.get('c').children.push('', ...root.get('a').children.splice(0, 1), 'one', 'two');
  expect(root.findAll('//b').map((b) => b.children.length)).toEqual([0, 1]);
  expect(root.get(['c[.=$1]', 'onetwo']).name).toBe('c');
  expect(nodeOf(root.get('c')).lastChild().text).toBe('onetwo');
});

test('a moved element declares what differs at its new place', () => {
  const root = parseXML('<r xmlns="urn:d" xmlns:p="urn:p"/>');
  root.children.push(parseXML('<o xmlns:p="urn:p" xmlns:q="urn:q"><i/></o>').get('i'));
  expect(nodeOf(root).firstChild().declaredBindings()).toEqual([
    { prefix: 'q', uri: 'urn:q' },
    { prefix: '', uri: '' },
  ]);
});

test('a predicate on text holds at every level of nested elements', () => {
  const root = parseXML('<a><a><a>x<b/><!--c-->y</a></a><a><a>xy</a>z</a></a>');
  expect(root.findAll(['.//a[.=$1]', 'xy']).map(({ location }) => location.column)).toEqual([4, 7, 35]);
  expect(root.findAll(['//a[a=$1]', 'xy']).map(({ location }) => location.column)).toEqual([1, 4, 32]);
});

test('above a match on a stream, there is only the way down to it', async () => {
  const seen = [];
  for await (const item of readElements(['<a><b><i/><i><k/></i></b></a>'], 'i')) {
    const names = [];
    nodeOf(item).parent.parent.parent.someDescendant({}, ({ name }) => names.push(name) < 0);
    seen.push(names.join());
  }
  expect(seen).toEqual(['a,b,i', 'a,b,i,k']);
});

const TAKERS = {
  text: (tree) => tree.text,
  path: (tree) => tree.findAll('//*'),
  children: (tree) => tree.findAll('*'),
  object: (tree) => parseObject(tree),
  canonicalize: (tree) => canonicalize(tree),
  XPath: (tree) => xpath`count(node())`.number(tree),
};

test.each([[5], [null], [undefined], [{}], [['x']]])('%j among the children is refused by all that read', (child) => {
  const tree = parseXML('<r><a/></r>');
  tree.children.push(child, 'x');
  const refusal = expect.objectContaining({ code: 'invalid-value', problem: expect.stringMatching(/^The children/) });
  for (const [name, take] of Object.entries(TAKERS)) expect(() => take(tree), name).toThrow(refusal);
  if (child !== undefined) expect(() => tree.toString()).toThrow(refusal);
});

test.each([
  [1e21, '1000000000000000000000'],
  [true, 'true'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
])('the attribute value %j is the text that a writer makes of it', (value, text) => {
  const tree = parseXML('<r><a/></r>');
  tree.get('a').attributes.k = value;
  expect(tree.findAll(['a[@k=$1]', text])).toHaveLength(1);
  expect(xpath`a/@k`.strings(tree)).toEqual([text]);
  expect(parseObject(tree)).toEqual({ r: { a: { '@k': text } } });
});

test('an attribute value that has no text is refused at its element', () => {
  const tree = parseXML('<r><a/></r>');
  tree.get('a').attributes.k = null;
  const refusal = expect.objectContaining({ code: 'invalid-value', line: 1, column: 4 });
  expect(() => parseObject(tree)).toThrow(refusal);
  expect(() => xpath`a/@k`.strings(tree)).toThrow(refusal);
});

test('a declaration among attributes is one, also beside others', () => {
  const tree = parseXML('<r><a k="1"/></r>');
  Object.assign(tree.get('a').attributes, { 'xmlns:p': 'urn:p', 'p:k': '2' });
  expect(canonicalize(tree)).toBe('<r><a xmlns:p="urn:p" k="1" p:k="2"></a></r>');
});

test('what attributes inherit from a prototype is no attribute', () => {
  const tree = parseXML('<r k="1"/>');
  Object.setPrototypeOf(tree.attributes, { inherited: 'x' });
  expect(canonicalize(tree)).toBe('<r k="1"></r>');
  expect(xpath`@* | @inherited`.strings(tree)).toEqual(['1']);
});

test('an element whose name and local name differ is refused, since writing takes one and reading the other', () => {
  const tree = parseXML('<r><a/></r>');
  tree.get('a').name = 'b';
  expect(() => parseObject(tree)).toThrow('The element "b" has the local name "a" (at line 1, column 4)');
});
