import type { NavigatorNode } from './node.js';

/** The key of the method by which trees and edited documents run an XPath, without loading its engine. */
export const SELECT: unique symbol = Symbol('select');

/** What `find`, `get` and `findAll` take beside a path: an `XPath` from `xmlwright/xpath`. */
export interface NodeSelector {
  /**
   * @internal The first `most` elements that it yields from `context`. Any other item is `invalid-path`. From a
   * document, a relative path or a union of them matches at any depth.
   */
  [SELECT](context: NavigatorNode, most: number): NavigatorNode[];
  /** Marks an XPath. The published types have only this signature, so that the navigator is free to change. */
  [SELECT](...parts: never): unknown;
  /** The expression. */
  toString(): string;
}

/** Whether a user's path is an XPath. */
export function isSelector(path: unknown): path is NodeSelector {
  return typeof path === 'object' && path !== null && SELECT in path;
}
