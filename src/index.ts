export { XML_NAMESPACE, XMLNS_NAMESPACE } from './namespaces/bindings.js';
export type { NamespaceContext } from './namespaces/namespaces.js';
export type { NodeWritable } from './output/node-sink.js';
export type { Target, WebWritable } from './output/targets.js';
export { presets } from './presets.js';
export * from './reading.js';
export type { Producer, StreamWriterOptions, WriteXMLOptions } from './stream-writer.js';
export { createStreamWriter, createXMLStream, writeXML } from './stream-writer.js';
export { createStringWriter, createWriter } from './string-writer.js';
export type { XMLVersion } from './syntax/characters.js';
export type {
  Doctype,
  Emitter,
  EmitterChecks,
  ResolvedName,
  StartTag,
  TagAttribute,
  XMLDeclaration,
} from './syntax/emitter.js';
export type { XMLErrorCode, XMLErrorDetails } from './syntax/errors.js';
export { XMLError } from './syntax/errors.js';
export type { ExpandedName, Name } from './syntax/names.js';
export type {
  InvalidCharacterPolicy,
  MethodName,
  OutputMethod,
  TextOutput,
  TraceEvent,
  WriterOptions,
} from './syntax/options.js';
export type {
  AttributeRecord,
  StartDocumentOptions,
  StreamWriter,
  StringWriter,
  Value,
  XMLStreamWriter,
} from './writer/xml-stream-writer.js';
export type { TemplateValue, XMLTemplate } from './xml-template.js';
export { xml } from './xml-template.js';
