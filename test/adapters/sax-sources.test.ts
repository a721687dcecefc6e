import { once } from 'node:events';
import { Readable } from 'node:stream';
import sax from 'sax';
import { SaxesParser } from 'saxes';
import { describe, expect, test, vi } from 'vitest';
import { copyAll, createReader, createStreamWriter, createStringWriter } from 'xmlwright';
import {
  connectParser,
  createSAXWriter,
  type Locator,
  parseSAX,
  parseSAXStream,
  SAX2XMLStreamWriter,
  type SAXHandler,
  XMLFilter,
} from 'xmlwright/sax';
import { DEEP, DEEP_XML, fault, recorder, written } from './support.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const SAMPLE = '<!--c--><p:r xmlns:p="urn:a" p:x="&lt;">t<![CDATA[&]]><?p d?></p:r>';
const SAMPLE_EVENTS = [
  'startDocument',
  'comment|c',
  'startPrefixMapping|p|urn:a',
  'startElement|urn:a|r|p:r|{urn:a}x p:x=<',
  'characters|t',
  'startCDATA',
  'characters|&',
  'endCDATA',
  'processingInstruction|p|d',
  'endElement|urn:a|r|p:r',
  'endPrefixMapping|p',
  'endDocument',
];
const DTD =
  '<!DOCTYPE r [<!ELEMENT r ANY><!ATTLIST r a (x|y) "x"><!ENTITY e "text"><!ENTITY m "<b/>"><!ENTITY % p SYSTEM "p"><!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n><!--c-->%p;]>';
const DTD_EVENTS = [
  'startDTD|r|null|null',
  'elementDecl|r|ANY',
  'attributeDecl|r|a|(x|y)|null|x',
  'internalEntityDecl|e|text',
  'internalEntityDecl|m|<b/>',
  'externalEntityDecl|%p|null|p',
  'notationDecl|n|null|n',
  'unparsedEntityDecl|u|null|u|n',
  'comment|c',
  'skippedEntity|%p',
  'endDTD',
];

type Source = (text: string, handler: SAXHandler) => unknown;
const viaParser =
  (create: () => SaxesParser | sax.SAXParser): Source =>
  (text, handler) => {
    const parser = create();
    connectParser(parser, handler);
    for (const unit of text.split('')) parser.write(unit);
    parser.close();
  };
const PARSERS: Record<string, Source> = {
  parseSAX,
  parseSAXStream: (text, handler) => parseSAXStream(text.split(''), handler),
  saxes: viaParser(() => new SaxesParser({ xmlns: true }) as never),
  sax: viaParser(() => sax.parser(true, { xmlns: true })),
};
const SOURCES: Record<string, Source> = {
  ...PARSERS,
  createSAXWriter: (text, handler) => copyAll(createReader(text), createSAXWriter(handler)),
};

async function copied(source: Source, text: string, options = {}): Promise<string> {
  const writer = createStringWriter(options);
  await source(text, new XMLFilter(new SAX2XMLStreamWriter(writer)));
  return writer.toString();
}

describe.each(Object.entries(SOURCES))('%s', (name, source) => {
  test('reports the events of SAX2, but no whitespace around the root', async () => {
    const { handler, events } = recorder();
    await source(`\n${SAMPLE}\n`, new XMLFilter(handler));
    expect(events).toEqual(SAMPLE_EVENTS);
  });

  test('reports the declarations of the DTD', async () => {
    const { handler, events } = recorder();
    // sax takes comments out of the DTD.
    const isKept = (event: string): boolean => name !== 'sax' || event !== 'comment|c';
    await source(`${DTD}<r/>`, new XMLFilter(handler));
    expect(events.slice(1, -3).filter(isKept)).toEqual(DTD_EVENTS.filter(isKept));
  });

  test('needs no method in the handler', async () => {
    const endDocument = vi.fn();
    await source(DTD + SAMPLE, {});
    await source(DTD + SAMPLE, { endDocument });
    expect(endDocument).toHaveBeenCalledOnce();
  });

  test('keeps the version and standalone, and normalises line ends', async () => {
    expect(await copied(source, '<?xml version="1.1" standalone="yes"?><r>a\r\nb\rc&#13;</r>')).toBe(
      '<?xml version="1.1" encoding="UTF-8" standalone="yes"?><r>a\nb\nc&#xD;</r>',
    );
  });

  test('takes __proto__ and constructor for names', async () => {
    const text = '<constructor __proto__="1" constructor="2"><__proto__/></constructor>';
    expect(await copied(source, text)).toBe(DECLARATION + text);
  });
});

describe.each(Object.entries(PARSERS))('the parser %s', (_, source) => {
  test('tells fatalError of a fault, and throws it', async () => {
    const handler = { fatalError: vi.fn(), endDocument: vi.fn() };
    await expect(async () => source('<r>\n<a></r>', handler)).rejects.toThrow(fault('not-well-formed', { line: 2 }));
    expect(handler.fatalError).toHaveBeenCalledExactlyOnceWith(fault('not-well-formed'));
    expect(handler.endDocument).not.toHaveBeenCalled();
  });

  test('gives an error of the writer the line of the source', async () => {
    await expect(copied(source, '<r>\n\n<!--é--></r>', { encoding: 'US-ASCII' })).rejects.toThrow(
      fault('unencodable', { line: 3 }),
    );
  });
});

describe('parseSAX', () => {
  test('has a locator', () => {
    let locator: Locator;
    const places: number[][] = [];
    parseSAX('<r>\n <a/></r>', {
      setDocumentLocator(given) {
        locator = given;
      },
      startElement: () => places.push([locator.getLineNumber(), locator.getColumnNumber()]),
    });
    expect(places).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  test('reports declarations as attributes on request, and marks defaults', () => {
    const startElement = vi.fn();
    parseSAX(`${DTD}<r xmlns:p="urn:a"/>`, { startElement }, { namespaceAttributes: true });
    expect(startElement.mock.calls[0][3]).toEqual([
      { uri: 'http://www.w3.org/2000/xmlns/', localName: 'p', qName: 'xmlns:p', value: 'urn:a' },
      { uri: '', localName: 'a', qName: 'a', value: 'x', specified: false },
    ]);
  });

  test.each([
    [false, 'text<b/>'],
    [true, '&e;&m;'],
  ])('with keepEntityReferences %s gives %s', (keepEntityReferences, content) => {
    const output = written((w) =>
      parseSAX(`${DTD}<r>&e;&m;</r>`, new XMLFilter(new SAX2XMLStreamWriter(w, { keepEntityReferences }))),
    );
    expect(output).toBe(`${DECLARATION}${DTD}<r a="x">${content}</r>`);
  });

  test('refuses a writer in place of a handler', () => {
    expect(() => parseSAX('<r/>', createStringWriter() as never)).toThrow(fault('invalid-value'));
  });

  test('depth costs no stack', async () => {
    const deep: Source = (text, handler) =>
      copyAll(
        createReader(
          written((w) => parseSAX(text, new SAX2XMLStreamWriter(w), { limits: { depth: DEEP } })),
          { limits: { depth: DEEP } },
        ),
        createSAXWriter(handler),
      );
    expect((await copied(deep, DEEP_XML)) === DECLARATION + DEEP_XML).toBe(true);
  });
});

describe('parseSAXStream', () => {
  test('waits for a slow target, also through a filter', async () => {
    let taken = 0;
    let mostAhead = 0;
    const writer = createStreamWriter(async (chunk) => {
      await new Promise(setImmediate);
      taken += chunk.length;
    });
    function* source(): Generator<string> {
      yield '<r>';
      for (let i = 0; i < 400; i++) {
        mostAhead = Math.max(mostAhead, writer.bytesWritten - taken);
        yield `<a>${'x'.repeat(50_000)}</a>`;
      }
      yield '</r>';
    }
    await parseSAXStream(source(), new XMLFilter(new SAX2XMLStreamWriter(writer)));
    await writer.close();
    expect(taken).toBeGreaterThan(20_000_000);
    expect(mostAhead).toBeLessThan(2_000_000);
  });

  test('releases the source when the handler throws', async () => {
    const source = Readable.from(['<r>', '<a/>', '</r>']);
    await expect(
      parseSAXStream(source, {
        startElement() {
          throw new Error('stop');
        },
      }),
    ).rejects.toThrow('stop');
    expect(source.destroyed).toBe(true);
  });

  test("tells fatalError of the source's own failure", async () => {
    const fatalError = vi.fn();
    async function* source(): AsyncGenerator<string> {
      yield '<r>';
      throw new Error('disk');
    }
    await expect(parseSAXStream(source(), { fatalError })).rejects.toThrow('disk');
    expect(fatalError).toHaveBeenCalledOnce();
  });
});

describe('connectParser', () => {
  test.each([
    ['saxes', () => new SaxesParser()],
    ['sax', () => sax.parser(true)],
  ])('%s without xmlns', async (_, create) => {
    const text = '<r xmlns="urn:a" xmlns:p="urn:b" p:x="1"><p:b/><c xmlns=""/></r>';
    expect(await copied(viaParser(create), text)).toBe(DECLARATION + text);
  });

  test('takes a stream of sax', async () => {
    const stream = sax.createStream(true);
    const writer = createStringWriter();
    connectParser(stream, new SAX2XMLStreamWriter(writer));
    await once(Readable.from([SAMPLE]).pipe(stream), 'end');
    expect(writer.toString()).toBe(DECLARATION + SAMPLE);
  });

  test.each([
    ['<r></a></r>', 'not-well-formed'],
    ['<r>', 'not-well-formed'],
    ['<p:r/>', 'unbound-namespace'],
  ])('a stream of sax emits the fault in %s', async (text, code) => {
    const stream = sax.createStream(true);
    const handler = new SAX2XMLStreamWriter(createStringWriter());
    connectParser(stream, handler);
    await expect(once(Readable.from([text]).pipe(stream), 'end')).rejects.toThrow(fault(code));
    expect(handler.isClosed()).toBe(true);
  });

  test('refuses what is no parser', () => {
    expect(() => connectParser({ write() {} }, {})).toThrow(fault('invalid-value'));
  });
});

describe('createSAXWriter', () => {
  test('reports repaired declarations, as attributes too on request', () => {
    const { handler, events } = recorder();
    createSAXWriter(handler, { namespaceAttributes: true }).writeEmptyElement('urn:a', 'r').writeEndDocument();
    expect(events.slice(1, 3)).toEqual([
      'startPrefixMapping||urn:a',
      'startElement|urn:a|r|r|{http://www.w3.org/2000/xmlns/}xmlns xmlns=urn:a',
    ]);
  });

  test('with the method text, reports only character data', () => {
    const { handler, events } = recorder();
    copyAll(createReader(SAMPLE), createSAXWriter(handler, { method: 'text' }));
    expect(events).toEqual(['startDocument', 'characters|t', 'characters|&', 'endDocument']);
  });

  test('reports an entity with its text, or as skipped', () => {
    const { handler, events } = recorder();
    createSAXWriter(handler).writeDTD(DTD).writeStartElement('r').writeEntityRef('e').writeEntityRef('m');
    expect(events.slice(-4)).toEqual(['startEntity|e', 'characters|text', 'endEntity|e', 'skippedEntity|m']);
  });

  test('a default survives where the DOCTYPE does not', async () => {
    expect(await copied(SOURCES.createSAXWriter, `${DTD}<r/>`, { omitDocumentType: true })).toBe(
      `${DECLARATION}<r a="x"/>`,
    );
  });

  test('raw markup needs a handler that knows of it', () => {
    expect(() => createSAXWriter({}).writeStartElement('r').writeRaw('<b/>')).toThrow(fault('invalid-content'));
    expect(
      written((w) =>
        createSAXWriter(new SAX2XMLStreamWriter(w)).writeStartElement('r').writeRaw('<b/>').writeEndDocument(),
      ),
    ).toBe(`${DECLARATION}<r><b/></r>`);
  });

  test('a throw from the handler fails the writer for good', () => {
    const writer = createSAXWriter({
      comment() {
        throw new Error('no');
      },
    });
    expect(() => writer.writeComment('c')).toThrow('no');
    expect(() => writer.writeStartElement('r')).toThrow(fault('invalid-state'));
  });
});

test('a filter changes only what it overrides', () => {
  class Upper extends XMLFilter {
    override characters(text: string): void {
      super.characters(text.toUpperCase());
    }
  }
  expect(written((w) => parseSAX('<r a="b"><!--c-->d</r>', new Upper(new SAX2XMLStreamWriter(w))))).toBe(
    `${DECLARATION}<r a="b"><!--c-->D</r>`,
  );
});

describe.each<[string, (text: string, handler: SAXHandler) => unknown]>([
  ['parseSAX', parseSAX],
  ['createSAXWriter', (text, handler) => copyAll(createReader(text), createSAXWriter(handler))],
  [
    'connectParser',
    (text, handler) => {
      const parser = new SaxesParser({ xmlns: true });
      connectParser(parser, handler);
      parser.write(text).close();
    },
  ],
])('as SAX2 has it, %s', (_, source) => {
  const eventsOf = (text: string): string[] => {
    const { handler, events } = recorder();
    source(text, handler);
    return events.slice(1, -1);
  };

  test('reports no mapping for the prefix xml', () => {
    expect(eventsOf('<a xmlns:xml="http://www.w3.org/XML/1998/namespace"/>')).toEqual([
      'startElement||a|a|',
      'endElement||a|a',
    ]);
  });

  test('normalizes public identifiers', () => {
    const id = 'PUBLIC " p \n q " " s "';
    expect(eventsOf(`<!DOCTYPE a ${id} [<!ENTITY e ${id}><!NOTATION n ${id}>]><a/>`).slice(0, 3)).toEqual([
      'startDTD|a|p q| s ',
      'externalEntityDecl|e|p q| s ',
      'notationDecl|n|p q| s ',
    ]);
  });
});
