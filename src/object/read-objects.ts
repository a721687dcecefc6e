import type { InternalCursor } from '../contracts/internal-cursor.js';
import type { TreeBuilder } from '../elements/tree-builder.js';
import type { TreeElement } from '../elements/tree-element.js';
import { READER_OPTIONS, type ReaderOptions, toReaderSettings } from '../options/reader-options.js';
import type { XMLPath } from '../path/path.js';
import { openInput, type XMLInput } from '../reader/cursors/open-input.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { XMLSource } from '../reader/input/chunks.js';
import type { Name } from '../syntax/names.js';
import { compileStreamPath, type MatchBuilder, MatchReader, readMatches } from '../tree/match-reader.js';
import { ObjectBuilder } from './object-builder.js';
import { OBJECT_RULES, type ObjectOptions, type ResolvedObjectOptions } from './options.js';
import { eventsOf, TreeReplayer } from './replay-tree.js';
import { ObjectShape } from './shape.js';

/** The options of `parseObject` and `readObjects`: the shape of the objects, and those of the reader. */
export interface ReadObjectOptions extends ObjectOptions, ReaderOptions {}

/** The rules of `ReadObjectOptions`. */
const READ_OBJECT_OPTIONS = READER_OPTIONS.with<ResolvedObjectOptions>(OBJECT_RULES);

/**
 * A document in memory as an object, whose one key is the name of the root. The whole input is checked. The type
 * argument says what you expect, and is not checked.
 */
export function parseObject<Result = Record<string, unknown>>(input: XMLInput, options?: ReadObjectOptions): Result {
  const resolved = READ_OBJECT_OPTIONS.resolve(options);
  const shape = new ObjectShape(resolved, false);
  const cursor = openInput(input, toReaderSettings(resolved), 'parseObject');
  const builder = new ObjectBuilder(shape);
  builder.startDocument();
  if (shape.needsTrees) readThroughTrees(cursor, shape, builder);
  else builder.readOn(cursor);
  return builder.endDocument() as Result;
}

/**
 * The value of each element that matches `path`, in memory that does not grow with the document. A match inside
 * another is part of the outer value. Leaving the loop releases the source. The type argument is not checked.
 */
export function readObjects<Result = unknown>(
  source: XMLSource,
  path: XMLPath | Name,
  options?: ReadObjectOptions,
): AsyncGenerator<Result, void, undefined> {
  const resolved = READ_OBJECT_OPTIONS.resolve(options);
  const shape = new ObjectShape(resolved, true);
  const compiled = compileStreamPath(path, shape.namespaces, 'readObjects');
  const reader = new StreamReader(source, toReaderSettings(resolved));
  const values = readMatches(reader, new MatchReader(reader, compiled, new MatchedObjects(reader, shape)));
  return values as AsyncGenerator<Result, void, undefined>;
}

/** Makes a value of each match that `cursor` comes to, for a caller that drives the stream itself. */
export function objectsOfMatches(cursor: InternalCursor, options: ObjectOptions): MatchBuilder<unknown> {
  return new MatchedObjects(cursor, new ObjectShape(READ_OBJECT_OPTIONS.resolve(options), true));
}

function readThroughTrees(cursor: InternalCursor, shape: ObjectShape, builder: ObjectBuilder): void {
  const trees = new TreeReplayer(builder, shape.namespaces);
  for (let type = cursor.nextBuffered(); type !== undefined; type = cursor.nextBuffered()) {
    if (type === 'startElement') {
      const tree = trees.startTree(cursor);
      tree.readOn();
      trees.replay(tree.root);
    } else if (type === 'characters' || type === 'cdata' || type === 'entityReference') {
      builder.addText(cursor.contentText());
      if (type !== 'characters') builder.noteLiteralText();
    } else if (type === 'startDocument') shape.restart();
  }
}

/** Makes a value of each match on a stream. The paths in the options see the elements around the matches too. */
class MatchedObjects implements MatchBuilder<unknown> {
  readonly needsTrees: boolean;
  private readonly builder: ObjectBuilder;
  private readonly trees: TreeReplayer;
  /** How many of the elements around the cursor have `xml:space="preserve"`, or are in one that has. */
  private preserving = 0;

  constructor(
    private readonly cursor: InternalCursor,
    private readonly shape: ObjectShape,
  ) {
    this.needsTrees = shape.needsTrees;
    this.builder = new ObjectBuilder(shape);
    this.trees = new TreeReplayer(this.builder, shape.namespaces);
  }

  needsContent(): boolean {
    return this.shape.needsContentToCount(this.cursor);
  }

  restart(): void {
    this.shape.restart();
  }

  enter(element: InternalCursor | TreeElement = this.cursor): void {
    this.shape.enter(element);
    if (this.preserving > 0 || element.getAttributeValue('xml:space') === 'preserve') this.preserving++;
    this.builder.keepsBlanks = this.preserving > 0;
  }

  leave(): void {
    this.shape.leave();
    if (this.preserving > 0) this.builder.keepsBlanks = --this.preserving > 0;
  }

  start(): void {
    this.builder.start(this.cursor, this.cursor);
  }

  readOn(): boolean {
    return this.builder.readOn(this.cursor);
  }

  finish(): unknown {
    return this.builder.result;
  }

  startTree(): TreeBuilder {
    return this.trees.startTree(this.cursor);
  }

  *fromTree(tree: TreeElement, matches: readonly TreeElement[]): Generator<unknown> {
    const matched = new Set(matches);
    for (const event of eventsOf(tree, (element) => matched.has(element))) {
      if (typeof event === 'string') continue;
      if (event === undefined) this.leave();
      else if (!matched.has(event)) this.enter(event);
      else {
        this.trees.replay(event);
        yield this.builder.result;
      }
    }
  }
}
