import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { editXML } from '../../src/edit/index.js';
import { xml } from '../../src/index.js';
import { codeOf } from './edited.js';

const declared = (encoding, content) => `<?xml version="1.0" encoding="${encoding}"?>\n${content}`;
const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');

test.each([
  ['UTF-8', 'utf8', true, 'é😀', 'é€😀'],
  ['UTF-16', 'utf16le', true, 'é😀', 'é€😀'],
  ['UTF-16', 'utf16be', true, 'é😀', 'é€😀'],
  ['UTF-16BE', 'utf16be', false, 'é😀', 'é€😀'],
  ['ISO-8859-1', 'latin1', false, 'é', 'é&#x20AC;&#x1F600;'],
  ['windows-1252', 'windows-1252', false, '€', 'é€&#x1F600;'],
  ['Shift_JIS', 'shift_jis', false, '表示', '&#xE9;&#x20AC;&#x1F600;'],
  ['GB18030', 'gb18030', false, '中😀', 'é€😀'],
])('an edit in %s (%s) is written in it', (label, codec, addBOM, old, written) => {
  // Long enough to be decoded in several steps.
  const filler = `<f>${old.repeat(20_000)}</f>`;
  const bytes = (text) =>
    iconv.encode(declared(label, `<r>${filler}<a x="${old}">${text}</a>${filler}</r>`), codec, { addBOM });
  const document = editXML(bytes(old));
  expect(latin1(document.toBytes()) === latin1(bytes(old))).toBe(true);
  document.get('a').setText('é€😀');
  expect(latin1(document.toBytes()) === latin1(bytes(written))).toBe(true);
});

test('bytes that would not survive being decoded and encoded are kept, also in an end tag that is made', () => {
  // Windows has this kanji twice, and an encoder gives FA 5C.
  const twin = '\xed\x40';
  const document = editXML(Buffer.from(declared('Shift_JIS', `<r>${twin}<${twin} ${twin}="1"/></r>`), 'latin1'));
  const [element] = document.root.elements;
  element.setText('x').setAttribute(element.name, 2);
  expect(latin1(document.toBytes())).toBe(declared('Shift_JIS', `<r>${twin}<${twin} ${twin}="2">x</${twin}></r>`));
});

test('an encoding that can only be read gets ASCII, also after a shift', () => {
  const japan = '\x1b$BF|K\\\x1b(B';
  const document = editXML(
    Buffer.from(declared('ISO-2022-JP', `<r x="${japan}"><a>${japan}</a>${japan}</r>`), 'latin1'),
  );
  document.root.setAttribute('x', '本').append(xml`<b/>`);
  document.get('a').setText('t');
  expect(latin1(document.toBytes())).toBe(declared('ISO-2022-JP', `<r x="&#x672C;"><a>t</a>${japan}<b/></r>`));
});

test('where no reference can stand, a character that the encoding lacks is refused', () => {
  const { root } = editXML(Buffer.from(declared('US-ASCII', '<r/>')));
  const edits = [() => root.append(xml`<é/>`), () => root.append(xml`<!--é-->`), () => root.setAttribute('é', 1)];
  expect(edits.map(codeOf)).toEqual(['unencodable', 'unencodable', 'unencodable']);
});

test('CDATA is left for a character that the encoding lacks', () => {
  const document = editXML(Buffer.from(declared('US-ASCII', '<r><![CDATA[x]]></r>')));
  expect(document.root.setText('aéb').text).toBe('aéb');
  expect(document.toString()).toContain('<r><![CDATA[a]]>&#xE9;<![CDATA[b]]></r>');
});

test('the option encoding goes for both reading and writing', () => {
  const document = editXML(Buffer.from('<r>\xe9</r>', 'latin1'), { encoding: 'ISO-8859-1' });
  document.root.append('ü');
  expect(latin1(document.toBytes())).toBe('<r>\xe9\xfc</r>');
});

test('a mark is the first character of the string', () => {
  expect(editXML(Buffer.from('\ufeff<r/>')).toString()).toBe('\ufeff<r/>');
  expect(latin1(editXML('\ufeff<r/>').toBytes())).toBe('\xef\xbb\xbf<r/>');
});

test('the bytes of a string are in the encoding that it declares', () => {
  expect(latin1(editXML(declared('ISO-8859-1', '<r>é</r>')).toBytes())).toBe(declared('ISO-8859-1', '<r>\xe9</r>'));
  const utf16 = declared('UTF-16', '<r/>');
  expect(Buffer.from(editXML(utf16).toBytes()).toString('utf16le')).toBe(`\ufeff${utf16}`);
  expect(codeOf(() => editXML(declared('US-ASCII', '<r>é</r>')).toBytes())).toBe('unencodable');
});

test.each(['UTF-8', 'UTF-16', 'GB18030'])('a long file in %s is read and edited at any place', (encoding) => {
  // Each line has an odd length, so that pages end at every kind of character. U+FEFF is a mark only at the start.
  const line = (text) => `<a>${text}</a>\n`;
  const long = `${'é\ufeff€😀'.repeat(9000)}.`;
  const file = (lines) =>
    iconv.encode(`<?xml version="1.0" encoding="${encoding}"?><r>${lines.join('')}</r>`, encoding);
  const lines = Array(8).fill(line(long));
  const document = editXML(file(lines));
  const elements = document.findAll('a').reverse();
  expect(elements.map(({ text }) => text === long)).not.toContain(false);
  elements[1].setText('😀');
  lines[6] = line('😀');
  expect(file(lines).equals(document.toBytes())).toBe(true);
});
