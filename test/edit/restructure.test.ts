import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { xml } from '../../src/index.js';
import { nodeOf } from '../../src/navigator/node.js';
import { codeOf, edited } from './edited.js';

const byName = (a, b) => a.name.localeCompare(b.name);

describe('rename', () => {
  test.each([
    ['both tags', "<r><a  k='1'><!--c--></a ></r>", 'b', "<r><b  k='1'><!--c--></b ></r>"],
    ['an empty-element tag', '<r><a /></r>', 'b', '<r><b /></r>'],
    ['to a prefix of its own tag', '<r><a xmlns:p="urn:p"/></r>', 'p:a', '<r><p:a xmlns:p="urn:p"/></r>'],
    ['to a prefix of the option', '<r><a><c/></a></r>', 'o:a', '<r><o:a xmlns:o="urn:o"><c/></o:a></r>'],
    [
      "to a namespace, by the file's prefix",
      '<r xmlns:p="urn:p"><a/></r>',
      { namespaceURI: 'urn:p', localName: 'b' },
      '<r xmlns:p="urn:p"><p:b/></r>',
    ],
    [
      'to a new namespace, which its children do not take',
      '<r><a><c/></a></r>',
      { namespaceURI: 'urn:n', localName: 'b' },
      '<r><b xmlns="urn:n"><c xmlns=""/></b></r>',
    ],
  ])('changes %s', (_, before, name, after) => {
    expect(edited(before, (d) => d.get('a').rename(name), { namespaces: { o: 'urn:o' } })).toBe(after);
  });

  test('shows in the element, which gets the defaults of its new name', () => {
    const { root } = editXML('<!DOCTYPE a [<!ATTLIST a x CDATA "1"><!ATTLIST p:b y CDATA "2">]><a xmlns:p="urn:p"/>');
    const { name, prefix, localName, namespaceURI, attributes } = root.rename('p:b');
    expect([name, prefix, localName, namespaceURI, attributes]).toEqual(['p:b', 'p', 'b', 'urn:p', { y: '2' }]);
  });
});

test('the cure for an unbound prefix is one that an edit has', () => {
  expect(() => editXML('<r/>').root.rename('q:r')).toThrow('give its URI in the option namespaces');
});

describe('wrap and unwrap', () => {
  test.each([
    [
      'lines',
      '<r>\r\n\t<a>\r\n\t\t<b/>\r\n\r\n\t</a>\r\n</r>',
      '<r>\r\n\t<w>\r\n\t\t<a>\r\n\t\t\t<b/>\r\n\r\n\t\t</a>\r\n\t</w>\r\n</r>',
    ],
    ['one line', '<r><a><b/></a></r>', '<r><w><a><b/></a></w></r>'],
    ['text', '<r>x\n  <a>\n  <b/></a> y</r>', '<r>x\n  <w><a>\n  <b/></a></w> y</r>'],
    [
      'the root',
      '<?xml version="1.0"?>\n<a>\n <b/>\n</a>\n',
      '<?xml version="1.0"?>\n<w>\n <a>\n  <b/>\n </a>\n</w>\n',
    ],
    [
      'lines in a tag',
      '<r>\n <a x="1\n 2"\n    y=""\n />\n</r>',
      '<r>\n <w>\n  <a x="1\n 2"\n     y=""\n  />\n </w>\n</r>',
    ],
    [
      'whitespace that is text',
      '<r>\n <a>\n  <p>x\n  <b>\n  <i/></b></p><q xml:space="preserve">\n  <b/></q><s>\n\n  </s><!--\n  c-->\n </a>\n</r>',
      '<r>\n <w>\n  <a>\n   <p>x\n  <b>\n  <i/></b></p><q xml:space="preserve">\n  <b/></q><s>\n\n  </s><!--\n  c-->\n  </a>\n </w>\n</r>',
    ],
    ['a comment after it', '<r>\n <a/> <!--c-->\n</r>', '<r>\n <w>\n  <a/>\n </w> <!--c-->\n</r>'],
  ])('undo each other with %s', (_, bare, wrapped) => {
    expect(edited(bare, (d) => d.get('a').wrap('w'))).toBe(wrapped);
    expect(edited(wrapped, (d) => d.get('w').unwrap())).toBe(bare);
  });

  test("a wrapper from a template has the file's quotes, and takes no name into its namespace", () => {
    expect(
      edited("<r k='1'><a/></r>", (d) => d.get('a').wrap(xml`<w xmlns="urn:w" n="${1}"/>`).setAttribute('m', 2)),
    ).toBe("<r k='1'><w xmlns='urn:w' n='1' m='2'><a xmlns=''/></w></r>");
  });

  test('a wrapper that preserves space gets none', () => {
    expect(edited('<r>\n <a/>\n</r>', (d) => d.get('a').wrap(xml`<w xml:space="preserve"/>`))).toBe(
      '<r>\n <w xml:space="preserve"><a/></w>\n</r>',
    );
  });

  test.each([
    ['nothing but layout', '<r>\n <w>\n </w>\n</r>', '<r>\n</r>'],
    ['a space between words', '<r><b>x</b><w> </w><b>y</b></r>', '<r><b>x</b> <b>y</b></r>'],
    ['text that must not meet', '<r>]<w>]</w>></r>', '<r>]]&gt;</r>'],
    [
      'the prefixes that names and values use',
      '<r><w xmlns:p="urn:p" xmlns:t="urn:t" xmlns:u="urn:u"><p:a/><b type="t:x"/></w></r>',
      '<r><p:a xmlns:p="urn:p"/><b type="t:x" xmlns:t="urn:t"/></r>',
    ],
  ])('unwrap keeps what matters of %s', (_, before, after) => {
    expect(edited(before, (d) => d.get('w').unwrap())).toBe(after);
  });
});

describe('moveTo', () => {
  test('takes the margins from the end tag where the start tag shares its line', () => {
    const before = '<r>\n <a><b>\n  <x/>\n </b></a>\n <c>\n  <d/>\n </c>\n</r>';
    expect(edited(before, (d) => d.get('b').moveTo(d.get('c')))).toBe(
      '<r>\n <a></a>\n <c>\n  <d/>\n  <b>\n   <x/>\n  </b>\n </c>\n</r>',
    );
  });

  test('leaves the target its comments, move after move, also when they change in between', () => {
    const move = (d) => {
      const [a, b, c, z] = d.root.elements;
      a.moveTo(z, 'before');
      b.moveTo(z, 'before');
      d.root.nodes.find(({ text }) => text === '1').remove();
      c.moveTo(z, 'before');
    };
    expect(edited('<r>\n<a/>\n<b/>\n<c/>\n<?y?>\n<!--1-->\n<!--2-->\n<z/>\n</r>', move)).toBe(
      '<r>\n<?y?>\n<a/>\n<b/>\n<c/>\n<!--2-->\n<z/>\n</r>',
    );
  });

  test('stays beside the target when the moved element has come to own its comment', () => {
    const move = (d) => d.get('a').moveTo(d.get('z'), 'before').moveTo(d.get('z'), 'before');
    expect(edited('<r><a/>x\n<!--c-->\n<z/>\n</r>', move)).toBe('<r>x\n<a/><!--c--><z/>\n</r>');
  });

  const LIST =
    '<r>\n  <!--far-->\n\n  <!--1-->\n  <!--2-->\n  <a>\n    <i/>\n  </a> <!--3-->\n  <s>\n    <!--t-->\n    <t/> <!--u-->\n  </s>\n</r>';
  const MOVED = '    <!--1-->\n    <!--2-->\n    <a>\n      <i/>\n    </a> <!--3-->\n';
  const T = '    <!--t-->\n    <t/> <!--u-->\n';

  test.each([
    ['s', undefined, T + MOVED],
    ['s', 'prepend', MOVED + T],
    ['t', 'before', MOVED + T],
    ['t', 'after', T + MOVED],
  ])('%s, %s takes its comments along, and leaves others theirs', (path, where, lines) => {
    expect(edited(LIST, (d) => d.get('a').moveTo(d.get(path), where))).toBe(
      `<r>\n  <!--far-->\n\n  <s>\n${lines}  </s>\n</r>`,
    );
  });

  test.each([
    ['an empty element', '<r>\n\t<a/>\n\t<s/>\n</r>', '<r>\n\t<s>\n\t\t<a/>\n\t</s>\n</r>'],
    ['text', '<r>\n <!--c-->\n <a/>\n <s>x</s>\n</r>', '<r>\n <s>x<!--c--><a/></s>\n</r>'],
    ['an element, out of text', '<r><p>x <a/> <!--c--> y</p><s/></r>', '<r><p>x  <!--c--> y</p><s><a/></s></r>'],
    ['a default namespace', '<r><a/><s xmlns="urn:s"/></r>', '<r><s xmlns="urn:s"><a xmlns=""/></s></r>'],
    [
      'a scope without the prefixes of a list',
      '<r><p xmlns:v="urn:v"><a ignorable="v w"/></p><s/></r>',
      '<r><p xmlns:v="urn:v"></p><s><a ignorable="v w" xmlns:v="urn:v"/></s></r>',
    ],
  ])('into %s', (_, before, after) => {
    expect(edited(before, (d) => d.get('a').moveTo(d.get('/r/*[2]')))).toBe(after);
  });

  test('keeps bytes that would be encoded differently, and every handle', () => {
    // Shift_JIS has this character at 0x81e6 and at 0xfa5b.
    const file = (...parts) =>
      Buffer.from(`<?xml version="1.0" encoding="Shift_JIS"?><r>${parts.join('')}</r>`, 'latin1');
    const a = '<a>\xfa\x5b<i/></a>';
    const document = editXML(file(a, '<b/>'));
    const i = document.get('i');
    document.get('a').moveTo(document.get('b'), 'after');
    expect(Buffer.from(document.toBytes())).toEqual(file('<b/>', a));
    expect([i.parent, i.location.column, iconv.decode(file(a), 'shift_jis').includes(i.parent.text)]).toEqual([
      document.get('a'),
      50,
      true,
    ]);
  });
});

describe('sortChildren', () => {
  test.each([
    [
      'comments',
      '<r> <!--r-->\n <!--c-->\n <c/>\n <a/> <!--a-->\n <b/>\n</r>',
      '<r> <!--r-->\n <a/> <!--a-->\n <b/>\n <!--c-->\n <c/>\n</r>',
    ],
    [
      'what stays',
      '<r>\n <!--all-->\n\n <b/>\n\n <?p?>\n <a/>\n <!--end-->\n</r>',
      '<r>\n <!--all-->\n\n <a/>\n\n <?p?>\n <b/>\n <!--end-->\n</r>',
    ],
    [
      'a comment in the first column',
      '<r>\r\n<!--b-->\r\n  <b/>\r\n  <a/>\r\n</r>',
      '<r>\r\n  <a/>\r\n<!--b-->\r\n  <b/>\r\n</r>',
    ],
    ['equal ones', '<r><b n="2"/><a/><b n="1"/></r>', '<r><a/><b n="2"/><b n="1"/></r>'],
    ['no elements', '<r>text</r>', '<r>text</r>'],
  ])('with %s', (_, before, after) => {
    expect(edited(before, (d) => d.root.sortChildren(byName))).toBe(after);
  });

  test('compares the attributes as they are now, after an earlier sort and an edit', () => {
    const byNumber = (a, b) => a.attributes.n - b.attributes.n;
    const edit = ({ root }) => {
      root.sortChildren(byNumber);
      const first = root.elements[0].setAttribute('n', 3);
      expect(first.attributes).toEqual({ n: '3' });
      root.sortChildren(byNumber);
    };
    expect(edited('<r><a n="2"/><b n="1"/></r>', edit)).toBe('<r><a n="2"/><b n="3"/></r>');
  });

  test('takes an element whose text has been removed', () => {
    const edit = ({ root }) => {
      root.nodes[1].remove();
      root.sortChildren(byName);
    };
    expect(edited('<r><b/>x<a/></r>', edit)).toBe('<r><a/><b/></r>');
  });
});

test("the file's indent outlasts the elements that showed it", () => {
  const refill = (d) => {
    d.get('a').remove();
    d.root.append(xml`<b/>`);
  };
  expect(edited('<r>\n\t<a/>\n</r>', refill)).toBe('<r>\n\t<b/>\n</r>');
});

test('the first node of a file starts a line, also after a comment above it has gone', () => {
  const restructure = (d) => {
    d.get('x').remove();
    d.root.unwrap();
    nodeOf(d).firstChild().toItem().remove();
    d.root.wrap('w');
  };
  expect(edited('<r>\n <!--c-->\n <x/>\n <a/>\n</r>\n', restructure)).toBe('<w>\n <a/>\n</w>\n');
});

test('insert gives the new elements', () => {
  const { root } = editXML('<r/>');
  expect(root.insert('append', xml`<a><i/></a><!--c--><b/>`)).toEqual(root.elements);
  expect([root.elements.length, root.insert('prepend', 'text')]).toEqual([2, []]);
});

test('insert duplicates a row as the file has it', () => {
  const edit = (d) => d.get('row').insert('after', d.get('row'))[0].get('c').setText(2);
  expect(edited('<r>\n <row><c>1</c></row>\n</r>', edit)).toBe('<r>\n <row><c>1</c></row>\n <row><c>2</c></row>\n</r>');
});

describe('a refused change changes nothing', () => {
  const DOCTYPE = '<!DOCTYPE r [<!ENTITY e "<i/>"><!ATTLIST d xmlns CDATA "urn:d"><!ATTLIST f q:x CDATA "1">]>';
  const TEXT = `${DOCTYPE}<r><a><b/><c/></a><p>x<b/></p><w xmlns="urn:w"><z/>&e;</w></r>`;

  test.each([
    ['invalid-name', (d) => d.get('a').rename('1')],
    ['invalid-name', (d) => d.get('a').rename()],
    ['unbound-namespace', (d) => d.get('a').rename('q:a')],
    ['unbound-namespace', (d) => d.get('a').rename('f')],
    ['invalid-state', (d) => d.get('a').rename('d')],
    ['invalid-name', (d) => d.get('a').wrap('<w/>')],
    ['invalid-content', (d) => d.get('a').wrap(xml`<w>x</w>`)],
    ['invalid-content', (d) => d.get('a').wrap(xml`<w/><w/>`)],
    ['invalid-state', (d) => d.root.unwrap()],
    ['invalid-state', (d) => d.get('w').unwrap()],
    ['invalid-state', (d) => d.get('a').moveTo(d.get('a'))],
    ['invalid-state', (d) => d.get('a').moveTo(d.get('c'), 'after')],
    ['invalid-state', (d) => d.get('a').moveTo(d.root, 'before')],
    ['invalid-state', (d) => d.get('a').moveTo(d.get('i'), 'before')],
    ['invalid-value', (d) => d.get('a').moveTo(d.get('p'), 'replace')],
    ['invalid-value', (d) => d.get('a').moveTo(editXML('<o/>').root)],
    ['invalid-value', (d) => d.get('a').moveTo('p')],
    ['invalid-value', (d) => d.get('a').insert('into', 'x')],
    ['invalid-value', (d) => d.get('a').sortChildren()],
    ['invalid-content', (d) => d.get('p').sortChildren(byName)],
    ['invalid-state', (d) => d.get('w').sortChildren(byName)],
    ['invalid-state', (d) => d.get('a').sortChildren((b) => b.remove())],
  ])('%s: %s', (code, edit) => {
    expect(edited(TEXT, (d) => expect(codeOf(() => edit(d))).toBe(code))).toBe(TEXT);
  });
});

test('depth needs no stack', () => {
  const depth = 10_000;
  const document = editXML(`<r><s xmlns="urn:s"/>${'<a>'.repeat(depth)}${'</a>'.repeat(depth)}</r>`, {
    limits: { depth: Infinity },
  });
  const [s, a] = document.root.elements;
  a.moveTo(s).wrap('w').unwrap();
  expect(s.innerXML).toBe(`<a xmlns="">${'<a>'.repeat(depth - 1)}${'</a>'.repeat(depth)}`);
});
