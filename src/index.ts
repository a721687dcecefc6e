export type {
  Doctype,
  Emitter,
  EmitterChecks,
  ResolvedName,
  StartTag,
  TagAttribute,
  XMLDeclaration,
} from './contracts/emitter.js';
export type {
  AttributeRecord,
  NamespaceContext,
  StartDocumentOptions,
  StreamWriter,
  StringWriter,
  Value,
  XMLStreamWriter,
} from './contracts/xml-stream-writer.js';
export * from './copy/index.js';
export type { XMLConstraint, XMLErrorCode, XMLErrorDetails } from './errors/errors.js';
export { XMLError } from './errors/errors.js';
export { type FormatOptions, formatXML } from './format/format-xml.js';
export { XML_NAMESPACE, XMLNS_NAMESPACE } from './namespaces/bindings.js';
export { presets } from './options/presets.js';
export type {
  InvalidCharacterPolicy,
  MethodName,
  OutputMethod,
  TextOutput,
  TraceEvent,
  WriterOptions,
} from './options/writer-options.js';
export type { NodeWritable } from './output/node-sink.js';
export type { Target, WebWritable } from './output/targets.js';
export * from './reader/index.js';
export type { XMLVersion } from './syntax/characters.js';
export type { ExpandedName, Name } from './syntax/names.js';
export type { TemplateValue, XMLTemplate } from './template/xml-template.js';
export { xml } from './template/xml-template.js';
export * from './tree/index.js';
export type { Producer, StreamWriterOptions, WriteXMLOptions } from './writer/stream-writer.js';
export { createStreamWriter, createXMLStream, writeXML } from './writer/stream-writer.js';
export { createStringWriter, createWriter } from './writer/string-writer.js';
