import { describe, expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { copyWithFastXML } from 'xmlwright/fast-xml-parser';
import { copyWithTxml } from 'xmlwright/txml';
import { DEEP_XML, fault, written } from './support.js';

describe.each([copyWithTxml, copyWithFastXML])('%o', (copyWith) => {
  const copied = (text: string): string => written((writer) => copyWith(text, writer));

  test.each([
    '<rss xmlns:p="urn:a"><link>/?a&amp;b</link><id p:n=" 0042 ">0042</id><link/><t> a <b>é</b> <i>&amp;lt;</i></t></rss>',
    '<?xml version="1.1" encoding="UTF-8" standalone="no"?>\n<!--c-->\n<r/>\n<!---->\n',
    '<r>&lt;!--text--&gt;</r>',
    '<r>!DOCTYPE r</r>',
    '<𠀀 𠀀="1"/>',
    '<!DOCTYPE r [<!ENTITY ℮ "x"><!ENTITY a·b "y">]><r>&lt;&℮;&a·b;&amp;℮;</r>',
    '<r><![CDATA[<!--c-->]]><![CDATA[&amp;]]><![CDATA[]]><!--<![CDATA[ <?p--></r>',
    `<r><?php echo "it's" > 1 ?><?p?><?p it's?></r>`,
    '<r><script>a &amp;&amp; b<c/></script><style a="1"/></r>',
    '<é _id="1" é="2" a="&gt;/"><_b/></é>',
    '<constructor __proto__="1" constructor="2"><__proto__/><toString>a</toString><prototype a="1"/><__valueOf/></constructor>',
    `<!DOCTYPE r SYSTEM "a>b" [<!-- it's ] --><!ENTITY my-e "]><b/>"><?p ]?>]><r>a&my-e;b</r>`,
  ])('keeps %s', (text) => {
    expect(copied(text)).toBe(text);
  });

  test('decodes and normalises as a parser must', () => {
    expect(copied('\ufeff<r a="1\r\n\t2&#10;" b=\'"\'>a\r\nb\r&#13;&#x1F600;&apos;</r>')).toBe(
      '<r a="1  2&#xA;" b="&quot;">a\nb\n&#xD;😀\'</r>',
    );
  });

  test("the declaration names the writer's encoding", () => {
    expect(copied('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>')).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><r>é</r>',
    );
  });

  test('XML 1.1 has more line ends', () => {
    expect(copied('<?xml version="1.1"?><r>\r\x85|\u2028</r>')).toMatch(/<r>\n\|\n<\/r>$/);
  });

  test('a fragment gets no declaration and no DOCTYPE', () => {
    expect(written((writer) => copyWith('<?xml version="1.0"?><!DOCTYPE a><a/>', writer), { fragment: true })).toBe(
      '<a/>',
    );
  });

  test.each([
    ['an open element', (writer) => writer.writeStartElement('r'), '<r><a/></r>'],
    ['a comment', (writer) => writer.writeComment('c'), '<!--c--><a/>'],
  ])("a user's wrapper of a writer gets no declaration after %s", (_, before, expected) => {
    const writer = before(createStringWriter());
    const calls = ['getProperty', 'writeStartDocument', 'writeStartElement', 'writeEndElement'];
    const wrapper = Object.fromEntries(calls.map((name) => [name, writer[name].bind(writer)]));
    copyWith('<?xml version="1.0"?><a/>', Object.defineProperty(wrapper, 'depth', { get: () => writer.depth }));
    expect(writer.writeEndDocument().toString()).toBe(expected);
  });

  test('a fragment keeps its text', () => {
    expect(written((writer) => copyWith('a<b/>c<d/>e', writer), { fragment: true })).toBe('a<b/>c<d/>e');
  });

  test.each(['<r><a></r>', '<r>', '<r></rr>', '<r/></x><y/>', '<r><!--</r>', '<r a="></r>', '<r><script>'])(
    'refuses %s',
    (text) => {
      expect(() => copied(text)).toThrow(fault('not-well-formed'));
    },
  );

  test.each([
    ['<r>\n<?xml version="1.0"?></r>', 2],
    ['<r/><?xml version="1.0"?>', 1],
    ['\n\n<?xml version="1.0"?><r/>', 3],
    ['<?xml version="1.0"?><?xml?><r/>', 1],
  ])('refuses the misplaced declaration of %j', (text, line) => {
    expect(() => copied(text)).toThrow(fault('not-well-formed', { line }));
  });

  test('loses nothing in silence', () => {
    expect(() => copied('<r>&nbsp;</r>')).toThrow(fault('undeclared-entity'));
    expect(() => copied('<!DOCTYPE r [<!ENTITY e "x">]><r a="&e;"/>')).toThrow(fault('undeclared-entity'));
    expect(() => copied('<r>&#1;</r>')).toThrow(fault('invalid-character'));
    expect(() => copied('<r a="1" a="2"/>')).toThrow(/repeated|already has/);
    expect(() => copied('<r/>text')).toThrow(/root/);
  });

  test('a message does not grow with the input', () => {
    expect(() => copied(`<a></${'b'.repeat(5000)}>`)).toThrow(/^.{1,300}$/s);
  });

  test('depth costs no stack', () => {
    expect(copied(DEEP_XML) === DEEP_XML).toBe(true);
  });
});

test('copyWithTxml keeps the name characters that JavaScript takes for blanks', () => {
  const text = '<a\u1680b c\ufeffd="1"/>';
  expect(written((writer) => copyWithTxml(text, writer))).toBe(text);
});

test('copyWithTxml takes a tag of any length', () => {
  expect(written((writer) => copyWithTxml(`<a${' '.repeat(10_000_000)}/>`, writer))).toBe('<a/>');
});

test('copyWithTxml refuses millions of quotes in a tag by an error of ours', () => {
  const text = `\n\n <a b=${'""'.repeat(10_000_000)}/>`;
  expect(() => written((writer) => copyWithTxml(text, writer))).toThrow(
    fault('not-well-formed', { line: 3, column: 2 }),
  );
});

test.each(['<a>_</a>', '<a b="_"/>'])('copyWithFastXML refuses a value that could use up the heap, in %s', (shape) => {
  const text = shape.replace('_', 'x'.repeat(2 ** 25));
  expect(() => written((writer) => copyWithFastXML(text, writer))).toThrow(fault('limit-exceeded'));
});

test('copyWithFastXML makes up no value for an attribute', () => {
  expect(() => written((writer) => copyWithFastXML('<r a/>', writer))).toThrow(fault('not-well-formed'));
});
