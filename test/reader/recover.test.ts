import { describe, expect, test } from 'vitest';
import {
  copyAll,
  createReader,
  createStreamReader,
  createStringWriter,
  type ReaderOptions,
  type XMLError,
  xml,
} from 'xmlwright';
import { chunksOf, content, events, fault, readChunks, readEveryWay, readWhole, withCode } from './events.js';

type Input = string | Uint8Array;
const latin1 = (text: string) => Buffer.from(text, 'latin1');

function repairsOf(input: Input, options?: ReaderOptions): XMLError[] {
  const repairs: XMLError[] = [];
  readWhole(input, { ...options, recover: (repair) => repairs.push(repair) });
  return repairs;
}

/** `damaged` is refused with advice on recover, and with it reads as the well-formed `mended` does. */
async function expectRepair(damaged: Input, mended: string, options?: ReaderOptions) {
  expect(readWhole(damaged, options).error).toMatchObject({
    code: 'not-well-formed',
    advice: expect.stringMatching(/option recover/),
  });
  expect(await content(damaged, { ...options, recover: true })).toEqual(await content(mended, options));
  expect(repairsOf(damaged, options).length).toBeGreaterThan(0);
}

describe.each<[string, [Input, string][]]>([
  [
    'outside the root',
    [
      ['\n <?xml version="1.0"?><r/>', '<r/>'],
      ['Warning: a < b\n<r/>served in 3 ms', '<r/>'],
      ['<r/><r>a<!--b--><c></c><![CDATA[<d>]]></r><!--kept-->', '<r/><!--kept-->'],
      ['<![CDATA[a]]></a><r/>', '<r/>'],
      ['<!doctype html><r/>', '<r/>'],
      ['<?xml version="1.0"><r/>', '<r/>'],
      ['<r>a<?xml version="1.0"?>b</r>', '<r>ab</r>'],
    ],
  ],
  [
    'text',
    [
      ['<r u="?a=1&b=2">R&D; a & b &#; &</r>', '<r u="?a=1&amp;b=2">R&amp;D; a &amp; b &amp;#; &amp;</r>'],
      ['<r>1 < 2 <3 ]]> </ 0 <! <? <</r>', '<r>1 &lt; 2 &lt;3 ]]&gt; &lt;/ 0 &lt;! &lt;? &lt;</r>'],
      ["<r>if a<b isn't so</r>", "<r>if a&lt;b isn't so</r>"],
      ['<r><ada@example.org> <http://a/></r>', '<r>&lt;ada@example.org> &lt;http://a/></r>'],
      ['<r a="&eacute;">&nbsp;&constructor;</r>', '<r a="é">\xa0&amp;constructor;</r>'],
      ['<r a="&#55357;&#56832;">&#xD83D;&#xde00;</r>', '<r a="😀">😀</r>'],
      ['<r>&#xD83D;&#65;&#xFFFF;&#x110000;\ud83d\uffff</r>', '<r>\ufffdA\ufffd\ufffd\ufffd\ufffd</r>'],
    ],
  ],
  [
    'bytes',
    [
      [latin1('<r>Citt\xc3 \xe2\x82 \xef\xbf\xbd\xff\xc3\xa0</r>'), '<r>Citt\ufffd \ufffd \ufffd\ufffdà</r>'],
      [latin1('<r>a\xe2\x82'), '<r>a\ufffd</r>'],
      [latin1('<?xml version="1.0" encoding="US-ASCII"?><r>\xe9a</r>'), '<r>\ufffda</r>'],
      [latin1('<?xml version="1.0" encoding="Shift_JIS"?><r>\x93\xfa\x93</r>'), '<r>日\ufffd</r>'],
      [latin1('<?xml version="1.0" encoding="GB18030"?><r>\xd6\xd0\xff</r>'), '<r>中\ufffd</r>'],
      [latin1('<?xml version="1.0" encoding="GB18030"?><r>\x81\x30</r>'), '<r>\ufffd0</r>'],
      [Buffer.from('\ufeff<r>\ud83d\ufffd😀</r>', 'utf16le'), '<r>\ufffd\ufffd😀</r>'],
      [Buffer.from('<?xml version="1.0" encoding="utf-16"?><r>é</r>'), '<r>é</r>'],
      [Buffer.from('\ufeff<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>'), '<r>é</r>'],
      [Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-8"?><r>é</r>', 'utf16le'), '<r>é</r>'],
      [Buffer.from('<r>é</r>', 'utf16le'), '<r>é</r>'],
    ],
  ],
  [
    'attributes',
    [
      ['<r a=1 b c="1" c="2" d=x/>', '<r a="1" b="" c="1" d="x"/>'],
      ['<r a="1"b=\'2\' 3="c" " / d=></r>', '<r a="1" b="2" d=""/>'],
      ['<r a="1 < 2" b=\'<i>"</i>\'/>', '<r a="1 &lt; 2" b=\'&lt;i>"&lt;/i>\'/>'],
      ['<r><a b="x>t</a><c d="y"/></r>', '<r><a b="x">t</a><c d="y"/></r>'],
      ['<r a="1" <b/></r>', '<r a="1"><b/></r>'],
      ['<r xmlns:p="u" xmlns:q="u" p:a="1" q:a="2" b=""/>', '<r xmlns:p="u" p:a="1" b=""/>'],
      ['<r xmlns="u\0"/>', '<r xmlns="u\ufffd"/>'],
      ['<r xmlns:p="" xmlns:xml="u" a="1"/>', '<r a="1"/>'],
    ],
  ],
  [
    'tags',
    [
      ['<r><f>Run<br>on<i></f>x</i>y<g/></r>', '<r><f>Run<br>on<i/></br></f>xy<g/></r>'],
      ['<r><a></a b="1"><c></c t</r>', '<r><a/><c/> t</r>'],
      ['<r>a<b:c:d>e</b:c:d><xmlns:f/></r>', '<r>ae</r>'],
      ['<r><!--a--b---c---></r>', '<r><!--a- -b- - -c- --></r>'],
      ['<r>a<?p d>b<?xml:namespace prefix="o" />c</r>', '<r>abc</r>'],
    ],
  ],
  [
    'a DOCTYPE',
    [
      ['<!DOCTYPE r [<!ENTITY a "1"><!ATTLIST r b CDATA #IMPLIED<!ENTITY c "2">x]><r>&a;&c;</r>', '<r>12</r>'],
      ['<!DOCTYPE r [<!ENTITY a "1"><!ENTITY b "2>]><r c="3">&a;</r>', '<r c="3">1</r>'],
      ['<!DOCTYPE r SYSTEM "a.dtd><r b="1"/>', '<r b="1"/>'],
      ['<!DOCTYPE r [<!ELEMENT r ANY><r/>', '<r/>'],
      ['<!DOCTYPE><r><!DOCTYPE r></r>', '<r/>'],
      ['<!DOCTYPE r [<!ENTITY e "a&e;">]><r b="&e;">&e;</r>', '<r b="a&amp;e;">a&amp;e;</r>'],
      ['<!DOCTYPE r [<!ENTITY a "<b>"><!ENTITY z "</b>">]><r>&a;x&z;</r>', '<r><b>x</b></r>'],
    ],
  ],
  [
    'input that ends early',
    [
      ['<r><a>one</a><a>tw', '<r><a>one</a><a>tw</a></r>'],
      ['<r><![CDATA[a]]', '<r><![CDATA[a]]]]></r>'],
      ...['<', '<b', '<b c="d', '</', '</r', '<!-- b', '<![CD', '<?p'].map((end): [string, string] => [
        `<r>a${end}`,
        '<r>a</r>',
      ]),
    ],
  ],
])('%s', (_, cases) => {
  test.each(cases)('%j reads as %j', (damaged, mended) => expectRepair(damaged, mended));
});

test('control characters are passed on', async () => {
  const text = '<r a="\0&#1;">&#x3;\v<!--\b--></r>';
  expect(await content(text, { recover: true })).toEqual(['<r a=\0\x01', 'characters \x03\v', 'comment \b', '/r']);
});

test('a declaration after blanks still gives the encoding and the version', async () => {
  const input = latin1('\r\n<?xml version="1.1" encoding="ISO-8859-1"?><r>\xe9\x85</r>');
  const described = await events(input, { recover: true }, ({ eventType, text }) => `${eventType} ${text.slice(0, 5)}`);
  expect(described).toEqual(['startDocument <?xml', 'startElement ', 'characters é\n', 'endElement ', 'endDocument ']);
});

test.each([
  '<br />\n<b>Notice</b>: old call in <b>feed.php</b><br />\n',
  'Warning: 1 < 2 & \xff<br>\r\n<DIV class="a>b"><div><p>x</div></DIV>\n',
  '<!-- <?xml version="1.0"?> -->\n\n',
])('a notice before the declaration is left out: %j', async (notice) => {
  const input = latin1(`${notice}<?xml version="1.1" encoding="ISO-8859-1"?><r>\xe9\x85</r>`);
  const describe = ({ eventType, text, location }) => `${location.line} ${eventType} ${text.slice(0, 5)}`;
  expect((await events(input, { recover: true }, describe)).slice(0, 3)).toEqual([
    '3 startDocument <?xml',
    '3 startElement ',
    '3 characters é\n',
  ]);
  const repairs = [];
  readWhole(input, { recover: ({ problem }) => repairs.push(problem) });
  expect(repairs).toEqual(['The XML declaration is not at the very start of the input']);
});

test.each([
  ['<div><?xml version="1.0"?><svg/></div>', {}, ['<div', '<svg', '/svg', '/div']],
  ['<b><![CDATA[</b><?xml ?>]]></b>', {}, ['<b', 'cdata </b><?xml ?>', '/b']],
  ['<!--><?xml ?>--><r/>', {}, ['comment ><?xml ?>', '<r', '/r']],
  ['<first/><?xml version="1.0"?><r/>', {}, ['<first', '/first']],
  ['<br/><?xml version="1.0"?><r/>', { multipleDocuments: true }, ['<br', '/br', '<r', '/r']],
])('%s has no notice', async (input, options, expected) => {
  expect(await content(input, { ...options, recover: true })).toEqual(expected);
});

test('an encoding that is not known gives way to UTF-8', async () => {
  const input = Buffer.from('<?xml version="1.0" encoding="none"?><r>é</r>');
  expect(await content(input, { recover: true })).toEqual(['<r', 'characters é', '/r']);
});

test('an undeclared prefix is bound, and no declaration is reported', () => {
  const reader = createReader('<p:r q:a="1" xmlns:s="u"><p:b/></p:r>', { recover: true });
  reader.nextTag();
  expect([reader.namespaceURI, reader.attributes[0].namespaceURI]).toEqual(['urn:undeclared:p', 'urn:undeclared:q']);
  expect(reader.namespaces).toEqual([{ prefix: 's', uri: 'u' }]);
  expect(reader.readElement().toString()).toMatch(/ xmlns:q="urn:undeclared:q".* q:a="1"><p:b\/>/);
});

test('the DOCTYPE is given without its broken declarations', () => {
  const writer = createStringWriter();
  copyAll(createReader('<!DOCTYPE r [<!ELEMENT r><!ELEMENT a ANY>]><r/>', { recover: true }), writer);
  expect(writer.toString()).toBe('<!DOCTYPE r [<!ELEMENT a ANY>]><r/>');
});

test('an entity of an unread DTD stays an event, and is guessed where text is needed', async () => {
  const text = '<!DOCTYPE r SYSTEM "r.dtd"><r a="&eacute;&x;">&eacute;&x;</r>';
  expect(await content(text, { recover: true })).toEqual(['<r a=é&x;', '&eacute', '&x', '/r']);
  expect((await fault(text)).advice).toMatch(/option recover/);
  const reader = createReader(text, { recover: true });
  reader.nextTag();
  expect(reader.getElementText()).toBe('é&x;');
});

test('a fragment keeps its text and its roots', () =>
  expectRepair('a & <b>c</d></b><e>', 'a &amp; <b>c</b><e/>', { fragment: true }));

test('in a log, a declaration ends a document that was cut off', async () => {
  const text = '<?xml version="1.0"?><a><b>1<?xml version="1.0"?><a>2</a>oops<a/>';
  expect((await events(text, { recover: true, multipleDocuments: true })).join()).toBe(
    'startDocument,<a,<b,characters 1,/b,/a,endDocument,startDocument,<a,characters 2,/a,endDocument,' +
      'startDocument,<a,/a,endDocument',
  );
});

test('each repair is reported once and in order, with its place', () => {
  const repairs = repairsOf(latin1('<r a=1>\r\n\xff & <b>\v</r>'));
  expect(repairs.map(({ code, line, column }) => `${code} ${line}:${column}`)).toEqual(
    ['1:6', '2:1', '2:3', '2:8', '2:9'].map((place) => `not-well-formed ${place}`),
  );
  expect(repairs.some(({ message }) => message.includes('recover'))).toBe(false);
});

test('an error of the function ends the reading, after the events before it', async () => {
  const recover = (repair: XMLError) => {
    throw repair;
  };
  const outcome = await readEveryWay('<r><a/></b></r>', { recover });
  expect(outcome).toMatchObject({ events: ['startDocument', '<r', '<a', '/a'], error: { column: 8 } });
});

test('the function cannot move the reader', () => {
  const reader = createReader('<r>&</r>', { recover: () => reader.next() });
  expect(() => [...reader]).toThrow(withCode('invalid-state'));
});

test('looking ahead leaves the current event as it is', async () => {
  const reader = createStreamReader(['<r a="1">', '\n</x>'.repeat(1000), '</r>'], { recover: true });
  await reader.nextTag();
  const event = reader.toEvent();
  await reader.fill();
  expect(reader.toEvent()).toEqual(event);
});

test('an event comes as soon as its markup has', async () => {
  function* live() {
    yield* ['<r><a>x', '</a', '>'];
    throw new Error('read too far');
  }
  const reader = createStreamReader(live(), { recover: true });
  await reader.nextTag();
  await reader.nextTag();
  expect(await reader.getElementText()).toBe('x');
});

test.each(['', '502 Bad Gateway', '<?xml version="1.0"?><!--c-->', '<r a="'])('%j has no element', async (text) => {
  expect((await fault(text, { recover: true })).code).toBe('not-well-formed');
});

test('errors that it cannot mend do not advise it', () => {
  expect(readWhole('').error?.message).not.toMatch(/recover/);
  expect(() => xml`<a>&</a>`.toString()).toThrow(expect.objectContaining({ advice: 'Write a literal "&" as &amp;.' }));
});

test.each([
  ['<a><a><a>', { depth: 2 }],
  ['<a b c d>', { attributes: 2 }],
  [`<a><!--${'x'.repeat(40)}`, { tokenLength: 20 }],
  [`<a b=${'x'.repeat(40)}>`, { tokenLength: 20 }],
])('limits hold for %s', async (text, limits) => {
  expect((await fault(text, { limits, recover: true })).code).toBe('limit-exceeded');
});

test('long runs come in the same pieces as without it', async () => {
  const text = `<r>${'a&amp;😀'.repeat(300_000)}<![CDATA[${']😀'.repeat(800_000)}]]></r>`;
  const lengths = (reader) => `${reader.eventType} ${reader.text.length} ${reader.endLocation.offset}`;
  const strict = readWhole(text, {}, lengths);
  expect(strict.events).toHaveLength(10);
  expect(readWhole(text, { recover: true }, lengths)).toEqual(strict);
  expect(await readChunks(chunksOf(text, 9973), { recover: true }, lengths)).toEqual(strict);
});
