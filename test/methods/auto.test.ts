import { expect, test } from 'vitest';
import { copyAll, createReader, createStringWriter, type WriterOptions } from 'xmlwright';
import { type Calls, html, open, refusalOf } from './html-trees.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const auto = (calls: Calls, options?: WriterOptions): string =>
  html(calls, { method: 'auto', fragment: false, ...options });

test.each([
  ['', 'HTML', '<!--c--><!DOCTYPE html><HTML><br></HTML>'],
  [XHTML, 'html', `<?xml version="1.0" encoding="UTF-8"?><!--c--><html xmlns="${XHTML}"><br /></html>`],
  ['urn:a', 'html', '<?xml version="1.0" encoding="UTF-8"?><!--c--><html xmlns="urn:a"><br/></html>'],
])('the root {%s}%s chooses the method, also for the prolog', (uri, name, expected) => {
  expect(
    auto((w) => w.writeStartDocument().writeComment('c').writeStartElement(uri, name).writeEmptyElement('br')),
  ).toBe(expected);
});

test('the chosen method indents, and gives the media type', () => {
  const writer = open(createStringWriter({ method: 'auto', indent: 1 }), 'html body b').writeEndDocument();
  expect(writer.toString()).toBe('<!DOCTYPE html>\n<html>\n <body><b></b></body>\n</html>\n');
  expect(writer.getProperty('mediaType')).toBe('text/html');
});

test("the chosen method checks the prolog, the root's attributes and the content", () => {
  expect(refusalOf(() => auto((w) => w.writeComment('>').writeEmptyElement('r')))).toBeUndefined();
  expect(refusalOf(() => auto((w) => w.writeComment('>').writeEmptyElement('html')))).toBe('invalid-content');
  expect(refusalOf(() => auto((w) => w.writeElement('html', '', { id: 1, ID: 2 })))).toBe('duplicate-attribute');
  expect(refusalOf(() => auto((w) => open(w, 'html script').writeCharacters('</script>')))).toBe('invalid-content');
});

test('a refused root leaves the choice open', () => {
  const calls: Calls = (w) => {
    refusalOf(() => w.writeElement('html', '\0'));
    w.writeEmptyElement('r');
  };
  expect(auto(calls)).toBe('<r/>');
});

test('a character that only XML 1.1 has is refused in HTML', () => {
  expect(auto((w) => w.writeElement('r', '\x01'), { version: '1.1' })).toContain('<r>&#x1;</r>');
  expect(refusalOf(() => auto((w) => w.writeElement('html', '\x01'), { version: '1.1' }))).toBe('invalid-character');
});

test('a default namespace from the DOCTYPE counts, as it does for xml', () => {
  const doctype = '<!DOCTYPE a [<!ATTLIST a xmlns CDATA "urn:d">]>';
  const writer = createStringWriter({ method: 'auto' }).writeDTD(doctype).writeEmptyElement('', 'a');
  expect(writer.toString()).toBe(`${doctype}<a xmlns=""/>`);
});

test('a root in raw markup is written', () => {
  expect(createStringWriter({ method: 'auto' }).writeComment('c').writeRaw('<a/>').toString()).toBe('<!--c--><a/>');
});

test('below the root, a copy leaves defaults to the DOCTYPE where the chosen method keeps that', () => {
  const source = (root: string) => `<!DOCTYPE ${root} [<!ATTLIST b id CDATA "d">]><${root}><b/></${root}>`;
  const copy = (root: string) => auto((w) => copyAll(createReader(source(root)), w));
  expect(copy('a')).toBe(source('a'));
  expect(copy('html')).toBe('<!DOCTYPE html><html><b id="d"></b></html>');
});
