import { expect, test } from 'vitest';
import { parseXML } from 'xmlwright';
import { compileXPath, xpath } from 'xmlwright/xpath';

const run = (text, context?, variables?) => compileXPath(text, { version: '2.0' }).evaluate(context, variables);

test.each([
  ['parentheses', `${'('.repeat(1e5)}1${')'.repeat(1e5)}`],
  ['a chain of operators', `1${'+1'.repeat(1e5)}`],
  ['steps', `a${'/a'.repeat(1e5)}`],
  ['predicates', `a${'[a]'.repeat(1e5)}`],
  ['variables of one for', `for ${'$a in 1, '.repeat(1e5)}$a in 1 return 1`],
  ['a range', 'reverse(1 to 2000000000)'],
  ['a literal', '9'.repeat(100_001)],
  ['a product', `${'9'.repeat(60_000)} * ${'9'.repeat(60_000)}`],
  ['a fraction', `0.${'1'.repeat(60_000)} * 0.${'1'.repeat(60_000)}`],
  ['a year', "xs:date('999999999999-01-01')"],
  ['a pattern with back-references', `matches('${'a'.repeat(60)}', '^(a|aa)+\\1b')`],
])('too much of %s is limit-exceeded', (_, text) => {
  expect(() => run(text)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
});

test('what is within the limits runs', () => {
  expect(run(`${'(1 + '.repeat(490)}1${')'.repeat(490)}`)).toEqual([491]);
  expect(run(`count(${'a['.repeat(240)}a${']'.repeat(240)})`, '<a>'.repeat(300) + '</a>'.repeat(300))).toEqual([1]);
  expect(run(`${'false() or '.repeat(5000)}true()`)).toEqual([true]);
  expect(run('(1 to 2000000000)[3], exists(1 to 2000000000)')).toEqual([3, true]);
});

test('a pattern without back-references tries no way twice', () => {
  const text = 'a'.repeat(50_000);
  const tests = ['^(a+)+b', '(a|aa)*b', '.*a.*b', '^(a*)*$'].map(
    (pattern) => run('matches($text, $pattern)', undefined, { text, pattern })[0],
  );
  expect(tests).toEqual([false, false, false, true]);
});

test('nothing recurses on the depth of a document', () => {
  const deep = parseXML(`${'<a>'.repeat(9000)}x${'</a>'.repeat(9000)}`);
  const items = xpath`count(//a//a), count(//a/ancestor::a), count(//node()), deep-equal(., .), count(//text()/preceding::*)`;
  expect(items.evaluate(deep)).toEqual([8999, 8999, 9001, true, 0]);
});

test('some finds a partner by an index', () => {
  const root = parseXML(
    `<r>${Array.from({ length: 300 }, (_, index) => `<a k="${index}" to="${index * 2}"/>`).join('')}</r>`,
  );
  let reads = 0;
  for (const element of root.elements) {
    const { attributes } = element;
    Object.defineProperty(element, 'attributes', { get: () => ++reads && attributes });
  }
  expect(xpath`count(a[some $other in ../a satisfies $other/@k = @to])`.number(root)).toBe(150);
  expect(reads).toBeLessThan(300 * 20);
});

test.each([
  'count(a[@k = //a/@k])',
  'count(a[@k <= ../a/@k])',
  'count(a[count(../a) > 1])',
  'count(a[ancestor::r/a])',
  'count(for $a in a return //a[@k = $a/@k])',
  'count(for $a in a return a[@k = $a/@k][1])',
  'count(for $a in a return $a/../a[@k = $a/@k])',
  'count(for $a in a return $a/ancestor::r/a[@k = $a/@k])',
  'count(a[@k != preceding-sibling::a/@k]) + 1',
  'count(for $i in 1 to count(a) return a[@k = $i])',
  'count(for $i in 1 to count(a) return a[$i])',
  'count(a/following-sibling::a | a[1])',
  'count(a/preceding::a | a[last()])',
])('%s reads each element only a few times', (text) => {
  const size = 300;
  const root = parseXML(`<r>${Array.from({ length: size }, (_, index) => `<a k="${index + 1}"/>`).join('')}</r>`);
  let reads = 0;
  for (const element of root.elements) Object.defineProperty(element, 'localName', { get: () => (++reads ? 'a' : '') });
  expect(compileXPath(text).number(root)).toBe(size);
  expect(reads).toBeGreaterThanOrEqual(size);
  expect(reads).toBeLessThan(size * 20);
});
