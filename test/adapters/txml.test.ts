import { transformStream } from 'txml';
import { type ParseOptions, parse, type TNode } from 'txml/txml';
import { describe, expect, test } from 'vitest';
import { type TxmlNode, txmlOptions, writeTxml } from 'xmlwright/txml';
import { DEEP, DEEP_XML, fault, written } from './support.js';

const childrenOf = (text: string, options?: ParseOptions) => (parse(text, options)[0] as TNode).children;
const rewritten = (text: string, options?: ParseOptions): string =>
  written((w) => writeTxml(parse(text, options), w, options));

describe('what txml does', () => {
  test('by default it trims text and leaves entities', () => {
    expect(childrenOf('<r> &amp; </r>')).toEqual(['&amp;']);
  });

  test.each(['link', 'meta', 'br', 'img', 'input', 'hr'])('by default %s is void', (name) => {
    expect(childrenOf(`<r><${name}>a</r>`)).toEqual([{ tagName: name, attributes: {}, children: [] }, 'a']);
    expect(childrenOf(`<${name}>a</${name}>`, txmlOptions)).toEqual(['a']);
  });

  test('CDATA is unmarked, and comments and the DOCTYPE are strings', () => {
    expect(childrenOf('<r><![CDATA[a]]><!--c--></r>', txmlOptions)).toEqual(['a', '<!--c-->']);
    expect(parse('<!DOCTYPE r>', txmlOptions)).toEqual(['!DOCTYPE r']);
  });

  test('an instruction is a node with pseudo-attributes', () => {
    expect(parse('<?p a="1" b 2?>', txmlOptions)).toEqual([
      { tagName: '?p', attributes: { a: '1', b: null }, children: [] },
    ]);
  });

  test.each(['script', 'style'])('%s is raw', (name) => {
    expect(childrenOf(`<${name}>&amp;<b/></${name}>`, txmlOptions)).toEqual(['&amp;<b/>']);
  });

  test('a valueless attribute is null, and a name must start with an ASCII letter', () => {
    expect((parse('<r a _id="1" éb="2"/>', txmlOptions)[0] as TNode).attributes).toEqual({ a: null, id: '1', b: '2' });
  });

  test('transformStream drops data', async () => {
    const stream = transformStream(3, txmlOptions);
    stream.end('<r>text<a/></r>');
    expect(JSON.stringify(await stream.toArray())).not.toContain('text');
  });
});

describe.each([undefined, txmlOptions, { ...txmlOptions, decodeEntities: false }])('writeTxml with %j', (options) => {
  test.each([
    '<r a="x &amp; &quot;y" xmlns:p="urn:a">&lt;&amp;amp;<p:b/></r>',
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><?style href="a&amp;b" x?><!DOCTYPE r SYSTEM "s"><r><?p?><?p 1?></r>',
    '<r>!DOCTYPE r</r>',
    '<r xmlns:p="urn:a"><script>a &amp;&amp; b</script><style><![CDATA[a>b]]><p:c/></style></r>',
    '<constructor constructor="1"><__proto__/></constructor>',
  ])('keeps %s', (text) => {
    expect(rewritten(text, options)).toBe(text);
  });

  test('undoes what a parser should have done', () => {
    expect(rewritten('\ufeff<r a>&#233;\r\nb</r>', options)).toBe('<r a="">é\nb</r>');
  });

  test('CDATA with markup in it, and a script that is not XML, are text', () => {
    expect(rewritten('<r><![CDATA[<b>&amp;]]><script>a<b && c</script></r>', options)).toBe(
      '<r>&lt;b&gt;&amp;amp;<script>a&lt;b &amp;&amp; c</script></r>',
    );
  });
});

describe('writeTxml', () => {
  test('a string is a comment only with keepComments, and only if it is one whole', () => {
    const tree = { tagName: 'r', children: ['<!--a-->', '<!--b--><c/><!--d-->'] };
    const text = '&lt;!--b--&gt;&lt;c/&gt;&lt;!--d--&gt;';
    expect(written((w) => writeTxml(tree, w, txmlOptions))).toBe(`<r><!--a-->${text}</r>`);
    expect(written((w) => writeTxml(tree, w))).toBe(`<r>&lt;!--a--&gt;${text}</r>`);
  });

  test('an undecoded entity stays a reference, and a stray ampersand is text', () => {
    expect(rewritten('<!DOCTYPE r SYSTEM "s"><r>&e; AT&T</r>')).toBe('<!DOCTYPE r SYSTEM "s"><r>&e; AT&amp;T</r>');
    expect(() => rewritten('<r a="&e;"/>')).toThrow(fault('undeclared-entity'));
  });

  test('what looks like a reference to an undeclared entity was CDATA, and is text', () => {
    expect(rewritten('<r><![CDATA[a&nbsp;b]]></r>')).toBe('<r>a&amp;nbsp;b</r>');
  });

  test('a cycle and a value that is no node are refused, but a node may stand twice', () => {
    const node = { tagName: 'a', children: [] as TxmlNode[] };
    expect(written((w) => writeTxml({ tagName: 'r', children: [node, node] }, w))).toBe('<r><a/><a/></r>');
    node.children.push(node);
    expect(() => written((w) => writeTxml(node, w))).toThrow(fault('invalid-value', { path: '/a' }));
    expect(() => written((w) => writeTxml({ r: 'simplified' } as never, w))).toThrow(fault('invalid-value'));
  });

  test('a simplified result is read as one', () => {
    const text = '<r a="1"><b>x&amp;</b><b>y</b><c/></r>';
    expect(rewritten(text, { simplify: true })).toBe(text);
  });

  test('the content of a script can have any depth', () => {
    const markup = written((w) => writeTxml({ tagName: 'script', children: [DEEP_XML] }, w));
    expect(markup === `<script>${DEEP_XML}</script>`).toBe(true);
  });

  test('depth costs no stack', () => {
    let node: TxmlNode | string = 'x';
    for (let i = 0; i < DEEP; i++) node = { tagName: 'a', children: [node] };
    expect(written((w) => writeTxml(node, w)) === DEEP_XML).toBe(true);
  });
});
