import type { InternalCursor } from '../contracts/internal-cursor.js';
import { TreeBuilder } from '../elements/tree-builder.js';
import { treeContext } from '../elements/tree-context.js';
import { type TreeContext, TreeElement } from '../elements/tree-element.js';
import type { XMLTreeElement } from '../elements/xml-element.js';
import { toReaderSettings } from '../options/reader-options.js';
import { type PathNamespaces, toPathNamespaces, type XMLPath } from '../path/path.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { XMLSource } from '../reader/input/chunks.js';
import type { Name } from '../syntax/names.js';
import { compileStreamPath, type MatchBuilder, MatchReader, readMatches } from './match-reader.js';
import { TREE_OPTIONS, type TreeOptions } from './parse-xml.js';

/**
 * Each element that matches `path` as a small tree. A relative path matches at any depth, and a `Name` object by
 * namespace and local name. A match inside another is part of the outer tree. Leaving the loop releases the source.
 */
export function readElements(
  source: XMLSource,
  path: XMLPath | Name,
  options?: TreeOptions,
): AsyncGenerator<XMLTreeElement, void, undefined> {
  const resolved = TREE_OPTIONS.resolve(options);
  const compiled = compileStreamPath(path, toPathNamespaces(resolved.namespaces), 'readElements');
  const reader = new StreamReader(source, toReaderSettings(resolved));
  return readMatches(reader, new MatchReader(reader, compiled, new MatchedTrees(reader, compiled.namespaces)));
}

/** Makes a tree of each match, whose parents are the elements around it without their content. */
export class MatchedTrees implements MatchBuilder<TreeElement> {
  private readonly context: TreeContext;
  private ancestor: TreeElement | undefined = undefined;
  private tree!: TreeBuilder;

  constructor(
    private readonly cursor: InternalCursor,
    namespaces: PathNamespaces,
  ) {
    this.context = treeContext(namespaces);
  }

  enter(): void {
    this.ancestor = new TreeElement(this.cursor, this.ancestor, this.context);
    this.ancestor.dropContent();
  }

  leave(): void {
    this.ancestor = this.ancestor?.parent;
  }

  start(): void {
    this.tree = this.startTree();
  }

  readOn(): boolean {
    return this.tree.readOn();
  }

  finish(): TreeElement {
    return this.tree.root;
  }

  startTree(): TreeBuilder {
    return new TreeBuilder(this.cursor, this.ancestor, this.context);
  }

  fromTree(_tree: TreeElement, matches: readonly TreeElement[]): Iterable<TreeElement> {
    for (const match of matches) {
      for (let outer = match.parent; outer && outer.children.length > 0; outer = outer.parent) outer.dropContent();
    }
    return matches;
  }
}
