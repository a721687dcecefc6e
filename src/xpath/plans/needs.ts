// What the value of an expression depends on, and the keeping of values whose needs have not changed.
import { XMLError } from '../../errors/errors.js';
import type { DynamicContext, Variable } from '../context.js';
import { EMPTY, type Item, isNode, type Value } from '../values/items.js';
import { ancestorOf, isParent, rootOf } from '../values/nodes.js';

/** Gives a result for a context item. */
export type Evaluator<Result = Value> = (item: Item | undefined, context: DynamicContext) => Result;

/** The `reach` of what depends only on the document of the context item. */
export const DOCUMENT = 1_000_000;
/** The `reach` of what does not depend on the context item. */
export const NOWHERE = 2_000_000;

/** What a value depends on. */
export interface Needs {
  /** The ancestor of the context item that decides it: 0 is the item itself, and 1 its parent. */
  readonly reach: number;
  readonly position: boolean;
  readonly size: boolean;
  /** The variables in it that are not fixed. */
  readonly variables: readonly Variable[];
}

/** The needs of a constant. */
export const NOTHING: Needs = { reach: NOWHERE, position: false, size: false, variables: EMPTY };
/** The needs of `.`. */
export const ITEM: Needs = { reach: 0, position: false, size: false, variables: EMPTY };

/** The needs of what depends only on one ancestor. */
export function reaching(reach: number): Needs {
  return { reach, position: false, size: false, variables: EMPTY };
}

/** All that either needs. */
export function both(a: Needs, b: Needs): Needs {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  return {
    reach: Math.min(a.reach, b.reach),
    position: a.position || b.position,
    size: a.size || b.size,
    variables: b.variables.length === 0 ? a.variables : [...new Set([...a.variables, ...b.variables])],
  };
}

/** What an operand that gets a focus of its own needs from outside. */
export function withoutFocus({ variables }: Needs): Needs {
  return variables.length === 0 ? NOTHING : { ...NOTHING, variables };
}

/** Whether it uses `position()` or `last()`. */
export function countsItems({ position, size }: Needs): boolean {
  return position || size;
}

/** The last result of an expression, with what it was computed from. */
class Keeping {
  anchor: unknown = undefined;
  values: readonly Value[] = EMPTY;
  result: unknown = undefined;
  error: XMLError | undefined = undefined;
}

const createKeeping = (): Keeping => new Keeping();

/** `evaluate`, which runs again only when something that it needs has changed. It must not count items. */
export function keeping<Result>(evaluate: Evaluator<Result>, { reach, variables }: Needs): Evaluator<Result> {
  return (item, context) => {
    const anchor = anchorOf(item, reach);
    const values = variables.length === 0 ? EMPTY : valuesOf(variables, context);
    if (anchor === undefined || values === undefined) return evaluate(item, context);
    const kept = context.kept(evaluate, createKeeping);
    if (kept.anchor !== anchor || !areSame(kept.values, values)) {
      try {
        kept.result = evaluate(item, context);
        kept.error = undefined;
      } catch (error) {
        if (!(error instanceof XMLError)) throw error;
        kept.error = error;
      }
      kept.anchor = anchor;
      kept.values = values;
    }
    if (kept.error) throw kept.error;
    return kept.result as Result;
  };
}

/** What stands for the context item, or `undefined` if nothing does. */
function anchorOf(item: Item | undefined, reach: number): unknown {
  if (reach === NOWHERE) return NOTHING;
  if (!isNode(item)) return undefined;
  if (reach === DOCUMENT) return rootOf(item).identity;
  if (reach === 0) return isParent(item) ? item.identity : item;
  return ancestorOf(item, reach)?.identity;
}

function valuesOf(variables: readonly Variable[], context: DynamicContext): Value[] | undefined {
  try {
    return variables.map((variable) => variable.read(context));
  } catch (error) {
    // The expression may never come to read the variable that fails.
    if (isDynamicError(error)) return undefined;
    throw error;
  }
}

/** Whether an error is one that an expression might avoid by not evaluating a part of itself. */
export function isDynamicError(error: unknown): boolean {
  return error instanceof XMLError && error.code === 'invalid-value';
}

function areSame(a: readonly Value[], b: readonly Value[]): boolean {
  for (let index = 0; index < b.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}
