export { type ConnectableParser, connectParser } from './connect-parser.js';
export { createSAXWriter, type SAXWriterOptions } from './create-sax-writer.js';
export type {
  ContentHandler,
  DeclHandler,
  DocumentHandler,
  DTDHandler,
  ErrorHandler,
  LexicalHandler,
  Locator,
  SAXAttribute,
  SAXHandler,
} from './handlers.js';
export { type ParseSAXOptions, parseSAX, parseSAXStream } from './parse-sax.js';
export { SAX2XMLStreamWriter, type SAX2XMLStreamWriterOptions } from './sax2-xml-stream-writer.js';
export { XMLFilter } from './xml-filter.js';
