export type {
  AttributeDeclaration,
  DTDDeclaration,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from '../contracts/declarations.js';
export type {
  EventType,
  ReaderAttribute,
  ReaderDoctype,
  ReaderLocation,
  XMLCursor,
  XMLEvent,
} from '../contracts/xml-reader.js';
export type { ReaderLimits, ReaderOptions } from '../options/reader-options.js';
export { createEventReader, type XMLEventReader } from './cursors/event-reader.js';
export { createReader, type XMLInput } from './cursors/open-input.js';
export type { XMLReader, XMLStreamReader } from './cursors/readers.js';
export { createStreamReader } from './cursors/stream-reader.js';
export type { XMLSource } from './input/chunks.js';
