import { expect, test } from 'vitest';
import { createStringWriter, presets, type WriterOptions } from 'xmlwright';
import { type Calls, html, open, refusalOf } from './html-trees.js';

const xhtml = (calls: Calls, options?: WriterOptions): string => html(calls, { method: 'xhtml', ...options });

test('only void elements close themselves, and boolean attributes hold their names', () => {
  const calls: Calls = (w) => w.writeEmptyElement('p').writeElement('input', '', { checked: true, disabled: false });
  expect(xhtml(calls)).toBe('<p></p><input checked="checked" />');
});

test("the meta replaces the caller's", () => {
  expect(xhtml((w) => open(w.writeStartDocument(), 'html head').writeElement('meta', '', { charset: 'x' }))).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><html><head><meta charset="UTF-8" /></head></html>',
  );
  expect(xhtml((w) => open(w, 'html head'), presets.xhtml1)).toContain(
    '<head><meta http-equiv="Content-Type" content="text/html; charset=UTF-8" /></head>',
  );
});

test('names are written only where a DTD declares them', () => {
  const write = (options: WriterOptions): string =>
    xhtml((w) => w.writeElement('p', 'é'), { ...options, namedEntities: true });
  expect(write(presets.xhtml1)).toContain('<p>&eacute;</p>');
  expect(write(presets.xhtml)).toBe('<p>é</p>');
  expect(write({ ...presets.xhtml1, standalone: true })).toContain('<p>é</p>');
  expect(write({ ...presets.xhtml1, omitDocumentType: true })).toBe('<p>é</p>');
});

test('scripts and styles are escaped only as far as XML needs', () => {
  expect(xhtml((w) => w.writeElement('style', 'a > b <&]]>'))).toBe('<style>a > b &lt;&amp;]]&gt;</style>');
});

test('CDATA stays only where an HTML parser would not take its content for markup', () => {
  expect(xhtml((w) => open(w, 'script').writeCData('a<b'))).toBe('<script><![CDATA[a<b]]></script>');
  expect(xhtml((w) => open(w, 'svg').writeCData('a<b'))).toBe('<svg><![CDATA[a<b]]></svg>');
  expect(xhtml((w) => open(w, 'script').writeCData('</script'))).toBe('<script>&lt;/script</script>');
  expect(xhtml((w) => open(w, 'p').writeCData('a<b'))).toBe('<p>a&lt;b</p>');
});

test('a leading line break in pre is not doubled, which would change it for XML', () => {
  expect(xhtml((w) => w.writeElement('pre', '\na'))).toBe('<pre>\na</pre>');
});

test('a script can hold a comment that does not end it', () => {
  expect(xhtml((w) => open(w, 'script').writeComment('a'))).toBe('<script><!--a--></script>');
  expect(refusalOf(() => xhtml((w) => open(w, 'script').writeComment('</script>')))).toBe('invalid-content');
});

test('what either parser would misread is refused', () => {
  expect(refusalOf(() => xhtml((w) => w.writeElement('br', 'x')))).toBe('invalid-content');
  expect(refusalOf(() => xhtml((w) => w.writeDTD({ name: 'html', publicId: 'p' })))).toBe('invalid-doctype');
});

test('an entity that only the dropped subset could declare is written as its character', () => {
  const writer = createStringWriter({ method: 'xhtml' }).writeDTD('<!DOCTYPE p [<!ENTITY % x SYSTEM "a.ent">%x;]>');
  writer.writeStartElement('p').writeEntityRef('eacute').writeEndDocument();
  expect(writer.toString()).toBe('<!DOCTYPE p><p>é</p>');
});
