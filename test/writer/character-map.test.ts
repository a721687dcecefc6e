import { expect, test } from 'vitest';
import { createStringWriter, xml } from 'xmlwright';
import { codeOf, inRoot, write } from '../support/write.js';

const NBSP = { '\u00a0': '&nbsp;' };

test('it applies to text and attribute values of any length, by calls and in templates', () => {
  const characterMap = { "'": '&apos;', '>': '&#62;', é: '&#xe9;', '😀': '&#128512;' };
  for (const count of [1, 10, 200]) {
    const [text, mapped] = ["'>é😀", '&apos;&#62;&#xe9;&#128512;'].map((it) => it.repeat(count));
    const calls = (w) => xml`<a b="${text}">'${text}</a>`.writeTo(w.writeElement('a', `'${text}`, { b: text }));
    expect(inRoot(calls, { characterMap })).toBe(`<r>${`<a b="${mapped}">&apos;${mapped}</a>`.repeat(2)}</r>`);
  }
});

test('it does not apply where a reference is not read', () => {
  const characterMap = { é: '&#233;' };
  expect(inRoot((w) => w.writeCData('é').writeComment('é').writeElement('é', ''), { characterMap })).toBe(
    '<r><![CDATA[é]]><!--é--><é/></r>',
  );
  expect(write((w) => w.writeElement('script', 'é'), { characterMap, method: 'xhtml' })).toBe('<script>é</script>');
  expect(write((w) => w.writeElement('a', 'é'), { characterMap, method: 'text' })).toBe('é');
});

test.each([
  { a: 'a' },
  { a: '&#98;' },
  { a: '&amp;' },
  { ab: '&#97;' },
  { a: '&#97;&#97;' },
  { a: 97 },
  { '\n': '&nl;' },
  [],
])('%j is refused', (characterMap) => {
  expect(codeOf(() => createStringWriter({ characterMap }))).toBe('invalid-option');
});

test('a named reference needs a declaration that gives it that character', () => {
  const under = (subset) =>
    write((w) => w.writeDTD(`<!DOCTYPE a [${subset}]>`).writeElement('a', '\u00a0'), { characterMap: NBSP });
  expect(under('<!ENTITY nbsp "&#160;">')).toMatch(/<a>&nbsp;<\/a>$/);
  expect(codeOf(() => under('<!ENTITY nbsp " ">'))).toBe('invalid-option');
  expect(codeOf(() => under('<!ENTITY nbsp SYSTEM "nbsp.txt">'))).toBe('invalid-option');
  expect(codeOf(() => under(''))).toBe('undeclared-entity');
  expect(codeOf(() => inRoot(() => {}, { characterMap: NBSP }))).toBe('undeclared-entity');
  expect(write((w) => w.writeElement('a', '\u00a0'), { characterMap: NBSP, doctypeSystem: 'a.dtd' })).toMatch(/&nbsp;/);
});

test("HTML needs no declaration, but the name must be HTML's for that character", () => {
  expect(write((w) => w.writeElement('p', '\u00a0'), { characterMap: NBSP, method: 'html' })).toBe('<p>&nbsp;</p>');
  for (const characterMap of [{ é: '&nbsp;' }, { é: '&mine;' }, { '\x85': '&#133;' }]) {
    expect(codeOf(() => inRoot(() => {}, { characterMap, method: 'html' }))).toBe('invalid-option');
  }
});

test('under auto, the rules are those of the method that the root chooses', () => {
  const options = { method: 'auto', characterMap: { '\x80': '&#128;' } };
  expect(write((w) => w.writeElement('a', '\x80'), options)).toBe('<a>&#128;</a>');
  expect(codeOf(() => write((w) => w.writeElement('html', '\x80'), options))).toBe('invalid-option');
});

test('the canonical methods refuse it', () => {
  expect(codeOf(() => createStringWriter({ method: 'c14n', characterMap: { a: '&#97;' } }))).toBe('invalid-option');
});

test('HTML text is not wrapped with line feeds that would be written as references', () => {
  const options = { method: 'html', indent: 2, lineWidth: 10, characterMap: { '\n': '&#10;' } } as const;
  expect(xml`<p>${'one two three\nfour five'}</p>`.toString(options)).toBe('<p>one two three&#10;four five</p>\n');
});
