import { expect, test } from 'vitest';
import { createStringWriter } from 'xmlwright';
import { Namespaces } from '../../src/namespaces/namespaces.js';
import { codeOf, inRoot } from '../support/write.js';

// These values are a little longer than the pieces that the writer works in, and have a fault line on the border.
const PIECE = 1 << 20;

test('text is cut into pieces between characters', () => {
  const text = `${'a'.repeat(PIECE - 1)}😀&`;
  const escaped = text.replace('&', '&amp;');
  const output = inRoot((w) => w.writeElement('a', text, { b: text }).writeCData(text).writeComment(text));
  expect(output === `<r><a b="${escaped}">${escaped}</a><![CDATA[${text}]]><!--${text}--></r>`).toBe(true);
});

test('bytes in pieces are one base64 value', () => {
  const bytes = Buffer.alloc(3 * PIECE + 2, 'xyzw');
  const output = inRoot((w) => w.writeCharacters(bytes.subarray(0, 1)).writeCharacters(bytes.subarray(1)));
  expect(output === `<r>${bytes.toString('base64')}</r>`).toBe(true);
});

test('a name can have 2 ** 20 characters', () => {
  const name = '日'.repeat(PIECE);
  expect(inRoot((w) => w.writeEmptyElement(name)) === `<r><${name}/></r>`).toBe(true);
  expect(codeOf(() => inRoot((w) => w.writeEmptyElement(`${name}a`)))).toBe('limit-exceeded');
});

test('duplicates are found among many attributes, also with long names and namespaces', () => {
  const [name, uri] = ['n'.repeat(20_000), `urn:${'u'.repeat(20_000)}`];
  const w = createStringWriter().writeStartElement('r').writeNamespace('p', uri);
  for (let index = 0; index < 100; index++) w.writeAttribute(name + index, '').writeAttribute(uri, `a${index}`, '');
  expect(codeOf(() => w.writeAttribute(`${name}7`, ''))).toBe('duplicate-attribute');
  expect(codeOf(() => w.writeAttributes({ b: 1, 'p:a99': 2 }))).toBe('duplicate-attribute');
  expect(w.writeAttribute('b', 1).writeEndDocument().toString()).toMatch(/ p:a99="" b="1"\/>$/);
});

test('preferences that were replaced are not kept', () => {
  const namespaces = new Namespaces(true, false);
  namespaces.prefer('outer', 'urn:outer', 0);
  for (let index = 0; index < 10_000; index++) namespaces.prefer(index % 2 ? 'p' : 'q', `urn:${index}`, 1);
  expect(namespaces.preferred.list().length).toBeLessThan(100);
  expect(['outer', 'q', 'p'].map((prefix) => namespaces.preferredURI(prefix))).toEqual([
    'urn:outer',
    'urn:9998',
    'urn:9999',
  ]);
  namespaces.leave(1);
  expect(namespaces.preferredURI('p')).toBeUndefined();
});
