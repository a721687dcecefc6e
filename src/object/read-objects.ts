import { READER_OPTIONS, type ReaderOptions, toReaderSettings } from '../options/reader-options.js';
import type { XMLPath } from '../path/path.js';
import { openInput, type XMLInput } from '../reader/cursors/open-input.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { XMLSource } from '../reader/input/chunks.js';
import type { Name } from '../syntax/names.js';
import { compileStreamPath, type MatchBuilder, MatchReader, readMatches } from '../tree/match-reader.js';
import type { NodeCursor } from './element-builder.js';
import { ObjectMapping } from './mapping.js';
import { MatchedObjects, openTree, startTree } from './matched-objects.js';
import { ObjectBuilder } from './object-builder.js';
import { OBJECT_RULES, type ObjectOptions, type ResolvedObjectOptions } from './options.js';
import { compileShape } from './shape/compile-shape.js';
import { ShapeBuilder } from './shape/shape-builder.js';
import type { ObjectShape, Shape, Shaped } from './shape/shape-types.js';

/** The options of `parseObject` and `readObjects`: those of objects, and those of the reader. */
export interface ReadObjectOptions extends ObjectOptions, ReaderOptions {}

const READ_OBJECT_OPTIONS = READER_OPTIONS.with<ResolvedObjectOptions>(OBJECT_RULES);

/** A document in memory as an object with the keys of `shape`, and no others. The whole input is checked. */
export function parseObject<const Given extends ObjectShape>(
  input: XMLInput,
  options: ReadObjectOptions & { shape: Given },
): Shaped<Given>;
/**
 * A document in memory as an object, whose one key is the name of the root. The whole input is checked. The type
 * argument says what you expect, and is not checked.
 */
export function parseObject<Result = Record<string, unknown>>(input: XMLInput, options?: ReadObjectOptions): Result;
export function parseObject(input: XMLInput, options?: ReadObjectOptions): unknown {
  const resolved = READ_OBJECT_OPTIONS.resolve(options);
  const shape = compileShape(resolved, 'document');
  const mapping = new ObjectMapping(resolved, false);
  const cursor = openInput(input, toReaderSettings(resolved), 'parseObject');
  if (shape) return new ShapeBuilder(shape, mapping.callerNames).readDocument(cursor);
  const readsTrees = mapping.needsTrees && cursor.node === undefined;
  const builder = new ObjectBuilder(mapping, resolved.recover ? cursor : undefined, readsTrees);
  builder.startDocument();
  if (readsTrees) readThroughTrees(cursor, mapping, builder);
  else builder.readOn(cursor);
  return builder.endDocument();
}

/** The value of each element that matches `path`, as `shape` says, in memory that does not grow with the document. */
export function readObjects<const Given extends Shape>(
  source: XMLSource,
  path: XMLPath | Name,
  options: ReadObjectOptions & { shape: Given },
): AsyncGenerator<Shaped<Given>, void, undefined>;
/**
 * The value of each element that matches `path`, in memory that does not grow with the document. A match inside
 * another is part of the outer value. Leaving the loop releases the source. The type argument is not checked.
 */
export function readObjects<Result = unknown>(
  source: XMLSource,
  path: XMLPath | Name,
  options?: ReadObjectOptions,
): AsyncGenerator<Result, void, undefined>;
export function readObjects(
  source: XMLSource,
  path: XMLPath | Name,
  options?: ReadObjectOptions,
): AsyncGenerator<unknown, void, undefined> {
  const resolved = READ_OBJECT_OPTIONS.resolve(options);
  const shape = compileShape(resolved, 'match');
  const mapping = new ObjectMapping(resolved, true);
  const compiled = compileStreamPath(path, mapping.namespaces, 'readObjects');
  const reader = new StreamReader(source, toReaderSettings(resolved));
  const builder = shape
    ? new ShapeBuilder(shape, mapping.callerNames)
    : new ObjectBuilder(mapping, resolved.recover ? reader : undefined, true);
  return readMatches(reader, new MatchReader(reader, compiled, new MatchedObjects(reader, mapping, builder)));
}

/** Makes a value of each match that `cursor` comes to, for a caller that drives the stream itself. */
export function objectsOfMatches(
  cursor: NodeCursor,
  options: Pick<ObjectOptions, 'namespaces'>,
): MatchBuilder<unknown> {
  const mapping = new ObjectMapping(READ_OBJECT_OPTIONS.resolve(options), true);
  return new MatchedObjects(cursor, mapping, new ObjectBuilder(mapping, cursor, true));
}

function readThroughTrees(cursor: NodeCursor, mapping: ObjectMapping, builder: ObjectBuilder): void {
  for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
    if (type === 'startElement') {
      const tree = startTree(cursor, mapping, builder);
      tree.readOn();
      builder.readOn(openTree(tree.root));
    } else builder.addOther(cursor);
  }
}
