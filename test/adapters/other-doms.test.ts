// DOMs that depart from the standard. Live pages are in test/judges/live-page.test.ts.
import { JSDOM } from 'jsdom';
import * as linkedom from 'linkedom';
import { describe, expect, test } from 'vitest';
import xmldom from 'xmldom-0.8';
import { copyAll, createReader } from 'xmlwright';
import { createDOMWriter, serializeDOM } from 'xmlwright/dom';
import { OutputFormat } from 'xmlwright/serializer';
import { fault } from './support.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';
const DOCTYPES = ['<!DOCTYPE r>', '<!DOCTYPE r SYSTEM "s">', '<!DOCTYPE r PUBLIC "p" "s">'];

describe('xmldom 0.8', () => {
  const parse = (text) => new xmldom.DOMParser().parseFromString(text, 'text/xml');

  test('edited text is written as its own serializer writes it', () => {
    const document = parse('<r a="old">old<![CDATA[old]]><!--old--><?p old?></r>');
    for (const node of Array.from(document.documentElement.childNodes)) node.data = 'new';
    document.documentElement.attributes[0].value = 'new';
    expect(serializeDOM(document)).toBe('<r a="new">new<![CDATA[new]]><!--new--><?p new?></r>');
    expect(serializeDOM(document)).toBe(String(document));
  });

  test.each([...DOCTYPES, `<!DOCTYPE r SYSTEM 'a"b'>`, '<!DOCTYPE r PUBLIC "p" "">'])(
    '%s goes in and out',
    (doctype) => {
      const document = new xmldom.DOMImplementation().createDocument(null, null);
      copyAll(createReader(`${doctype}<r/>`), createDOMWriter(document));
      expect([String(document), serializeDOM(document)]).toEqual([`${doctype}<r/>`, `${doctype}<r/>`]);
      expect(serializeDOM(parse(`${doctype}<r/>`))).toBe(`${doctype}<r/>`);
    },
  );
});

describe('linkedom', () => {
  const parse = (text, type = 'text/xml') => new linkedom.DOMParser().parseFromString(text, type);

  test.each([
    ...DOCTYPES.map((doctype) => `${doctype}<!--c--><r/>`),
    '<r xmlns="urn:d" xmlns:p="urn:p"><p:A p:b="1"><c/></p:A><d xmlns=""><e/></d><![CDATA[<]]></r>',
    `<svg xmlns="${SVG}"><linearGradient/><foreignObject><p xmlns="${XHTML}"><b/></p></foreignObject></svg>`,
  ])('%s comes out as it was', (text) => {
    expect(serializeDOM(parse(text))).toBe(text);
  });

  test('a subtree has the namespaces that are declared around it', () => {
    const element = parse('<r xmlns="urn:d" xmlns:p="urn:p"><a><p:b/></a></r>').querySelector('a');
    expect(serializeDOM(element)).toBe('<a xmlns="urn:d" xmlns:p="urn:p"><p:b/></a>');
  });

  test('a page is HTML, and as XML has the namespaces that a parser gives it', () => {
    const page = '<!DOCTYPE html><html><body><p>a<br></p><svg><g></g></svg></body></html>';
    const document = parse(page, 'text/html');
    expect(serializeDOM(document, { method: 'html' })).toBe(page);
    expect(serializeDOM(document)).toBe(
      `<!DOCTYPE html><html xmlns="${XHTML}"><body><p>a<br/></p><svg xmlns="${SVG}"><g/></svg></body></html>`,
    );
    expect(serializeDOM(document.querySelector('p'))).toBe(`<p xmlns="${XHTML}">a<br/></p>`);
  });

  test('OutputFormat finds the method and the DOCTYPE', () => {
    expect(OutputFormat.whichMethod(parse('<!DOCTYPE html><html></html>', 'text/html'))).toBe('html');
    expect(OutputFormat.whichDoctypeSystem(parse('<!DOCTYPE r SYSTEM "s"><r/>'))).toBe('s');
  });

  test('writer calls build a tree, but for an instruction, which it has no node for', () => {
    const document = parse('');
    const writer = createDOMWriter(document).writeDTD(DOCTYPES[2]).writeStartElement('urn:d', 'r');
    expect(() => writer.writeProcessingInstruction('p')).toThrow(fault('invalid-content'));
    writer.writeElement('a', 'x').writeEndDocument();
    expect(serializeDOM(document)).toBe(`${DOCTYPES[2]}<r xmlns="urn:d"><a>x</a></r>`);
  });
});

describe('the text of a noscript in jsdom', () => {
  const NOSCRIPT = '<noscript><img src="a?b&amp;c"></noscript>';
  const noscriptOf = (text, options) => new JSDOM(`<body>${text}`, options).window.document.querySelector('noscript');

  test('is markup with scripting on, but cannot end the element', () => {
    const noscript = noscriptOf(NOSCRIPT, { runScripts: 'dangerously' });
    expect([noscript.firstChild.nodeName, serializeDOM(noscript, { method: 'html' })]).toEqual(['#text', NOSCRIPT]);
    noscript.textContent = '</NOSCRIPT><b>';
    expect(() => serializeDOM(noscript, { method: 'html' })).toThrow(fault('invalid-content'));
  });

  test('stays text with scripting off', () => {
    const text = '<noscript>&lt;b&gt;</noscript>';
    expect(serializeDOM(noscriptOf(text), { method: 'html' })).toBe(text);
  });
});
