// The expected values follow XPath 2.0, its Functions and Operators, and XPath 1.0.
import { describe, expect, test } from 'vitest';
import { editXML } from 'xmlwright/edit';
import { outcome, rows } from './support.js';

const DOCUMENT = `<!DOCTYPE r [<!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>]><?top 0?>\
<r xmlns:p="urn:p" xml:lang="de-AT" xml:base="http://example.org/x/"><a id="i" n="2">A<b>1</b><!--c--><b>2</b></a>\
<a id="j" n="10" to="i j" xml:base="../y/z"><p:c p:k="v">3</p:c></a><d>x</d></r>`;

describe.each([
  ['a string', () => DOCUMENT],
  ['an edited document', () => editXML(DOCUMENT)],
])('on %s', (_, open) => {
  test.each(rows`
    /r/a/b → 1|2
    //b[last()]/preceding-sibling::node()[1] → c
    (//b[2]/preceding-sibling::node())[1] → A
    //p:c/ancestor::*/name() → r|a
    //p:c/ancestor-or-self::*[2]/@n → 10
    //p:c/preceding::*/name() → a|b|b
    //p:c/preceding::node()[position() <= 2] → 2|2
    //b/following::* → 2|3|3|x
    //a[1]/@n/following::*[1] → 1
    //@n/following-sibling::node() →
    //*/following-sibling::*/name() → b|a|d
    //*//*/name() → a|b|b|a|p:c|d
    //b/.. → A12
    //text() → A|1|2|3|x
    /processing-instruction(top) → 0
    //@*:k/name() → p:k
    count(/r/namespace::*) → 2
    //d | //b[1] | //d → 1|x
    //a/* except //b[1] → 2|3
    //* intersect (//d, //b[1]) → 1|x
    //a/(@n, b[1]) → 2|1|10
    //a/position() → 1|2
    //a/(b, 1) → XPTY0018
    (//b, 1)/a → XPTY0019
    //a[1] << //d, //a[2] is //p:c/.., //d >> () → true|true
    //element(b, xs:untyped), //element(b, xs:string), //attribute(n) → 1|2|2|10
    (/) instance of document-node(element(r)) → true
    //a[@n > 9]/@id, //a[@n > '9']/@id → j
    //a[@n = (1, 2)]/@id → i
    //d = 1 → FORG0001
    //b eq '1' → XPTY0004
    sum(//b), avg(//@n), max(//@n) → 3|6|10
    id('j none i')/@n, idref('i')/name() → 2|10|to
    //b[lang('de')], //b[lang('d')] → 1|2
    base-uri(//p:c) → http://example.org/y/z
    namespace-uri-from-QName(resolve-QName('p:x', /r)), node-name(//p:c) → urn:p|p:c
    resolve-QName(' p:x ', /r) → p:x
    for $b in //b return ($b/../b[. = $b]/text(), $b/ancestor::*[last()]/a[2]/@id) → 1|j|2|j
    deep-equal(//a[1], //a[1]), deep-equal(//b[1], //b[2]) → true|false
  `)('2.0: %s', (text, expected) => expect(outcome(text, { version: '2.0' }, open())).toBe(expected));

  test.each(rows`
    string(//b), //b + 1, -//d | //b, //none + 1 → 1|2|-1|NaN
    //a[@n > '9']/@id → j
    for $a in //a return count(//node()[(@n = 7) = $a/@none]) → 14|14
    //d = 1, //d != 1, //none = false(), //none < true() → false|true|true|true
    sum(//d), round(//none), name(//none) → NaN|NaN|
    upper-case(//d), for $i in 1 to 2 return //b[$i] → X|1|2
  `)('1.0: %s', (text, expected) => expect(outcome(text, {}, open())).toBe(expected));
});

test.each(rows`
  0.1 + 0.2, 1 div 3, 1 div 10000000 → 0.30000000000000004|0.3333333333333333|0.0000001
  1 div 0, -1 div 0, 0 div 0, -0 → Infinity|-Infinity|NaN|0
  1000000 * 1000000 * 1000000000 → 1000000000000000000000
  number('1e3'), number('+1'), number('INF'), number(' -.5 ') → NaN|NaN|NaN|-0.5
  3 > 2 > 1, 1 = 2 = 0, 2 = 1 < 3, 10div 4 → false|true|true|2.5
  '10' < '9', '1.0' = 1, true() = 'false', true() > 0.5 → false|true|true|true
  remove((1, 2, 3), 2), 7 idiv 2 → 1|3|3
  xs:date('2024-02-28') + xs:dayTimeDuration('P2D') → 2024-03-01
  xs:date('2024-02-28') < xs:date('2024-03-01') → true
`)('1.0: %s', (text, expected) => expect(outcome(text, {})).toBe(expected));

test.each(rows`
  0.1 + 0.2 = 0.3, 1.10 * 3, 1 div 3, 2 div 3, 1 div 8 → true|3.3|0.333333333333333333|0.666666666666666667|0.125
  99999999999999999999 * 99999999999999999999 → 9999999999999999999800000000000000000001
  -7 idiv 2, -7 mod 2, 4.5 mod 1.2, 1e0 div 0 → -3|-1|0.9|INF
  1 div 0 → FOAR0001
  1e6, 1e-7, 123456e0, -0e0, xs:float('0.1') → 1.0E6|1.0E-7|123456|-0|0.1
  5e-324, xs:float('1e-45'), 1.5e300 → 4.9E-324|1.4E-45|1.5E300
  round(2.5), round(-2.5), floor(-0.5), ceiling(0.1), abs(-1.5) → 3|-2|-1|1|1.5
  round-half-to-even(2.5), round-half-to-even(3.567812e3, 2), round-half-to-even(35612.25, -2) → 2|3567.81|35600
  (1 + 1.0) instance of xs:integer, (1 + xs:float(1)) instance of xs:float, xs:byte(1) instance of xs:int → false|true|true
  '1' + 1 → XPTY0004
  1 = '1' → XPTY0004
  1 = 2 = 3 → XPST0003
  10div 4 → XPST0003
  (1, 2) = (2, 3), (1, 2) != (1, 2), () = (), 1 eq () → true|true|false
  xs:byte(128) → FORG0001
  xs:integer(xs:double('NaN')) → FOCA0002
  xs:date(1) → XPTY0004
  1 cast as xs:NOTATION → XPST0080
  1 cast as xs:none → XPST0051
  1 treat as xs:string → XPDY0050
  '1x' castable as xs:decimal, ' 1 ' castable as xs:decimal, () castable as xs:int? → false|true|true
  xs:base64Binary(xs:hexBinary('0fb7')), xs:hexBinary(xs:base64Binary('D7c=')) → D7c=|0FB7
  xs:QName('xs:a') eq QName('http://www.w3.org/2001/XMLSchema', 'b:a') → true
  xs:QName('none:a') → FONS0004
  for $a in (1, 2), $b in ($a, 3) return $a * $b → 1|3|4|6
  for $a in (for $a in (1, 2) return $a + 1) return (for $b in 5 return $b, $a) → 5|2|5|3
  some $a in (1, 2) satisfies $a = 2, every $a in () satisfies false() → true|true
  if ('') then 1 else (: a (: b :) :) 'it''s' → it's
  (1 to 9)[. mod 2 = 0][2], (1 to 9)[last() - 1], (1 to 9)[1.5], (5 to 1) → 4|8
  boolean((1, 2)) → FORG0006
  . → XPDY0002
  xs:date('2000-01-31') + xs:yearMonthDuration('P1M') → 2000-02-29
  xs:date('0001-01-01') - xs:dayTimeDuration('P1D') → -0001-12-31
  xs:dateTime('2000-10-30T06:12:00-05:00') - xs:dateTime('1999-11-28T09:00:00Z') → P337DT2H12M
  xs:time('23:12:00+03:00') + xs:dayTimeDuration('P1DT3H15M'), xs:dateTime('1999-12-31T24:00:00') → 02:27:00+03:00|2000-01-01T00:00:00
  xs:time('24:00:00') eq xs:time('00:00:00'), xs:time('24:00:00') - xs:time('23:59:59') → true|-PT23H59M59S
  xs:yearMonthDuration('P2Y11M') * 2.3, xs:dayTimeDuration('PT2H10M') * 2.1e0 → P6Y9M|PT4H33M
  xs:dateTime('2002-04-02T12:00:00') eq xs:dateTime('2002-04-02T13:00:00+01:00'), implicit-timezone() → true|PT0S
  adjust-date-to-timezone(xs:date('2002-03-07-07:00'), xs:dayTimeDuration('-PT10H')) → 2002-03-06-10:00
  seconds-from-duration(xs:duration('-PT256.5S')), month-from-date(xs:date('1999-05-31')), xs:gMonthDay(xs:date('1999-05-31')) → -16.5|5|--05-31
  current-dateTime() eq dateTime(current-date(), current-time()) → true
  substring('12345', 1.5, 2.6), substring('a😀b', 2, 1), string-length('a😀b') → 234|😀|3
  translate('--aaa--', 'abc-', 'ABC'), normalize-space(' a  b '), compare('😀', 'ﬁ') → AAA|a b|1
  substring-before('tattoo', 'too'), substring-after('tattoo', 'tat'), codepoints-to-string(string-to-codepoints('aé')) → tat|too|aé
  compare('a', 'b', 'urn:none') → FOCH0002
  encode-for-uri('~bébé 1'), iri-to-uri('a b/é'), resolve-uri('../c?q', 'http://h/a/b/') → ~b%C3%A9b%C3%A9%201|a%20b/%C3%A9|http://h/a/c?q
  distinct-values((1, 1.0, 1e0, '1', 1.2, xs:float('1.2'), 0e0 div 0, 0e0 div 0)) → 1|1|1.2|NaN
  count(distinct-values((9007199254740992, 9007199254740993))) → 2
  index-of((10, 'a', 10), 10), insert-before(('a', 'b'), 2, 'z'), subsequence(reverse(1 to 5), 2, 2) → 1|3|a|z|b|4|3
  max((1, 2.5e0)), min(('b', 'a')), sum((), ()), avg((1, 2)) → 2.5|a|1.5
  sum(('a', 1)) → FORG0006
  exactly-one(()) → FORG0005
  error(QName('urn:e', 'e:own'), 'No') → e:own
  replace('abracadabra', 'a(.)', 'a$1$1'), replace('AAAA', 'A+?', 'b'), replace('abcd', '(ab)|(a)', '[1=$1][2=$2]') → abbraccaddabbra|bbbb|[1=ab][2=]cd
  tokenize('1,15,,24,', ','), count(tokenize('', 'a')) → 1|15||24||0
  matches('Mum', '([md])[aeiou]\1', 'i'), matches('helloworld', 'hello world', 'x'), matches('e', '[a-z-[aeiou]]') → true|true|false
  matches('aaa', 'a{2147483647}'), matches('abab', '^(?:ab){2}$') → false|true
  matches('a', '(') → FORX0002
  matches('a', 'a', 'g') → FORX0001
  tokenize('a', 'b?') → FORX0003
  replace('a', 'a', '$') → FORX0004
`)('2.0: %s', (text, expected) => expect(outcome(text, { version: '2.0' })).toBe(expected));
