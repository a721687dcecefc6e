import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { copyAll, createReader, createStreamWriter } from 'xmlwright';
import { createDOMWriter, type DOMNode, serializeDOM, streamDOM, writeDOM } from 'xmlwright/dom';
import { DOMS } from './doms.js';
import { DEEP, DEEP_XML, fault, written } from './support.js';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const SAMPLE =
  '<!DOCTYPE r PUBLIC "p" "s"><!--c--><r xmlns="urn:a" xmlns:p="urn:b" p:x="&lt;" xml:lang="en">t<![CDATA[&]]><?p d?><p:b/><c xmlns=""/></r>';

test('text that would grow too long for a string goes on in a new node', () => {
  const element = DOMS[1].parse('<a/>').documentElement;
  element.append('x'.repeat(2 ** 28));
  createDOMWriter(element).writeCharacters('y').writeCharacters('z');
  expect(Array.from(element.childNodes, (node) => node.nodeValue?.length)).toEqual([2 ** 28, 2]);
});

describe.each(DOMS)('$name', ({ parse, create, print }) => {
  const firstChild = (text: string): Element => parse(text).documentElement.firstChild as Element;

  test('a parsed document comes out as it was', () => {
    expect(serializeDOM(parse(SAMPLE))).toBe(SAMPLE);
  });

  test('each kind of node has its markup', () => {
    const document = parse(SAMPLE);
    const fragment = document.createDocumentFragment();
    fragment.appendChild(document.createTextNode('<'));
    fragment.appendChild(document.createElement('a'));
    const nodes = [
      document.doctype,
      ...Array.from(document.documentElement.childNodes).slice(0, 3),
      document.createComment('c'),
      fragment,
      document.createDocumentFragment(),
      document.documentElement.getAttributeNode('p:x'),
    ];
    expect(nodes.map((node) => serializeDOM(node as Node))).toEqual([
      '<!DOCTYPE r PUBLIC "p" "s">',
      't',
      '<![CDATA[&]]>',
      '<?p d?>',
      '<!--c-->',
      '&lt;<a/>',
      '',
      '&lt;',
    ]);
  });

  test('namespaces are fixed up, and the tree is untouched', () => {
    const document = create();
    const root = document.appendChild(document.createElementNS('urn:a', 'p:r'));
    root.setAttributeNS('urn:b', 'p:x', '1');
    root.appendChild(document.createElementNS('urn:c', 'c')).appendChild(document.createElementNS(null, 'd'));
    expect(serializeDOM(document)).toBe(
      '<p:r xmlns:p="urn:a" xmlns:ns1="urn:b" ns1:x="1"><c xmlns="urn:c"><d xmlns=""/></c></p:r>',
    );
    expect(root.attributes.length).toBe(1);
  });

  test("an element's name wins over a declaration that contradicts it", () => {
    const element = create().createElementNS('urn:a', 'r');
    element.setAttributeNS(XMLNS, 'xmlns', 'urn:b');
    expect(serializeDOM(element)).toBe('<r xmlns="urn:a"/>');
  });

  test('a tree in the style of DOM Level 1 is written as typed', () => {
    const document = create();
    const root = document.appendChild(document.createElement('svg'));
    root.setAttribute('xmlns', 'urn:a');
    root.setAttribute('xmlns:p', 'urn:b');
    const child = root.appendChild(document.createElement('g'));
    child.appendChild(document.createElement('p:b')).setAttribute('p:x', '1');
    expect(serializeDOM(document)).toBe('<svg xmlns="urn:a" xmlns:p="urn:b"><g><p:b p:x="1"/></g></svg>');
    expect(serializeDOM(child)).toBe('<g xmlns="urn:a" xmlns:p="urn:b"><p:b p:x="1"/></g>');
  });

  test('a subtree brings the bindings in scope, and not its siblings', () => {
    const element = firstChild(
      '<r xmlns="urn:d" xmlns:p="urn:a" xmlns:xs="urn:xs"><p:b xmlns:p="urn:b" t="xs:int"/><c/></r>',
    );
    expect(serializeDOM(element, { method: 'c14n' })).toBe(
      '<p:b xmlns="urn:d" xmlns:p="urn:b" xmlns:xs="urn:xs" t="xs:int"></p:b>',
    );
  });

  // Exclusive XML Canonicalization §2.2.
  test('only the inclusive canonical form of a subtree inherits xml:lang', () => {
    const element = firstChild('<r xml:lang="fr" xml:space="preserve" xmlns:n="urn:n"><b xml:lang="en"/></r>');
    expect(serializeDOM(element, { method: 'c14n' })).toBe(
      '<b xmlns:n="urn:n" xml:lang="en" xml:space="preserve"></b>',
    );
    expect(serializeDOM(element, { method: 'exc-c14n' })).toBe('<b xml:lang="en"></b>');
  });

  test('a filter skips and rejects, and the bindings of a skipped element stay', () => {
    const filter = ({ nodeName }: DOMNode) => (nodeName === 'a' ? 'skip' : nodeName === 'b' ? 'reject' : 'accept');
    expect(serializeDOM(parse('<r><a xmlns:p="urn:a">1<c t="p:x"/></a><b>2</b><d/></r>'), { filter })).toBe(
      '<r>1<c xmlns:p="urn:a" t="p:x"/><d/></r>',
    );
    expect(() => serializeDOM(parse('<r/>'), { filter: () => true as never })).toThrow(fault('invalid-value'));
  });

  test('what XML cannot hold is refused', () => {
    expect(() => serializeDOM(create().createComment('--'))).toThrow(fault('invalid-comment'));
    expect(() => serializeDOM(create().createTextNode('\v'))).toThrow(fault('invalid-character'));
  });

  test('writer calls build the tree that its parser would', () => {
    const document = create();
    copyAll(createReader(SAMPLE), createDOMWriter(document));
    expect(print(document)).toBe(print(parse(SAMPLE)));
  });

  test('writer calls go into an element, in its scope, and text is joined', () => {
    const root = parse('<r xmlns="urn:a" xmlns:p="urn:b">0</r>').documentElement;
    createDOMWriter(root)
      .writeCharacters(1)
      .writeEntityRef('amp')
      .writeElement('a', '')
      .writeElement('p:b', '')
      .writeCData(']]>')
      .writeEndDocument();
    expect(Array.from(root.childNodes, (node) => node.nodeValue ?? (node as Element).namespaceURI)).toEqual([
      '01&',
      'urn:a',
      'urn:b',
      ']]',
      '>',
    ]);
  });

  test('a default of the DTD reaches the tree', () => {
    const document = create();
    copyAll(createReader('<!DOCTYPE r [<!ATTLIST r a CDATA "x">]><r/>'), createDOMWriter(document));
    expect(document.documentElement.getAttribute('a')).toBe('x');
  });

  test('raw markup is refused, harmlessly', () => {
    const fragment = create().createDocumentFragment();
    const writer = createDOMWriter(fragment);
    expect(() => writer.writeRaw('<a/>')).toThrow(fault('invalid-content'));
    expect(() => writer.writeDTD('<!DOCTYPE r>')).toThrow(fault('invalid-state'));
    writer.writeElement('constructor', 1, { ['__proto__']: 2 }).writeEndDocument();
    expect(serializeDOM(fragment)).toBe('<constructor __proto__="2">1</constructor>');
  });
});

describe('xmldom', () => {
  const [{ parse, create }] = DOMS;

  test("the declaration names the writer's encoding, and is left out inside an element", () => {
    const document = parse('<?xml version="1.0" encoding="ISO-8859-1" standalone="no"?><r/>');
    expect(serializeDOM(document)).toBe('<?xml version="1.0" encoding="UTF-8" standalone="no"?><r/>');
    expect(
      written((w) => {
        writeDOM(document, w.writeStartElement('a'));
        w.writeEndElement();
      }),
    ).toBe('<a><r/></a>');
  });

  test('the internal subset is kept', () => {
    const text = '<!DOCTYPE r [<!ENTITY e "x">]><r/>';
    expect(serializeDOM(parse(text))).toBe(text);
  });

  test('depth costs no stack, in either direction', () => {
    const document = create();
    copyAll(createReader(DEEP_XML, { limits: { depth: DEEP } }), createDOMWriter(document));
    expect(serializeDOM(document) === DEEP_XML).toBe(true);
  });

  test('streamDOM waits for a slow target', async () => {
    const document = parse(`<r>${`<a>${'x'.repeat(10_000)}</a>`.repeat(1000)}</r>`);
    let size = 0;
    const writer = createStreamWriter(
      async (chunk) => {
        await new Promise(setImmediate);
        size += chunk.length;
      },
      { maxBufferedBytes: 2_000_000 },
    );
    await streamDOM(document, writer);
    await writer.close();
    expect(size).toBe(10_007_007);
  });
});

describe('an HTML document', () => {
  const PAGE =
    '<!DOCTYPE html><html><head></head><body><template><p>a<br></p></template><svg viewBox="0 0 1 1"></svg></body></html>';

  test('has its names in lower case, and the content of its templates', () => {
    expect(serializeDOM(new JSDOM(PAGE).window.document)).toBe(
      '<!DOCTYPE html><html xmlns="http://www.w3.org/1999/xhtml"><head/><body><template><p>a<br/></p></template><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/></body></html>',
    );
  });

  test('gets no namespace declarations as HTML', () => {
    const output = serializeDOM(new JSDOM(PAGE).window.document, { method: 'html', omitMetaTag: true });
    expect(output).toBe(PAGE);
  });

  test('takes writer calls as HTML elements', () => {
    const { body } = new JSDOM().window.document;
    createDOMWriter(body).writeStartElement('template').writeStartElement('b').writeCData('<').writeEndDocument();
    expect(body.innerHTML).toBe('<template><b>&lt;</b></template>');
  });
});

test('what is no node is refused', () => {
  expect(() => serializeDOM('<r/>' as never)).toThrow(fault('invalid-value'));
  expect(() => serializeDOM(null as never)).toThrow(fault('invalid-value'));
  expect(() => createDOMWriter(DOMS[0].create().createTextNode(''))).toThrow(fault('invalid-value'));
});
