import type { XMLError } from '../errors/errors.js';

/** An error of the business rules, and the node that it is about. */
export interface RuleFault {
  readonly error: XMLError;
  /** The way from the root to its element: the index of each among the child elements of its parent, from 0. */
  readonly elementIndexes: readonly number[];
  /** The qualified name, if the node is an attribute of that element. */
  readonly attribute: string | undefined;
}

/** The key of the method by which a schema runs business rules, without loading their engine. */
export const FIND_RULE_FAULTS: unique symbol = Symbol('findRuleFaults');

/** What the option `rules` takes: a `Schematron` from `xmlwright/schematron`. */
export interface RuleSource {
  /** @internal The first `most` errors of a well-formed document, in document order: a string, bytes or a node. */
  [FIND_RULE_FAULTS](input: unknown, most: number): RuleFault[];
  /** Marks a rule set. The published types have only this signature, so that `RuleFault` is free to change. */
  [FIND_RULE_FAULTS](...parts: never): unknown;
}
