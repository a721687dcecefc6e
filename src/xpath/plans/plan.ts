// A plan is what is known of an expression before it runs. It makes the closures that run it, when they are asked for.
import type { NavigatorNode } from '../../navigator/node.js';
import type { DynamicContext } from '../context.js';
import { checkLength } from '../errors.js';
import { EMPTY, effectiveBoolean, firstOf, type Item, isArray, isNumeric, type Value } from '../values/items.js';
import { inDocumentOrder } from '../values/nodes.js';
import { type Evaluator, keeping, type Needs, NOTHING } from './needs.js';

/** Takes one item, and returns true to stop. `state` is passed along, so that a run makes no closure. */
export type Sink<State, Given = Item> = (item: Given, context: DynamicContext, state: State) => boolean;

/** Makes the sink that takes a context item, and gives `next` each item of the result. */
export type Pipe<Given = Item> = <State>(next: Sink<State, Given>) => Sink<State, Given>;

/**
 * What every item of a result is. `string`, `boolean`, `double` and `integer` are JavaScript's own values, `numeric` is
 * any number, and `other` any other atomic value.
 */
export type ItemKind = 'node' | 'string' | 'boolean' | 'double' | 'integer' | 'numeric' | 'other' | 'item';

/** How many items a result has. With `one`, the item stands bare. */
export type Count = 'one' | 'optional' | 'many';

// The orders in which a pipe can give nodes. Each promises more than the one before.
/** Any order, and a node may come twice. */
export const UNORDERED = 0;
/** Each node once. */
export const DISTINCT = 1;
/** Each once, in document order. */
export const SORTED = 2;
/** Each once, in document order, and none inside another. */
export const APART = 3;

/** A comparison that must hold for a predicate to hold, so that an index can find candidates. */
export interface Equality {
  readonly left: Plan;
  readonly right: Plan;
  readonly isGeneral: boolean;
  /** Whether the predicate is nothing more. */
  readonly isWhole: boolean;
}

/** What a plan is made from. It has at least one of `value`, `test`, `number` and `pipe`. */
export interface Parts {
  readonly type: ItemKind;
  readonly count: Count;
  readonly needs: Needs;
  /** Whether the value is nodes in document order, each once. Its pipe may promise less. */
  readonly isSorted?: boolean;
  readonly order?: number;
  /** Whether its nodes are the context node or inside it. */
  readonly isInward?: boolean | undefined;
  /** Whether its nodes are surely elements. */
  readonly areElements?: boolean | undefined;
  /** Whether it takes less time to evaluate it than to look up its last result. */
  readonly isCheap?: boolean;
  readonly constant?: Value;
  /** As a predicate, the last position at which it can hold. */
  readonly lastPosition?: number | undefined;
  readonly equalities?: readonly Equality[];
  /** For `.`, `..` and `../..`, the number of levels. */
  readonly climbs?: number | undefined;
  readonly value?: () => Evaluator;
  /** The effective boolean value. */
  readonly test?: () => Evaluator<boolean>;
  /** For one double, or one integer that a double holds exactly. */
  readonly number?: () => Evaluator<number>;
  readonly pipe?: Pipe;
}

/** A sink that stops at the first item. */
export const STOP: Sink<unknown> = () => true;

/** A sink that adds each item to an array. */
export const COLLECT: Sink<Item[]> = (item, _context, items) => {
  items.push(item);
  return false;
};

const COLLECT_WITHIN_LIMIT: Sink<Item[]> = (item, _context, items) => {
  checkLength(items.push(item));
  return false;
};

const TAKE_FIRST: Sink<undefined> = (item, context) => {
  context.found = item;
  return true;
};

/** An expression that is ready to run. */
export class Plan {
  readonly type: ItemKind;
  readonly count: Count;
  readonly needs: Needs;
  readonly isSorted: boolean;
  readonly order: number;
  /** Whether its last result is kept. The expression around it decides that, before any closure is made. */
  isKept = false;
  private madeEvaluator: Evaluator | undefined = undefined;
  private madeFirstEvaluator: Evaluator<Item | undefined> | undefined = undefined;
  private madeTester: Evaluator<boolean> | undefined = undefined;

  constructor(readonly parts: Parts) {
    this.type = parts.type;
    this.count = parts.count;
    this.needs = parts.needs;
    this.isSorted = parts.count !== 'many' || parts.isSorted === true;
    this.order = parts.count !== 'many' ? APART : (parts.order ?? UNORDERED);
  }

  /** Whether it can give its items one by one, without an array. */
  get isPiped(): boolean {
    return this.parts.pipe !== undefined && !this.isKept;
  }

  /** Whether its pipe gives the very sequence that is its value. */
  get isInSequence(): boolean {
    return !this.isSorted || this.order >= SORTED;
  }

  /** Whether it has `numberEvaluator`. */
  get isNumber(): boolean {
    return this.parts.number !== undefined || this.isOne('double');
  }

  isOne(type: ItemKind): boolean {
    return this.count === 'one' && this.type === type;
  }

  evaluator(): Evaluator {
    this.madeEvaluator ??= this.kept(this.makeEvaluator());
    return this.madeEvaluator;
  }

  /** Gives the effective boolean value. */
  tester(): Evaluator<boolean> {
    this.madeTester ??= this.makeTester();
    return this.madeTester;
  }

  numberEvaluator(): Evaluator<number> {
    const { number } = this.parts;
    return number ? this.kept(number()) : (this.evaluator() as Evaluator<number>);
  }

  /** Gives the first item, and looks no further. */
  firstEvaluator(): Evaluator<Item | undefined> {
    this.madeFirstEvaluator ??= this.isPiped && this.isInSequence ? this.firstPiped() : firstFrom(this.evaluator());
    return this.madeFirstEvaluator;
  }

  /** Gives the first item that its pipe does. */
  firstPiped(): Evaluator<Item | undefined> {
    const take = this.piped(TAKE_FIRST);
    return (item, context) => (take(item as Item, context, undefined) ? context.found : undefined);
  }

  /** Tells whether there is any item. */
  existenceTester(): Evaluator<boolean> {
    const { pipe } = this.parts;
    if (pipe) return this.kept(pipe(STOP) as Evaluator<boolean>);
    const evaluate = this.evaluator();
    return (item, context) => firstOf(evaluate(item, context)) !== undefined;
  }

  /** Gives `next` the items in the order that `order` promises. */
  piped<State>(next: Sink<State>): Sink<State> {
    return this.isPiped ? (this.parts.pipe as Pipe)(next) : each(this.evaluator(), next);
  }

  /** Gives `next` the items as its value has them. */
  pipedInSequence<State>(next: Sink<State>): Sink<State> {
    return this.isInSequence ? this.piped(next) : each(this.evaluator(), next);
  }

  private kept<Result>(evaluate: Evaluator<Result>): Evaluator<Result> {
    return this.isKept ? keeping(evaluate, this.needs) : evaluate;
  }

  private makeEvaluator(): Evaluator {
    const { value, number, test, pipe } = this.parts;
    if (value) return value();
    if (number) {
      const evaluate = number();
      return this.type === 'integer' ? (item, context) => BigInt(evaluate(item, context)) : evaluate;
    }
    if (!pipe) return (test as () => Evaluator)();
    if (this.count !== 'many') {
      const take = pipe(TAKE_FIRST);
      return (item, context) => (take(item as Item, context, undefined) ? (context.found as Item) : EMPTY);
    }
    // Only a document bounds the number of nodes that are each there once.
    const collect = pipe(this.order >= DISTINCT && this.type === 'node' ? COLLECT : COLLECT_WITHIN_LIMIT);
    const { isInSequence } = this;
    return (item, context) => {
      const items: Item[] = [];
      collect(item as Item, context, items);
      return isInSequence ? items : inDocumentOrder(items as NavigatorNode[]);
    };
  }

  private makeTester(): Evaluator<boolean> {
    if (this.parts.test) return this.kept(this.parts.test());
    if (this.type === 'node') return this.existenceTester();
    const evaluate = this.evaluator();
    if (this.isOne('boolean')) return evaluate as Evaluator<boolean>;
    return (item, context) => effectiveBoolean(evaluate(item, context));
  }
}

function firstFrom(evaluate: Evaluator): Evaluator<Item | undefined> {
  return (item, context) => firstOf(evaluate(item, context));
}

/** Gives `next` each item of a value. */
export function each<State>(evaluate: Evaluator, next: Sink<State>): Sink<State> {
  return (item, context, state) => {
    const value = evaluate(item, context);
    if (!isArray(value)) return next(value, context, state);
    for (let index = 0; index < value.length; index++) if (next(value[index], context, state)) return true;
    return false;
  };
}

/** The plan of an expression that is true or false. */
export function booleanPlan(needs: Needs, test: () => Evaluator<boolean>): Plan {
  return new Plan({ type: 'boolean', count: 'one', needs, test });
}

/** The kind that covers the items of all these plans. */
export function commonKind(plans: readonly Plan[]): ItemKind {
  const kinds = plans.filter(({ parts }) => parts.constant !== EMPTY).map(({ type }) => type);
  return kinds.every((kind) => kind === kinds[0]) ? (kinds[0] ?? 'node') : 'item';
}

/** The plan of a value that is known. */
export function constantPlan(constant: Value): Plan {
  const parts = { needs: NOTHING, isCheap: true, constant, value: () => () => constant };
  if (isArray(constant)) return new Plan({ type: constant.length > 0 ? 'item' : 'node', count: 'many', ...parts });
  if (typeof constant === 'string') return new Plan({ type: 'string', count: 'one', ...parts });
  if (typeof constant === 'boolean') return new Plan({ type: 'boolean', count: 'one', ...parts });
  if (typeof constant === 'object')
    return new Plan({ type: isNumeric(constant) ? 'numeric' : 'other', count: 'one', ...parts });
  const number = Number(constant);
  const type = typeof constant === 'number' ? 'double' : 'integer';
  if (type === 'integer' && !Number.isSafeInteger(number)) return new Plan({ type, count: 'one', ...parts });
  return new Plan({ type, count: 'one', number: () => () => number, lastPosition: number, ...parts });
}
