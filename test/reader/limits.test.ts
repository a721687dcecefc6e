import { expect, test } from 'vitest';
import { createReader, createStringWriter } from 'xmlwright';
import { chunksOf, content, fault, readChunks, readWhole } from './events.js';

const repeat = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, at) => make(at)).join('');
const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
const withAttributes = (count: number) => `<r${repeat(count, (at) => ` a${at}=""`)}/>`;
const laughs = (seed: string) =>
  `<!ENTITY e0 "${seed}">${repeat(10, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`)}`;

test('depth stops at 10,000', () => {
  expect(readWhole(nested(10_000)).error).toBeUndefined();
  expect(readWhole(nested(10_001)).error).toMatchObject({ code: 'limit-exceeded', line: 1, column: 30_001 });
});

test('with the limit lifted, depth needs no deep stack', () => {
  const reader = createReader(`${'<a>'.repeat(100_000)}x${'</a>'.repeat(100_000)}`, { limits: { depth: Infinity } });
  reader.nextTag();
  const element = reader.readElement();
  const writer = createStringWriter();
  element.writeTo(writer);
  expect([element.text, writer.toString().length]).toEqual(['x', 700_001]);
});

test('attributes stop at 10,000 a tag, and declarations count', async () => {
  expect(readWhole(withAttributes(10_000)).error).toBeUndefined();
  expect(readWhole(withAttributes(10_001)).error?.message).toMatch(/limits\.attributes/);
  expect((await fault('<r a="" xmlns="u"/>', { limits: { attributes: 1 } })).code).toBe('limit-exceeded');
});

test.each(['<r a="12345678"/>', '<!--1234567890--><r/>', '<?p 12345678901?><r/>', '<!DOCTYPE r     ><r/>'])(
  'the first token of %s has a length of 17',
  async (text) => {
    await content(text, { limits: { tokenLength: 17 } });
    expect(await fault(text, { limits: { tokenLength: 16 } })).toMatchObject({ code: 'limit-exceeded', column: 1 });
    expect(await fault(text, { limits: { tokenLength: 12 } })).toMatchObject({ code: 'limit-exceeded', column: 1 });
  },
);

test('text and CDATA are not tokens', async () => {
  const run = 'x'.repeat(30);
  expect(await content(`<r>${run}<![CDATA[${run}]]></r>`, { limits: { tokenLength: 10 } })).toHaveLength(4);
});

test('a token that never ends is refused at 64 Mi characters', async () => {
  let read = 0;
  function* endless() {
    yield '<r><!--';
    for (; ; read += 2 ** 16) yield 'x'.repeat(2 ** 16);
  }
  expect((await readChunks(endless())).error).toMatchObject({ code: 'limit-exceeded', column: 4 });
  expect(read).toBe(2 ** 26 - 2 ** 16);
});

test('a long token can come in small chunks', async () => {
  const { events } = await readChunks(chunksOf(`<r a="${'x'.repeat(4_000_000)}"/>`, 64));
  expect(events[1].length).toBe(4_000_005);
});

test.each([
  ['text', `${laughs('ha')}]><r>&e10;</r>`],
  ['nothing', `${laughs('')}]><r>&e10;</r>`],
  ['an attribute', `${laughs('')}]><r a="&e10;"/>`],
  ['a default', `${laughs('')}<!ATTLIST r a CDATA "&e10;">]><r/>`],
  ['declarations', `${laughs('').replaceAll('ENTITY', 'ENTITY %').replaceAll('&', '&#37;')}%e10;]><r/>`],
  ['one long text', `<!ENTITY e "${'x'.repeat(50_000)}">]><r>${'&e;'.repeat(50_000)}</r>`],
  ['defaulted attributes', `<!ATTLIST a b CDATA "${'x'.repeat(50_000)}">]><r>${'<a/>'.repeat(50_000)}</r>`],
])('entities that expand without bound to %s are refused', (_, rest) => {
  const { error } = readWhole(`<!DOCTYPE r [${rest}`, {}, () => '');
  expect(error).toMatchObject({ code: 'limit-exceeded', line: 1, advice: expect.stringMatching(/entityExpansion/) });
});

test('expansion may grow with the input', () => {
  const text = (length: number) => `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(length)}">]><r>${'&e;'.repeat(1000)}</r>`;
  expect(readWhole(text(25), { limits: { entityExpansion: 0 } }).error).toBeUndefined();
  expect(readWhole(text(35), { limits: { entityExpansion: 0 } }).error?.code).toBe('limit-exceeded');
});

test('entities cannot make a tag longer than a token may be', async () => {
  const text = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(20)}">]><r a="&e;&e;" b="&e;&e;"/>`;
  expect((await fault(text, { limits: { tokenLength: 60 } })).advice).toMatch(/tokenLength/);
});

test('the text that unexpanded references hand out counts too', () => {
  const text = `<!DOCTYPE r [${laughs('ha')}]><r>${'&e5;'.repeat(1000)}</r>`;
  expect(readWhole(text, { expandEntities: false }).error?.code).toBe('limit-exceeded');
});

test('an unexpanded entity of any size can be checked', () => {
  expect(readWhole(`<!DOCTYPE r [${laughs('ha')}]><r>&e10;</r>`, { expandEntities: false }).events[3]).toBe('&e10');
});

test('a long token with CRLF can come a line at a time', async () => {
  const chunks = ['<r><!--', ...Array<string>(400_000).fill('ab\r\n'), '--><a/></r>'];
  const { events } = await readChunks(chunks, {}, ({ location }) => `${location.line} ${location.offset}`);
  expect(events[3]).toBe('400001 1600010');
});

test('long namespaces cost nothing on the tags that use them', () => {
  const long = 'u'.repeat(2 ** 22);
  const tags = '<e a:x="" b:x=""/>'.repeat(100_000);
  const root = (b: string) => `<r xmlns:a="${long}1" xmlns:b="${long}${b}">${tags}</r>`;
  expect(readWhole(root('2'), {}, () => '').error).toBeUndefined();
  expect(readWhole(root('1'), {}, () => '').error?.message).toMatch(/"a:x" and "b:x" are the same/);
});

test.each([
  ['attributes', (names: string[]) => `<r ${names.map((name) => `${name}=""`).join(' ')}/>`],
  ['namespaces', (names: string[]) => `<r>${names.map((name) => `<a xmlns="${name}"/>`).join('')}</r>`],
  ['entities', (names: string[]) => `<!DOCTYPE r [${names.map((name) => `<!ENTITY ${name} "">`).join('')}]><r/>`],
])('a document can have 100 %s whose names are too long to hash', (_, document) => {
  const names = Array.from({ length: 101 }, (_, at) => `${'a'.repeat(16_384)}${at}`);
  expect(readWhole(document(names.slice(1)), {}, () => '').error).toBeUndefined();
  expect(readWhole(document(names), {}, () => '').error).toMatchObject({ code: 'limit-exceeded', line: 1 });
});

test('a long namespace in an unexpanded entity costs nothing on the attributes that use it', () => {
  const tag = `<a xmlns:p='${'u'.repeat(2 ** 20)}'${repeat(9000, (at) => ` p:a${at}=''`)}/>`;
  const text = `<!DOCTYPE r [<!ENTITY e "${tag}">]><r>&e;</r>`;
  expect(readWhole(text, { expandEntities: false }).events[3]).toBe('&e');
});

test('a long prefix counts at each reference to an unexpanded entity that uses it', () => {
  const prefix = 'p'.repeat(2 ** 16);
  const text = `<!DOCTYPE r [<!ENTITY e "<${prefix}:a/>">]><r xmlns:${prefix}="u">${'&e;'.repeat(1000)}</r>`;
  expect(readWhole(text, { expandEntities: false }).error?.code).toBe('limit-exceeded');
});
