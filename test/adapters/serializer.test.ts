import { describe, expect, test } from 'vitest';
import { copyAll, createReader, type XMLStreamWriter, xml } from 'xmlwright';
import { parseSAX } from 'xmlwright/sax';
import {
  HTMLSerializer,
  OutputFormat,
  type Serializer,
  SerializerFactory,
  TextSerializer,
  XHTMLSerializer,
  XMLSerializer,
} from 'xmlwright/serializer';
import { DOMS } from './doms.js';
import { DEEP, DEEP_XML, fault } from './support.js';

const [{ parse }] = DOMS;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

function formatWith(change: (format: OutputFormat) => void): OutputFormat {
  const format = new OutputFormat();
  change(format);
  return format;
}

describe('OutputFormat', () => {
  test('has the defaults of Xerces', () => {
    const f = new OutputFormat();
    expect([
      f.getMethod(),
      f.getEncoding(),
      f.getIndenting(),
      f.getLineWidth(),
      f.getLineSeparator(),
      f.getStandalone(),
    ]).toEqual([null, 'UTF-8', false, 72, '\n', false]);
  });

  test('setIndenting sets the indent and the width', () => {
    const f = new OutputFormat('html', 'ISO-8859-1', true);
    expect(f.toOptions()).toEqual({ method: 'html', encoding: 'ISO-8859-1', indent: 4, lineWidth: 72 });
    f.setIndenting(false);
    expect([f.getIndent(), f.getLineWidth()]).toEqual([0, 0]);
  });

  test.each<[string, unknown]>([
    ['Method', 'text'],
    ['MediaType', 'a/b'],
    ['Version', '1.1'],
    ['Standalone', true],
    ['Encoding', 'UTF-16'],
    ['OmitXMLDeclaration', true],
    ['OmitDocumentType', true],
    ['NonEscapingElements', ['a']],
    ['CDataElements', ['a']],
    ['OmitComments', true],
    ['Indent', 3],
    ['LineWidth', 9],
    ['LineSeparator', '\r\n'],
    ['PreserveSpace', true],
    ['PreserveEmptyAttributes', true],
  ])('set%s has its getter', (name, value) => {
    const f = new OutputFormat() as unknown as Record<string, (value?: unknown) => unknown>;
    f[`set${name}`](value);
    expect(f[`get${name}`]()).toEqual(value);
  });

  test.each(DOMS)('takes its settings from a document of $name', (dom) => {
    const document = dom.parse('<!DOCTYPE html PUBLIC "p" "s"><html/>');
    const f = new OutputFormat(document);
    expect([f.getMethod(), f.getMediaType(), f.getDoctypePublic(), f.getDoctypeSystem()]).toEqual([
      'html',
      'text/html',
      'p',
      's',
    ]);
    expect([OutputFormat.whichDoctypePublic(document), OutputFormat.whichDoctypeSystem(dom.parse('<r/>'))]).toEqual([
      'p',
      null,
    ]);
    expect(
      ['<r/>', '<html xmlns="http://www.w3.org/1999/xhtml"/>'].map((text) => OutputFormat.whichMethod(dom.parse(text))),
    ).toEqual(['xml', 'xhtml']);
  });

  test('fromProperties reads xsl:output', () => {
    const f = OutputFormat.fromProperties({
      indent: 'yes',
      '{http://xml.apache.org/xalan}indent-amount': '2',
      standalone: 'no',
      'doctype-system': 's',
      'cdata-section-elements': ' a\n{urn:x}b ',
      '{urn:other}x': 'y',
    });
    expect(f.toOptions()).toEqual({
      method: 'auto',
      encoding: 'UTF-8',
      indent: 2,
      standalone: false,
      doctypeSystem: 's',
      cdataElements: ['a', { namespaceURI: 'urn:x', localName: 'b' }],
    });
    expect([
      f.isCDataElement('a'),
      f.isCDataElement('b'),
      f.isCDataElement({ namespaceURI: 'urn:x', localName: 'b' }),
      f.isNonEscapingElement('a'),
    ]).toEqual([true, false, true, false]);
    expect(() => OutputFormat.fromProperties({ indnet: 'yes' })).toThrow(fault('invalid-option'));
    expect(() => OutputFormat.fromProperties({ indent: 'true' })).toThrow(fault('invalid-option'));
  });
});

describe.each<[string, (text: string, serializer: Serializer) => unknown]>([
  ['a DOM', (text, serializer) => serializer.asDOMSerializer().serialize(parse(text))],
  ['SAX events', (text, serializer) => parseSAX(text, serializer.asContentHandler())],
])('from %s', (_, feed) => {
  function output(text: string, serializer: Serializer): string {
    feed(text, serializer);
    return serializer.toString();
  }

  test('the declaration is written unless it is omitted', () => {
    expect(output('<r/>', new XMLSerializer())).toBe(`${DECLARATION}<r/>`);
    expect(
      output('<?xml version="1.0"?><r/>', new XMLSerializer(formatWith((f) => f.setOmitXMLDeclaration(true)))),
    ).toBe('<r/>');
  });

  test("a document's own DOCTYPE wins", () => {
    const format = formatWith((f) => f.setDoctype('p', 's'));
    expect(output('<!--c--><p:r xmlns:p="urn:a"/>', new XMLSerializer(format))).toBe(
      `${DECLARATION}<!--c--><!DOCTYPE p:r PUBLIC "p" "s"><p:r xmlns:p="urn:a"/>`,
    );
    expect(output('<!DOCTYPE r SYSTEM "own"><r/>', new XMLSerializer(format))).toBe(
      `${DECLARATION}<!DOCTYPE r SYSTEM "own"><r/>`,
    );
  });

  test('a declaration that repeats an outer one is dropped, and others keep their place', () => {
    const text =
      '<r xmlns:q="urn:q" xmlns="urn:a"><a xmlns="urn:a" xmlns:q="urn:q"/><b xmlns:q="urn:b"><c xmlns:q="urn:q"/></b></r>';
    expect(output(text, new XMLSerializer())).toBe(DECLARATION + text.replace(/<a [^>]*>/, '<a/>'));
  });

  test('each class has its method, whatever the format says', () => {
    const text = '<p>a<br/></p>';
    const format = new OutputFormat('xml');
    expect(output(text, new HTMLSerializer(format))).toBe('<p>a<br></p>');
    expect(output(text, new XHTMLSerializer(format))).toBe(`${DECLARATION}<p>a<br /></p>`);
    expect(output(text, new TextSerializer(format))).toBe('a');
  });

  test('mixed content is never indented, and text never wrapped', () => {
    const mixed = `<p>${'word '.repeat(30)}<b/></p>`;
    expect(output(`<r>${mixed}</r>`, new XMLSerializer(new OutputFormat('xml', 'UTF-8', true)))).toBe(
      `${DECLARATION}\n<r>\n    ${mixed}\n</r>\n`,
    );
  });

  test('a target gets the bytes, and is ended', async () => {
    const bytes: number[] = [];
    let ends = 0;
    const target = new WritableStream<Uint8Array>({
      write(chunk) {
        bytes.push(...chunk);
      },
      close() {
        ends++;
      },
    });
    const serializer = new XMLSerializer(target, new OutputFormat('xml', 'ISO-8859-1', false));
    await feed('<r>é€</r>', serializer);
    await serializer.close();
    expect([Buffer.from(bytes).toString('latin1'), ends]).toEqual([
      '<?xml version="1.0" encoding="ISO-8859-1"?><r>é&#x20AC;</r>',
      1,
    ]);
    expect(() => serializer.toString()).toThrow(fault('invalid-state'));
  });

  test('reset makes it ready for another document and format', () => {
    const serializer = new XMLSerializer();
    output('<a/>', serializer);
    expect(() => serializer.setOutputFormat(new OutputFormat())).toThrow(fault('invalid-state'));
    serializer.reset();
    serializer.setOutputFormat(formatWith((f) => f.setOmitXMLDeclaration(true)));
    expect(output('<b/>', serializer)).toBe('<b/>');
    expect([...serializer.toBytes()]).toEqual([...Buffer.from('<b/>')]);
  });
});

test('writer calls get the declaration whether or not they ask for it', () => {
  for (const asks of [true, false]) {
    const serializer = new XMLSerializer();
    const writer = serializer.asStreamWriter();
    if (asks) writer.writeStartDocument();
    writer
      .setPrefix('p', 'urn:a')
      .writeStartElement('r')
      .writeNamespace('p', 'urn:a')
      .writeEmptyElement('a')
      .writeNamespace('p', 'urn:a')
      .writeEndDocument();
    expect(serializer.toString()).toBe(`${DECLARATION}<r xmlns:p="urn:a"><a/></r>`);
  }
});

describe('the writer of asStreamWriter', () => {
  function output(calls: (writer: XMLStreamWriter) => unknown, format?: OutputFormat): string {
    const serializer = new XMLSerializer(format);
    calls(serializer.asStreamWriter());
    return serializer.toString().replace(DECLARATION, '');
  }
  const inChild = (writer: XMLStreamWriter): XMLStreamWriter =>
    writer.writeStartElement('r').writeNamespace('p', 'urn:a').writeStartElement('a');

  test('takes a template, with the same habits', () => {
    const template = xml`<r xmlns:p="urn:a">${[1, 2].map((n) => xml`<p:a xmlns:p="urn:a">${n}</p:a>`)}</r>`;
    expect(
      output(
        (w) => template.writeTo(w),
        formatWith((f) => f.setDoctype(null, 's')),
      ),
    ).toBe('<!DOCTYPE r SYSTEM "s"><r xmlns:p="urn:a"><p:a>1</p:a><p:a>2</p:a></r>');
  });

  test('has the declaration before a template that is all static', () => {
    const serializer = new XMLSerializer();
    xml`<r><a/></r>`.writeTo(serializer.asStreamWriter());
    expect(serializer.toString()).toBe(`${DECLARATION}<r><a/></r>`);
  });

  test('goes on after a template that was rejected', () => {
    const calls = (w: XMLStreamWriter): void => {
      inChild(w);
      expect(() => xml`<b xmlns:q="urn:q">${Number.NaN}</b>`.writeTo(w)).toThrow(fault('invalid-value'));
      w.writeNamespace('q', 'urn:q').writeEndDocument();
    };
    expect(output(calls)).toBe('<r xmlns:p="urn:a"><a xmlns:q="urn:q"/></r>');
  });

  test('takes the events of a reader', () => {
    const reader = createReader('<?xml version="1.0"?><r xmlns="urn:a"><a xmlns="urn:a"/></r>');
    expect(output((w) => copyAll(reader, w))).toBe('<r xmlns="urn:a"><a/></r>');
  });

  test('refuses what any writer refuses, also in a declaration that it would drop', () => {
    const repeat = (w: XMLStreamWriter): XMLStreamWriter => w.writeNamespace('p', 'urn:a');
    expect(() => output((w) => repeat(inChild(w)).writeNamespace('p', 'urn:b'))).toThrow(fault('namespace-conflict'));
    expect(() => output((w) => repeat(inChild(w).writeCharacters('x')))).toThrow(fault('invalid-state'));
    expect(() => output((w) => repeat(inChild(w).writeEndElement()))).toThrow(fault('invalid-state'));
  });

  test('keeps a repeated declaration whose prefix an attribute would take', () => {
    const markup = output((w) =>
      inChild(w).writeNamespace('p', 'urn:a').writeAttribute('p', 'urn:b', 'b', 'p:x').writeEndDocument(),
    );
    const child = parse(markup).documentElement.firstChild as Element;
    expect([child.lookupNamespaceURI('p'), child.getAttributeNS('urn:b', 'b')]).toEqual(['urn:a', 'p:x']);
  });

  test('keeps a repeated declaration that overrides a default of the DTD', () => {
    const text = '<!DOCTYPE r [<!ATTLIST a xmlns:p CDATA "urn:b">]><r xmlns:p="urn:a"><a xmlns:p="urn:a" t="p:x"/></r>';
    expect(output((w) => copyAll(createReader(text), w))).toBe(text);
  });
});

test.each([true, false])('an empty attribute keeps its quotes with setPreserveEmptyAttributes(%s)', (value) => {
  const serializer = new HTMLSerializer(formatWith((f) => f.setPreserveEmptyAttributes(value)));
  serializer.serialize(parse('<input value="" checked=""/>'));
  expect(serializer.toString()).toBe('<input value="" checked>');
});

test('SAX events for the text method need no root', () => {
  const serializer = new TextSerializer();
  const handler = serializer.asContentHandler();
  handler.startDocument();
  handler.characters('a<b');
  handler.endDocument();
  expect(serializer.toString()).toBe('a<b');
});

describe('output properties', () => {
  const output = (properties: Record<string, string>, text: string): string => {
    const serializer = SerializerFactory.getSerializer(OutputFormat.fromProperties(properties));
    parseSAX(text, serializer.asContentHandler());
    return serializer.toString();
  };

  test('a public identifier alone counts only where the root makes the method html', () => {
    const properties = { 'doctype-public': 'p' };
    expect(output(properties, '<a/>')).toBe(`${DECLARATION}<a/>`);
    expect(output(properties, '<html/>')).toBe('<!DOCTYPE html PUBLIC "p"><html></html>');
  });

  test('the text method takes version 1.1, and ignores one that XML does not have', () => {
    const serializer = new TextSerializer(formatWith((f) => f.setVersion('1.1')));
    serializer.asContentHandler().characters('\x01');
    expect(serializer.toString()).toBe('\x01');
    expect(output({ method: 'text', version: '4.0' }, '<a>b</a>')).toBe('b');
  });
});

test('setOptions takes the option that an error advises', () => {
  const format = new OutputFormat();
  const serialized = (): string => {
    const serializer = new XMLSerializer(format);
    return serializer.asStreamWriter().writeElement('a', '\v').toString();
  };
  expect(serialized).toThrow(/invalidCharacters/);
  format.setOptions({ invalidCharacters: 'remove' });
  expect(serialized()).toBe(`${DECLARATION}<a/>`);
  format.setOptions({ invalidCharacters: undefined });
  expect(serialized).toThrow(fault('invalid-character'));
});

test('a function as the target can get strings', async () => {
  const chunks: unknown[] = [];
  const format = formatWith((f) => f.setOptions({ chunks: 'string' }));
  await new XMLSerializer((chunk) => void chunks.push(chunk), format).serialize(parse('<a>é</a>'));
  expect(chunks).toEqual([`${DECLARATION}<a>é</a>`]);
});

test('an attribute or a DOCTYPE is not serialized', () => {
  const { doctype, documentElement } = parse('<!DOCTYPE r><r a="1"/>');
  for (const node of [doctype as Node, documentElement.attributes[0]]) {
    expect(() => new XMLSerializer().serialize(node)).toThrow(fault('invalid-value'));
  }
});

test('SAX1 events are written, and a repeated attribute throws', () => {
  const handler = new XMLSerializer().asDocumentHandler();
  expect(() =>
    handler.startElement('a', [
      { qName: 'x', value: '1' },
      { qName: 'x', value: '2' },
    ]),
  ).toThrow(fault('duplicate-attribute'));
});

test('depth costs no stack', () => {
  const serializer = new XMLSerializer();
  parseSAX(DEEP_XML, serializer.asContentHandler(), { limits: { depth: DEEP } });
  expect(serializer.toString() === DECLARATION + DEEP_XML).toBe(true);
});

test('a fault in a tree aborts the target', async () => {
  let reason: unknown;
  const document = parse('<r/>');
  document.appendChild(document.createComment('--'));
  await expect(
    new XMLSerializer(
      new WritableStream({
        abort(given) {
          reason = given;
        },
      }),
    ).serialize(document),
  ).rejects.toThrow(fault('invalid-comment'));
  expect(reason).toEqual(fault('invalid-comment'));
});

test('the factory knows the built-in methods and those that are registered', () => {
  expect(SerializerFactory.getSerializer('html')).toBeInstanceOf(HTMLSerializer);
  expect(() => SerializerFactory.getSerializer('pdf')).toThrow(fault('invalid-option'));
  SerializerFactory.register('names', (output) => ({ startElement: (tag) => output.write(`${tag.name};`) }));
  const serializer = SerializerFactory.getSerializer('names');
  serializer.serialize(parse('<a><b/></a>'));
  expect(serializer.toString()).toBe('a;b;');
});
