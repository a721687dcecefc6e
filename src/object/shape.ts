import type { InternalCursor } from '../contracts/internal-cursor.js';

/** A start tag, as a cursor has it or as it is made again from a tree. */
export type TagSource = Pick<InternalCursor, 'parsedName' | 'namespaceURI' | 'tag' | 'lines' | 'position'>;
