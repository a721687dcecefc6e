import { describe, expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { canonicalize, createReader, createStringWriter, xml } from '../../src/index.js';
import { nodeOf } from '../../src/navigator/node.js';
import { xpath } from '../../src/xpath/index.js';
import { codeOf, edited } from './edited.js';

const attributeOf = (element, name) => nodeOf(element).attribute('', name).toItem();

test('nodes are of every kind, and always the same objects', () => {
  const { root } = editXML('<r>a<![CDATA[b]]>&#99;<!--d--><?e f?><g/></r>');
  expect(root.nodes.map(({ kind, name, text, parent }) => [kind, name, text, parent === root])).toEqual([
    ['text', '', 'abc', true],
    ['comment', '', 'd', true],
    ['processingInstruction', 'e', 'f', true],
    ['element', 'g', '', true],
  ]);
  expect(root.nodes.map((node) => root.nodes.indexOf(node))).toEqual([0, 1, 2, 3]);
  expect(Object.keys(root)).toEqual(['name', 'prefix', 'localName']);
});

test('an XPath finds the same nodes, in the order that edits have given them', () => {
  const document = editXML('<r><b k="1"/><!--c--><a>t</a></r>');
  const [b, comment, a] = document.root.nodes;
  a.moveTo(b, 'before');
  const found = xpath`//comment() | //b | //text() | //a`.evaluate(document);
  expect(found.map((node) => [a, a.nodes[0], b, comment].indexOf(node))).toEqual([0, 1, 2, 3]);
  expect(document.get(xpath`*[@k]`)).toBe(b);
});

describe('setText', () => {
  test.each([
    ['a value beside a comment', '<r>1.0<!-- job --></r>', 0, '1&1', '<r>1&amp;1<!-- job --></r>'],
    ['CDATA', '<r> <![CDATA[a]]><b/></r>', 0, '<', '<r><![CDATA[<]]><b/></r>'],
    ['a comment', '<r>\r\n<!--a-->\r\n</r>', 1, '<\n&', '<r>\r\n<!--<\r\n&-->\r\n</r>'],
    ['an instruction', '<r><?p  a?></r>', 0, 'b', '<r><?p b?></r>'],
    ['nothing, for the same text', '<r>&#97;<b/></r>', 0, 'a', '<r>&#97;<b/></r>'],
    [
      'an entity of text',
      '<!DOCTYPE r [<!ENTITY e "x">]><r>&e;<b/></r>',
      0,
      'y',
      '<!DOCTYPE r [<!ENTITY e "x">]><r>y<b/></r>',
    ],
    ['one that is not known', '<!DOCTYPE r SYSTEM "r"><r>&e;<b/></r>', 0, 'y', '<!DOCTYPE r SYSTEM "r"><r>y<b/></r>'],
  ])('replaces %s', (_, before, index, value, after) => {
    expect(edited(before, (d) => expect(d.root.nodes[index].setText(value).text).toBe(value))).toBe(after);
  });

  test('a text stays itself when it meets another, and when it is emptied', () => {
    const document = editXML('<r>]]<!--c-->>b</r>');
    const [first, comment, second] = document.root.nodes;
    comment.remove();
    expect([first.text, second.text, document.root.nodes.map(({ text }) => text)]).toEqual([']]', '>b', [']]>b']]);
    second.setText('').setText('>c');
    first.remove();
    expect(document.toString()).toBe('<r>&gt;c</r>');
  });
});

test.each([
  ['its line', '<r>\n  <!--c-->\n  <a/>\n</r>', '<r>\n  <a/>\n</r>'],
  ['the space before it', '<r>\n  <a/> <!--c-->\n</r>', '<r>\n  <a/>\n</r>'],
  ['the space after it', '<r>\n  <!--c--> <a/>\n</r>', '<r>\n  <a/>\n</r>'],
  ['no text', '<r>a\n  <!--c-->\n  b</r>', '<r>a\n  \n  b</r>'],
])('a comment that is removed takes along %s', (_, before, after) => {
  expect(edited(before, (d) => d.root.nodes.find(({ kind }) => kind === 'comment').remove())).toBe(after);
});

test('a loop can remove every node, although a line takes its whitespace along', () => {
  const removeAll = ({ root }) => {
    for (const node of root.nodes.toReversed()) if (node.kind !== 'text') node.remove();
  };
  const document = editXML('<r>\n <!--c-->\n <a/>\n</r>');
  const { nodes } = document.root;
  removeAll(document);
  for (const node of nodes) if (node.kind === 'text') node.remove();
  expect(document.toString()).toBe('<r></r>');
});

test('what stands beside the root is a node without a parent', () => {
  const document = editXML('<!--a-->\n<r/>\n<?b?>\n');
  const [a, b] = [nodeOf(document).firstChild().toItem(), nodeOf(document).lastChild().toItem()];
  a.remove();
  b.setText('c');
  expect([a.parent, a.text, document.toString()]).toEqual([undefined, 'a', '<r/>\n<?b c?>\n']);
});

test('a node follows its content when that is moved', () => {
  const document = editXML('<r><w>x<a/></w><s><b/><!--c--></s></r>');
  const [text, comment] = [document.get('w').nodes[0], document.get('s').nodes[1]];
  document.get('b').moveTo(document.get('a'));
  document.get('w').unwrap();
  expect([text.setText('y').parent.name, comment.setText('d').parent.name]).toEqual(['r', 'a']);
  expect(document.toString()).toBe('<r>y<a><b/><!--d--></a><s></s></r>');
});

test('an attribute is set and removed, and a namespace is declared anew', () => {
  const document = editXML("<r xmlns:p='urn:p' a='1' b='2'><p:c/></r>");
  const [a, b] = ['a', 'b'].map((name) => attributeOf(document.root, name));
  a.setText("'");
  b.remove();
  nodeOf(document.root).namespaceNodes().at(-1).toItem().setText('urn:q');
  expect([a.text, b.text, document.toString()]).toEqual(["'", '2', "<r xmlns:p='urn:q' a='&apos;'><p:c/></r>"]);
  expect(codeOf(() => b.setText('3'))).toBe('invalid-state');
});

test.each([
  ['invalid-comment', (d) => d.get('a').nodes[0].setText('--')],
  ['invalid-processing-instruction', (d) => d.get('a').nodes[1].setText('?>')],
  ['invalid-character', (d) => d.get('a').nodes[2].setText('\0')],
  ['invalid-state', (d) => d.root.nodes[1].setText('y')],
  ['invalid-state', (d) => d.root.nodes[2].remove()],
  ['invalid-state', (d) => d.root.nodes[3].remove()],
  ['invalid-state', (d) => nodeOf(d).toItem().remove()],
])('%s changes nothing: %s', (code, edit) => {
  const text = '<!DOCTYPE r [<!ENTITY e "x<!--c-->">]><r><a><!--c--><?p?>t</a>s&e;u</r>';
  expect(edited(text, (d) => expect(codeOf(() => edit(d))).toBe(code))).toBe(text);
});

test('a node that has gone with the content of its element cannot be edited', () => {
  const { root } = editXML('<r>a<!--b--></r>');
  const { nodes } = root;
  root.setText('c');
  expect(nodes.map((node) => [node.text, codeOf(() => node.remove())])).toEqual([
    ['a', 'invalid-state'],
    ['b', 'invalid-state'],
  ]);
});

test('innerXML is the content as the file has it', () => {
  const document = editXML(
    `<!DOCTYPE r [<!ENTITY e "<i>a<j/></i>">]><r xmlns="urn:r"><a>\r\n&#38;&e;<b k='1' /></a><c/></r>`,
  );
  expect(['a', 'c', 'i'].map((path) => document.get(path).innerXML)).toEqual(["\r\n&#38;&e;<b k='1' />", '', 'a<j/>']);
});

test('long lists of children and attributes show each edit', () => {
  const many = (make) => Array.from({ length: 40 }, (_, index) => make(index)).join('');
  const { root } = editXML(`<r${many((index) => ` a${index}=""`)}>${many(() => '<i/>x')}</r>`);
  const read = () => [root.children.length, root.nodes.length, root.children[1], root.attributes.a0];
  expect(read()).toEqual([80, 80, 'x', '']);
  root.setAttribute('a0', 1).nodes[1].setText('y');
  expect(read()).toEqual([80, 80, 'y', '1']);
  root.append(xml`<j/>`);
  expect(read()).toEqual([81, 81, 'y', '1']);
});

test('a long list of nodes outlasts a new text, but not an empty one', () => {
  const { root } = editXML(`<r>${'a<b/>'.repeat(40)}</r>`);
  const { nodes } = root;
  nodes[0].setText('x');
  expect(root.nodes).toBe(nodes);
  expect(root.children[0]).toBe('x');
  nodes[0].setText('');
  expect(root.nodes).toHaveLength(79);
  nodes[0].setText('y');
  expect(root.nodes).toHaveLength(80);
});

test('JSON has the text of a node', () => {
  const nodes = xpath`/r/(@k | node())`.evaluate(editXML('<r k="1">a<!--c--></r>'));
  expect(JSON.parse(JSON.stringify(nodes))).toMatchObject([
    { kind: 'attribute', name: 'k', text: '1' },
    { kind: 'text', text: 'a' },
    { kind: 'comment', text: 'c' },
  ]);
});

test('a document is input with the prefixes that were assumed for it', () => {
  const document = editXML('<p:r xmlns:q="urn:own"><q:a/></p:r>', { prefixes: { p: 'urn:p', q: 'urn:q' } });
  expect(canonicalize(document)).toBe('<p:r xmlns:p="urn:p"><q:a xmlns:q="urn:own"></q:a></p:r>');
});

test('a reader gets the events of the document as it now is', () => {
  const document = editXML('<?xml version="1.0"?>\r\n<!DOCTYPE r SYSTEM "r"><!--c-->\n<r>a<![CDATA[b]]>&c;<d/></r>');
  document.get('d').append(xml`<e k="1"/>`);
  const events = (input) => {
    const reader = createReader(input);
    const all = [];
    while (reader.hasNext()) all.push([reader.next(), reader.name, reader.text, reader.attributes]);
    return all;
  };
  expect(events(document)).toEqual(events(document.toString()));
});

test("a user's own member on an element wins", () => {
  const document = editXML('<r><a><b/></a></r>');
  const a = document.get('a');
  for (const key of ['parent', 'location', 'elements', 'nodes', 'kind', 'innerXML', 'insert']) {
    a[key] = 'mine';
    expect(a[key]).toBe('mine');
  }
  expect([a.toString(), a.get('b').name, a.wrap('w').parent.name]).toEqual(['<a><b/></a>', 'b', 'r']);
});

test('a writeTo that throws has written nothing', () => {
  const writer = createStringWriter().writeStartElement('w');
  const { root } = editXML('<!DOCTYPE r SYSTEM "r"><r><a/>&unknown;</r>');
  expect(codeOf(() => root.writeTo(writer))).toBe('undeclared-entity');
  expect(writer.writeEndDocument().toString()).toBe('<w/>');
});
