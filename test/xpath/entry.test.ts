import { describe, expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { compileXPath, xpath } from 'xmlwright/xpath';

const TEXT =
  '<order xmlns="urn:shop"><!--c--><item n="2" gift=""><price>9</price></item>' +
  '<box><item n="10"><price>10</price></item></box><item n="3"><price>70</price></item></order>';
const numbers = (elements) => elements.map(({ attributes }) => attributes.n);
const fault = (members) => expect.objectContaining({ name: 'XMLError', ...members });
const exact = xpath.with({ version: '2.0' });

describe('results', () => {
  test("an element is the tree's own, as it now is", () => {
    const order = parseXML(TEXT);
    expect(xpath`item[price > 9]`.evaluate(order)[0]).toBe(order.elements[2]);
    order.children.reverse().pop();
    expect(xpath`.//item/@n`.strings(order)).toEqual(['3', '10']);
  });

  test('other nodes have a kind, a name, a text and a parent, and can be the context', () => {
    const [gift, comment, root, document] = xpath`//@gift, //comment(), /*, /`.evaluate(Buffer.from(TEXT));
    expect([gift.kind, gift.name, gift.parent.attributes.n]).toEqual(['attribute', 'gift', '2']);
    expect([comment.text, root.kind, Object.keys(root).includes('kind'), document.kind]).toEqual([
      'c',
      'element',
      false,
      'document',
    ]);
    expect(xpath`name(..)`.string(gift)).toBe('item');
  });

  test('no number is rounded on its way out', () => {
    const items =
      exact`true(), 1, xs:float(0.5), 0.1 + 0.2, 9007199254740993, xs:int(2), xs:date('2026-01-31')`.evaluate();
    expect(items).toEqual([true, 1, 0.5, '0.3', 9007199254740993n, 2, '2026-01-31']);
  });

  test('string and number take the first item, and have a value for none', () => {
    expect([xpath`//@n`.string(TEXT), xpath`//@n`.number(TEXT), xpath`//@n`.boolean(TEXT)]).toEqual(['2', 2, true]);
    expect([xpath`x`.string(TEXT), xpath`x`.number(TEXT), xpath`x`.boolean(TEXT)]).toEqual(['', Number.NaN, false]);
  });

  test('the nodes of an edited document can be edited', () => {
    const document = editXML('<a  b="1"><!--x--></a>');
    xpath`//@b`.evaluate(document)[0].setText('2');
    xpath`//comment()`.evaluate(document)[0].remove();
    expect(document.toString()).toBe('<a  b="2"></a>');
  });
});

describe('in place of a path', () => {
  test('it starts at an element, and on a document matches at any depth', () => {
    expect(numbers(parseXML(TEXT).findAll(xpath`item`))).toEqual(['2', '3']);
    const document = editXML(TEXT);
    expect(numbers(document.findAll(xpath`item[price < 50]`))).toEqual(['2', '10']);
    expect(numbers(document.findAll(xpath`box/item | item[last()][@n = 3]`))).toEqual(['10', '3']);
    expect(document.findAll(xpath`/item`)).toEqual([]);
  });

  test('anything but elements is refused, also after the first', () => {
    for (const path of [xpath`item/@n`, xpath`item | item/@n`, xpath`1`]) {
      expect(() => parseXML(TEXT).find(path)).toThrow(fault({ code: 'invalid-path' }));
    }
  });
});

describe('values', () => {
  test('a value is never syntax', () => {
    expect(xpath`count(//item[@n = ${"' or '1'='1"}])`.number(TEXT)).toBe(0);
    expect(xpath`${5}-1, for $_1 in 1 return ${7}`.evaluate()).toEqual([4, 7]);
    expect(() => xpath`//item[@n = '${2}']`).toThrow(
      fault({ code: 'invalid-path', advice: expect.stringMatching(/quotes/) }),
    );
  });

  test('variables are items or arrays of them', () => {
    const order = parseXML(TEXT);
    expect(compileXPath('$items[@n = $n]/price').strings(undefined, { items: order.elements, n: ['3', '2'] })).toEqual([
      '9',
      '70',
    ]);
    expect(exact`0.1 * ${3}, ${0.5} instance of xs:double, year-from-dateTime(${new Date(0)})`.evaluate()).toEqual([
      '0.3',
      true,
      1970,
    ]);
  });

  test('a missing or unfit variable is refused', () => {
    expect(() => compileXPath('1 or $toString').evaluate(TEXT, {})).toThrow(
      fault({ xpathCode: 'XPST0008', column: 6 }),
    );
    expect(() => compileXPath('$a').evaluate(TEXT, { a: null })).toThrow(fault({ code: 'invalid-value' }));
  });

  test('a pattern in the tag keeps its backslashes, written once or twice', () => {
    expect(xpath`matches('1', '^\d$'), matches('1', '^\\d$'), matches('a', '\.'), 'a\tb\u00e9'`.evaluate()).toEqual([
      true,
      true,
      false,
      'a\tbé',
    ]);
  });
});

describe('options', () => {
  const count = (path, options, context = TEXT) => compileXPath(`count(${path})`, options).number(context);

  test('names match as in paths, unless they are strict', () => {
    expect(count('//item')).toBe(3);
    expect(count('//item', { strictNames: true })).toBe(0);
    expect(count('//item', { namespaces: { '': 'urn:other' } })).toBe(0);
    expect(count('//s:item', { namespaces: { s: 'urn:shop' } })).toBe(3);
    expect(
      ['//a', '//p:a', '//*:a', '//@p:*'].map((path) => count(path, {}, '<a xmlns:p="u"><p:a p:k=""/><p:a/></a>')),
    ).toEqual([1, 2, 3, 1]);
    expect(() => count('//s:item', { strictNames: true })).toThrow(
      fault({ code: 'invalid-path', xpathCode: 'XPST0081' }),
    );
  });

  test.each([false, true])('one XPath takes the namespaces of each tree (strictNames: %s)', (strictNames) => {
    const path = compileXPath('count(s:item)', { strictNames });
    const counts = ['urn:shop', 'urn:other', 'urn:shop'].map((s) => path.number(parseXML(TEXT, { namespaces: { s } })));
    expect(counts).toEqual([2, 0, 2]);
  });

  test('doc opens only what resolve gives, and each document once', () => {
    const asked = [];
    const tag = exact.with({ resolve: (uri) => asked.push(uri) && { a: TEXT, bad: '<' }[uri] });
    expect(
      tag`doc('a') is doc('a'), document-uri(doc('a')), doc-available('b'), doc-available('bad')`.evaluate(),
    ).toEqual([true, 'a', false, false]);
    expect(asked).toEqual(['a', 'b', 'bad']);
    expect(() => xpath`doc('package.json')`.evaluate()).toThrow(fault({ xpathCode: 'FODC0002' }));
  });

  test('the tag reads an escape for any code point', () => {
    expect(xpath`'\u{e9}\u{1F600}\u{10FFFD}'`.string()).toBe('\u{e9}\u{1F600}\u{10FFFD}');
  });

  test('doc gives a document for an element too', () => {
    const root = parseXML('<a><b>1</b><b>2</b></a>');
    const inputs = { root, inner: root.elements[1], edited: editXML('<a><b>3</b></a>').root };
    const tag = xpath.with({ resolve: (uri) => inputs[uri] });
    expect(tag`doc('root')/a/b, doc('inner')/b, doc('inner')//b/ancestor::a, doc('edited')/a/b`.strings()).toEqual([
      '1',
      '2',
      '2',
      '3',
    ]);
  });

  test.each([{ version: '3.0' }, { strict: true }, { resolve: 'a' }])('%j is refused', (options) => {
    expect(() => compileXPath('1', options)).toThrow(fault({ code: 'invalid-option' }));
  });
});

describe('errors', () => {
  test('a static error has its place, and a dynamic one its code', () => {
    expect(() => compileXPath('//item[@n = ]')).toThrow(
      fault({ code: 'invalid-path', xpathCode: 'XPST0003', column: 13 }),
    );
    expect(() => compileXPath('1 +\n  string-lenght(a)')).toThrow(
      fault({ xpathCode: 'XPST0017', line: 2, column: 3, advice: 'Did you mean string-length()?' }),
    );
    expect(() => exact`xs:decimal('x')`.evaluate()).toThrow(fault({ code: 'invalid-value', xpathCode: 'FORG0001' }));
  });

  test.each([
    ['a[b == 1]', 'Compare with = or !=.'],
    ['a[b && c]', 'Write "and".'],
    ['a[b || c]', 'Write "or", or join strings with concat().'],
    ['a[b &lt; 1]', 'Outside an XML file, write < and > as they are.'],
    ['a[!b]', 'Write not(…), or use "for" to map a sequence.'],
    ['a[b = “c”]', 'Use straight quotes.'],
  ])('%s is refused with its cure', (text, advice) => {
    expect(() => compileXPath(text)).toThrow(fault({ xpathCode: 'XPST0003', advice }));
  });

  test('xs:decimal is refused under 1.0, with the way out', () => {
    expect(() => xpath`xs:decimal('0.1')`).toThrow(
      fault({ code: 'invalid-path', advice: expect.stringMatching(/version/) }),
    );
  });
});

test('a node that was held while the tree changed is where its element now stands', () => {
  const root = parseXML('<r><a k="1"/><b/><c/></r>');
  const [attribute] = xpath`a/@k`.evaluate(root);
  root.children.reverse();
  expect(xpath`../following-sibling::*/name()`.strings(attribute)).toEqual([]);
  expect(xpath`../preceding-sibling::*/name()`.strings(attribute)).toEqual(['c', 'b']);
});
