export { copyAll, copyElement, copyEvent, type PipeOptions, pipeXML } from './copy.js';
export type { XMLSource } from './reader/chunks.js';
export type { ElementTarget, XMLElement } from './reader/element-tree.js';
export { createReader } from './reader/memory-reader.js';
export type { ReaderLimits, ReaderOptions } from './reader/options.js';
export { readElements } from './reader/read-elements.js';
export { createStreamReader } from './reader/stream-reader.js';
export type {
  EventType,
  ReaderAttribute,
  ReaderDoctype,
  ReaderLocation,
  XMLCursor,
  XMLReader,
  XMLStreamReader,
} from './reader/xml-reader.js';
export type {
  AttributeDeclaration,
  DTDDeclaration,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from './syntax/dtd-declarations.js';
