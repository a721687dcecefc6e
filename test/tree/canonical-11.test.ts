import { DOMParser } from '@xmldom/xmldom';
import { expect, test } from 'vitest';
import { canonicalize, copyElement, createReader, createStringWriter, parseXML } from 'xmlwright';
import { serializeDOM } from 'xmlwright/dom';

const method = 'c14n11';
const ROUTES = {
  canonicalize: (text) => canonicalize(text, { method, path: 'c' }),
  tree: (text) => parseXML(text).get('//c').toString({ method }),
  dom: (text) =>
    serializeDOM(new DOMParser().parseFromString(text, 'text/xml').getElementsByTagName('c')[0], { method }),
  copy(text) {
    const [reader, writer] = [createReader(text), createStringWriter({ method })];
    while (reader.next() !== 'startElement' || reader.name !== 'c');
    copyElement(reader, writer);
    return writer.toString();
  },
};

test.each(Object.entries(ROUTES))(
  'by %s, language and space are inherited, bases are joined, and an ID is not',
  (_, route) => {
    const text =
      '<a xml:id="i" xml:x="1" xml:lang="nb" xml:base="http://h/a/"><b xml:space="preserve" xml:base="b/"><c xml:base="c"><d xml:base="d"/></c></b></a>';
    expect(route(text)).toBe(
      '<c xml:base="http://h/a/b/c" xml:lang="nb" xml:space="preserve"><d xml:base="d"></d></c>',
    );
    expect(route('<a><c xml:base="./x/../y"/></a>')).toBe('<c xml:base="./x/../y"></c>');
    expect(route('<a xml:base="abc/"><c xml:base="../"/></a>')).toBe('<c></c>');
  },
);

// RFC 3986 §5.4, and the changes that Canonical XML 1.1 §2.4 makes to it.
test.each([
  ['http://a/b/c/d;p?q', 'g:h', 'g:h'],
  ['http://a/b/c/d;p?q', '//g', 'http://g'],
  ['http://a/b/c/d;p?q', '?y', 'http://a/b/c/d;p?y'],
  ['http://a/b/c/d;p?q', '', 'http://a/b/c/d;p?q'],
  ['http://a/b/c/d;p?q', 'g#s', 'http://a/b/c/g'],
  ['http://a/b/c/d;p?q', '..', 'http://a/b/'],
  ['http://a/b/c/d;p?q', '../../../g', 'http://a/g'],
  ['http://a/b/c/d;p?q', '/./g/.', 'http://a/g/'],
  ['http://a', 'g', 'http://a/g'],
  ['../', '../', '../../'],
  ['..', '..', '../../'],
  ['a//b/', 'c', 'a/b/c'],
])('the base %s and then %j are %s', (outer, own, joined) => {
  expect(ROUTES.canonicalize(`<a xml:base="${outer}"><c xml:base="${own}"/></a>`)).toBe(`<c xml:base="${joined}"></c>`);
});

test.each(Object.entries(ROUTES))('by %s, 16 bases are joined, and more are refused', (_, route) => {
  const nested = (count) => `${'<a xml:base="a/">'.repeat(count)}<c/>${'</a>'.repeat(count)}`;
  expect(route(nested(16))).toBe(`<c xml:base="${'a/'.repeat(16)}"></c>`);
  expect(() => route(nested(17))).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
});
