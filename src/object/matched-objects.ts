import { TreeBuilder } from '../elements/tree-builder.js';
import type { TreeElement } from '../elements/tree-element.js';
import { NAVIGATE } from '../navigator/node.js';
import { readerSettings } from '../options/reader-options.js';
import type { MemoryReader } from '../reader/cursors/memory-reader.js';
import { openNode } from '../reader/cursors/open-input.js';
import { KeptBlanks } from '../tree/kept-blanks.js';
import type { MatchBuilder } from '../tree/match-reader.js';
import type { ElementBuilder, NodeCursor } from './element-builder.js';
import type { ObjectMapping } from './mapping.js';

// Objects come straight from the cursor. Only where a path asks about content is there a tree in between.

/** Starts the tree of the element at whose start tag `cursor` stands, for `builder` to read later. */
export function startTree(
  cursor: NodeCursor,
  mapping: ObjectMapping,
  { withLiteralText }: ElementBuilder,
): TreeBuilder {
  return new TreeBuilder(cursor, undefined, {
    pathNamespaces: mapping.namespaces,
    ...(withLiteralText && { withLiteralText }),
  });
}

/** A reader of such a tree that stands before its start tag, and gives that as the input had it. */
export function openTree(tree: TreeElement): MemoryReader {
  const reader = openNode(tree[NAVIGATE](), readerSettings(), tree.namespaces);
  reader.next();
  return reader;
}

/** Makes a value of each match on a stream. The paths in the options see the elements around the matches too. */
export class MatchedObjects implements MatchBuilder<unknown> {
  readonly needsTrees: boolean;
  private readonly blanks = new KeptBlanks();

  constructor(
    private readonly cursor: NodeCursor,
    private readonly mapping: ObjectMapping,
    private readonly builder: ElementBuilder,
  ) {
    this.needsTrees = mapping.needsTrees;
  }

  needsContent(): boolean {
    return this.mapping.needsContentToCount(this.cursor);
  }

  restart(): void {
    this.mapping.restart();
  }

  enter(cursor = this.cursor): void {
    this.mapping.enter(cursor.node ?? cursor);
    this.blanks.enter(cursor);
  }

  leave(): void {
    this.mapping.leave();
    this.blanks.leave();
  }

  noteText(): void {
    this.blanks.noteText(this.cursor);
  }

  start(cursor = this.cursor): void {
    this.builder.keepsBlanks = this.blanks.areKept;
    this.builder.start(cursor);
  }

  readOn(): boolean {
    return this.builder.readOn(this.cursor);
  }

  finish(): unknown {
    return this.builder.result;
  }

  startTree(): TreeBuilder {
    return startTree(this.cursor, this.mapping, this.builder);
  }

  *fromTree(tree: TreeElement, matches: readonly TreeElement[]): Generator<unknown> {
    const { builder, blanks } = this;
    const reader = openTree(tree);
    let found = 0;
    for (let type = reader.next(); type !== 'endDocument'; type = reader.next()) {
      const element = reader.node?.identity as TreeElement;
      if (type === 'endElement') this.leave();
      else if (type === 'characters') blanks.noteText(reader);
      else if (type !== 'startElement') continue;
      else if (element === matches[found]) {
        found++;
        this.start(reader);
        builder.readOn(reader);
        yield builder.result;
      } else {
        this.enter(reader);
        if (builder.withLiteralText?.has(element)) blanks.keep();
      }
    }
    this.mapping.forgetTree();
  }
}
