import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { formatXML, parseXML } from 'xmlwright';
import { compareXML } from 'xmlwright/compare';
import { editXML } from 'xmlwright/edit';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const found = (...given) => compareXML(...given).map(({ kind, path }) => `${kind} ${path}`);
const messages = (...given) => compareXML(...given).map(({ message }) => message);
const items = (numbers) => `<r>${numbers.map((n) => `\n  <i n="${n}"/>`).join('')}\n</r>`;
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test.each([
  ['prefixes', '<p:r xmlns:p="urn:r" p:a="1"/>', '<r xmlns="urn:r" xmlns:q="urn:r" q:a="1"/>'],
  ['declarations', '<r xmlns:unused="urn:u"/>', '<r/>'],
  [
    'the prefix in an xsi:type',
    `<r ${XSI} xmlns:p="urn:t" xsi:type=" p:T"/>`,
    `<r ${XSI} xmlns:q="urn:t" xsi:type="q:T"/>`,
  ],
  ['the order of attributes', '<r a="1" b="2"/>', "<r b='2' a='1'></r>"],
  ['the spelling of text', '<r>&lt;&#233;\r\n</r>', '<r><![CDATA[<]]>é\n</r>'],
  ['comments', '<!--a--><r>x<!--b-->y</r>', '<r>xy</r>'],
  ['indentation', '<r>\n\t<a>\n\t\t<b/> <c/>\n\t</a>\n</r>', '<r><a><b/><c/></a></r>'],
  ['a line break and a margin alone', '<r>\n  </r>', '<r/>'],
  ['the indentation of a comment', '<r>\n  <!--c-->\n</r>', '<r/>'],
  [
    'the declaration and the DOCTYPE',
    '<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "x"><!ATTLIST r a CDATA "1">]><r>&e;</r>',
    '<r a="1">x</r>',
  ],
  ['the encoding', Buffer.from('\ufeff<r>é</r>', 'utf16le'), '<r>é</r>'],
])('%s: no difference', (_, one, other) => {
  expect([compareXML(one, other), compareXML(other, one)]).toEqual([[], []]);
});

test.each([
  ['<r a="1"/>', '<r a="2"/>', 'changed /r/@a'],
  ['<r a="1"/>', '<r/>', 'extra /r/@a'],
  ['<r/>', '<r xml:lang="en"/>', 'missing /r/@xml:lang'],
  ['<r> x</r>', '<r>x</r>', 'changed /r'],
  ['<r> </r>', '<r/>', 'changed /r'],
  ['<r>\n\n</r>', '<r/>', 'changed /r'],
  ['<r xmlns="urn:r"><a/><b/></r>', '<r><a/><b/></r>', 'changed /r'],
  ['<r><a/><b>1</b></r>', '<r><a/><c>1</c></r>', 'changed /r/b'],
  ['<p><b>a</b> <i>b</i></p>', '<p><b>a</b><i>b</i></p>', 'extra /p/text()'],
  ['<p>a<b>\n<i/></b></p>', '<p>a<b><i/></b></p>', 'extra /p/b/text()'],
  ['<r xml:space="preserve">\n<a/></r>', '<r xml:space="preserve"><a/></r>', 'extra /r/text()'],
  ['<r xml:space="preserve">\n<a/>\n</r>', '<r><a/></r>', 'extra /r/@xml:space'],
  ['<r>\n <a>\n  <b/>\n </a>x\n</r>', '<r><a><b/></a></r>', 'extra /r/text()[2]'],
  ['<p>ab</p>', '<p>a<br/>b</p>', 'missing /p/br'],
  ['<r>\n  \n</r>', '<r>\n  <a/>\n</r>', 'missing /r/a'],
  ['<?p a?><r/>', '<?p b?><r/>', "changed /processing-instruction('p')"],
  [`<r ${XSI} xmlns:p="urn:a" xsi:type="p:T"/>`, `<r ${XSI} xmlns:p="urn:b" xsi:type="p:T"/>`, 'changed /r/@xsi:type'],
  [items([1, 9, 2, 3]), items([1, 2, 3]), 'extra /r/i[2]'],
  [items([1, 3, 4]), items([1, 2, 3, 4]), 'missing /r/i[2]'],
  [items([1, 1, 2, 1]), items([1, 1, 1, 1]), 'changed /r/i[3]/@n'],
])('%j beside %j is one difference', (actual, expected, difference) => {
  expect(found(actual, expected)).toEqual([difference]);
});

test('differences come in document order, each with its path on its own side', () => {
  const [actual, expected] = [
    '<r><n/><i k="a">1</i><i k="b" x="1">2</i></r>',
    '<r><i k="0"/><i k="a">3</i><i k="b" y="1">2</i></r>',
  ];
  expect(found(actual, expected)).toEqual([
    'changed /r/n',
    'changed /r/i[1]',
    'extra /r/i[2]/@x',
    'missing /r/i[3]/@y',
  ]);
});

test('equal texts have their own positions', () => {
  expect(found('<p>x<a/>x<b/>x</p>', '<p>x<a/>y<b/>x</p>')).toEqual(['changed /p/text()[2]']);
});

test('a changed record is told from a new one beside it by its attributes', () => {
  expect(found('<r><i k="new">0</i><i k="a">1</i></r>', '<r><i k="a">2</i></r>')).toEqual([
    'extra /r/i[1]',
    'changed /r/i[2]',
  ]);
});

test.each([
  ['a child', '<i><k>0</k><v>z</v></i><i><k>1</k><v>X</v></i>', '<i><k>1</k><v>a</v></i>', '/r/i[2]/v'],
  ['an attribute', '<i k="0" v="z"/><i k="1" v="X"/>', '<i k="1" v="a"/>', '/r/i[2]/@v'],
])('a changed record is told from a new one beside it by a key in %s', (_, actual, expected, path) => {
  expect(found(`<r>${actual}</r>`, `<r>${expected}</r>`)).toEqual(['extra /r/i[1]', `changed ${path}`]);
  expect(found(`<r>${expected}</r>`, `<r>${actual}</r>`)).toEqual([
    'missing /r/i[1]',
    `changed ${path.replace('[2]', '')}`,
  ]);
});

test('a difference has both sides, and a message', () => {
  expect(compareXML('<r xmlns="urn:r" n="5"><a k="&lt;">x</a></r>', '<r xmlns="urn:r" n="2"/>')).toEqual([
    { kind: 'changed', path: '/r/@n', actual: '5', expected: '2', message: '/r/@n: expected "2", but found "5"' },
    {
      kind: 'extra',
      path: '/r/a',
      actual: '<a xmlns="urn:r" k="&lt;">x</a>',
      expected: undefined,
      message: '/r/a: extra element <a xmlns="urn:r" k="&lt;">x</a>',
    },
  ]);
});

describe('a message', () => {
  test('names the namespaces where they are what differs', () => {
    expect(messages('<a/>', '<a xmlns="urn:a"/>')).toEqual([
      '/a: expected the element <a> in urn:a, but found <a> in no namespace',
    ]);
  });

  test('shows what cannot be seen', () => {
    expect(messages('<a>1\u00a0kg\n</a>', '<a>1 kg</a>')).toEqual(['/a: expected "1 kg", but found "1\\u{a0}kg\\n"']);
  });

  test('tells an accent of its own from one that is part of its letter', () => {
    expect(messages('<a>e\u0301</a>', '<a>\u00e9</a>')).toEqual(['/a: expected "\u00e9", but found "e\\u{301}"']);
  });

  test('cuts no character in two', () => {
    const start = 'x'.repeat(79);
    expect(messages(`<a>${start}😀</a>`, '<a>y</a>')).toEqual([`/a: expected "y", but found "${start}…"`]);
  });

  test('shows long texts where they part', () => {
    const [message] = messages(`<a>${'x'.repeat(500)}1</a>`, `<a>${'x'.repeat(500)}2</a>`);
    expect(message).toBe(`/a: expected "…${'x'.repeat(20)}2", but found "…${'x'.repeat(20)}1"`);
  });

  test('is what a failed assertion shows', () => {
    expect(() => assert.deepEqual(compareXML('<a>1</a>', '<a>2</a>'), [])).toThrow('/a: expected "2", but found "1"');
  });
});

test('comments and whitespace can be made to count', () => {
  expect(found('<r>a<!--c-->b</r>', '<r>ab</r>', { comments: true })).toEqual(['extra /r/comment()']);
  expect(found('<r>\n <!--c-->\n</r>', '<r><!--d--></r>', { comments: true })).toEqual(['changed /r/comment()']);
  expect(found('<r>\n<a>\n</a></r>', '<r><a/></r>', { whitespace: true })).toEqual(['extra /r/text()', 'changed /r/a']);
  expect(found('<r/>\n', '<r/>', { whitespace: true })).toEqual([]);
});

describe('ignore', () => {
  test('leaves out elements and attributes on both sides, at any depth', () => {
    const actual = '<r id="1"><h>\n <time>1</time>\n</h><i id="2">a<time/>b</i></r>';
    expect(found(actual, '<r><h/><i id="3">ab</i><time/></r>', { ignore: ['time', 'i/@id'] })).toEqual([
      'extra /r/@id',
    ]);
  });

  test('keeps the positions of the input', () => {
    expect(found(items([1, 2]), items([3, 4]), { ignore: ['i[1]'] })).toEqual(['changed /r/i[2]/@n']);
  });

  test('takes namespaces, values, and predicates about content', () => {
    const [actual, expected] = [
      '<r xmlns:p="urn:p"><p:i><k>t</k><v>1</v></p:i></r>',
      '<r><i xmlns="urn:p"><k xmlns="">t</k></i></r>',
    ];
    const options = { ignore: [['n:i[k=$1]', 't']], namespaces: { n: 'urn:p' } };
    expect([found(actual, expected, options), found(parseXML(actual), editXML(expected), options)]).toEqual([[], []]);
  });
});

test('trees, edited documents and their elements are compared as they now are', () => {
  const text = '<r xmlns:p="urn:p"><p:a>1</p:a></r>';
  const [tree, document] = [parseXML(text), editXML(text)];
  expect([found(tree, document), found(tree.get('p:a'), '<a xmlns="urn:p">1</a>')]).toEqual([[], []]);
  tree.attributes.k = 'v';
  document.get('p:a').setText('2');
  expect(found(tree, document.root)).toEqual(['extra /r/@k', 'changed /r/p:a']);
});

test('an entity of a DTD that is not read is compared by its name', () => {
  const page = (name) => `<!DOCTYPE p SYSTEM "p.dtd"><p title="&${name};">a&${name};</p>`;
  expect([editXML, formatXML].map((open) => found(open(page('nbsp')), page('nbsp')))).toEqual([[], []]);
  expect(compareXML(page('nbsp'), page('shy')).map(({ actual }) => actual)).toEqual(['&nbsp;', 'a&nbsp;']);
});

test('a fault says which input has it', () => {
  expect(() => compareXML('<r/>', '<r>')).toThrow(
    expect.objectContaining({ code: 'not-well-formed', source: 'expected' }),
  );
  expect(() => compareXML(undefined, '<r/>')).toThrow(
    expect.objectContaining({ code: 'invalid-value', source: 'actual' }),
  );
  expect(() => compareXML('<r/>', '<r/>', { comment: true })).toThrow(
    expect.objectContaining({ code: 'invalid-option' }),
  );
  expect(() => compareXML('<r/>', '<r/>', { ignore: 'a' })).toThrow(
    expect.objectContaining({ code: 'invalid-option' }),
  );
});

test('in a long list, each of many changes is one difference', () => {
  const all = upTo(6000);
  expect(compareXML(items(all.filter((n) => n % 10 > 0)), items(all))).toHaveLength(600);
  expect(compareXML(items(all.map((n) => -n - 1)), items(all))).toHaveLength(6000);
  const alternating = all.map((n) => n % 2);
  expect(compareXML(items(alternating.filter((_, n) => n % 101 > 0)), items(alternating))).toHaveLength(60);
  const same = all.map(() => 0);
  expect(compareXML(items(all.map((n) => (n % 10 ? 0 : 1))), items(same))).toHaveLength(600);
});

describe('among thousands of look-alikes', () => {
  // Digits without a period.
  const digits = [...(7n ** 7000n).toString()].map(Number).slice(0, 5000);

  test.each([
    ['500 removed', digits.filter((_, at) => at % 10 > 0), 500],
    ['250 inserted', digits.flatMap((n, at) => (at % 20 ? n : [3, n])), 250],
    ['300 removed in a row, between two changes', [-1, ...digits.slice(1, 2000), ...digits.slice(2300, -1), -1], 302],
  ])('%s are as many differences', (_, actual, count) => {
    expect(compareXML(items(actual), items(digits))).toHaveLength(count);
  });

  test('the one that is unlike the others does not mislead when it moves', () => {
    const same = upTo(3000).map(() => 0);
    const changed = same.map((_, at) => (at % 10 === 5 ? 1 : 0));
    expect(compareXML(items([9, ...changed]), items([...same, 9]))).toHaveLength(302);
  });
});

test('a deep document', () => {
  const deep = (text) => `${'<a><b/>'.repeat(9000)}${text}${'</a>'.repeat(9000)}`;
  expect(compareXML(deep('<c>1</c>'), deep('<c>2</c>'))).toMatchObject([{ path: `${'/a'.repeat(9000)}/c` }]);
  expect(found(deep(''), '<a><b/></a>')).toEqual(['extra /a/a']);
});
