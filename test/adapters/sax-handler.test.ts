import { describe, expect, test } from 'vitest';
import { createStreamWriter, createStringWriter, type WriterOptions } from 'xmlwright';
import { SAX2XMLStreamWriter, type SAX2XMLStreamWriterOptions } from 'xmlwright/sax';
import { DEEP, DEEP_XML, fault, written } from './support.js';

type Events = (handler: SAX2XMLStreamWriter) => void;

function bridged(events: Events, options?: WriterOptions, own?: SAX2XMLStreamWriterOptions): string {
  return written((writer) => events(new SAX2XMLStreamWriter(writer, own)), options);
}

function element(h: SAX2XMLStreamWriter, name: string, content: () => void = () => {}): void {
  h.startElement('', name, name, []);
  content();
  h.endElement('', name, name);
}

function inRoot(events: Events, options?: WriterOptions): string {
  return bridged((h) => element(h, 'r', () => events(h)), options);
}

function withDTD(events: Events, options?: WriterOptions, own?: SAX2XMLStreamWriterOptions): string {
  return bridged(
    (h) => {
      h.startDTD('r', null, 'r.dtd');
      events(h);
      h.endDTD();
      element(h, 'r');
    },
    options,
    own,
  ).replace(/^.*?\[|\]><r\/>$/g, '');
}

describe('documents', () => {
  test('startDocument writes the declaration', () => {
    expect(
      bridged((h) => {
        h.startDocument();
        element(h, 'r');
        h.endDocument();
      }),
    ).toBe('<?xml version="1.0" encoding="UTF-8"?><r/>');
  });

  test('a document can go into an open element', () => {
    const output = written((writer) => {
      const h = new SAX2XMLStreamWriter(writer.writeStartElement('all'));
      for (const name of ['a', 'b']) {
        h.startDocument();
        element(h, name);
        h.endDocument();
      }
      expect(() => h.endElement('', 'all', 'all')).toThrow(fault('invalid-state'));
      writer.writeEndElement();
    });
    expect(output).toBe('<all><a/><b/></all>');
  });

  test('a second startDocument is refused', () => {
    expect(() =>
      bridged((h) => {
        h.startDocument();
        h.startDocument();
      }),
    ).toThrow(fault('invalid-state'));
  });

  test('depth costs no stack', () => {
    const output = bridged((h) => {
      for (let i = 0; i < DEEP; i++) h.startElement('', 'a', 'a', []);
      h.characters('x');
      for (let i = 0; i < DEEP; i++) h.endElement('', 'a', 'a');
    });
    expect(output === DEEP_XML).toBe(true);
  });

  test('wrong arguments are refused', () => {
    expect(() => new SAX2XMLStreamWriter(undefined as never)).toThrow(fault('invalid-value'));
    expect(() => new SAX2XMLStreamWriter(createStringWriter(), { indent: 2 } as never)).toThrow(
      fault('invalid-option'),
    );
    expect(() => bridged((h) => h.startElement('', 'a', 'a', { b: '1' } as never))).toThrow(fault('invalid-value'));
  });
});

describe('names', () => {
  const XMLNS = 'http://www.w3.org/2000/xmlns/';
  test.each([
    ['a mapping', true, []],
    ['an attribute', false, [{ uri: '', localName: '', qName: 'xmlns:p', value: 'urn:a' }]],
    ['both', true, [{ uri: XMLNS, localName: 'p', qName: 'xmlns:p', value: 'urn:a' }]],
    ['an attribute without a qName', false, [{ uri: XMLNS, localName: 'p', qName: '', value: 'urn:a' }]],
  ])('a declaration as %s is written once', (_, isMapped, attributes) => {
    for (const [localName, qName] of [
      ['r', 'p:r'],
      ['', 'p:r'],
      ['r', ''],
    ]) {
      const output = bridged((h) => {
        if (isMapped) h.startPrefixMapping('p', 'urn:a');
        h.startElement('urn:a', localName, qName, [...attributes, { uri: 'urn:a', localName, qName, value: '1' }]);
        h.endElement('urn:a', localName, qName);
      });
      expect(output).toBe('<p:r xmlns:p="urn:a" p:r="1"/>');
    }
  });

  test.each([true, false])('without namespace processing, names take the default (local names: %s)', (hasLocal) => {
    const output = bridged((h) => {
      h.startElement('', hasLocal ? 'r' : '', 'r', [{ qName: 'xmlns', value: 'urn:a' }]);
      h.startElement('', hasLocal ? 'b' : '', 'b', []);
      h.endDocument();
    });
    expect(output).toBe('<r xmlns="urn:a"><b/></r>');
  });

  test('with namespace processing, an empty URI is no namespace', () => {
    expect(
      bridged((h) => {
        h.startElement('urn:a', 'r', 'r', []);
        element(h, 'b');
        h.endDocument();
      }),
    ).toBe('<r xmlns="urn:a"><b xmlns=""/></r>');
  });

  test('a mapping that a filter has left behind gives way', () => {
    const output = inRoot((h) => {
      h.startPrefixMapping('q', 'urn:dropped');
      h.endPrefixMapping('q');
      h.startPrefixMapping('p', 'urn:old');
      h.startElement('urn:new', 'a', 'p:a', []);
      h.endElement('urn:new', 'a', 'p:a');
    });
    expect(output).toBe('<r><p:a xmlns:p="urn:new"/></r>');
  });

  test('a wrong end is refused at the place of the locator, and the right one still works', () => {
    const locator = { getLineNumber: () => 7, getColumnNumber: () => 3 };
    const output = inRoot((h) => {
      expect(h.getDocumentLocator()).toBe(null);
      h.setDocumentLocator(locator);
      expect(h.getDocumentLocator()).toBe(locator);
      expect(() => h.endElement('', 'b', 'b')).toThrow(fault('invalid-state', { line: 7, column: 3 }));
      expect(() => h.endElement('urn:a', 'r', 'r')).toThrow(fault('invalid-state'));
    });
    expect(output).toBe('<r/>');
  });
});

describe('character data', () => {
  test('a range is taken, and one outside the text is refused', () => {
    expect(
      inRoot((h) => {
        h.characters('abc', 1, 1);
        h.characters('abc', 2);
        h.comment('xcx', 1, 1);
      }),
    ).toBe('<r>bc<!--c--></r>');
    expect(() => inRoot((h) => h.characters('a', 0, 2))).toThrow(fault('invalid-value'));
  });

  test('text and CDATA can be cut anywhere', () => {
    const text = 'a😀]]>b';
    for (let cut = 0; cut <= text.length; cut++) {
      const pieces: Events = (h) => {
        h.characters(text, 0, cut);
        h.characters(text, cut);
      };
      expect(inRoot(pieces)).toBe('<r>a😀]]&gt;b</r>');
      expect(
        inRoot((h) => {
          h.startCDATA();
          pieces(h);
          h.endCDATA();
        }),
      ).toBe('<r><![CDATA[a😀]]]]><![CDATA[>b]]></r>');
    }
  });

  test('half a pair meets the policy for illegal characters', () => {
    expect(() => inRoot((h) => h.characters('a\ud83d'))).toThrow(fault('invalid-character'));
    expect(inRoot((h) => h.characters('a\ud83d'), { invalidCharacters: 'replace' })).toBe('<r>a\ufffd</r>');
  });

  test('a long CDATA section is not held back', () => {
    const writer = createStreamWriter(() => {});
    const h = new SAX2XMLStreamWriter(writer);
    h.startElement('', 'r', 'r', []);
    h.startCDATA();
    for (let i = 0; i < 1000; i++) h.characters('x'.repeat(1000));
    expect(writer.bytesWritten).toBeGreaterThan(900_000);
  });

  test('unescaped text, and an instruction without data', () => {
    expect(
      inRoot((h) => {
        h.startNonEscaping();
        h.characters('<b/>');
        h.endNonEscaping();
        h.characters('<');
        h.processingInstruction('p', null);
      }),
    ).toBe('<r><b/>&lt;<?p?></r>');
  });

  test('preserving turns indentation off', () => {
    const output = inRoot(
      (h) => {
        element(h, 'a', () => {
          h.startPreserving();
          element(h, 'b');
          h.endPreserving();
        });
        element(h, 'c', () => element(h, 'd'));
      },
      { indent: 1 },
    );
    expect(output).toBe('<r>\n <a><b/></a>\n <c>\n  <d/>\n </c>\n</r>\n');
  });
});

describe('the DTD', () => {
  test.each<[string, Events]>([
    ['<!ELEMENT r (a|b)*>', (h) => h.elementDecl('r', '(a|b)*')],
    ['<!ATTLIST r a CDATA #FIXED "&#x3C;&#xA;">', (h) => h.attributeDecl('r', 'a', 'CDATA', '#FIXED', '<\n')],
    ['<!ATTLIST r a ID #IMPLIED>', (h) => h.attributeDecl('r', 'a', 'ID', '#IMPLIED', null)],
    ['<!ENTITY e "&#x25;&#x22;&f;&#x26;#60;">', (h) => h.internalEntityDecl('e', '%"&f;&#60;')],
    [
      "<!ENTITY % e SYSTEM 'a\"b'>%e;",
      (h) => {
        h.externalEntityDecl('%e', null, 'a"b');
        h.skippedEntity('%e');
      },
    ],
    ['<!NOTATION n PUBLIC "p">', (h) => h.notationDecl('n', 'p', null)],
    ['<!ENTITY e PUBLIC "p" "s" NDATA n>', (h) => h.unparsedEntityDecl('e', 'p', 's', 'n')],
    [
      '<!--c--><?p d?>',
      (h) => {
        h.comment('c');
        h.processingInstruction('p', 'd');
      },
    ],
    [
      '<!ELEMENT a ANY>',
      (h) => {
        h.elementDecl('a', 'ANY');
        h.startEntity('[dtd]');
        h.elementDecl('b', 'ANY');
        h.endEntity('[dtd]');
      },
    ],
  ])('events give %s', (subset, events) => {
    expect(withDTD(events)).toBe(subset);
  });

  test('a literal holds what the encoding lacks as a reference', () => {
    expect(withDTD((h) => h.internalEntityDecl('e', '😀'), { encoding: 'US-ASCII' })).toBe('<!ENTITY e "&#x1F600;">');
  });

  test('no event can add a declaration of another kind', () => {
    expect(() => withDTD((h) => h.comment('--><!ENTITY e "x"><!--'))).toThrow(fault('invalid-comment'));
    expect(() => withDTD((h) => h.elementDecl('r', 'ANY><!ELEMENT b ANY'))).toThrow(fault('invalid-doctype'));
  });

  test('declarations without startDTD get a DOCTYPE named after the root', () => {
    expect(
      bridged((h) => {
        h.notationDecl('n', null, 's');
        element(h, 'r');
      }),
    ).toBe('<!DOCTYPE r [<!NOTATION n SYSTEM "s">]><r/>');
  });

  test.each([
    [false, '<b/>x&s;'],
    [true, '&e;&s;'],
  ])('keepEntityReferences: %s', (keepEntityReferences, content) => {
    const output = bridged(
      (h) => {
        h.startDTD('r', null, 'r.dtd');
        h.endDTD();
        element(h, 'r', () => {
          h.startEntity('e');
          element(h, 'b');
          h.startEntity('f');
          h.characters('x');
          h.endEntity('f');
          h.endEntity('e');
          h.skippedEntity('s');
        });
      },
      {},
      { keepEntityReferences },
    );
    expect(output).toBe(`<!DOCTYPE r SYSTEM "r.dtd"><r>${content}</r>`);
  });
});

describe('closing', () => {
  test('close ends the target, and later events are refused', async () => {
    let isEnded = false;
    const writer = createStreamWriter(
      new WritableStream({
        close() {
          isEnded = true;
        },
      }),
    );
    const h = new SAX2XMLStreamWriter(writer);
    expect(h.getWriter()).toBe(writer);
    element(h, 'r');
    expect(h.isClosed()).toBe(false);
    await h.close();
    expect([isEnded, h.isClosed()]).toEqual([true, true]);
    expect(() => h.startPrefixMapping('p', 'urn:a')).toThrow(fault('invalid-state'));
  });

  test('fatalError aborts the target', async () => {
    let reason: unknown;
    const h = new SAX2XMLStreamWriter(
      createStreamWriter(
        new WritableStream({
          abort(given) {
            reason = given;
          },
        }),
      ),
    );
    element(h, 'r');
    const error = new Error('cut off');
    h.fatalError(error);
    expect(h.isClosed()).toBe(true);
    await expect(h.close()).rejects.toBe(error);
    expect(reason).toBe(error);
  });
});
