import { describe, expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { parseXML, xml } from '../../src/index.js';
import { codeOf, edited } from './edited.js';

describe('setText', () => {
  test.each([
    ['text', '<r><a x = "1" >old</a ></r>', 'a<b', '<r><a x = "1" >a&lt;b</a ></r>'],
    ['children and comments', '<r><a>x<b/><!--c--></a></r>', 1, '<r><a>1</a></r>'],
    ['an empty-element tag', '<r><a x="1" /></r>', true, '<r><a x="1">true</a></r>'],
    ['one that ends on a line of its own', '<r><a x="1"\n/></r>', 'v', '<r><a x="1"\n>v</a></r>'],
    ['CDATA', '<r><a> <![CDATA[x]]> </a></r>', 'a]]>b', '<r><a><![CDATA[a]]]]><![CDATA[>b]]></a></r>'],
    ['text, by nothing', '<r><a>x</a></r>', '', '<r><a></a></r>'],
    ['text, by lines', '<r>\r\n<a>x</a>\r\n</r>', '1\n2\r', '<r>\r\n<a>1\r\n2&#xD;</a>\r\n</r>'],
  ])('replaces %s', (_, before, value, after) => {
    expect(edited(before, (d) => d.get('a').setText(value))).toBe(after);
  });

  test.each([
    ['<a>&#65;<!--c--><![CDATA[B]]></a>', 'AB'],
    ['<!DOCTYPE a [<!ENTITY v "1.0">]><a>&v;</a>', '1.0'],
    ['<a>1\r\n2</a>', '1\n2'],
    ['<a />', ''],
  ])('leaves %j as it is for the value that it has', (text, value) => {
    expect(edited(text, (d) => d.root.setText(value))).toBe(text);
  });
});

describe('new content', () => {
  const item = xml`<n><m/></n>`;

  test.each([
    ['append', '<r>\n\t<a>\n\t\t<b/>\n\t\t<n>\n\t\t\t<m/>\n\t\t</n>\n\t</a>\n</r>'],
    ['prepend', '<r>\n\t<a>\n\t\t<n>\n\t\t\t<m/>\n\t\t</n>\n\t\t<b/>\n\t</a>\n</r>'],
    ['before', '<r>\n\t<n>\n\t\t<m/>\n\t</n>\n\t<a>\n\t\t<b/>\n\t</a>\n</r>'],
    ['after', '<r>\n\t<a>\n\t\t<b/>\n\t</a>\n\t<n>\n\t\t<m/>\n\t</n>\n</r>'],
    ['replaceWith', '<r>\n\t<n>\n\t\t<m/>\n\t</n>\n</r>'],
  ])('of %s gets lines like its neighbours', (method, after) => {
    expect(edited('<r>\n\t<a>\n\t\t<b/>\n\t</a>\n</r>', (d) => d.get('a')[method](item))).toBe(after);
  });

  test.each([
    ['a file of one line', '<r><a><b/></a></r>', '<r><a><b/><n/></a></r>'],
    ['an empty element in one', '<r><a/></r>', '<r><a><n/></a></r>'],
    ['an empty element', '<r>\r\n   <a/>\r\n</r>', '<r>\r\n   <a>\r\n      <n/>\r\n   </a>\r\n</r>'],
    ['a blank element', '<r>\n\t<a>\n\t</a>\n</r>', '<r>\n\t<a>\n\t\t<n/>\n\t</a>\n</r>'],
    ['an empty root', '<a/>\n', '<a>\n  <n/>\n</a>\n'],
    ['a file without indentation', '<r>\n<a/>\n</r>', '<r>\n<a>\n<n/>\n</a>\n</r>'],
    ['an uneven margin', '<a>\n  <b/>\n     <c/>\n</a>', '<a>\n  <b/>\n     <c/>\n     <n/>\n</a>'],
    ['a blank line at the end', '<a>\n  <b/> \n\n</a>', '<a>\n  <b/> \n  <n/>\n\n</a>'],
    ['a comment in the first column', '<a>\n  <b/>\n<!--c-->\n</a>', '<a>\n  <b/>\n<!--c-->\n  <n/>\n</a>'],
    ['an end tag on the last line', '<a>\n  <b/></a>', '<a>\n  <b/>\n  <n/></a>'],
    ['pairs on a line', '<a>\n  <k/><v/>\n</a>', '<a>\n  <k/><v/>\n  <n/>\n</a>'],
    ['mixed line ends', '<r>\n<a>\r\n <b/>\r\n</a>\n</r>', '<r>\n<a>\r\n <b/>\r\n <n/>\r\n</a>\n</r>'],
    ['carriage returns', '<a>\r <b/>\r</a>', '<a>\r <b/>\r <n/>\r</a>'],
    ['mixed content', '<a>\n  x\n  <b/>\n</a>', '<a>\n  x\n  <b/>\n<n/></a>'],
    ['an empty element in that', '<r>x\n  <a/>\n</r>', '<r>x\n  <a><n/></a>\n</r>'],
    ['xml:space', '<r xml:space="preserve"><a>\n <b/>\n</a></r>', '<r xml:space="preserve"><a>\n <b/>\n<n/></a></r>'],
    [
      'xml:space further out',
      '<r xml:space=" preserve"><a xml:space="default">\n <b/>\n</a></r>',
      '<r xml:space=" preserve"><a xml:space="default">\n <b/>\n<n/></a></r>',
    ],
    ['spaced empty tags', '<a><b /></a>', '<a><b /><n /></a>'],
  ])('is appended in the style of %s', (_, before, after) => {
    expect(edited(before, (d) => d.get('a').append(xml`<n/>`))).toBe(after);
  });

  test('leaves a trailing comment on its line', () => {
    expect(edited('<r>\n  <a/> <!-- a -->\n</r>', (d) => d.get('a').after(xml`<n/>`))).toBe(
      '<r>\n  <a/> <!-- a -->\n  <n/>\n</r>',
    );
  });

  test("gives up its own layout for the file's, but keeps its text", () => {
    const content = xml`
      <n>
            <p><b>x</b> <i>y</i></p><q> </q>
      </n>
      <!--c-->
    `;
    expect(edited('<r>\n <a/>\n</r>', (d) => d.root.append(content))).toBe(
      '<r>\n <a/>\n <n>\n  <p><b>x</b> <i>y</i></p>\n  <q> </q>\n </n>\n <!--c-->\n</r>',
    );
  });

  test.each([
    [xml`<n><m/></n> <!--why--><o/>`, '<n>\n  <m/>\n </n> <!--why-->\n <o/>'],
    [xml`<n><m/> <!--why--></n>`, '<n>\n  <m/> <!--why-->\n </n>'],
    [xml`<key/> <true/>`, '<key/> <true/>'],
    [xml` <n><m/></n> `, '<n>\n  <m/>\n </n>'],
  ])('starts a line, and keeps on one what a space joins: %s', (content, lines) => {
    expect(edited('<r>\n <a/>\n</r>', (d) => d.root.append(content))).toBe(`<r>\n <a/>\n ${lines}\n</r>`);
  });

  test.each([
    xml`<n><m><o/></m><!--c--><?p?></n>`,
    xml`<n><m>text<o><p/></o></m></n>`,
    xml`<n><m><o/> <p><q/></p></m></n>`,
    xml`<n><m> </m><m><![CDATA[]]><o/></m></n>`,
    xml`<n><m xml:space="preserve"><o><p/></o></m></n>`,
    xml`<n><m><!--c--></m></n>`,
  ])("is laid out as by the writer's option indent: %s", (content) => {
    expect(edited('<r/>\n', (d) => d.root.replaceWith(content))).toBe(`${content.toString({ indent: 2 }).trim()}\n`);
  });

  test('keeps the blank lines and trailing comments of an element that is moved', () => {
    const before = '<r>\r\n <a>\r\n  <b>\r\n   <c/>  <!--c-->\r\n\r\n   <d/>\r\n  </b>\r\n </a>\r\n</r>';
    expect(edited(before, (d) => d.get('a').replaceWith(d.get('b')))).toBe(
      '<r>\r\n <b>\r\n  <c/>  <!--c-->\r\n\r\n  <d/>\r\n </b>\r\n</r>',
    );
  });

  test('keeps the value of a copied element that holds only a comment', () => {
    expect(edited('<r>\n <a><!--c--></a>\n</r>', (d) => d.root.append(d.get('a')))).toBe(
      '<r>\n <a><!--c--></a>\n <a><!--c--></a>\n</r>',
    );
  });

  test("has the file's quotes", () => {
    expect(edited("<r a='1'/>", (d) => d.root.append(xml`<n b="${`'"&quot;`}"/>`))).toBe(
      `<r a='1'><n b='&apos;"&amp;quot;'/></r>`,
    );
  });

  test('is text if it is a value, and then gets no line', () => {
    expect(edited('<r>\n  <a/>\n</r>', (d) => d.get('a').after('<b/>'))).toBe('<r>\n  <a/>&lt;b/&gt;\n</r>');
  });

  test('is in the namespace scope of its place', () => {
    const document = editXML('<r xmlns="urn:d" xmlns:p="urn:p"/>', { namespaces: { q: 'urn:q' } });
    document.root.append(xml`<a p:x="1"><q:b/></a>`);
    expect(document.toString()).toBe('<r xmlns="urn:d" xmlns:p="urn:p"><a p:x="1"><q:b xmlns:q="urn:q"/></a></r>');
    expect(document.get('a').namespaceURI).toBe('urn:d');
  });

  test('keeps its namespaces if it is an element from elsewhere, and repeats no declaration', () => {
    const { elements } = parseXML('<s xmlns:p="urn:p" xmlns:q="urn:q"><p:a q:x="1"/><b/></s>');
    expect(edited('<r xmlns="urn:d" xmlns:p="urn:p"/>', (d) => d.root.append(elements[0]))).toBe(
      '<r xmlns="urn:d" xmlns:p="urn:p"><p:a xmlns:q="urn:q" q:x="1"/></r>',
    );
    expect(edited('<r xmlns:p="urn:p" xmlns:q="urn:q"/>', (d) => d.root.append(xml`<n>${elements[0]}</n>`))).toContain(
      '<n><p:a q:x="1"/></n>',
    );
    expect(editXML('<r xmlns="urn:d"/>').root.append(elements[1]).get('b').namespaceURI).toBe('');
  });

  test('can be an element of the document, which keeps its comments and CDATA', () => {
    const move = (d) => {
      const a = d.get('a');
      a.remove();
      d.get('b').append(a);
    };
    expect(edited('<r xmlns="urn:d">\n  <a>\n    <!--c-->\n    <t><![CDATA[x]]></t>\n  </a>\n  <b/>\n</r>', move)).toBe(
      '<r xmlns="urn:d">\n  <b>\n    <a>\n      <!--c-->\n      <t><![CDATA[x]]></t>\n    </a>\n  </b>\n</r>',
    );
  });

  test('can replace the root, or be a comment beside it', () => {
    const edit = (d) => {
      d.root.before(xml`<!--a-->`).after(xml`<?b?>`);
      d.root.replaceWith(xml`<n><m/></n>`);
    };
    expect(edited('<?xml version="1.0"?>\n<r/>\n', edit)).toBe(
      '<?xml version="1.0"?>\n<!--a-->\n<n>\n  <m/>\n</n>\n<?b?>\n',
    );
  });

  test('follows the rules of XML 1.1 in such a document', () => {
    const document = editXML('<?xml version="1.1"?><r>\x85<a/></r>');
    document.get('a').append(xml`<n>${'\x01\x85'}</n>`);
    expect(document.toString()).toBe('<?xml version="1.1"?><r>\x85<a><n>&#x1;&#x85;</n></a></r>');
    expect(document.root.text).toBe('\n\x01\x85');
  });
});

describe('remove', () => {
  test.each([
    ['its line', '<r>\n  <a>\n    <b/>\n  </a> \n  <c/>\n</r>', '<r>\n  <c/>\n</r>'],
    ['no blank line', '<r>\n\n  <a/>\n\n</r>', '<r>\n\n\n</r>'],
    ['its own line end', '<r>\r\n  <a/>\n</r>', '<r>\r\n</r>'],
    ['no line that it shares', '<r>\n  <a/><!--c-->\n</r>', '<r>\n  <!--c-->\n</r>'],
    ['the space before a comment', '<r>\n  <a/> <!--c-->\n</r>', '<r>\n  <!--c-->\n</r>'],
    ['the space before a sibling', '<r>\n  <a/> <b/>\n</r>', '<r>\n  <b/>\n</r>'],
    ['no space in text', '<r>\n  <a/> x\n</r>', '<r>\n   x\n</r>'],
    ['its line under xml:space', '<r xml:space="preserve">\n <a/>\n</r>', '<r xml:space="preserve">\n</r>'],
  ])('takes along %s', (_, before, after) => {
    expect(edited(before, (d) => d.get('a').remove())).toBe(after);
  });
});

test.each([
  ['<r>]]<a/>></r>', (a) => a.remove(), ']]>'],
  ['<r>]<a/>]></r>', (a) => a.remove(), ']]>'],
  ['<r><a/>></r>', (a) => a.replaceWith(']]'), ']]>'],
  ['<!DOCTYPE r [<!ENTITY e "x<i/>">]><r>]]<a/>>&e;</r>', (a) => a.remove(), ']]>x'],
  ['<!DOCTYPE r [<!ENTITY e "x<i/>">]><r>\r <a/>\n&e;</r>', (a) => a.remove(), '\nx'],
  ['<?xml version="1.1"?><r>\n<a/>\r\x85&lt;</r>', (a) => a.remove(), '\n\n<'],
  ['<r>x\r<a/>\ny</r>', (a) => a.replaceWith('\n'), 'x\n\n\ny'],
])('text that an edit joins in %j keeps its meaning', (before, edit, text) => {
  const document = editXML(before);
  edit(document.get('a'));
  expect(parseXML(document.toString()).text).toBe(text);
  expect(document.root.text).toBe(text);
});

describe('a rejected edit changes nothing', () => {
  const TEXT = '<!DOCTYPE r [<!ENTITY e "<i/>"><!ATTLIST d p:x CDATA "1">]><r><a/>&e;</r>';
  function* editing(element) {
    yield element.remove();
  }

  test.each([
    ['invalid-character', (d) => d.get('a').append(xml`<b/><c>${'\0'}</c>`)],
    ['invalid-value', (d) => d.get('a').setText(undefined)],
    ['invalid-value', (d) => d.get('a').append(null)],
    ['invalid-value', (d) => d.get('a').append({ b: 1 })],
    ['invalid-value', (d) => d.get('a').append({ writeTo: 1 })],
    ['unbound-namespace', (d) => d.get('a').replaceWith(xml`<p:b/>`)],
    ['unbound-namespace', (d) => d.get('a').append(xml`<b><d/></b>`)],
    ['invalid-state', (d) => d.root.remove()],
    ['invalid-state', (d) => d.root.before(xml`<b/>`)],
    ['invalid-state', (d) => d.root.after('text')],
    ['invalid-state', (d) => d.root.replaceWith(xml`<b/><c/>`)],
    ['invalid-state', (d) => d.root.replaceWith('')],
    ['invalid-state', (d) => d.get('i').setText('x')],
    ['invalid-state', (d) => d.get('i').after('x')],
    ['invalid-state', (d) => d.root.append(xml`<b>${editing(d.get('a'))}</b>`)],
  ])('%s: %s', (code, edit) => {
    expect(edited(TEXT, (d) => expect(codeOf(() => edit(d))).toBe(code))).toBe(TEXT);
  });

  test.each(['remove', 'setText', 'replaceWith'])('what %s has taken out can be read, but not edited', (method) => {
    const document = editXML('<r><a><b>x</b></a></r>');
    const b = document.get('b');
    document.get('a')[method]('new');
    expect([b.text, codeOf(() => b.setAttribute('n', 1))]).toEqual(['x', 'invalid-state']);
  });

  test('the error has the place of the element', () => {
    const a = editXML('<r>\r\n  <a/></r>').get('a');
    expect(() => a.setText('\v')).toThrow(expect.objectContaining({ line: 2, column: 3 }));
  });
});
