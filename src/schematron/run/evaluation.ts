import type { NavigatorNode } from '../../navigator/node.js';
import { DynamicContext } from '../../xpath/context.js';
import type { Item, Value } from '../../xpath/values/items.js';
import { checkLimit } from '../limits.js';

/** An expression or the content of an element, ready to give its value for a context item. */
export type Evaluate = (item: Item | undefined, evaluation: Evaluation) => Value;

/** A variable's value, worked out when it is first read: real rules have some that would fail where they are not used. */
export class LazyValue {
  private value: Value | undefined = undefined;
  /** A failure is kept too, or each variable that uses one twice would double the time. */
  private error: unknown = undefined;
  private readonly position: number;
  private readonly size: number;

  /** It keeps the focus of the place where it is bound, and sees the first `count` of `locals`. */
  constructor(
    private readonly evaluate: Evaluate,
    private readonly item: Item | undefined,
    private readonly locals: Locals,
    private readonly count: number,
    focus: { readonly position: number; readonly size: number },
  ) {
    this.position = focus.position;
    this.size = focus.size;
  }

  read(evaluation: Evaluation): Value {
    if (this.value !== undefined) return this.value;
    if (this.error !== undefined) throw this.error;
    const { evaluate, item, locals, count, position, size } = this;
    try {
      this.value = evaluation.within(evaluate, item, locals.slice(0, count), position, size);
    } catch (error) {
      this.error = error;
      throw error;
    }
    return this.value;
  }
}

/** The variables of one rule as it fires, or of one call of a function, by their numbers. */
export type Locals = (Value | LazyValue)[];

/** The state of the rules while they run on one document. */
export class Evaluation extends DynamicContext {
  /** What `current()` gives. */
  current: Item | undefined = undefined;
  variables: Locals = [];
  private nesting = 0;

  constructor(readonly root: NavigatorNode) {
    super();
  }

  /** Evaluates with `item` as the current one and with other variables, and then goes back to those before. */
  within(evaluate: Evaluate, item: Item | undefined, locals: Locals, position = 1, size = 1): Value {
    const { current, variables: outerLocals, position: outerPosition, size: outerSize } = this;
    checkLimit('calls', this.nesting + 1);
    this.nesting++;
    this.current = item;
    this.variables = locals;
    this.position = position;
    this.size = size;
    try {
      return evaluate(item, this);
    } finally {
      this.nesting--;
      this.current = current;
      this.variables = outerLocals;
      this.position = outerPosition;
      this.size = outerSize;
    }
  }
}
