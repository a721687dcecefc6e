export type {
  EventType,
  ReaderAttribute,
  ReaderDoctype,
  ReaderLocation,
  XMLCursor,
  XMLReader,
  XMLStreamReader,
} from '../contracts/xml-reader.js';
export type {
  AttributeDeclaration,
  DTDDeclaration,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from '../dtd/declarations.js';
export type { ReaderLimits, ReaderOptions } from '../options/reader-options.js';
export { createReader } from './cursors/memory-reader.js';
export { createStreamReader } from './cursors/stream-reader.js';
export type { XMLSource } from './input/chunks.js';
