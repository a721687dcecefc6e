import { SaxesParser } from 'saxes';
import * as slimdom from 'slimdom';
import { copyAll, createReader } from 'xmlwright';
import { createDOMWriter, writeDOM } from 'xmlwright/dom';
import { copyWithFastXML } from 'xmlwright/fast-xml-parser';
import { connectParser, createSAXWriter, parseSAX, SAX2XMLStreamWriter } from 'xmlwright/sax';
import { SerializationHandler } from 'xmlwright/serializer';
import { copyWithTxml } from 'xmlwright/txml';

export default {
  parseSAX: { losses: 'nothing', write: ({ bytes }, writer) => parseSAX(bytes, new SAX2XMLStreamWriter(writer)) },
  'a SAX writer': {
    losses: 'nothing',
    write: ({ bytes }, writer) => copyAll(createReader(bytes), createSAXWriter(new SAX2XMLStreamWriter(writer))),
  },
  "Xalan's handler": {
    losses: 'nothing',
    write: ({ bytes }, writer) => parseSAX(bytes, new SerializationHandler(writer)),
  },
  saxes: {
    losses: 'parsers without a DTD',
    write({ text }, writer) {
      const parser = new SaxesParser({ xmlns: true });
      connectParser(parser, new SAX2XMLStreamWriter(writer));
      parser.write(text).close();
    },
  },
  'a parsed DOM': {
    losses: 'parsers without a DTD',
    write: ({ text }, writer) => writeDOM(slimdom.parseXmlDocument(text), writer),
  },
  'a built DOM': {
    losses: 'nothing',
    write({ bytes }, writer) {
      const document = new slimdom.Document();
      copyAll(createReader(bytes), createDOMWriter(document));
      writeDOM(document, writer);
    },
  },
  txml: { losses: 'other parsers', write: ({ text }, writer) => copyWithTxml(text, writer) },
  'fast-xml-parser': { losses: 'other parsers', write: ({ text }, writer) => copyWithFastXML(text, writer) },
};
