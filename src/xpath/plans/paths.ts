// Paths (XPath 2.0 §3.2). Each step knows in what order its nodes come, so that most paths need no sorting.
import type { NavigatorNode } from '../../navigator/node.js';
import { checkLength, dynamicError } from '../errors.js';
import { ANY_DEPTH, ANY_NODE, type Axis, type Expression, type NodeTest } from '../syntax/expression.js';
import { describe, type Item, isArray, isNode, itemsOf } from '../values/items.js';
import { inDocumentOrder, rootOf } from '../values/nodes.js';
import { AXIS_PIPES, fromMany, ownersOf, selfAndElements } from './axes.js';
import { both, countsItems, DOCUMENT, type Evaluator, ITEM, type Needs, reaching, withoutFocus } from './needs.js';
import { APART, DISTINCT, each, type Parts, type Pipe, Plan, type Sink, SORTED, UNORDERED } from './plan.js';
import { isPositional, planAxisFilter, planFilter } from './predicates.js';
import type { Scope } from './scope.js';

/** The order in which each axis gives its nodes. */
const AXIS_ORDERS: Readonly<Record<Axis, number>> = {
  child: APART,
  attribute: APART,
  namespace: APART,
  self: APART,
  parent: APART,
  'following-sibling': APART,
  descendant: SORTED,
  'descendant-or-self': SORTED,
  following: SORTED,
  ancestor: DISTINCT,
  'ancestor-or-self': DISTINCT,
  preceding: DISTINCT,
  'preceding-sibling': DISTINCT,
};

/** Whether no node is on this axis for two different nodes. */
function isOwnAxis(axis: Axis | undefined): boolean {
  return axis === 'child' || axis === 'attribute' || axis === 'self' || axis === 'namespace';
}

/** The context item, which must be there. */
export function requireItem(item: Item | undefined): Item {
  if (item !== undefined) return item;
  throw dynamicError('XPDY0002', 'The XPath needs a context', 'Give it a document or a node as the first argument.');
}

function requireNode(item: Item | undefined, xpathCode: string): NavigatorNode {
  if (isNode(item)) return item;
  throw dynamicError(xpathCode, `A step cannot start from ${describe(requireItem(item))}`, 'Only nodes have axes.');
}

function fromNode<State>(next: Sink<State>, xpathCode: string): Sink<State> {
  return (item, context, state) => next(requireNode(item, xpathCode), context, state);
}

/** `.` */
export function planContextItem({ focus }: Scope): Plan {
  const value = (): Evaluator => requireItem;
  return new Plan({ type: focus, count: 'one', needs: ITEM, isInward: true, isCheap: true, climbs: 0, value });
}

/** `/` */
export function planRoot(): Plan {
  const value = (): Evaluator => (item) => rootOf(requireNode(item, 'XPTY0020'));
  return new Plan({ type: 'node', count: 'one', needs: reaching(DOCUMENT), isCheap: true, value });
}

function planAxis(axis: Axis, test: NodeTest, scope: Scope, walk?: Pipe<NavigatorNode>): Plan {
  const isNamed = axis === 'attribute' && test.localName !== undefined && test.namespaceURI !== undefined;
  const isSingle = isNamed || axis === 'self' || axis === 'parent';
  const pipe = <State>(next: Sink<State>): Sink<State> => {
    const sink = (walk ? walk(next) : AXIS_PIPES[axis](test, next)) as Sink<State>;
    return scope.focus === 'node' ? sink : fromNode(sink, 'XPTY0020');
  };
  return new Plan({
    type: 'node',
    count: isSingle ? 'optional' : 'many',
    needs: axis === 'parent' || axis === 'ancestor' ? reaching(1) : ITEM,
    isSorted: true,
    order: AXIS_ORDERS[axis],
    isInward: isOwnAxis(axis) || axis.startsWith('descendant'),
    areElements: test.kind === 'element',
    isCheap: isSingle,
    climbs: axis === 'parent' && test === ANY_NODE ? 1 : undefined,
    pipe,
  });
}

/** A path of these steps, of which there may be just one. */
export function planPath(given: readonly Expression[], scope: Scope): Plan {
  scope.checkRoom(given.length);
  const steps = withUnionsAtAnyDepth(given);
  const inner = scope.focusedOn('node');
  let path: Plan | undefined;
  let isAfterClimb = false;
  let isAtAnyDepth = false;

  /** Adds `right` to the path. The other arguments are those of `planSlash`. */
  const append = (right: Plan, axis?: Axis, bareTest?: NodeTest): Plan => {
    // Many nodes share an ancestor, so what goes on from one is likely to be asked for again.
    if (isAfterClimb && scope.isInLoop && axis === 'child' && path?.parts.climbs === undefined) right.isKept = true;
    path = path ? planSlash(path, inner.keep(right), scope, axis, bareTest) : right;
    isAfterClimb = axis === 'parent' || axis === 'ancestor' || axis === 'ancestor-or-self';
    return path;
  };

  for (const [index, step] of steps.entries()) {
    const levels = steps.length - index;
    if (step.kind !== 'step') {
      append((path ? inner : scope).plan(step, levels));
      continue;
    }
    if (path && index === 1 && isClimbFromVariable(path, steps))
      return append(inner.plan({ kind: 'path', steps: steps.slice(1) }));
    const after = steps[index + 1];
    if (step === ANY_DEPTH && after?.kind === 'step' && (after.axis === 'child' || after.axis === 'attribute')) {
      isAtAnyDepth = true;
      continue;
    }
    const predicates = step.predicates.map((each) => inner.keep(inner.plan(each, levels + step.predicates.length)));
    // The predicates after the last that counts apply to the whole path, where an index can serve them.
    const counted = predicates.findLastIndex(isPositional) + 1;
    let { axis } = step;
    if (isAtAnyDepth && axis === 'child' && counted === 0) axis = 'descendant';
    else if (isAtAnyDepth) {
      const owned = axis === 'attribute' ? step.test.localName : undefined;
      const walk = planAxis(
        'descendant-or-self',
        ANY_NODE,
        path ? inner : scope,
        owned ? ownersOf(owned) : selfAndElements,
      );
      append(walk, 'descendant-or-self', ANY_NODE);
    }
    isAtAnyDepth = false;
    let right = planAxis(axis, step.test, path ? inner : scope);
    for (const predicate of predicates.slice(0, counted)) right = planAxisFilter(right, predicate, scope);
    path = append(right, axis, counted === 0 ? step.test : undefined);
    for (const predicate of predicates.slice(counted)) path = planFilter(path, predicate, scope);
  }
  return path as Plan;
}

/**
 * Whether a path is like `$a/../b[@id = $a/@ref]`. As `$a/(../b[…])`, its nodes are found and indexed once for all
 * the values of `$a` that have one parent.
 */
function isClimbFromVariable(start: Plan, [, ...steps]: readonly Expression[]): boolean {
  const [first] = steps;
  const climbs = first.kind === 'step' && (first.axis === 'parent' || first.axis === 'ancestor');
  const isVariable = start.isOne('node') && start.needs.variables.length > 0;
  return climbs && isVariable && steps.length > 1 && steps.every(({ kind }) => kind === 'step');
}

/** `//(a|b)` as `/(descendant::a|descendant::b)`, which finds them by name. The row `invoice` of `rules` gains 9%. */
function withUnionsAtAnyDepth(steps: readonly Expression[]): readonly Expression[] {
  const isName = (each: Expression): each is Expression<'step'> =>
    each.kind === 'step' && each.axis === 'child' && each.predicates.length === 0;
  const at = steps.findIndex(
    (step, index) => steps[index - 1] === ANY_DEPTH && step.kind === 'union' && step.operands.every(isName),
  );
  if (at < 0) return steps;
  const names = (steps[at] as Expression<'union'>).operands.filter(isName);
  const union: Expression = { kind: 'union', operands: names.map((name) => ({ ...name, axis: 'descendant' })) };
  return [...steps.slice(0, at - 1), union, ...steps.slice(at + 1)];
}

function needsOfSlash(left: Plan, right: Plan, scope: Scope): Needs {
  const { climbs } = left.parts;
  if (climbs === undefined || right.needs.reach >= DOCUMENT) return scope.combine([left], withoutFocus(right.needs));
  return both(reaching(climbs + right.needs.reach), withoutFocus(right.needs));
}

/** `left/right`. `axis` is that of `right` if it is a step, and `bareTest` its test if it has no predicate. */
function planSlash(left: Plan, right: Plan, scope: Scope, axis?: Axis, bareTest?: NodeTest): Plan {
  const needs = needsOfSlash(left, right, scope);
  const count = left.count !== 'many' && right.count !== 'many' ? 'optional' : 'many';
  if (right.type === 'item' || countsItems(right.needs)) {
    return new Plan({ type: right.type, count, needs, value: () => slashEvaluator(left, right) });
  }
  const checked = <State>(next: Sink<State>): Sink<State> => (left.type === 'node' ? next : fromNode(next, 'XPTY0019'));
  if (right.type !== 'node') {
    const pipe: Pipe = (next) => left.pipedInSequence(checked(right.pipedInSequence(next)));
    return new Plan({ type: right.type, count, needs, pipe });
  }
  const isInward = left.parts.isInward === true && right.parts.isInward === true;
  const parts: Parts = { type: 'node', count, needs, isSorted: true, isInward, areElements: right.parts.areElements };
  const order = orderOfSlash(left, right, axis);
  if (order === UNORDERED && axis !== undefined && bareTest && !isOwnAxis(axis) && axis !== 'parent') {
    const pipe: Pipe = (next) => {
      const evaluate = sortedNodes(left, 'XPTY0019');
      const visit = fromMany(axis, bareTest, next);
      return (item, context, state) => visit(evaluate(item, context), context, state);
    };
    const isOnce = axis === 'descendant' || axis === 'following';
    return new Plan({ ...parts, order: isOnce ? SORTED : axis === 'descendant-or-self' ? order : DISTINCT, pipe });
  }
  // Nodes that come twice would multiply the work of each further step.
  const isRepeating = left.order === UNORDERED && left.isSorted;
  const pipe: Pipe = (next) => {
    const sink = checked(right.piped(next));
    return isRepeating ? each(left.evaluator(), sink) : left.piped(sink);
  };
  const [up, further] = [left.parts.climbs, right.parts.climbs];
  const climbs = up === undefined || further === undefined ? undefined : up + further;
  const isCheap = count !== 'many' && left.parts.isCheap === true && right.parts.isCheap === true;
  return new Plan({ ...parts, order, climbs, isCheap, pipe });
}

function orderOfSlash(left: Plan, right: Plan, axis: Axis | undefined): number {
  if (left.count !== 'many' || (left.order === APART && right.parts.isInward)) return right.order;
  const order = left.order === UNORDERED && left.isSorted ? SORTED : left.order;
  if (!isOwnAxis(axis) || order === UNORDERED) return UNORDERED;
  if (axis === 'self') return order;
  return axis === 'child' || order === DISTINCT ? DISTINCT : APART;
}

/** Gives the items of `plan`, which must be nodes, in document order and each once. */
export function sortedNodes(plan: Plan, xpathCode: string): Evaluator<readonly NavigatorNode[]> {
  const evaluate = plan.evaluator();
  if (plan.type === 'node' && plan.isSorted)
    return (item, context) => itemsOf(evaluate(item, context)) as NavigatorNode[];
  return (item, context) =>
    inDocumentOrder(
      itemsOf(evaluate(item, context)).map((each) => {
        if (isNode(each)) return each;
        throw dynamicError(xpathCode, `There is ${describe(each)} where only nodes can stand`);
      }),
    );
}

/** `left/right` where `right` counts items, or where only its results tell whether they are nodes. */
function slashEvaluator(left: Plan, right: Plan): Evaluator {
  const evaluateLeft = left.evaluator();
  const evaluateRight = right.evaluator();
  return (item, context) => {
    const starts = itemsOf(evaluateLeft(item, context));
    const results: Item[] = [];
    const { position, size } = context;
    try {
      context.size = starts.length;
      for (let index = 0; index < starts.length; index++) {
        context.position = index + 1;
        const value = evaluateRight(requireNode(starts[index], 'XPTY0019'), context);
        if (isArray(value)) for (const each of value) results.push(each);
        else results.push(value);
        checkLength(results.length);
      }
    } finally {
      context.position = position;
      context.size = size;
    }
    if (results.every(isNode)) return inDocumentOrder(results);
    if (!results.some(isNode)) return results;
    throw dynamicError('XPTY0018', 'The last step of a path gives both nodes and other values');
  };
}
