// Where in an expression a part is planned: its variables, its focus, and whether it runs in a loop.
import type { StaticContext, Variable } from '../context.js';
import { checkNesting, staticError } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import type { Expression } from '../syntax/expression.js';
import type { QName } from '../values/items.js';
import { both, countsItems, type Needs, NOTHING } from './needs.js';
import type { ItemKind, Plan } from './plan.js';

/** The variable of a `for`, `some` or `every`, with those around it. */
export interface Local extends Variable {
  readonly name: QName;
  readonly type: ItemKind;
  readonly slot: number;
  readonly outer: Local | undefined;
}

/** What all the scopes of one expression share. */
interface Compilation {
  readonly settings: StaticContext;
  readonly text: string;
  readonly planner: (expression: Expression, scope: Scope) => Plan;
  depth: number;
}

/** A place in an expression. */
export class Scope {
  readonly settings: StaticContext;
  readonly version: Version;

  constructor(
    private readonly compilation: Compilation,
    readonly locals: Local | undefined = undefined,
    /** What the context item is known to be. */
    readonly focus: ItemKind = 'item',
    /** What changes from one run of this part to the next, if it runs more than once. */
    private readonly loop: Local | 'focus' | undefined = compilation.settings.isRepeated ? 'focus' : undefined,
    /** Whether a predicate or a path has set the focus, so that there surely is one. */
    readonly hasFocus = false,
  ) {
    this.settings = compilation.settings;
    this.version = compilation.settings.version;
  }

  /** The plan of a part. `levels` is the number of closures that will stand between it and this place. */
  plan(expression: Expression, levels = 1): Plan {
    const { compilation } = this;
    this.checkRoom(levels);
    compilation.depth += levels;
    const plan = compilation.planner(expression, this);
    compilation.depth -= levels;
    return plan;
  }

  /** Throws unless this many closures can nest here. */
  checkRoom(levels: number): void {
    checkNesting(this.compilation.depth + levels);
  }

  /** The scope of a predicate or a step, which runs for each of some items. */
  focusedOn(type: ItemKind): Scope {
    return new Scope(this.compilation, this.locals, type, 'focus', true);
  }

  /** The scope of a body that runs for each value of a new variable. */
  binding(name: QName, type: ItemKind): Scope {
    const slot = (this.locals?.slot ?? -1) + 1;
    const local: Local = { name, type, slot, outer: this.locals, isFixed: false, read: ({ locals }) => locals[slot] };
    return new Scope(this.compilation, local, this.focus, local, this.hasFocus);
  }

  /** The needs of an expression with these operands. Those that need less than the whole get their results kept. */
  combine(operands: readonly Plan[], own: Needs = NOTHING): Needs {
    let whole = own;
    for (const { needs } of operands) whole = both(whole, needs);
    for (const operand of operands) {
      const { reach, variables } = operand.needs;
      if (reach > whole.reach || variables.length < whole.variables.length || countsItems(whole)) this.keep(operand);
    }
    return whole;
  }

  /** Has the result of `plan` kept, if the loop that it stands in is likely to ask for the same one again. */
  keep(plan: Plan): Plan {
    const { loop } = this;
    const { needs } = plan;
    if (loop === undefined || plan.parts.isCheap || countsItems(needs)) return plan;
    if (loop === 'focus' ? needs.reach > 0 : !needs.variables.includes(loop)) plan.isKept = true;
    return plan;
  }

  /** Whether what is planned here can run more than once. */
  get isInLoop(): boolean {
    return this.loop !== undefined;
  }

  fail(xpathCode: string, at: number | undefined, problem: string, advice = ''): never {
    throw staticError(xpathCode, this.compilation.text, at ?? 0, problem, advice);
  }
}
