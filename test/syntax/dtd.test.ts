import { describe, expect, test } from 'vitest';
import { checkEntityReference, parseDoctype } from '../../src/dtd/doctype.js';
import { bindingFault } from '../../src/namespaces/bindings.js';

const parse = (subset: string, standalone?: boolean) =>
  parseDoctype(`<!DOCTYPE r [${subset}]>`, { version: '1.0', standalone });
const check = (subset: string) => checkEntityReference('e', parse(subset), '1.0', bindingFault);
const withCode = (code: string) => expect.objectContaining({ code });

describe('parseDoctype', () => {
  test('lists the declarations in order, spelled as SAX reports them', () => {
    const { declarations } = parse(`
      <!ELEMENT r ( a , ( b | c )* )+ ><!ELEMENT a ( #PCDATA | b )*><!ELEMENT b EMPTY>
      <!ATTLIST r t ( x | 1 ) " x " n NOTATION ( g ) #REQUIRED f CDATA #FIXED " &lt; ">
      <!ENTITY e "&#65;&amp;"><!ENTITY u PUBLIC "p" "s" NDATA g><!ENTITY % x SYSTEM "x">
      <!NOTATION g PUBLIC "p"><!--c--><?p d?>%x;`);
    expect(declarations).toEqual([
      { type: 'element', name: 'r', model: '(a,(b|c)*)+' },
      { type: 'element', name: 'a', model: '(#PCDATA|b)*' },
      { type: 'element', name: 'b', model: 'EMPTY' },
      { type: 'attribute', elementName: 'r', name: 't', attributeType: '(x|1)', value: 'x' },
      { type: 'attribute', elementName: 'r', name: 'n', attributeType: 'NOTATION (g)', mode: '#REQUIRED' },
      { type: 'attribute', elementName: 'r', name: 'f', attributeType: 'CDATA', mode: '#FIXED', value: ' < ' },
      { type: 'entity', name: 'e', isParameter: false, value: 'A&amp;' },
      { type: 'entity', name: 'u', isParameter: false, publicId: 'p', systemId: 's', notationName: 'g' },
      { type: 'entity', name: 'x', isParameter: true, systemId: 'x' },
      { type: 'notation', name: 'g', publicId: 'p' },
      { type: 'comment', text: 'c' },
      { type: 'processingInstruction', target: 'p', data: 'd' },
      { type: 'skippedEntity', name: 'x' },
    ]);
  });

  test.each([
    ...['r', '<!DOCTYPE>', '<!DOCTYPE r> ', '<!DOCTYPE r><r/>', '<!DOCTYPE r SYSTEM>', '<!DOCTYPE r PUBLIC "p">'],
    ...['<!DOCTYPE r PUBLIC "{" "s">', '<!DOCTYPE r PUBLIC "p""s">', '<!DOCTYPE r SYSTEM "\x01">', '<!DOCTYPE r [>'],
  ])('%j is no DOCTYPE', (markup) => {
    expect(() => parseDoctype(markup, { version: '1.0' })).toThrow(withCode('invalid-doctype'));
  });

  test.each([
    ...['<!ELEMENT r ()>', '<!ELEMENT r (a,b|c)>', '<!ELEMENT r (a *)>', '<!ELEMENT r (#PCDATA|a)>', '<!ELEMENT r a>'],
    ...['<!ATTLIST r a CDATA>', '<!ATTLIST r a TEXT "">', '<!ATTLIST r a CDATA "<">', '<!ATTLIST r a CDATA ""b ID "">'],
    ...['<!ATTLIST r a CDATA "&e;"><!ENTITY e "">', '<!ENTITY e "&">', '<!ENTITY e "&#0;">', '<!ENTITY e "%p;">'],
    ...['<!ENTITY a:b "">', '<!ENTITY % p SYSTEM "s" NDATA n>', '<!NOTATION n>', '<![INCLUDE[]]>', '<!--a--b-->'],
    ...['<?xml version="1.0"?>', '<!ENTITY % p "&#37;p;">%p;', '<!ENTITY % p "<!ELEMENT r">%p; ANY>'],
    '<!ENTITY % p "]>">%p;',
  ])('%j is no internal subset', (subset) => {
    expect(() => parse(subset)).toThrow(withCode('invalid-doctype'));
  });

  test('a fault has its index', () => {
    expect(() => parse('<!ELEMENT r a>')).toThrow(/index 25/);
  });

  test('undeclared entities are allowed after a parameter entity, unless the document is standalone', () => {
    const subset = '<!ENTITY % p SYSTEM "p">%p;<!ENTITY e "x">';
    expect(parse('').allowsUndeclared).toBe(false);
    expect([parse(subset).allowsUndeclared, parse(subset).entities.has('e')]).toEqual([true, false]);
    expect([parse(subset, true).allowsUndeclared, parse(subset, true).entities.has('e')]).toEqual([false, true]);
  });

  test('a deep content model needs no deep stack', () => {
    expect(parse(`<!ELEMENT r ${'('.repeat(100_000)}a${')'.repeat(100_000)}>`).declarations).toHaveLength(1);
  });
});

describe('checkEntityReference', () => {
  test('gives the text of an entity without markup', () => {
    expect(checkEntityReference('lt', undefined, '1.0').text).toBe('<');
    expect(check('<!ENTITY e "a&f;&amp;"><!ENTITY f "&#38;#60;">').text).toBe('a<&');
    expect(check('<!ENTITY e "a<b/>">').text).toBeUndefined();
    expect(check('<!ENTITY e SYSTEM "e">').text).toBeUndefined();
  });

  test('gives the prefixes that must be bound where it is used', () => {
    const subset = `<!ENTITY e "<p:a xmlns:q='u' xml:lang=''>&f;</p:a>"><!ENTITY f "<q:b r:c=''/>">`;
    expect(check(subset).prefixes).toEqual(['p', 'r']);
  });

  test('a missing declaration is undeclared-entity', () => {
    expect(() => checkEntityReference('e', undefined, '1.0')).toThrow(withCode('undeclared-entity'));
    expect(() => check('<!ENTITY e "&f;">')).toThrow(withCode('undeclared-entity'));
  });

  test.each([
    ...['<!ENTITY e SYSTEM "e" NDATA n>', '<!ENTITY e "&f;"><!ENTITY f "&e;">', '<!ENTITY e "<a>">'],
    ...['<!ENTITY e "<a></b>">', '<!ENTITY e "&#38;">', `<!ENTITY e "<a xmlns:p=''/>">`],
    `<!ENTITY e "<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>">`,
  ])('%j cannot be referred to', (subset) => {
    expect(() => check(subset)).toThrow(withCode('invalid-content'));
  });

  test('a billion laughs are checked without being expanded', () => {
    const levels = Array.from({ length: 30 }, (_, at) => `<!ENTITY l${at + 1} "${`&l${at};`.repeat(10)}">`).join('');
    expect(check(`<!ENTITY l0 "ha">${levels}<!ENTITY e "&l30;">`)).toEqual({ text: undefined, prefixes: [] });
  });
});
