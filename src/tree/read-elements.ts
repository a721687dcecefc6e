import type { InternalCursor } from '../contracts/internal-cursor.js';
import { toReaderSettings } from '../options/reader-options.js';
import {
  type CompiledPath,
  compilePath,
  type PathNamespaces,
  pathOfName,
  toPathNamespaces,
  type XMLPath,
} from '../path/path.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { XMLSource } from '../reader/input/chunks.js';
import { quote, XMLError } from '../syntax/errors.js';
import { isName, type Name } from '../syntax/names.js';
import { TreeBuilder } from './elements/tree-builder.js';
import { TreeElement } from './elements/tree-element.js';
import type { XMLTreeElement } from './elements/xml-element.js';
import { type MatchBuilder, MatchReader, readMatches } from './match-reader.js';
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

/** The path that `caller` was given to look for on a stream. */
export function compileStreamPath(path: XMLPath | Name, namespaces: PathNamespaces, caller: string): CompiledPath {
  if (typeof path === 'string' || Array.isArray(path))
    return compilePath(path as XMLPath, namespaces, { isStreamed: true });
  if (isName(path)) return pathOfName(path, namespaces);
  const advice = 'Give a path, or { namespaceURI, localName }.';
  throw new XMLError('invalid-name', `${caller} cannot look for ${quote(path)}`, advice);
}

/** Makes a tree of each match, whose parents are the elements around it without their content. */
export class MatchedTrees implements MatchBuilder<TreeElement> {
  ancestor: TreeElement | undefined = undefined;
  private tree!: TreeBuilder;

  constructor(
    private readonly cursor: InternalCursor,
    private readonly namespaces: PathNamespaces,
  ) {}

  enter(): void {
    this.ancestor = new TreeElement(this.cursor, this.ancestor, this.namespaces);
    this.ancestor.dropContent();
  }

  leave(): void {
    this.ancestor = this.ancestor?.parent;
  }

  start(): void {
    this.tree = new TreeBuilder(this.cursor, this.ancestor, this.namespaces);
  }

  readOn(): boolean {
    return this.tree.readOn();
  }

  finish(): TreeElement {
    return this.tree.root;
  }

  fromTree(_tree: TreeElement, matches: readonly TreeElement[]): Iterable<TreeElement> {
    for (const match of matches) {
      for (let outer = match.parent; outer && outer.children.length > 0; outer = outer.parent) outer.dropContent();
    }
    return matches;
  }
}
