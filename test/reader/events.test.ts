import { describe, expect, test } from 'vitest';
import { createReader, type XMLCursor } from 'xmlwright';
import { chunksOf, content, events, readChunks, readWhole, withCode } from './events.js';

describe('events', () => {
  test('a document gives each kind of node in order', async () => {
    const text = '<?xml version="1.0"?>\n<!DOCTYPE r><!--c--><r a="1">t<![CDATA[<&]]]><?p d ?><e/></r><?q?>\n';
    expect(await events(text)).toEqual([
      ...['startDocument', 'space', 'doctype', 'comment c', '<r a=1', 'characters t', 'cdata <&]', '?p d '],
      ...['<e', '/e', '/r', '?q ', 'space', 'endDocument'],
    ]);
  });

  test('a run of text is one event, with its references replaced', async () => {
    expect(await content('<r>a&lt;&gt;&amp;&quot;&apos;&#65;&#x1F600;😀]]&gt;]]</r>')).toEqual([
      '<r',
      'characters a<>&"\'A😀😀]]>]]',
      '/r',
    ]);
  });

  test('what looks like markup inside other markup is not markup', async () => {
    const text = `<!DOCTYPE r SYSTEM "]>'" [<!--]>"--><?p ]>'?><!ENTITY e "]><!--">]><r a='">' b="]]>'?>"><!--<a><?--><?p <!--?><![CDATA[<!--<a>]]></r>`;
    expect(await content(text)).toEqual([`<r a="> b=]]>'?>`, 'comment <a><?', '?p <!--', 'cdata <!--<a>', '/r']);
  });

  test('tags may have whitespace wherever XML allows it', async () => {
    expect(await content('<r\n a \t=\n"1"\tb=\'2\' ><e /></r\n>')).toEqual(['<r a=1 b=2', '<e', '/e', '/r']);
  });

  test('names may be in any script, and begin alike', async () => {
    expect(await content('<é 𐀀="1"><a/><ab/><a/><aé/><a/><a·/></é>')).toEqual([
      '<é 𐀀=1',
      '<a',
      '/a',
      '<ab',
      '/ab',
      '<a',
      '/a',
      '<aé',
      '/aé',
      '<a',
      '/a',
      '<a·',
      '/a·',
      '/é',
    ]);
  });

  test('more names than the reader remembers are all told apart', () => {
    const names = Array.from({ length: 10_000 }, (_, index) => `n${index}`);
    const { events } = readWhole(`<r>${names.map((name) => `<${name} ${name}=""/>`).join('')}</r>`);
    expect(events.slice(2, -2)).toEqual(names.flatMap((name) => [`<${name} ${name}=`, `/${name}`]));
  });

  test('line ends become line feeds, and in attributes spaces, unless they are references', async () => {
    expect(await content('<r a="1\r\n2\r3\t4&#13;&#10;&#9;">a\r\nb\rc\r\r\n&#13;<!--\r\n--></r>')).toEqual([
      '<r a=1 2 3 4\r\n\t',
      'characters a\nb\nc\n\n\r',
      'comment \n',
      '/r',
    ]);
  });

  test('XML 1.1 has more line ends, and controls as references', async () => {
    const root = '<r>a\x85b\r\x85c\u2028d</r>';
    expect((await content(`<?xml version="1.1"?>${root}`))[1]).toBe('characters a\nb\nc\nd');
    expect((await content(`<?xml version="1.0"?>${root}`))[1]).toBe('characters a\x85b\n\x85c\u2028d');
    expect((await content('<?xml version="1.1"?><r>&#1;</r>'))[1]).toBe('characters \x01');
  });

  test('an instruction whose target starts with xml is no declaration', async () => {
    expect(await content('<?xml-stylesheet href="a"?><r/>')).toEqual(['?xml-stylesheet href="a"', '<r', '/r']);
  });

  test('a fragment may hold any content, or none', async () => {
    const options = { fragment: true };
    expect(await content('a<b/> <![CDATA[c]]><d/>&amp;', options)).toEqual([
      'characters a',
      '<b',
      '/b',
      'characters  ',
      'cdata c',
      '<d',
      '/d',
      'characters &',
    ]);
    expect(await events('', options)).toEqual(['startDocument', 'endDocument']);
  });
});

describe('long runs', () => {
  const MEBI = 2 ** 20;
  const pieces = ({ events }: { events: string[] }) => events.slice(2, -2).map((event) => event.replace(/^\w+ /, ''));

  test('text of 1 MiB is one event', () => {
    expect(pieces(readWhole(`<r>${'x'.repeat(MEBI)}</r>`))).toHaveLength(1);
  });

  test.each([
    ['text', (run: string) => run, '&amp;😀]]x', '&😀]]x'],
    ['CDATA', (run: string) => `<![CDATA[${run}]]>`, '&amp;😀]]x', '&amp;😀]]x'],
  ])('longer %s comes in whole characters, in pieces that do not depend on the chunks', async (_, wrap, unit, read) => {
    for (let shift = 0; shift < unit.length; shift++) {
      const text = `<r>${wrap('y'.repeat(shift) + unit.repeat(220_000))}</r>`;
      const found = pieces(readWhole(text));
      expect(found.length).toBeGreaterThan(1);
      expect(found.join('') === 'y'.repeat(shift) + read.repeat(220_000)).toBe(true);
      expect(found.some((piece) => /\p{Surrogate}/u.test(piece))).toBe(false);
      const lengths = pieces(await readChunks(chunksOf(text, 4099))).map((piece) => piece.length);
      expect(lengths).toEqual(found.map((piece) => piece.length));
    }
  });

  test('"]]>" is found where a long run is cut', () => {
    for (let shift = -3; shift <= 1; shift++) {
      expect(readWhole(`<r>${'x'.repeat(MEBI + shift)}]]>${'x'.repeat(99)}</r>`).error?.problem).toBe(
        'Text holds "]]>"',
      );
    }
  });

  test('CDATA that ends where it would be cut ends there', async () => {
    for (let length = MEBI - 2; length < MEBI + 8; length++) {
      const text = `<r><![CDATA[${']'.repeat(length)}]]></r>`;
      const outcome = await readChunks([text.slice(0, MEBI), ...chunksOf(text.slice(MEBI), 1)]);
      expect(pieces(outcome).join('').length).toBe(length);
      expect(pieces(outcome).length).toBe(pieces(readWhole(text)).length);
    }
  });
});

describe('properties', () => {
  test('the reader starts before the first event, and cannot pass the last', () => {
    const reader = createReader('<r/>');
    expect([reader.eventType, reader.hasNext(), reader.name, reader.depth]).toEqual([undefined, true, '', 0]);
    expect([...reader]).toEqual(['startDocument', 'startElement', 'endElement', 'endDocument']);
    expect(reader.hasNext()).toBe(false);
    expect(() => reader.next()).toThrow(withCode('invalid-state'));
  });

  test('the declaration is told at startDocument', async () => {
    const tell = (r: XMLCursor) => JSON.stringify([r.text, r.version, r.encoding, r.standalone]);
    const declaration = "<?xml version='1.1' encoding='latin1' standalone='no' ?>";
    const [declared] = await events(Buffer.from(`${declaration}<r/>`), {}, tell);
    expect(JSON.parse(declared)).toEqual([declaration, '1.1', 'ISO-8859-1', false]);
    expect((await events('<r/>', {}, tell))[0]).toBe('["","1.0","UTF-8",null]');
  });

  test('both tags of an element have its depth and its form', async () => {
    const tell = (r: XMLCursor) => `${r.depth}${r.isEmptyElement ? '/' : ''}${r.isWhitespace ? '_' : ''}`;
    expect((await events('<r><a/> <b></b>x</r>\n', {}, tell)).join(' ')).toBe('0 1 2/ 2/ 1_ 2 2 1 1 0_ 0');
  });

  test('an event has nothing left over from the one before', async () => {
    const tell = (r: XMLCursor) =>
      [r.name, r.namespaceURI, r.text, r.attributes.length, r.namespaces.length, r.getAttributeValue('a')].join();
    expect(await events('<r xmlns="u:" a="1">t<e/></r>', {}, tell)).toEqual([
      ',,,0,0,',
      'r,u:,,1,1,1',
      ',,t,0,0,',
      'e,u:,,0,0,',
      'e,u:,,0,0,',
      'r,u:,,0,1,',
      ',,,0,0,',
    ]);
  });

  test('attributes stay as they were after the reader moves on', () => {
    const reader = createReader('<r a="1"><e b="2"/></r>');
    reader.nextTag();
    const { attributes } = reader;
    reader.nextTag();
    expect(reader.attributes[0].name).toBe('b');
    expect(attributes).toEqual([
      { name: 'a', localName: 'a', prefix: '', namespaceURI: '', value: '1', specified: true },
    ]);
  });

  test('a location is where the event starts in the input as it was given', async () => {
    const tell = ({ location }: XMLCursor) => `${location.line}:${location.column}@${location.offset}`;
    expect(await events('\ufeff<r>\r\n\r\n <a\rb=""/>😀<c/>\n</r>', {}, tell)).toEqual([
      '1:1@0',
      '1:1@0',
      '1:4@3',
      '3:2@8',
      '3:2@8',
      '4:7@17',
      '4:9@19',
      '4:9@19',
      '4:13@23',
      '5:1@24',
      '5:5@28',
    ]);
  });

  test('what comes out of an entity is located at the reference', async () => {
    const tell = (r: XMLCursor) => `${r.name}${r.location.column}`;
    expect((await events('<!DOCTYPE r [<!ENTITY e "<a/>t">]>\n<r>&e;<b/></r>', {}, tell)).slice(4, 8)).toEqual([
      'a4',
      'a4',
      '4',
      'b7',
    ]);
  });
});

describe('namespaces', () => {
  test('names take the bindings in scope, which end with their element', async () => {
    const tell = (r: XMLCursor) => `${r.prefix}|${r.localName}|${r.namespaceURI}|${r.getNamespaceURI('p')}`;
    const text = '<r xmlns="u:a" xmlns:p="u:b"><p:a xmlns:p="u:c"/>t<p:a/><b xmlns=""/></r>';
    expect((await events(text, {}, tell)).slice(1)).toEqual([
      ...['|r|u:a|u:b', 'p|a|u:c|u:c', 'p|a|u:c|u:c', '|||u:b', 'p|a|u:b|u:b', 'p|a|u:b|u:b'],
      ...['|b||u:b', '|b||u:b', '|r|u:a|u:b', '|||null'],
    ]);
  });

  test('declarations are not attributes, and attributes take no default namespace', () => {
    const reader = createReader('<r p:a="1" xmlns="u:a" a="2" xmlns:p="u:b" xml:lang="en"/>');
    reader.nextTag();
    expect(reader.namespaces).toEqual([
      { prefix: '', uri: 'u:a' },
      { prefix: 'p', uri: 'u:b' },
    ]);
    expect(reader.attributes.map((a) => a.namespaceURI)).toEqual(['u:b', '', 'http://www.w3.org/XML/1998/namespace']);
    expect([reader.getAttributeValue('p:a'), reader.getAttributeValue('u:b', 'a')]).toEqual(['1', '1']);
    expect([reader.getAttributeValue('a'), reader.getAttributeValue('', 'a')]).toEqual(['2', '2']);
    expect([reader.getAttributeValue('u:a', 'a'), reader.getAttributeValue('xmlns')]).toEqual([null, null]);
  });

  test('XML 1.1 can undeclare a prefix', async () => {
    const text = '<?xml version="1.1"?><r xmlns:p="u:"><a xmlns:p=""/></r>';
    expect((await events(text, {}, (r) => `${r.getNamespaceURI('p')}`)).slice(1, 3)).toEqual(['u:', 'null']);
  });
});

describe('options', () => {
  test.each([
    [{ fragments: true }],
    [{ fragment: 'yes' }],
    [{ limits: { size: 1 } }],
    [{ limits: { depth: -1 } }],
    [{ limits: { depth: Number.NaN } }],
    [{ limits: null }],
    [{ entities: { '&a;': 'x' } }],
    [{ entities: { a: 1 } }],
    [{ entities: { a: '\0' } }],
    [{ entities: new Map() }],
    ['UTF-8'],
  ])('%j is refused', (options) => {
    expect(() => createReader('<r/>', options as never)).toThrow(withCode('invalid-option'));
  });

  test('undefined means the default', async () => {
    expect(await content('<r/>', { fragment: undefined, limits: { depth: undefined } })).toEqual(['<r', '/r']);
  });

  test.each([[undefined], [null], [1], [['<r/>']]])('%j is no input', (input) => {
    expect(() => createReader(input as never)).toThrow(withCode('invalid-value'));
  });
});
