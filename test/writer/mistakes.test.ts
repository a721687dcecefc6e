import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { copyAll, createReader, createStringWriter, writeXML, XMLError } from 'xmlwright';
import { codeOf, faultOf, inRoot } from '../support/write.js';

test.each(['error', 'remove'])('ranges may part a surrogate pair, under invalidCharacters: %s', (invalidCharacters) => {
  const text = '😀a😀😁';
  for (let size = 1; size <= text.length; size++) {
    const calls = (w) => {
      for (let at = 0; at < text.length; at += size) w.writeCharacters(text, at, Math.min(size, text.length - at));
    };
    expect(inRoot(calls, { invalidCharacters })).toBe(`<r>${text}</r>`);
  }
});

test('a range that starts with a half whose other half was not written is refused', () => {
  expect(codeOf(() => inRoot((w) => w.writeCharacters('a😀b', 2, 2)))).toBe('invalid-character');
});

test('a prefixed name and a text are not taken for a namespace and a name', () => {
  const prefixes = { dc: 'urn:dc', urn: 'urn:shop', tag: 'tag:shop' };
  expect(faultOf(() => inRoot((w) => w.writeStartElement('dc:creator', 'Ada L.'), { prefixes })).advice).toContain(
    'writeElement',
  );
  expect(codeOf(() => inRoot((w) => w.writeNamespace('p', 'urn:p').writeEmptyElement('p:a', 'Ada')))).toBe(
    'invalid-name',
  );
  expect(inRoot((w) => w.writeEmptyElement('dc:creator', 'Ada'))).toBe('<r><Ada xmlns="dc:creator"/></r>');
  expect(inRoot((w) => w.writeEmptyElement('urn:x', 'a').writeEmptyElement('tag:shop', 'b'), { prefixes })).toBe(
    '<r><a xmlns="urn:x"/><tag:b xmlns:tag="tag:shop"/></r>',
  );
});

test('a prefix in place of the namespace of an attribute gets advice on attributes', () => {
  expect(faultOf(() => inRoot((w) => w.writeAttribute('xsi', 'type', 'x'))).advice).toContain(
    "writeAttribute('xsi:type'",
  );
});

test.each(['writeStartElement', 'writeAttribute', 'writeCharacters', 'writeEndElement'])(
  'a copy makes every call of %s on a proxy or a patched writer',
  (name) => {
    const count = (wrap) => {
      const spy = vi.fn();
      copyAll(createReader('<a k="1">\n  <b k="2"/>\n  <b k="3"/>\n</a>'), wrap(createStringWriter(), spy));
      return spy.mock.calls.length;
    };
    const spying =
      (writer, spy, call = writer[name]) =>
      (...parts) =>
        [spy(), call.apply(writer, parts)][1];
    const expected = name === 'writeEndElement' ? 2 : 3;
    expect(count((writer, spy) => Object.assign(writer, { [name]: spying(writer, spy) }))).toBe(expected);
    expect(
      count(
        (writer, spy) => new Proxy(writer, { get: (_, key) => (key === name ? spying(writer, spy) : writer[key]) }),
      ),
    ).toBe(expected);
  },
);

test('a FileHandle is a target, and is closed unless end is false', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'xmlwright-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = await open(join(folder, 'a.xml'), 'w');
  const long = 'é'.repeat(100_000);
  await writeXML(file, (w) => w.writeStartElement('a').writeCharacters(long).writeEndElement(), { end: false });
  await writeXML(file, (w) => w.writeElement('b', 1));
  expect(readFileSync(join(folder, 'a.xml'), 'utf8')).toBe(`<a>${long}</a><b>1</b>`);
  expect(file.fd).toBe(-1);
});

test('no part of an error has a character that a terminal acts on', () => {
  const text = 'a\x1b[2J\x9b\r\u202e';
  const error = new XMLError('not-valid', text, text, { path: text, source: text }).at({ line: 1 });
  const shown = 'a\\u001b[2J\\u009b\\u000d\\u202e';
  expect([error.problem, error.advice, error.path]).toEqual([shown, shown, shown]);
  expect(error.message).toBe(`${shown} (at ${shown}, ${shown}, line 1). ${shown}`);
});

test('a long value is not cut inside a surrogate pair', () => {
  expect(faultOf(() => inRoot((w) => w.writeEmptyElement(` ${'😀'.repeat(40)}`))).problem).toContain('😀…"');
});
