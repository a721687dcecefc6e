import { expect, test } from 'vitest';
import { copyAll, createReader, createStreamWriter, createStringWriter } from 'xmlwright';
import { write } from '../support/write.js';

const format = (text, options = {}) =>
  write((w) => copyAll(createReader(text, { fragment: options.fragment, expandEntities: false }), w), {
    indent: 2,
    ...options,
  });

test.each([
  ['<?p?><r><a/><!--c--></r><!--d-->', '<?p?>\n<r>\n  <a/>\n  <!--c-->\n</r>\n<!--d-->\n'],
  ['<r>\n\n<a/> <b/></r>', '<r>\n  <a/>\n  <b/>\n</r>\n'],
  ['<r><a/> <b/></r>', '<r><a/> <b/></r>\n'],
  ['<r>\n<a>\n<b/></a><![CDATA[ ]]></r>', '<r>\n<a>\n<b/></a><![CDATA[ ]]></r>\n'],
  ['<!DOCTYPE r [<!ENTITY e "">]><r><a/>&e;</r>', '<!DOCTYPE r [<!ENTITY e "">]>\n<r><a/>&e;</r>\n'],
  [
    '<r><a xml:space="preserve"><b xml:space="default"><c/></b></a></r>',
    '<r>\n  <a xml:space="preserve"><b xml:space="default"><c/></b></a>\n</r>\n',
  ],
])('%j is laid out as %j', (input, expected) => {
  expect(format(input)).toBe(expected);
});

test('a fragment is laid out unless it has text at the top', () => {
  expect(format('\n<a><b/></a><c/>', { fragment: true })).toBe('<a>\n  <b/>\n</a>\n<c/>\n');
  expect(format('<a><b/></a> text', { fragment: true })).toBe('<a><b/></a> text');
  expect(createStringWriter({ indent: 2, fragment: true }).writeEmptyElement('a').toString()).toBe('<a/>\n');
});

test('preserveSpace works in a start tag, after children, and for all elements', () => {
  const calls = (w) =>
    w
      .writeStartElement('r')
      .writeStartElement('a')
      .preserveSpace()
      .writeAttribute('x', 1)
      .writeEmptyElement('b')
      .writeEndElement()
      .writeStartElement('c')
      .writeEmptyElement('d')
      .preserveSpace();
  expect(write(calls, { indent: 2 })).toBe('<r>\n  <a x="1"><b/></a>\n  <c><d/></c>\n</r>\n');
  expect(format('<r><a/></r>', { preserveSpace: true })).toBe('<r><a/></r>\n');
});

test('the look-ahead is at least 64 KiB, for each element anew', () => {
  const late = `<p>${'<b>x</b>'.repeat(8190)}!</p>`;
  expect(format(`<r>${late}${late}${late}</r>`) === `<r>\n  ${late}\n  ${late}\n  ${late}\n</r>\n`).toBe(true);
});

test('past a flush, whitespace stops at the first text', async () => {
  let output = '';
  const w = createStreamWriter(
    (chunk) => {
      output += chunk;
    },
    { indent: 2, chunks: 'string' },
  );
  await w.writeStartElement('r').writeElement('a', 1).flush();
  expect(output).toBe('<r>\n  <a>1</a>');
  await w.writeCharacters('x').writeElement('b', 2).writeEndDocument().close();
  expect(output).toBe('<r>\n  <a>1</a>x<b>2</b></r>\n');
});

test('lineWidth fills lines with attributes, but not in mixed content', () => {
  const tag = '<a one="1111" two="2222" six="6666"/>';
  expect(format(`<r>${tag}<p>x${tag}</p></r>`, { lineWidth: 28 })).toBe(
    `<r>\n  <a one="1111" two="2222"\n    six="6666"/>\n  <p>x${tag}</p>\n</r>\n`,
  );
});

test('a deep document needs no recursion', () => {
  const depth = 50_000;
  const output = write(
    (w) => {
      for (let index = 0; index < depth; index++) w.writeStartElement('a');
    },
    { indent: 0 },
  );
  expect(output === `${'<a>\n'.repeat(depth - 1)}<a/>\n${'</a>\n'.repeat(depth - 1)}`).toBe(true);
});
