import fc from 'fast-check';
import { type DefaultTreeAdapterTypes as Parse5, parse, parseFragment } from 'parse5';
import { expect, test } from 'vitest';
import { copyAll, createReader, createStringWriter, type WriterOptions, type XMLStreamWriter } from 'xmlwright';
import { propertyRuns } from '../support/property.js';
import { childrenOf, html, nodesOf, open, refusalOf, textOf } from './html-trees.js';

const words = (list: string): fc.Arbitrary<string> => fc.constantFrom(...list.split(/\s+/));

const piece = fc.oneof(
  words(`< </ <! <!-- --> - > / & &amp; &lt " ' ]]> script <script> </script> </SCRIPT </scr ipt> </style> </title>
    </textarea> </xmp> </iframe> </noscript> </noembed> </noframes> <b> a é 〈 😀`),
  fc.constantFrom(' ', '\n', '\t', '\r', '\x80', '\x85', '\xa0', '\u2329'),
);
const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
const options = fc.record({
  encoding: fc.constantFrom('UTF-8', 'ISO-8859-1'),
  namedEntities: fc.boolean(),
  lineSeparator: fc.constantFrom<WriterOptions['lineSeparator']>('\n', '\r\n'),
});

const PATHS = `p, pre, listing, textarea, title, script, style, xmp, iframe, noembed, noframes, noscript, template,
  noscript style, svg, svg style, svg script, svg title, svg textarea, svg desc script, svg foreignObject style,
  svg foreignObject pre, math style, math mi style, math mi mglyph style, math annotation-xml style,
  math annotation-xml svg title xmp, select script, select option, table style, table tbody tr td script`.split(/,\s+/);

test('text in any element reads back as the text of the calls that were accepted', () => {
  const calls = fc.array(fc.tuple(text, fc.boolean()), { maxLength: 4 });
  const property = fc.property(fc.constantFrom(...PATHS), calls, options, (path, pieces, chosen) => {
    let accepted = '';
    const output = html((writer) => {
      open(writer, path);
      for (const [value, isCData] of pieces) {
        if (!refusalOf(() => (isCData ? writer.writeCData(value) : writer.writeCharacters(value)))) accepted += value;
      }
    }, chosen);
    const tree = parseFragment(`${output}<hr>`, { scriptingEnabled: false });
    const names = nodesOf(tree).flatMap((node) => ('tagName' in node ? node.tagName : []));
    expect([names.join(' '), textOf(tree)]).toEqual([`${path} hr`, accepted]);
    expect(childrenOf(parseFragment(`${output}<hr>`, { scriptingEnabled: true }))).toHaveLength(2);
  });
  fc.assert(property, propertyRuns(1500));
});

test('an attribute value reads back as it was written, or is refused', () => {
  const paths = words('p input script svg');
  const property = fc.property(paths, words('title href value hidden'), text, options, (path, name, value, chosen) => {
    let output = '';
    const code = refusalOf(() => {
      output = html((writer) => open(writer, path).writeAttribute(name, value), chosen);
    });
    if (code) expect([code, chosen.encoding]).toEqual(['unencodable', 'ISO-8859-1']);
    else expect((parseFragment(output).childNodes[0] as Parse5.Element).attrs).toEqual([{ name, value }]);
  });
  fc.assert(property, propertyRuns(400));
});

type Call = (writer: XMLStreamWriter) => unknown;

const end: fc.Arbitrary<Call> = fc.constant((writer) => writer.writeEndElement());
const start = (names: fc.Arbitrary<string>): fc.Arbitrary<Call> =>
  names.map((name) =>
    Object.assign((writer: XMLStreamWriter) => writer.writeStartElement(name), { toString: () => name }),
  );

test('however elements are nested, text and comments never turn into an element', () => {
  const names =
    words(`svg svg math foreignObject foreignObject title desc mi mtext mglyph annotation-xml table tr td col
    colgroup caption select option input textarea frameset template noscript a p div form b li style style script xmp
    noframes body html`);
  const payload = words('</style> </title> </noscript> </textarea> </xmp> </script> </select> x').chain((before) =>
    fc.constantFrom<Call>(
      (writer) => writer.writeCharacters(`${before}<img id=evil><frame id=evil><html id=evil>`),
      (writer) => writer.writeCData(`x>${before}<img id=evil>`),
      (writer) => writer.writeComment(`${before}<img id=evil>`),
    ),
  );
  const call = fc.oneof({ arbitrary: start(names), weight: 5 }, { arbitrary: end, weight: 2 }, payload);
  const calls = fc.array(call, { maxLength: 20, size: 'max' });
  const property = fc.property(calls, fc.constantFrom('html', 'xhtml'), (all, method) => {
    const output = html((writer) => all.map((each) => refusalOf(() => each(writer))), { method });
    for (const scriptingEnabled of [true, false]) {
      const nodes = [parse(output, { scriptingEnabled }), parseFragment(output, { scriptingEnabled })].flatMap(nodesOf);
      expect(
        nodes.some((node) => 'attrs' in node && node.attrs.length > 0),
        output,
      ).toBe(false);
    }
  });
  fc.assert(property, propertyRuns(1500));
});

test('output and refusals are the same when every call takes the general path', () => {
  const names = words(`html head meta title body div p span SPAN pre textarea br script style svg foreignObject math mi
    select option table tr td col frameset noscript template font x-y _a é h:script h:p g:script g:frameset`);
  const attributes = words('id ID href checked hidden charset color g:id l:href xml:lang');
  const values = fc.oneof(text, fc.boolean(), words('checked é'));
  const call: fc.Arbitrary<Call> = fc.oneof(
    start(names),
    start(words('div p span')),
    end,
    names.map(
      (name): Call =>
        (writer) =>
          writer.writeEmptyElement(name),
    ),
    fc.tuple(names, text).map(
      ([name, value]): Call =>
        (writer) =>
          writer.writeElement(name, value),
    ),
    fc.tuple(attributes, values).map(
      ([name, value]): Call =>
        (writer) =>
          writer.writeAttribute(name, value),
    ),
    text.map(
      (value): Call =>
        (writer) =>
          writer.writeCharacters(value),
    ),
    fc.constantFrom<Call>(
      (writer) => writer.writeComment('c'),
      (writer) => writer.writeNamespace('g', 'urn:g'),
      (writer) => writer.writeNamespace('h', 'http://www.w3.org/1999/xhtml'),
      (writer) => writer.writeNamespace('l', 'http://www.w3.org/1999/xlink'),
      (writer) => writer.writeDefaultNamespace('http://www.w3.org/2000/svg'),
    ),
  );
  const more = fc.record({
    method: fc.constantFrom('html', 'xhtml'),
    fragment: fc.boolean(),
    escapeURLs: fc.boolean(),
  });
  const property = fc.property(
    fc.array(call, { maxLength: 30, size: 'max' }),
    options,
    more,
    (calls, first, second) => {
      const run = (trace: WriterOptions['trace']): unknown[] => {
        const writer = createStringWriter({ ...first, ...second, trace });
        const codes = calls.map((each) => refusalOf(() => each(writer)));
        return [codes, refusalOf(() => writer.writeEndDocument()) ?? writer.toString()];
      };
      expect(run(undefined)).toEqual(run(() => {}));
    },
  );
  fc.assert(property, propertyRuns(800));
});

test('formatting twice equals formatting once, and changes only whitespace', () => {
  const blanks = fc.constantFrom('', ' ', '\n', '\n  ', 'one two three four', ' five ', 'six\nseven');
  const { content } = fc.letrec<{ content: string; element: string }>((tie) => ({
    content: fc.array(fc.oneof({ maxDepth: 3 }, blanks, tie('element')), { maxLength: 4 }).map((it) => it.join('')),
    element: fc
      .tuple(words('div p b span pre'), fc.constantFrom('', ' id="a" class="b c d"'), tie('content'))
      .map(([name, attributes, inner]) => `<${name}${attributes}>${inner}</${name}>`),
  }));
  const head = fc.array(fc.constantFrom('\n', ' ', '<!--c-->', '<meta charset="x"/>', '<title>t</title>'), {
    maxLength: 3,
  });
  const layout = fc.record({ method: fc.constantFrom('html', 'xhtml'), lineWidth: fc.constantFrom(undefined, 12, 30) });
  const property = fc.property(head, content, layout, (inHead, inBody, chosen) => {
    const format = (source: string, indent?: number): string =>
      html((writer) => copyAll(createReader(source), writer), { ...chosen, fragment: false, indent });
    // What an HTML parser would do, for the XML reader to take the output.
    const asXML = (output: string): string =>
      chosen.method === 'html' ? output.replace(/(<meta[^>]*)>/g, '$1/>').replace(/(<pre[^>]*>)\n/g, '$1') : output;
    const source = `<html><head>${inHead.join('')}</head><body>${inBody}</body></html>`;
    const once = format(source, 2);
    expect(format(asXML(once), 2)).toBe(once);
    expect(once.replace(/\s/g, '')).toBe(format(source).replace(/\s/g, ''));
  });
  fc.assert(property, propertyRuns(400));
});
