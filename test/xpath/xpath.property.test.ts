import fc from 'fast-check';
import { expect, test } from 'vitest';
import { XMLError } from 'xmlwright';
import { editXML } from 'xmlwright/edit';
import { compileXPath } from 'xmlwright/xpath';
import { propertyRuns } from '../support/property.js';
import { documents, nodeExpressions, valueExpressions } from './random-expressions.js';
import { outcome } from './support.js';

const versions = fc.constantFrom('1.0', '2.0');
const SMALL = '<a k="1" xmlns:p="u">2<!--c--><p:b>x</p:b></a>';

const TOKENS =
  `( ) [ ] / // . .. @ , :: : * + - = != < <= << | ? $v $ ' " (: :) 1 2.5 1e3 'x' a p:b p:* *:b é 😀 \0 and or div idiv mod to
  eq is union except for some every in return satisfies if then else instance of treat cast castable as child:: ancestor::
  node() text() element( attribute( item() document-node( xs:date xs:integer xs:QName( count( position() concat(`.split(
    /\s+/,
  );

/** Either a result, or an error of ours with the standard's code. A static one is also placed. */
function expectOrderly(text, version) {
  try {
    expect(compileXPath(text, { version }).evaluate(SMALL, { v: [1, 'a'] })).toBeInstanceOf(Array);
    return 'result';
  } catch (error) {
    if (!(error instanceof XMLError)) throw error;
    expect(error.xpathCode).toMatch(/^[A-Z]{4}\d{4}$/);
    if (error.code === 'invalid-path') expect(error.column).toBeLessThanOrEqual(text.length + 1);
    return error.code;
  }
}

test('any run of tokens is an expression, or is refused in good order', () => {
  const seen = new Set();
  const texts = fc.tuple(fc.array(fc.constantFrom(...TOKENS), { maxLength: 8 }), fc.constantFrom('', ' '));
  fc.assert(
    fc.property(
      texts,
      versions,
      ([tokens, space], version) => void seen.add(expectOrderly(tokens.join(space), version)),
    ),
    propertyRuns(3000),
  );
  expect([...seen].sort()).toEqual(['invalid-path', 'invalid-value', 'result']);
});

test('any function or operator on any values gives a result, or fails in good order', () => {
  const values = fc.constantFrom(
    ...`() 0 -1 2.5 1e300 (0e0div0) xs:float('INF') 99999999999999999999 '' 'a' '\\' '(a)' true() . /* //@k //comment() //node() $v
      (1,2) xs:untypedAtomic('1') xs:anyURI('a') xs:QName('xs:a') xs:hexBinary('00') xs:date('-0001-12-31Z') xs:time('24:00:00')
      xs:dateTime('2000-02-29T01:02:03.5-14:00') xs:gDay('---31') xs:duration('P1YT1S') xs:dayTimeDuration('-PT1H')
      xs:yearMonthDuration('P1M') xs:byte(1)`
      .split(/\s+/)
      .map((value) => value.replace('0e0div0', '0e0 div 0')),
  );
  const names = fc.constantFrom(
    ...`abs round-half-to-even sum avg max min substring translate replace tokenize matches string-join compare concat contains
      codepoints-to-string normalize-unicode resolve-uri QName resolve-QName id idref lang name root base-uri doc index-of remove
      insert-before subsequence distinct-values deep-equal dateTime adjust-time-to-timezone year-from-date days-from-duration number
      string boolean data xs:integer xs:float xs:date xs:gYear xs:duration xs:base64Binary xs:NCName xs:boolean`.split(
      /\s+/,
    ),
  );
  const operators = fc.constantFrom(...'+ - * div idiv mod = < eq lt is | except / and'.split(' '));
  const texts = fc.oneof(
    fc.tuple(names, fc.array(values, { minLength: 1, maxLength: 3 })).map(([name, operands]) => `${name}(${operands})`),
    fc.tuple(values, operators, values).map(([a, operator, b]) => `(${a}) ${operator} (${b})`),
  );
  const seen = new Set();
  fc.assert(
    fc.property(texts, versions, (text, version) => void seen.add(expectOrderly(text, version))),
    propertyRuns(3000),
  );
  expect([...seen]).toEqual(expect.arrayContaining(['invalid-value', 'result']));
});

test('a tree and an edited document give the same', () => {
  const property = fc.property(documents, fc.oneof(nodeExpressions, valueExpressions), (xml, text) => {
    expect(outcome(text, {}, editXML(xml))).toBe(outcome(text, {}, xml));
  });
  fc.assert(property, propertyRuns(200));
});

test('what is kept or indexed in a loop is what each turn alone would give', () => {
  const keys = fc.constantFrom('@k', '@*', '.', 'a', 'count(*)', 'string(@m)', '../@k', 'boolean(@m)');
  const bodies = fc.oneof(
    fc
      .tuple(nodeExpressions, keys, keys, fc.constantFrom('', ' and *'))
      .map(([nodes, key, probe, more]) => `(${nodes})[${key} = $x/${probe}${more}]`),
    fc
      .tuple(
        fc.constantFrom('//*', '/r/node()', '$x/../node()', '$x/ancestor::*/*'),
        keys,
        keys,
        fc.constantFrom('', '[1]'),
      )
      .map(([nodes, key, probe, position]) => `${nodes}[${key} = $x/${probe}]${position}`),
    fc
      .tuple(fc.constantFrom('', '$x/'), keys, keys, fc.constantFrom('', ' and $y/*'))
      .map(
        ([focus, key, probe, more]) =>
          `${focus}(some $y in //* satisfies $y/${key} = ${focus ? '' : '$x/'}${probe}${more})`,
      ),
    fc.oneof(nodeExpressions, valueExpressions).map((text) => `$x/(${text})`),
  );
  const property = fc.property(documents, bodies, (xml, body) => {
    const [document, ...elements] = compileXPath('/, //*').evaluate(xml);
    const turn = compileXPath(body);
    const expected = elements.flatMap((x) => turn.strings(document, { x }));
    expect(compileXPath(`for $x in //* return ${body}`).strings(document)).toEqual(expected);
  });
  fc.assert(property, propertyRuns(150));
});

test("patterns match and replace as JavaScript's do", () => {
  const counts = fc.constantFrom('', '', '?', '*', '+', '{2}', '{1,3}', '{2,}', '*?', '+?', '{1,2}?');
  const letters = fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '😀');
  // A group starts with a letter, since the two differ on a repeat of nothing.
  const { choice } = fc.letrec((tie) => ({
    choice: fc.array(tie('branch'), { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|')),
    branch: fc
      .tuple(letters, fc.array(fc.tuple(tie('atom'), counts), { maxLength: 3 }))
      .map((parts) => parts.flat(2).join('')),
    atom: fc.oneof(
      { maxDepth: 2 },
      letters,
      tie('choice').map((inner) => `(${inner})`),
    ),
  }));
  const replace = compileXPath('replace($text, $pattern, "<$0>")');
  const texts = fc.string({ unit: fc.constantFrom('a', 'a', 'b', '😀'), maxLength: 8 });
  // Many lines take the search past the point at which it starts to note its choices.
  const property = fc.property(choice, texts, fc.constantFrom(1, 1, 1500), (source, line, lines) => {
    const pattern = source.replaceAll('[^a]', '[^a\n]');
    const text = `${line}\n`.repeat(lines);
    expect(replace.string(undefined, { text, pattern })).toBe(text.replace(new RegExp(pattern, 'gu'), '<$&>'));
  });
  fc.assert(property, propertyRuns(300));
});

test('a text is read as the nearest double', () => {
  const read = compileXPath('number($text)');
  const property = fc.property(fc.stringMatching(/^\d{0,10}\.?\d{0,10}\.?$/), (text) => {
    expect(read.number(undefined, { text })).toBe(text === '' ? Number.NaN : Number(text));
  });
  fc.assert(property, propertyRuns(500));
});

test('dates and days agree with the calendar of Date', () => {
  const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const add = compileXPath("$from + xs:dayTimeDuration('PT0.001S') * $milliseconds", { version: '2.0' });
  const property = fc.property(dates, dates, (from, to) => {
    expect(add.string(undefined, { from, milliseconds: to - from })).toBe(to.toISOString().replace(/\.?0*Z/, 'Z'));
  });
  fc.assert(property, propertyRuns(300));
});
