// The expected values are from XML Schema Part 2 §F.
import { expect, test } from 'vitest';
import { compilePattern } from '../../../src/datatypes/pattern/matcher.js';

test.each<[string, string[], string[]]>([
  ['', [''], ['a']],
  ['a|', ['a', ''], ['b']],
  ['^a$', ['^a$'], ['a']],
  ['a{2,3}b{2,}c{0}', ['aabb', 'aaabbbb'], ['abb', 'aaaabb', 'aab', 'aabbc']],
  ['.', ['a', '😀', '\u2028'], ['\n', '\r', '']],
  ['\\s\\S', ['\ta'], ['\u00a0a', '  ']],
  ['\\d\\D', ['1a', '٣-'], ['11']],
  ['\\w+', ['aé1$'], ['_', '-', ' ']],
  ['\\i\\c*', [':a', '_1.-'], ['1a', 'a b']],
  ['\\p{Lu}\\P{L}', ['É1'], ['é1', 'Éa']],
  ['\\p{IsBasicLatin}\\p{IsLatin-1Supplement}', ['aé'], ['éa']],
  ['\\p{IsGreek}\\p{IsGreekandCoptic}', ['αβ'], ['ab']],
  ['\\p{IsCombiningMarksforSymbols}\\p{IsPrivateUse}+', ['\u20d0\ue000\u{f0000}'], ['\u20d0a']],
  ['\\p{IsSpecials}+', ['\ufeff\ufffd'], ['\uffef']],
  ['[a-z-[aeiou]]', ['b'], ['a', '-']],
  ['[^a-z-[0-9-[5]]]', ['A', '5'], ['a', '4']],
  ['[-a][a-][+--[+]]', ['---'], ['aa+']],
  ['[😀-😎]{2}', ['😀😎'], ['😀']],
  ['[\\^\\-\\]\\\\.|]+\\n', ['^-]\\.|\n'], ['a\n']],
  ['(a?){3}(|b)*', ['', 'aaab'], ['aaaa']],
])('the pattern %s', (source, matching, others) => {
  const pattern = compilePattern(source);
  expect([...matching, ...others].filter((text) => pattern.matches(text))).toEqual(matching);
});

test.each([
  ...['(a', 'a)', '[a', 'a]', '[]', '[^]', '[b-a]', '[a-\\d]', '[a[b]]', '[a-[b]c]', '*a', 'a**', 'a*?', '(?:a)', 'a{'],
  ...['a{,2}', 'a{2,1}', '\\', '\\b', '\\1', '\\$', '\\u0041', '\\p{Foo}', '\\p{IsFoo}', '\\p{Lu', '\\pL'],
])('%s is no pattern', (source) => {
  expect(() => compilePattern(source)).toThrow(expect.objectContaining({ code: 'invalid-schema' }));
});

test.each(['a{1000000000}', '((a{1000}){1000}){1000}', '((){9999}){9999}', `${'('.repeat(5000)}a${')'.repeat(5000)}`])(
  'a pattern that costs too much is refused (%#)',
  (source) => expect(() => compilePattern(source)).toThrow(expect.objectContaining({ code: 'limit-exceeded' })),
);

test('a pattern that makes a backtracking engine hang is matched', () => {
  const text = 'a'.repeat(100_000);
  expect([text, `${text}b`].map((value) => compilePattern('(a*)*b').matches(value))).toEqual([false, true]);
});

test.each([
  ['(a{0,400}){0,100}', 40_000],
  ['(\\w{1,50} ?){1,200}', 10_000],
  ['(a?){20000}', 20_000],
  ['((a{1,20}){2,20}b?){3,20}', 8000],
])('the counts inside counts of %s are exact', (source, longest) => {
  const pattern = compilePattern(source);
  expect([longest, longest + 1].map((length) => pattern.matches('a'.repeat(length)))).toEqual([true, false]);
});

test('a text that a pattern can match in too many ways is refused', () => {
  const pattern = compilePattern('.*a.{2000}');
  expect(() => pattern.matches('a'.repeat(3000))).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
  expect(pattern.matches(`a${'b'.repeat(2000)}`)).toBe(true);
});

test('a long repeat is counted exactly', () => {
  const pattern = compilePattern('.{1,20000}');
  expect([20_000, 20_001, 1].map((length) => pattern.matches('é'.repeat(length)))).toEqual([true, false, true]);
});

test('a pattern with more states than can be remembered still matches', () => {
  const pattern = compilePattern('[01]*1[01]{16}');
  const digits = Array.from({ length: 3000 }, (_, index) => (index * 7919).toString(2)).join('');
  expect(['1', '0'].map((digit) => pattern.matches(digits + digit + '0'.repeat(16)))).toEqual([true, false]);
});

test.each([
  ['^\\d+$', ['12'], ['^12$', '']],
  ['^$|^a$', ['', 'a'], ['^$', 'a$']],
  ['^[$^]($)\\^$', ['$$^', '^$^'], ['$^']],
])('with anchors, %s loses those at the ends of its branches', (source, good, bad) => {
  const pattern = compilePattern(source, { anchors: true });
  expect([...good, ...bad].filter((text) => pattern.matches(text))).toEqual(good);
});

test('a needless escape is told of and taken, but not one that means something elsewhere', () => {
  const told: string[] = [];
  const habits = { onNeedlessEscape: ({ problem }: { problem: string }) => void told.push(problem.slice(-2)) };
  expect(compilePattern('\\/[\\:\\$]', habits).matches('/$')).toBe(true);
  expect(told).toEqual(['\\/', '\\:', '\\$']);
  for (const source of ['\\b', '\\1', '\\u0041', 'a\\'])
    expect(() => compilePattern(source, habits)).toThrow(/unknown/);
});
