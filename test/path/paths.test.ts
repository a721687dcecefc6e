import { describe, expect, test } from 'vitest';
import { parseXML, readElements } from '../../src/index.js';
import { collect, faultOf } from '../tree/support.js';

const SHOP = `<c n="0">
  <shop n="1" id="a"><item n="2"><k>x</k></item><item n="3" sale=""><k>y</k><item n="4"/></item></shop>
  <shop n="5" id="b"><item n="6"><k>y</k></item></shop>
</c>`;
const numbersOf = (elements) => elements.map((element) => element.attributes.n).join('');

describe('on a tree', () => {
  test.each([
    ['.', '0'],
    ['item', ''],
    ['shop/item', '236'],
    ['.//item', '2346'],
    ['/c/shop[2]', '5'],
    ['//item[1]', '246'],
    ["//item[k='y'][1]", '36'],
    ["//item[1][k='y']", '6'],
    ['shop[ @id = "b" ]/*', '6'],
    ['//*[@sale]', '3'],
    ["//item[.='y']", '36'],
    ['shop[item]//item//item', '4'],
    ['shop[2]//.', '56'],
  ])('%s', (path, numbers) => {
    expect(numbersOf(parseXML(SHOP).findAll(path))).toBe(numbers);
  });

  test('an absolute path starts above the root, from any element', () => {
    expect(numbersOf(parseXML(SHOP).get('//item').findAll('/c/shop'))).toBe('15');
  });

  test('any depth will do', () => {
    const root = parseXML(`${'<a>'.repeat(100_000)}<b/>${'</a>'.repeat(100_000)}`, { limits: { depth: Infinity } });
    expect(root.get('.//a//a//b').findAll('/a')[0] === root).toBe(true);
  });
});

describe('names', () => {
  const TEXT = '<r xmlns="urn:d" xmlns:p="urn:p"><a n="1"/><p:a n="2" p:k=""/><a n="3" xmlns="" k=""/><p:b n="4"/></r>';

  test.each([
    ['a', undefined, '13'],
    ['p:a', undefined, '2'],
    ['p:*', undefined, '24'],
    ['*:a', undefined, '123'],
    ['q:a', undefined, ''],
    ['q:a', { q: 'urn:p' }, '2'],
    ['p:a', { p: 'urn:d' }, '1'],
    ['a', { '': 'urn:p' }, '2'],
    ['a', { '': '' }, '3'],
    ['*[@k]', { '': 'urn:p' }, '3'],
    ['*[@q:k]', { q: 'urn:p' }, '2'],
    ['*[@xmlns]', undefined, ''],
  ])('%s with %j', (path, namespaces, numbers) => {
    expect(numbersOf(parseXML(TEXT, { namespaces }).findAll(path))).toBe(numbers);
  });

  test('namespaces must be ones that XML can bind', () => {
    for (const namespaces of [{ 'a:b': 'urn:x' }, { p: '' }, { p: 1 }, new Map(), 'p']) {
      expect(faultOf(() => parseXML('<a/>', { namespaces })).code).toBe('invalid-option');
    }
  });
});

describe('values', () => {
  const root = parseXML(`<r><a id="x'y&quot;" n="1"/><a id="7" n="2"/></r>`);

  test('stay text', () => {
    expect(numbersOf(root.findAll(['a[@id=$1]', `x'y"`]))).toBe('1');
    expect(numbersOf(root.findAll(['a[@id=$1]', "7'][@n='2"]))).toBe('');
    expect(numbersOf(root.findAll(['a[@n=$2][@id=$1]', 7, 2n]))).toBe('2');
  });

  test('can be a position', () => {
    expect(numbersOf(root.findAll(['a[$1]', 2]))).toBe('2');
  });

  test.each([[['a[@id=$1]']], [['a', 1]], [["a[@id='$1']", 1]], [['a[$1]', 'first']], [[]]])(
    '%j is refused',
    (path) => {
      expect(faultOf(() => root.find(path)).code).toBe('invalid-path');
    },
  );

  test('a missing one does not match the text "undefined"', () => {
    expect(faultOf(() => root.find(['a[@id=$1]', undefined])).code).toBe('invalid-value');
  });
});

test.each([
  ...['', '/', 'a/', 'a///b', '..', 'a/../b', 'a b', 'a|b', 'count(a)', 'text()', 'child::a', 'a:b:c', '*:*'],
  ...['a[', 'a[]', 'a[0]', 'a[-1]', 'a[1.5]', 'a[last()]', 'a[@b=1]', "a[@b!='c']", 'a[b/c]', 'a[@b and @c]'],
  ...["a[@b='c]", '.[1]', '@a', 'a/@b', 'a/@b/c', undefined, 1],
])('%j is invalid-path', (path) => {
  expect(faultOf(() => parseXML(SHOP).findAll(path)).code).toBe('invalid-path');
});

test('the error shows where a path goes wrong', () => {
  expect(faultOf(() => parseXML(SHOP).find('a[@b>1]')).message).toContain('has ">1]" where it needs "]" (at index 4)');
});

describe('on a stream', () => {
  test.each([
    ['item', '236'],
    ['/item', ''],
    ['item/item', '4'],
    ['.', '0'],
    ['shop[2]/item', '6'],
    ["item[k='y']", '36'],
    ["item[.='']", '4'],
    ["*[k='y'][1]", '36'],
  ])('%s', async (path, numbers) => {
    expect(numbersOf(await collect(readElements([...SHOP], path)))).toBe(numbers);
  });

  test('only the last step can ask about content, which the call says at once', () => {
    expect(faultOf(() => readElements([SHOP], 'shop[item]/item')).code).toBe('invalid-path');
  });

  test('each of several documents has its first element', async () => {
    const elements = readElements(['<a n="1"/><a n="2"/>'], '/a[1]', { multipleDocuments: true });
    expect(numbersOf(await collect(elements))).toBe('12');
  });
});
