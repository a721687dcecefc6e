// Only type-checked: what other libraries give is accepted as it is.
import type * as xmldom from '@xmldom/xmldom';
import { XMLParser } from 'fast-xml-parser';
import type { JSDOM } from 'jsdom';
import type { DOMParser as LinkedParser } from 'linkedom';
import sax from 'sax';
import { SaxesParser } from 'saxes';
import type * as slimdom from 'slimdom';
import { parse } from 'txml/txml';
import { createStringWriter, type StreamWriter } from 'xmlwright';
import { createDOMWriter, serializeDOM, streamDOM, writeDOM } from 'xmlwright/dom';
import { fastXMLOptions, writeFastXML } from 'xmlwright/fast-xml-parser';
import {
  type ContentHandler,
  connectParser,
  type DeclHandler,
  type DTDHandler,
  type LexicalHandler,
  SAX2XMLStreamWriter,
  XMLFilter,
} from 'xmlwright/sax';
import { OutputFormat, XMLSerializer } from 'xmlwright/serializer';
import { txmlOptions, writeTxml } from 'xmlwright/txml';

declare const writer: StreamWriter;
declare const jsdom: JSDOM;
declare const node:
  | Node
  | Text
  | Attr
  | DocumentType
  | HTMLTemplateElement
  | HTMLMetaElement
  | SVGElement
  | ShadowRoot
  | xmldom.Node
  | xmldom.Text
  | xmldom.Attr
  | xmldom.DocumentType
  | slimdom.Node
  | slimdom.Text
  | slimdom.Attr
  | slimdom.DocumentType;
declare const parent:
  | Document
  | Element
  | DocumentFragment
  | xmldom.Document
  | xmldom.Element
  | xmldom.DocumentFragment
  | slimdom.Document
  | slimdom.Element
  | slimdom.DocumentFragment;

serializeDOM(node, { indent: 2, filter: (it) => (it.localName === 'a' ? 'skip' : 'accept') });
writeDOM(parent, writer);
await streamDOM(jsdom.window.document, writer, { filter: (it: Node) => (it.isConnected ? 'accept' : 'reject') });
createDOMWriter(parent);
declare const linked: LinkedParser;
serializeDOM(linked.parseFromString('', 'text/xml'));
serializeDOM(linked.parseFromString('', 'text/html').documentElement);
await new XMLSerializer(new OutputFormat(parent)).serialize(node);

new XMLSerializer((chunk) => chunk.byteLength).setOutput((chunk: string) => chunk.trim());
new XMLSerializer(new WritableStream<string>(), new OutputFormat());

const handler = new SAX2XMLStreamWriter(createStringWriter());
handler satisfies Required<ContentHandler & LexicalHandler & DeclHandler & DTDHandler>;
handler.getWriter().toBytes();
connectParser(new SaxesParser(), handler);
connectParser(new SaxesParser({ xmlns: true }), new XMLFilter(handler));
connectParser(sax.parser(true), {});
connectParser(sax.createStream(true), handler);

writeTxml(parse('', txmlOptions), writer, txmlOptions);
writeFastXML(new XMLParser(fastXMLOptions).parse(''), writer, fastXMLOptions);
